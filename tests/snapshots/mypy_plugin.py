"""Has mypy refuse a misspelt field where it would allow one: in `get`, after `in`, and on a `Node`."""

from mypy.plugin import Plugin
from mypy.plugins.common import try_getting_str_literals
from mypy.plugins.default import typed_dict_get_callback
from mypy.types import TypedDictType

import calc.rulebooks  # noqa: F401 - each adds its own fields
from calc.questions.fields import FIELDS


def _require(context, known):
    for key in try_getting_str_literals(context.args[0][0], context.arg_types[0][0]) or ():
        if key not in known:
            context.api.fail(f'There is no field "{key}"', context.context)


def _contains(context):
    if isinstance(context.type, TypedDictType) and context.args and context.args[0]:
        # mypy drops the errors of `__contains__`, and tries iteration instead.
        errors = context.api.msg.errors
        watchers, errors._watchers = errors._watchers, []
        _require(context, context.type.items)
        errors._watchers = watchers
    return context.default_return_type


def _get(context):
    _contains(context)
    return typed_dict_get_callback(context)


def _answer(context):
    _require(context, FIELDS)
    return context.default_return_type


HOOKS = {
    "typing.Mapping.get": _get,
    "typing.Mapping.__contains__": _contains,
    "calc.questions.model.Node.__getitem__": _answer,
}


class KnownFields(Plugin):
    def get_method_hook(self, fullname):
        return HOOKS.get(fullname)


def plugin(version):
    return KnownFields
