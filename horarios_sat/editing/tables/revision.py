"""Gathers the changes of many cells, so that a large paste makes its document only once."""

from horarios_sat.editing.edit import Edit
from horarios_sat.editing.lesson_counts import without_lost_lessons
from horarios_sat.editing.names.references import Named, names_of
from horarios_sat.editing.names.removal import without_loose_ends
from horarios_sat.editing.names.renaming import (
    making_way_for,
    name_in_use,
    tidy_name,
    with_new_names,
)
from horarios_sat.editing.names.room_habits import is_department
from horarios_sat.editing.tables.cell_text import loose_key, typed_key
from horarios_sat.formats.hor.document import Document, Statement
from horarios_sat.formats.hor.expressions import Splice
from horarios_sat.formats.hor.project import Project
from horarios_sat.formats.hor.spelling import name_list, quoted
from horarios_sat.model.names import name_key


class Revision:
    """Everything keeps its old name until `edit` is made.

    `created` has the names that were typed in passing and were unknown.
    """

    def __init__(self, project: Project) -> None:
        problem = project.problem
        self.project = project
        self.created: list[Named] = []
        self.recounted: list[str] = []
        self.week_count = problem.weeks
        self.week_names = list(problem.time_names.weeks)
        self._names: dict[str, dict[str, str]] = {}
        self._new_names: dict[Named, str] = {}
        self._changed: dict[Named, Statement] = {}
        self._added: dict[Named, Statement] = {}
        # For each class, whether each section joins it or leaves it.
        self._members: dict[Named, dict[str, bool]] = {}

    def names(self, kind: str) -> dict[str, str]:
        """The names of a kind, by the keys of what may be typed for them."""
        if kind not in self._names:
            self._names[kind] = {typed_key(each): each for each in names_of(self.project, kind)}
        return self._names[kind]

    def found_or_created(self, kind: str, typed: str) -> str:
        """A teacher or a subject needs no statement, as long as it has a lesson."""
        if (known := self.names(kind).get(typed_key(typed))) is not None:
            return known
        loose = loose_key(typed)
        alike = {name for key, name in self.names(kind).items() if loose_key(key) == loose}
        if len(alike) == 1:
            return alike.pop()
        named = Named(kind, tidy_name(typed))
        self.created.append(named)
        if kind in ("prof", "disciplina"):
            self.names(kind)[typed_key(typed)] = named.name
        else:
            self.add(named)
        return named.name

    def add(self, named: Named, fields: str = "") -> None:
        self._reserve(named, named.name)
        text = f"{quoted(named.name)}:{named.kind}({fields})"
        self._added[named.key] = Document.parse(text).statements[0]
        problem = self.project.problem
        is_first_room = named.kind == "sala" and len(self.names("sala")) == 1
        if is_first_room and not is_department(self.project):
            # Lessons that name no room take any, and so would all crowd into this one.
            for section in (Named("turma", each.name) for each in problem.sections):
                if not self.statement(section).field("salas"):
                    self.set_field(section, "salas", "nil")

    def rename(self, named: Named, typed: str) -> None:
        name = tidy_name(typed)
        if typed_key(name) != typed_key(named.name):
            self._reserve(named, name)
        self._new_names[named.key] = name

    def final_name(self, named: Named) -> str:
        return self._new_names.get(named.key, named.name)

    def _reserve(self, named: Named, name: str) -> None:
        if typed_key(name) in self.names(named.kind):
            raise name_in_use(name)
        self.names(named.kind)[typed_key(name)] = named.name

    def statement(self, named: Named) -> Statement:
        key = named.key
        found = self._added.get(key) or self._changed.get(key) or definition(self.project, named)
        assert found is not None
        return found

    def put(self, named: Named, statement: Statement) -> None:
        (self._added if named.key in self._added else self._changed)[named.key] = statement

    def set_field(self, named: Named, word: str, text: str | None) -> None:
        """Who teaches what comes first in a record, and any other new field goes last."""
        statement = self.statement(named)
        later = [e for e in statement.value.parts if e.label != "disciplina"]
        if word in ("disciplina", "prof") and text and later and not statement.field(word):
            place = later[0].start
            self.put(named, statement.spliced(Splice(place, place, f"{word}:{text} ")))
        else:
            self.put(named, statement.with_field(word, text))

    def set_member(self, group: str, section: str, is_member: bool) -> None:
        self._members.setdefault(Named("grupo", group), {})[section] = is_member

    def edit(self) -> Edit:
        for group, sections in self._members.items():
            self.put(group, self._with_members(group, sections))
        document = self.project.document.replacing(*self._changed.values())
        arrivals = [*self.created, *self._added]
        arrivals += (Named(old.kind, name) for old, name in self._new_names.items())
        for named in arrivals:
            document = making_way_for(document, named)
        document = document.adding(*(each.text for each in self._added.values()))
        if self.week_count != self.project.problem.weeks:
            document = document.with_setting("semanas", name_list(self.week_names))
        document = without_loose_ends(self.project, document)
        document = without_lost_lessons(self.project, document, self.recounted)
        return with_new_names(self.project, document, self._new_names)

    def _with_members(self, group: Named, sections: dict[str, bool]) -> Statement:
        statement = self.statement(group)
        joining = [name for name, is_member in sections.items() if is_member]
        leaving = {name_key(name) for name, is_member in sections.items() if not is_member}
        listed = statement.field("turmas", or_bare=True)
        if listed is None:
            others = statement.value.parts
            place = others[0].start if others else statement.value.end - 1
            return statement.spliced(Splice(place, place, name_list(joining) + " " * bool(others)))
        if listed.is_list:
            splices = [e.removal() for e in listed.items if name_key(e.name or "") in leaving]
            splices += [listed.addition(" ".join(map(quoted, joining)))] if joining else []
            return statement.spliced(*splices)
        # One name, `nil` or `todos` becomes a list.
        old = next(each.sections for each in self.project.problem.groups if each.name == group.name)
        staying = [name for name in old if name_key(name) not in leaving]
        return statement.spliced(listed.replacement(name_list([*staying, *joining])))


def definition(project: Project, named: Named) -> Statement | None:
    """A teacher or a subject may have none. That of a class may have no name."""
    if found := project.document.named(*named):
        return found
    groups = project.problem.groups if named.kind == "grupo" else ()
    return next((project.statement_at(e.source) for e in groups if e.name == named.name), None)
