"""Writes a problem in the record format, as a person would: named times, ranges, lists."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, groupby
from typing import Any

from horarios_sat.formats.hor.spelling import name_or_nil, quoted, reference, week_words
from horarios_sat.formats.hor.time_spelling import TimeSpelling, one_or_list
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.parts import Choice, Group, Lesson, Room, Section
from horarios_sat.model.time import Interval, clock
from horarios_sat.problem.problem import Problem
from horarios_sat.rules.base import COMMON_RECORD, Link, Rule, ValueType
from horarios_sat.rules.registry import required_words, rule_called
from horarios_sat.rules.spread import DaysApart, DifferentTimes
from horarios_sat.rules.windows import are_daily

_WIDTH = 100


def format_problem(problem: Problem, comments: Iterable[str] = ()) -> str:
    """The problem as `.hor` text, which reads back with the same meaning."""
    return ProblemWriter(problem).text(comments)


def _list(items: Iterable[str]) -> str:
    words = list(items)
    return f"[{' '.join(words)}]" if words else "nil"


def wrapped(head: str, fields: Iterable[str]) -> str:
    lines = [head + "("]
    for field in fields:
        if lines[-1].endswith("("):
            lines[-1] += field
        elif len(lines[-1]) + len(field) < _WIDTH:
            lines[-1] += " " + field
        else:
            lines.append("    " + field)
    return "\n".join(lines) + ")"


def room_record(room: Room) -> str:
    counts = {"capacidade": room.capacity, "lugares": room.places}
    names = {"predio": room.building, "copiaDe": room.copy_of}
    given = [f"{word}:{count}" for word, count in counts.items() if count is not None]
    given += [f"{word}:{quoted(name)}" for word, name in names.items() if name]
    return wrapped(f"{quoted(room.name)}:sala", given)


def group_record(group: Group, extras: Sequence[str] = ()) -> str:
    fields = [_list(map(quoted, group.sections))]
    fields += [f"parteDe:{one_or_list(list(map(quoted, group.part_of)))}"] if group.part_of else []
    fields += [] if group.division is None else [f"divisao:{quoted(group.division)}"]
    return f"{quoted(group.name)}:grupo({' '.join([*fields, *extras])})"


def _choice(choice: Choice) -> str:
    words = list(map(name_or_nil, choice.candidates))
    words += [] if choice.role is None else [f"papel:{quoted(choice.role)}"]
    words += [] if choice.worth is None else [f"vale:{choice.worth}"]
    return f"umDe({' '.join(words)})"


def _other_rooms(choices: Sequence[Sequence[str | None]]) -> list[str]:
    words = [quoted(e[0]) if len(e) == 1 and e[0] else _choice(Choice(e)) for e in choices]
    return [f"outrasSalas:{one_or_list(words)}"] if words else []


class ProblemWriter:
    """With `stands_alone`, a record uses no named times, and means the same if rooms are added."""

    def __init__(self, problem: Problem, stands_alone: bool = False) -> None:
        self._stands_alone = stands_alone
        self.problem = problem
        self._spelling = TimeSpelling.of(problem.days, problem.time_names.days)
        # The same few lists of times serve thousands of lessons and rules.
        self.starts, self.intervals = cache(self._starts_text), cache(self._intervals_text)
        uses = Counter(
            self.starts(starts)
            for section in (() if stands_alone else problem.sections)
            for starts in dict.fromkeys(lesson.starts for lesson in section.lessons)
        )
        repeated = [text for text, times in uses.items() if times > 1 and len(text) > 20]
        self.named_starts = {text: f"horarios{number}" for number, text in enumerate(repeated, 1)}
        self._windows: dict[str, str] = {}
        self.inline: dict[str, dict[str, str]] = {}

    def text(self, comments: Iterable[str]) -> str:
        problem = self.problem
        settings = [f"% {line}".rstrip() for text in comments for line in text.splitlines() or [""]]
        settings += self.settings()
        periods = [each for each in problem.time_names.periods if each.name]
        settings += [f"{quoted(name)}:periodo({clock(a)}#{clock(b)})" for name, a, b in periods]
        rules = list(self.rules([rule for rule in problem.rules if not self.inlined(rule)]))
        blocks = (
            settings,
            [
                f"{name} = {text}"
                for text, name in (*self.named_starts.items(), *self._windows.items())
            ],
            list(map(room_record, problem.rooms)),
            [self.section(section) for section in problem.sections],
            list(map(group_record, problem.groups)),
            rules,
        )
        return "\n\n".join("\n".join(block) for block in blocks if block) + "\n"

    def settings(self, implied_changeover: int = 0) -> list[str]:
        problem, days = self.problem, self.problem.time_names.days
        settings = [f"dias:{_list(map(quoted, days)) if days else problem.days}"]
        if weeks := problem.time_names.weeks:
            settings.append(f"semanas:{_list(map(quoted, weeks))}")
        elif problem.weeks > 1:
            settings.append(f"semanas:{problem.weeks}")
        if problem.time_names.first_date:
            settings.append(f"inicio:'{problem.time_names.first_date.isoformat()}'")
        if problem.changeover != implied_changeover:
            settings.append(f"folga:{problem.changeover}")
        if problem.scale > 1:
            settings.append(f"escala:{problem.scale}")
        if problem.supervisors:
            settings.append(f"supervisores:{_list(map(quoted, problem.supervisors))}")
        if not problem.time_names.clock:
            settings.append("relogio:false")
        return settings

    def days(self, days: Sequence[int]) -> str:
        return self._spelling.days(days)

    def _starts_text(self, starts: Sequence[int]) -> str:
        return _list(self._spelling.starts(starts))

    def _intervals_text(self, intervals: Sequence[Interval]) -> str:
        return _list(self._spelling.intervals(intervals))

    def inlined(self, rule: Rule) -> bool:
        """Moves a section's own `dist` or `horVaria` into its record, and says whether it did."""
        if not isinstance(rule, Link) or len(rule.lessons) != 1 or rule.lessons[0].number:
            return False
        fields = self.inline.setdefault(rule.lessons[0].name, {})
        if rule.keyword in fields:
            return False
        if isinstance(rule, DaysApart):
            fields["dist"] = f"dist({' '.join(self._fields(rule)[1:])})"
        elif isinstance(rule, DifferentTimes) and rule.weight is None and rule.weeks is None:
            fields["horVaria"] = "true"
        return rule.keyword in fields

    def _weeks(self, part: Section | Lesson) -> list[str]:
        names = self.problem.time_names.weeks
        if part.week_choices:
            return [f"semanas:umDe({' '.join(week_words(e, names) for e in part.week_choices)})"]
        return [] if part.weeks is None else [f"semanas:{week_words(part.weeks, names)}"]

    def rooms(self, names: Sequence[str | None] | None) -> list[str]:
        if names is None or not (self.problem.rooms or self._stands_alone):
            return []
        return ["salas:" + _list(map(name_or_nil, names))]

    def staff(self, section: Section) -> list[str]:
        """Who teaches it, and in which weeks."""
        professors = [*map(quoted, section.professors), *map(_choice, section.professor_choices)]
        return [f"prof:{one_or_list(professors)}", *self._weeks(section)]

    def section(self, section: Section, extras: Sequence[str] = ()) -> str:
        rooms = self.rooms
        same_rooms = len({(lesson.rooms, lesson.other_rooms) for lesson in section.lessons}) == 1

        def tags(names: Sequence[str]) -> list[str]:
            return [f"etiquetas:{one_or_list(list(map(quoted, names)))}"] if names else []

        tagged_alike = len({lesson.tags for lesson in section.lessons}) == 1
        lessons = []
        if section.is_split:
            runs = [(lesson, 1) for lesson in section.lessons]
        else:
            runs = [(lesson, len(list(copies))) for lesson, copies in groupby(section.lessons)]
        for lesson, times in runs:
            starts = self.starts(lesson.starts)
            parts = [f"dur:{lesson.duration}", f"hor:{self.named_starts.get(starts, starts)}"]
            parts += [f"vezes:{times}"] if times > 1 else []
            parts += [f"vale:{lesson.worth}"] if lesson.worth else []
            parts += [] if tagged_alike else tags(lesson.tags)
            parts += [] if same_rooms else rooms(lesson.rooms) + _other_rooms(lesson.other_rooms)
            if lesson.professor_choices:
                parts.append(f"prof:{one_or_list(list(map(_choice, lesson.professor_choices)))}")
            parts += self._weeks(lesson)
            lessons.append(f"aula({' '.join(parts)})")
        fields = self.staff(section)
        fields += [f"disciplina:{quoted(section.course)}"] if section.course else []
        fields += [f"departamento:{quoted(section.department)}"] if section.department else []
        fields += [f"alunos:{section.students}"] if section.students else []
        if same_rooms:
            fields += rooms(section.lessons[0].rooms) + _other_rooms(section.lessons[0].other_rooms)
        fields += tags(section.lessons[0].tags) if tagged_alike else []
        if section.is_split:
            fields.append("carga:" + "..".join(map(str, dict.fromkeys(section.load_range))))
        if lessons:
            lessons[0] = "aulas:[" + lessons[0]
            lessons[-1] += "]"
        fields += lessons or ["aulas:nil"]
        return self.section_record(section, [*fields, *extras])

    def section_record(self, section: Section, fields: list[str]) -> str:
        fields += [f"{key}:{value}" for key, value in self.inline.get(section.name, {}).items()]
        return wrapped(f"{quoted(section.name)}:turma", fields)

    def _fields(self, rule: Rule) -> list[str]:
        if not rule_called(rule.keyword):
            raise InputError(
                tr("the rule '{rule}' has no record in the .hor format", rule=rule.describe())
            )
        fields, required = [], required_words(type(rule))
        for word, (attribute, kind) in rule.record.items():
            value = getattr(rule, attribute)
            if word == "aulas" and rule.kinds:
                fields += [] if rule.owner else [f"aulas:{self._value(kind, value)}"]
                continue
            unbounded = word == "min" and getattr(rule, "most", 0) is None
            if word in required or unbounded or value != getattr(type(rule), attribute):
                fields.append(f"{word}:{self._value(kind, value)}")
        for word, (attribute, kind) in COMMON_RECORD.items():
            if (value := getattr(rule, attribute)) is not getattr(Rule, attribute):
                fields.append(f"{word}:{self._value(kind, value)}")
        return fields

    def _value(self, kind: ValueType, value: Any) -> str:
        match kind:
            case "count" | "minutes" | "flag":
                return str(value).lower()
            case "starts":
                return self.starts(value)
            case "intervals":
                return self.intervals(value)
            case "rooms" | "courses" | "professors":
                return _list(map(name_or_nil, value))
            case "tag" | "role":
                return quoted(value)
            case "weeks":
                return week_words(value, self.problem.time_names.weeks)
            case "lessons":
                return _list(map(reference, value))
            case "parties":
                return _list(one_or_list(list(map(reference, party))) for party in value)
            case "windows":
                if are_daily(value):
                    return self._named(self.intervals(tuple(chain(*value))))
                return self._named(f"faixas({' '.join(map(self.intervals, value))})")
            case "rules":
                return _list(self.rules(value))

    def _named(self, text: str) -> str:
        """Windows are long and most serve many rules, so each has a name."""
        if self._stands_alone:
            return text
        return self._windows.setdefault(text, f"faixas{len(self._windows) + 1}")

    def rules(self, rules: Sequence[Rule]) -> Iterator[str]:
        """Writes the rules. Consecutive ones that differ only in their subject share a record."""

        def without_subject(rule: Rule) -> tuple[str, str, list[str]]:
            kind = rule.owner.kind if rule.owner and rule.kinds else "todos"
            keyword, fields = rule.keyword, self._fields(rule)
            if keyword == "pref" and rule.weight is None:
                keyword, fields = (
                    "restr",
                    [fields[0].replace("indesejados", "impossiveis"), *fields[1:]],
                )
            if (keyword, kind) == ("restr", "prof"):
                keyword = "restrProf"
            return keyword, kind, fields

        problem = self.problem
        everyone = {
            "prof": set(problem.professors),
            "grupo": {group.name for group in problem.groups if group.division is None},
            "turma": {section.name for section in problem.sections},
        }
        for (keyword, kind, fields), alike in groupby(rules, without_subject):
            if kind == "todos":
                yield from (wrapped(keyword, fields) for _ in alike)
                continue
            # A list names each subject once, and a rule that is stated twice costs twice.
            subjects = Counter(rule.subjects[0] for rule in alike)
            while subjects:
                names = {subject.name for subject in subjects}
                who = one_or_list([reference(subject) for subject in subjects])
                is_everyone = names == everyone.get(kind) and not any(s.number for s in subjects)
                if is_everyone and len(names) > 3 and "todos" not in map(str.lower, names):
                    who = "todos"
                yield wrapped(keyword, [f"{kind}:{who}", *fields])
                subjects -= Counter(set(subjects))
