"""The tables of classes, teachers, rooms, subjects and lessons.

A request names its table in `place`, and a row by its name. A reply may have `notes` to show.
"""

from collections.abc import Iterator, Sequence

from horarios_sat.app.panels.panel import Panel, Reply, RequestFields
from horarios_sat.app.panels.table_view import TableView
from horarios_sat.app.panels.table_words import CREATED
from horarios_sat.app.work import Work
from horarios_sat.editing.classes import divided, with_copy_of_class
from horarios_sat.editing.edit import Edit
from horarios_sat.editing.names.handover import handed_over
from horarios_sat.editing.names.references import Named, names_of
from horarios_sat.editing.names.removal import removed
from horarios_sat.editing.tables.cell_text import typed_key
from horarios_sat.editing.tables.duplicates import merged_into, near_miss
from horarios_sat.editing.tables.entries import TABLES, BadCell, CellEntry, cell_to_blame, entered
from horarios_sat.editing.tables.revision import definition
from horarios_sat.editing.tables.table import SchoolTable
from horarios_sat.formats.files import tidy
from horarios_sat.formats.hor.document import Statement
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import plural, spoken, tr
from horarios_sat.model.names import listed

# Looking for a near miss is slow, so only the first new names of a kind get one.
_MOST_DOUBTS = 100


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

    If that gave a row another's name, `duplicate` has the fields with which to merge the two.
    """
    table = TABLES[fields["place"]](work.project)
    entries = [CellEntry(*each) for each in fields["cells"]]
    try:
        edit, names, created = entered(table, entries)
        work.apply(edit)
    except InputError as error:
        bad = error.entry if isinstance(error, BadCell) else cell_to_blame(table, entries)
        refusal = {"refusal": error.messages[0], "cell": [bad.row, bad.column]}
        return {**refusal, "duplicate": _duplicate(table, bad)}
    notes = list(_notes_on(created, table.project))
    if work.original.weeks != table.project.problem.weeks:
        weeks = listed(work.original.time_names.weeks)
        notes.append({"text": tr("The school now has the weeks {weeks}.", weeks=weeks)})
    return {"names": list(names.items()), "notes": notes}


def _duplicate(table: SchoolTable, bad: CellEntry) -> Reply | None:
    if bad.column != "name" or table.kind not in CREATED or bad.row not in table.rows:
        return None
    others = {typed_key(each): each for each in table.rows if each != bad.row}
    kept = others.get(typed_key(bad.text))
    return {"kind": table.kind, "stray": bad.row, "kept": kept} if kept else None


def _notes_on(created: Sequence[Named], before: Project) -> Iterator[Reply]:
    """A note holds for as long as the school has all that it is `about`."""
    news = []
    for kind, sentence in CREATED.items():
        names = [each.name for each in created if each.kind == kind]
        if names:
            news.append(tr(sentence, names=listed(names, 4)))
        for place, name in enumerate(names[:_MOST_DOUBTS]):
            if meant := near_miss(name, [*names_of(before, kind), *names[:place]]):
                yield {
                    "text": tr("By “{typed}”, did you mean “{name}”?", typed=name, name=meant),
                    "about": [Named(kind, name), Named(kind, meant)],
                    "duplicate": {"kind": kind, "stray": name, "kept": meant},
                }
    if news:
        yield {"text": " ".join(news), "about": created}


def _merge(work: Work, fields: RequestFields) -> Reply:
    kind, stray, kept = fields["kind"], fields["stray"], fields["kept"]
    for name in (stray, kept):
        if name not in names_of(work.project, kind):
            raise InputError(tr("“{name}” is no longer there.", name=name))
    work.apply(merged_into(work.project, Named(kind, stray), kept))
    return _note(tr("“{stray}” was merged into “{name}”.", stray=stray, name=kept))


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
    """With `option`, the teacher also leaves the school."""
    teacher, successor = _row(work, "teachers", fields["row"]).name, fields["answer"]
    edit = handed_over(work.project, teacher, successor)
    if fields.get("option"):
        without_teacher = removed(Project(edit.document), Named("prof", teacher))
        edit = edit._replace(document=without_teacher.document)
    work.apply(edit)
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
        "merge": _merge,
        "remove": _remove,
        "divide": _divide,
        "copy": _copy,
        "replace": _replace,
        "text": _text,
    },
)
