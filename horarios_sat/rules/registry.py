"""Every rule that has a record, found in this package so that a new one is just its file."""

import dataclasses
import os
import pkgutil
from functools import cache
from importlib import import_module

from horarios_sat.rules.base import Rule


def _discover() -> dict[str, type[Rule]]:
    modules = pkgutil.iter_modules([os.path.dirname(__file__)])
    names = sorted(f"{__package__}.{module.name}" for module in modules)
    return {
        value.keyword: value
        for name in names
        if name != __name__
        for value in vars(import_module(name)).values()
        if isinstance(value, type) and issubclass(value, Rule) and hasattr(value, "label")
    }


RULES = _discover()


@cache
def required_words(rule: type[Rule]) -> list[str]:
    """Those of the record's words that have no default."""
    optional = {f.name for f in dataclasses.fields(rule) if f.default is not dataclasses.MISSING}
    optional |= {"lessons"} if rule.kinds else set()
    return [word for word, (attribute, _) in rule.record.items() if attribute not in optional]
