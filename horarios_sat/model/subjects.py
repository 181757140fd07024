"""Finding a problem's professors, groups, sections and rooms by name."""

from horarios_sat.model.errors import InputError, suggestion
from horarios_sat.model.language import tr
from horarios_sat.model.names import keyword_key, name_key, term
from horarios_sat.model.parts import Subject, SubjectKind
from horarios_sat.model.problem_data import ProblemData


def subjects_of(problem: ProblemData, kind: SubjectKind) -> list[Subject]:
    """All the problem's professors, groups, sections or rooms, by name."""
    names = {
        "prof": problem.professors,
        "grupo": [*(group.name for group in problem.groups), *problem.classes],
        "turma": [section.name for section in problem.sections],
        "sala": [room.name for room in problem.rooms],
    }[kind]
    return [Subject(kind, name) for name in sorted(names, key=_alphabetical)]


def _alphabetical(name: str) -> tuple[str, str]:
    """Accents only decide between names that are otherwise alike."""
    return keyword_key(name), name_key(name)


def subject_named(problem: ProblemData, kind: SubjectKind, name: str) -> Subject:
    subjects = {name_key(subject.name): subject for subject in subjects_of(problem, kind)}
    if name_key(name) not in subjects:
        hint = suggestion(name, (subject.name for subject in subjects.values()))
        raise InputError(
            tr("no {kind} is called '{name}'{hint}", kind=term(kind), name=name, hint=hint)
        )
    return subjects[name_key(name)]
