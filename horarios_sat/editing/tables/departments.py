"""Which department each section of a campus belongs to."""

import re

from horarios_sat.problem.problem import Problem

# The letters that begin a course's code, such as MAT0025 or "MAC 110".
_CODE = re.compile(r"([A-Za-z]{2,6})[ -]?[0-9]{3}")


def departments_by_section(problem: Problem) -> dict[str, str]:
    """A section that names no department may have one in its code."""
    found = {}
    for section in problem.sections:
        if section.department:
            found[section.name] = section.department
        elif code := _CODE.match(section.name) or _CODE.match(section.course or ""):
            found[section.name] = code[1].upper()
    return found
