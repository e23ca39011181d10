"""Django prints nothing for a field that is not there. In tests, one that no snapshot has is an error."""

from typing import is_typeddict

from django.template.base import VariableDoesNotExist

from snapshots import schema

SHAPES = {
    shape.__name__: (shape.__required_keys__, shape.__required_keys__ | shape.__optional_keys__)
    for shape in vars(schema).values()
    if is_typeddict(shape) and len(shape.__required_keys__) > 2
}


class MisspeltField(BaseException):
    """Not an `Exception`, which the `if` tag would swallow."""


def _refuse(error, message, params=()):
    error.msg, error.params = message, params
    field, record = params if len(params) == 2 else ("", None)
    if isinstance(record, dict):
        fitting = {
            name: known for name, (needed, known) in SHAPES.items() if needed <= record.keys() <= known
        }
        if fitting and not any(field in known for known in fitting.values()):
            raise MisspeltField(f"A template reads “{field}” from {' or '.join(fitting)}.")


def refuse_misspelt_fields():
    VariableDoesNotExist.__init__ = _refuse
