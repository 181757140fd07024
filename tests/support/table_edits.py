"""Random edits of the tables, as the page would send them. Some are bad, and must be refused."""

from horarios_sat.editing.names.references import names_of
from horarios_sat.editing.tables.entries import TABLES

ODD_NAMES = [
    *("<img src=x onerror=alert(1)>", "=1+1", "todos", "nil", "O'Neil", "12", "a\\b", "50%"),
    *("Silva, Ana", "Rui or Bia", "Zé", "6º C", "Lab 2", "(x)", "umDe"),
]


def random_table_edit(random, project):
    """The fields of a request to the panel `tables`, with the name of its `edit` among them."""
    place = random.choice([*TABLES, "lessons", "lessons", "lessons"])
    rows = TABLES[place](project).rows
    row = random.choice(rows) if rows else None
    actions = {"classes": ["divide", "copy"], "teachers": ["replace"]}.get(place, [])
    edit = random.choice([*["enter"] * 8, "remove", *actions]) if row else "enter"
    fields = {"panel": "tables", "place": place, "edit": edit}
    if edit == "enter":
        return {**fields, "cells": _cells(random, project, place, rows)}
    if edit == "remove":
        return {**fields, "rows": [row]}
    return {**fields, "row": row, "answer": _name(random, project, TABLES[place].kind)}


def _cells(random, project, place, rows):
    """One cell, or a paste into a few rows, of which some may be new."""
    columns = TABLES[place].columns
    keys = [*rows, *range(1 + len(rows) // 3)]
    is_paste = random.random() < 0.3
    cells = []
    for key in sorted(random.sample(keys, min(len(keys), 3 if is_paste else 1)), key=keys.index):
        is_new = isinstance(key, int)
        chosen = random.sample(columns, min(len(columns), 4 if is_paste or is_new else 1))
        if is_new and place != "lessons" and columns[0] not in chosen:
            chosen.append(columns[0])
        cells += ([key, each.key, _text(random, project, each)] for each in chosen)
    return cells


def _text(random, project, column):
    if column.key != "name" and random.random() < 0.15:
        return ""
    if column.key == "weeks":
        return random.choice(["A", "B", "A or B", "1", "9"])
    if column.key == "length":
        return random.choice(["50", "100", "50, 100"])
    if column.is_number:
        return random.choice(["1", "1", "2", "2", "3", "4", "many"])
    if column.key == "shift":
        return random.choice([*filter(None, project.contents.bells.shifts), "dawn"])
    if not column.kind:
        return random.choice([*ODD_NAMES, *(f"new {random.randrange(999)}" for _ in range(9))])
    if column.key == "subject":
        return _name(random, project, column.kind)
    names = {_name(random, project, column.kind) for _ in range(random.choice([1, 1, 2]))}
    known = names_of(project, column.kind)
    typed = (each if each in known else f'"{each}"' for each in sorted(names))
    return (" + " if column.kind == "grupo" else random.choice([" + ", " or "])).join(typed)


def _name(random, project, kind):
    known = names_of(project, kind)
    return random.choice(known if known and random.random() < 0.7 else ODD_NAMES)
