"""A grid of days by periods, as the scripts that paint times draw it."""

from collections.abc import Sequence

from horarios_sat.app.panels.panel import Reply
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.language import spoken
from horarios_sat.model.time import DAY, Interval, at, clock, day_of
from horarios_sat.publish.labels import Labels


def day_labels(project: Project) -> list[str]:
    problem, labels = project.problem, Labels(spoken())
    return list(problem.time_names.days or map(labels.day, range(1, problem.days + 1)))


def grid_view(project: Project, cells: Sequence[Interval]) -> Reply:
    """A row has a cell for each day: its interval, or `None` if the day lacks those hours."""
    labels, known = day_labels(project), set(cells)
    days = sorted({day_of(start) for start, _ in cells})
    names = {each.hours: each.label for each in project.contents.bells.all}
    has_clock = project.problem.time_names.clock
    rows = []
    for start, end in sorted({(a % DAY, a % DAY + b - a) for a, b in cells}):
        name = names.get((start, end), "")
        intervals = ((at(day, 0, start), at(day, 0, end)) for day in days)
        row = {
            "name": name,
            "hours": f"{clock(start)}–{clock(end)}" if has_clock or not name else "",
            "cells": [each if each in known else None for each in intervals],
        }
        rows.append(row)
    short = None if project.problem.time_names.days or len(labels) > 7 else 3
    columns = [
        {"name": labels[d - 1], "short": labels[d - 1][:short], "whole": (at(d, 0), at(d, 24))}
        for d in days
    ]
    return {"days": columns, "rows": rows}
