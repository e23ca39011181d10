"""Small wrong changes to a source file, made with mutmut's operators and a few of our own."""

import re
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import libcst as cst
from libcst.metadata import MetadataWrapper, ParentNodeProvider, WhitespaceInclusivePositionProvider
from mutmut.mutation.mutators import mutation_operators

# mutmut's others reword messages, or put None where the type checker allows none.
KINDS = {"number", "name", "assignment.augmented", "operator.unary", "keyword", "operator", "if_expression"}
OPPOSITES = [("min", "max"), ("lowest", "highest"), ("any", "all"), ("floor", "ceil")]
OPPOSITE = dict(OPPOSITES) | {b: a for a, b in OPPOSITES}


@dataclass(frozen=True)
class Mutant:
    path: str
    line: int
    statement: range  # of lines
    function: str
    at_import: bool  # in a constant or a default, so that the module must be imported afresh
    before: str
    after: str
    source: str

    @property
    def name(self):
        """Has no line number, so that it outlasts edits elsewhere in the file."""
        return f"{self.path}: {self.before}  ->  {self.after}"


def of_arithmetic(node):
    for node_type, kind, operator in mutation_operators:
        if kind in KINDS and isinstance(node, node_type):
            yield from operator(node)
    match node:
        case cst.Call(func=cst.Name(value=name)) if name in OPPOSITE:
            yield node.with_changes(func=cst.Name(OPPOSITE[name]))
        case cst.SimpleString(value=text) if re.fullmatch(r'"\d+(\.\d+)?"', text):  # an exact figure
            yield node.with_changes(value=f'"{Decimal(text[1:-1]) * Decimal("1.1") or 1}"')


def of_visibility(node):
    """The same, and each condition of a query dropped or widened."""
    yield from of_arithmetic(node)
    match node:
        case cst.Call(func=cst.Attribute(attr=cst.Name("filter" | "exclude")), args=args):
            yield from (node.with_changes(args=args[:n] + args[n + 1 :]) for n in range(len(args)))
        case cst.Call(func=cst.Attribute(attr=cst.Name("holds"))):
            yield from (cst.Name("True"), cst.Name("False"))
        case cst.Raise():
            yield cst.Pass()


def of_role_checks(node):
    match node:
        case cst.Expr(value=cst.Call(func=cst.Name(name) | cst.Attribute(attr=cst.Name(name)), args=args)):
            if name.startswith("require") and args and getattr(args[0].value, "value", "") == "actor":
                yield cst.Pass()


def of_file(path, changes):
    source = Path(path).read_text()
    wrapper = MetadataWrapper(cst.parse_module(source), unsafe_skip_copy=True)
    places, parents = (
        wrapper.resolve(WhitespaceInclusivePositionProvider),
        wrapper.resolve(ParentNodeProvider),
    )
    lines = source.splitlines(keepends=True)
    for node, place in places.items():
        changed = list(changes(node))
        if not changed:
            continue
        ancestry = [node]
        while ancestry[-1] in parents:
            ancestry.append(parents[ancestry[-1]])
        if isinstance(parents[node], cst.Arg) and getattr(parents[node].keyword, "value", "") == "strict":
            continue  # zip's check that its lists match, which no input can fail
        if any(isinstance(outer, cst.Annotation | cst.FormattedString | cst.Decorator) for outer in ancestry):
            continue
        statement = places[
            next(n for n in ancestry if isinstance(n, cst.BaseSmallStatement | cst.BaseStatement))
        ]
        start, end = place.start, place.end
        left, right = lines[start.line - 1][: start.column], lines[end.line - 1][end.column :]
        for replacement in changed:
            middle = left + wrapper.module.code_for_node(replacement) + right
            yield Mutant(
                path=path,
                line=start.line,
                statement=range(statement.start.line, statement.end.line + 1),
                function=next(
                    (n.name.value for n in reversed(ancestry) if isinstance(n, cst.FunctionDef)), ""
                ),
                at_import=not any(
                    isinstance(outer, cst.FunctionDef | cst.Lambda) and outer.body in ancestry
                    for outer in ancestry
                ),
                before=" ".join("".join(lines[start.line - 1 : end.line]).split()),
                after=" ".join(middle.split()),
                source="".join([*lines[: start.line - 1], middle, *lines[end.line :]]),
            )
