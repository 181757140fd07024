"""What programs can rely on, as data. Run it to record a release's `surface.json`."""

import contextlib
import inspect
import io
import json
import re

import horarios_sat as h
from horarios_sat.cli import COMMANDS, main

# Of a rule, only the fields and these are public.
RULE_MEMBERS = {"keyword", "describe"}


def spelling(default):
    """The default `TimeNames` is spelt as it first was, whatever optional fields it has gained."""
    is_plain = isinstance(default, h.TimeNames) and default == h.TimeNames()
    return "TimeNames(days=(), periods=(), clock=True)" if is_plain else repr(default)


def parameters(function):
    return [
        [each.name, each.kind.name, None if each.default is each.empty else spelling(each.default)]
        for each in inspect.signature(function).parameters.values()
        if each.name != "self"
    ]


def library():
    """Each public name and member, with its parameters if it can be called."""
    found = {}
    for name in h.__all__:
        value = getattr(h, name)
        is_error = isinstance(value, type) and issubclass(value, Exception)
        found[name] = None if is_error else parameters(value)
        if isinstance(value, type) and not is_error:
            members = {each for each in dir(value) if each[0] != "_"} - set(dir(tuple))
            for member in sorted(RULE_MEMBERS if members >= RULE_MEMBERS else members):
                attribute = getattr(value, member)
                found[f"{name}.{member}"] = parameters(attribute) if callable(attribute) else None
    return found


def flags(command):
    with contextlib.redirect_stdout(io.StringIO()) as text:
        main([command, "--help"])
    return sorted(set(re.findall(r"(?<= )--?[a-z][a-z-]*", text.getvalue())))


if __name__ == "__main__":
    lines = {**library(), **{f"horarios-sat {each}": flags(each) for each in COMMANDS}}
    rows = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in lines.items())
    print("{\n" + ",\n".join(rows) + "\n}")
