"""The tables of classes, teachers, rooms, subjects and lessons.

A request names its table in `place`, and a row by its name. A reply may have `notes` to show.
"""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches

from horarios_sat.app.panels.panel import Panel, Reply, RequestFields
from horarios_sat.app.panels.table_view import TableView
from horarios_sat.app.panels.table_words import CREATED
from horarios_sat.app.work import Work
from horarios_sat.editing.classes import divided, with_copy_of_class
from horarios_sat.editing.edit import Edit
from horarios_sat.editing.names.handover import handed_over
from horarios_sat.editing.names.references import Named, names_of, statements_naming
from horarios_sat.editing.names.removal import removed
from horarios_sat.editing.tables.entries import TABLES, BadCell, CellEntry, cell_to_blame, entered
from horarios_sat.editing.tables.revision import definition
from horarios_sat.formats.files import tidy
from horarios_sat.formats.hor.document import Statement
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import plural, spoken, tr
from horarios_sat.model.names import keyword_key, listed

# Looking for a near miss is slow, so only the first few new names of a kind get one.
_MOST_DOUBTS = 20


def _view(work: Work, fields: RequestFields) -> Reply:
    """With `text`, it is only that row's statement. A table that is `shown` is not sent again."""
    if "text" in fields:
        return {"text": _statement(work, fields["place"], fields["text"]).text}
    document = work.project.document
    key = str(hash((document.text, tuple(document.by_key), spoken())))
    if fields.get("shown") == key:
        return {"key": key}
    return {"key": key, **TableView(work.project, fields["place"]).reply()}


def _enter(work: Work, fields: RequestFields) -> Reply:
    """Each of `cells` is a `CellEntry`. A refusal has the row and column of the bad `cell`.

    `mistyped` is the kind and the name of something that a typing mistake has just created.
    """
    table = TABLES[fields["place"]](work.project)
    entries = [CellEntry(*each) for each in fields["cells"]]
    try:
        edit, names, created = entered(table, entries)
        if mistyped := fields.get("mistyped"):
            edit = _without_unused(edit, Named(*mistyped))
        work.apply(edit)
    except InputError as error:
        bad = error.entry if isinstance(error, BadCell) else cell_to_blame(table, entries)
        return {"refusal": error.messages[0], "cell": [bad.row, bad.column]}
    notes = list(_notes_on(created, table.project))
    if work.original.weeks != table.project.problem.weeks:
        weeks = listed(work.original.time_names.weeks)
        notes.append({"text": tr("The school now has the weeks {weeks}.", weeks=weeks)})
    return {"names": list(names.items()), "notes": notes}


def _without_unused(edit: Edit, named: Named) -> Edit:
    project = Project(edit.document)
    statements = (each for each in statements_naming(project, named) if each.name != named.name)
    has_lessons = any(e.name == named.name and e.sections for e in project.problem.groups)
    if has_lessons or any(statements):
        return edit
    return edit._replace(document=removed(project, named).document)


def _notes_on(created: Sequence[Named], before: Project) -> Iterator[Reply]:
    news = []
    for kind, sentence in CREATED.items():
        names = [each.name for each in created if each.kind == kind]
        if names:
            news.append(tr(sentence, names=listed(names, 4)))
        for name in names[:_MOST_DOUBTS]:
            if meant := _near_miss(name, names_of(before, kind)):
                text = tr("By “{typed}”, did you mean “{name}”?", typed=name, name=meant)
                button = tr("Use “{name}”", name=meant)
                yield {"text": text, "button": button, "mistyped": [kind, name], "meant": meant}
    if news:
        yield {"text": " ".join(news)}


def _near_miss(name: str, known: Sequence[str]) -> str | None:
    """Names such as 6A and 6B, or Lab and Lab 2, differ on purpose."""

    def letters(text: str) -> str:
        return re.sub(r"\W", "", keyword_key(re.sub("[ºª°]", "", text)))

    spellings, typed = {letters(each): each for each in known}, letters(name)
    if typed in spellings or re.search(r"\d|\b\w$", name):
        return spellings.get(typed)
    begun = [each for each in spellings if each.startswith(typed)]
    near = begun if len(begun) == 1 else get_close_matches(typed, spellings, n=1, cutoff=0.8)
    return spellings[near[0]] if near else None


def _remove(work: Work, fields: RequestFields) -> Reply:
    rows = [_row(work, fields["place"], each) for each in fields["rows"]]
    before = len(work.original.sections)
    work.apply(removed(work.project, *rows))
    text = tr("Deleted {names}.", names=listed((each.name for each in rows), 4))
    lost = before - len(work.original.sections)
    if lost and fields["place"] != "lessons":
        text += " " + plural("{n} row of Lessons went too.", "{n} rows of Lessons went too.", lost)
    if fields["place"] == "teachers":
        text += " " + tr("Any lessons that they had stay, without a teacher.")
    return _note(text)


def _divide(work: Work, fields: RequestFields) -> Reply:
    work.apply(divided(work.project, _row(work, "classes", fields["row"]).name))
    return _note(tr("It has two new parts. In Lessons, type a part's name as the class."))


def _copy(work: Work, fields: RequestFields) -> None:
    original = _row(work, "classes", fields["row"])
    work.apply(with_copy_of_class(work.project, original.name, fields["answer"]))


def _replace(work: Work, fields: RequestFields) -> Reply:
    teacher, successor = _row(work, "teachers", fields["row"]).name, fields["answer"]
    work.apply(handed_over(work.project, teacher, successor))
    return _note(tr("{successor} now has {name}'s lessons.", successor=successor, name=teacher))


def _text(work: Work, fields: RequestFields) -> None:
    statement = _statement(work, fields["place"], fields["row"]).with_text(
        tidy(fields["answer"], "")
    )
    work.apply(Edit(work.project.document.replacing(statement)))


def _note(text: str) -> Reply:
    return {"notes": [{"text": text}]}


def _row(work: Work, place: str, name: str) -> Named:
    table = TABLES[place](work.project)
    if name not in table.rows:
        raise InputError(tr("“{name}” is no longer there.", name=name))
    return Named(table.kind, name)


def _statement(work: Work, place: str, name: str) -> Statement:
    if (statement := definition(work.project, _row(work, place, name))) is None:
        raise InputError(tr("“{name}” is no longer there.", name=name))
    return statement


TABLES_PANEL = Panel(
    _view,
    {
        "enter": _enter,
        "remove": _remove,
        "divide": _divide,
        "copy": _copy,
        "replace": _replace,
        "text": _text,
    },
)
