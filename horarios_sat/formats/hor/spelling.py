"""Names as the record format writes them."""

import re

from horarios_sat.model.names import keyword_key
from horarios_sat.model.parts import Subject


def quoted(name: str) -> str:
    if re.fullmatch(r"\w+", name) and keyword_key(name) not in ("nil", "todos", "todas"):
        return name
    return "'" + name.replace("\\", "\\\\").replace("'", "\\'") + "'"


def reference(subject: Subject) -> str:
    return quoted(subject.name) + (f"#{subject.number}" if subject.number else "")
