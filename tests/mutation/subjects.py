"""What is mutated, how, and which tests must notice."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from tests.mutation import mutants


@dataclass(frozen=True)
class Subject:
    paths: list[str]
    changes: Callable
    tests: list[str]  # pytest's arguments
    chooses: Callable = lambda mutant: True
    has_constants: bool = False  # mutating one takes a fresh import, which Django's models do not allow


def files(*patterns):
    return list(dict.fromkeys(str(path) for pattern in patterns for path in sorted(Path().glob(pattern))))


DJANGO = ["-p", "pytest_django.plugin"]


def drafts_a_case(mutant):
    return re.search("draft|metered_case|opening_position", f"{mutant.path} {mutant.function}")


SUBJECTS = {
    "calc": Subject(
        files(
            *("calc/rules/**/*.py", "calc/rulebooks/*.py", "calc/*.py"),
            *("calc/parsing/*.py", "calc/caution/*.py", "calc/output/*.py"),
        ),
        mutants.of_arithmetic,
        [
            *("tests/calc", "--confcutdir=tests/calc"),
            *("--ignore=tests/calc/test_properties.py", "--ignore=tests/calc/test_any_input.py"),
            "--deselect=tests/calc/test_caution.py::test_the_default_tdl_entry_is_what_a_published_tdl_gives",
        ],
        has_constants=True,
    ),
    "drafting": Subject(
        files("calc/questions/**/*.py"),
        mutants.of_arithmetic,
        [
            *DJANGO,
            "tests/calc/test_drafting.py",
            "tests/monitoring/results/test_cases.py",
            "tests/monitoring/results/test_other_cases.py",
            "tests/monitoring/metering/test_metering.py",
        ],
        drafts_a_case,
    ),
    "visibility": Subject(
        files("[!t.]*/**/access.py"), mutants.of_visibility, [*DJANGO, "tests/access/test_visibility.py"]
    ),
    "roles": Subject(
        [
            path
            for path in files("[!t.]*/**/*.py")
            if re.search(r"require\w*\(\s*actor", Path(path).read_text())
        ],
        mutants.of_role_checks,
        [
            *(*DJANGO, "tests/access/test_services.py"),
            "tests/access/test_routes.py::test_each_role_and_tenant_gets_what_its_rule_says",
        ],
    ),
}
