"""Tiny random problems. Rules are drawn from their records, so a new one is tested unasked."""

import math
from contextlib import suppress
from dataclasses import replace
from random import Random

from brute import all_choices
from brute_rules import DAY

import horarios_sat as h
from horarios_sat.rules import registry
from horarios_sat.rules.base import SubjectRule
from horarios_sat.rules.staffing import AboutChoices, AboutCourses

RULES = tuple(registry.all_rules().values())
TAGS = ["lab", "gym"]
STAFF = ["ana", "bia", "caio"]
ROLES = ["lead", "aide"]
COURSES = ["maths", "art"]
# The rules that mean little unless professors are chosen.
ON_STAFF = (AboutChoices, AboutCourses, h.FewCourses, h.WeeklyLoad)
COSTS = {
    "plain": [{}],
    "graded": [{"per": step} for step in (1, 1, 2, 7, 60)],
    "squared": [{"per": step, "squared": True} for step in (None, None, 2, 50, 60)],
}
ANY_COST = COSTS["plain"] * 10 + COSTS["graded"] + COSTS["squared"]


def random_problem(
    rng, kinds=RULES, soft=0.6, rules=(1, 4), most_timetables=500, costs=ANY_COST, partial=False
):
    # What it has is drawn first, or the limit on timetables would leave few with any choice.
    features = {each for each in ("weeks", "parts", "staff", "rooms") if rng.random() < 0.3}
    if all(issubclass(kind, ON_STAFF) for kind in kinds):
        features.add("staff")
    while True:
        school = _School(rng, kinds, features)
        choices = all_choices(school.bare, partial)
        if 4 <= math.prod(max(1, len(each)) for each in choices) <= most_timetables:
            chosen = [
                school.rule(rng.choice(kinds), soft, costs) for _ in range(rng.randint(*rules))
            ]
            if rng.random() < 0.4:
                chosen.append(school.rule(rng.choice([h.Break, h.Unavailable]), soft, costs))
            if all(chosen):
                chosen += (each for rule in chosen[:] for each in school.lunches_in(rule))
                return replace(school.bare, rules=chosen)


class _School:
    def __init__(self, rng, kinds, features):
        self.rng, self.features = rng, features
        self.weeks = rng.randint(2, 3) if "weeks" in features else 1
        travels = all("predios" in kind.record for kind in kinds)
        self.days = rng.randint(1, 2 if travels else 4)
        clocks, self.durations = rng.choice(
            [
                ([480, 540, 600, 660], [60, 60, 120]),
                ([480, 540, 600], [60]),
                ([480, 540, 600, 660], [50, 110]),
                ([0, 7, 483, 530, 577, 1393, 1439], [1, 47, 54, 94]),
            ]
        )
        self.moments = [day * DAY + clock for day in range(self.days) for clock in clocks]
        rooms = [
            h.Room(
                f"r{n}",
                rng.choice([None, 20, 20, 40]),
                places=rng.choice([None, 7, 7, 20]),
                building=rng.choice([None, "a", "a", "b", "b", "c"]),
                copy_of=rng.choice([None, None, "r0"]) if n else None,
            )
            for n in range(3 if travels else rng.randint(1, 3))
        ]
        about_rooms = travels or all("room" in kind.label for kind in kinds)
        rooms = rooms if about_rooms or "rooms" in features or rng.random() < 0.15 else []
        self._travels = travels
        self.rooms = [room.name for room in rooms]
        count = rng.randint(3, 5) if "parts" in features else rng.randint(1, 4)
        sections = [self.section(f"t{n}") for n in range(count)]
        names = [section.name for section in sections]
        groups = [h.Group(f"g{n}", self.some(names, 1, 3)) for n in range(rng.randint(0, 2))]
        if "parts" in features:
            groups = self.divided_group(names) + groups[1:]
        changeover = rng.choice([0, 0, 10])
        self.bare = h.Problem(self.days, sections, groups, [], rooms, changeover, weeks=self.weeks)
        # These have a generator of their own, so that the rest of a seed's problem stays as it is.
        aside = Random(repr(sections))
        if "staff" in features and aside.random() < 0.3:
            with suppress(h.InputError):
                self.bare = replace(self.bare, supervisors=aside.sample(STAFF, 2))
        self.whole = list(map(h.Subject.section, names))
        self.single = [
            h.Subject.section(s.name, n + 1) for s in sections for n in range(len(s.lessons))
        ]
        self.people = [h.Subject.professor(name) for each in sections for name in each.professors]
        self.people += [h.Subject.professor(name) for each in sections for name in each.candidates]
        self.people += [h.Subject.group("g0")] * 6 * ("parts" in features)
        self.people += [h.Subject.group(group.name) for group in groups] + self.whole
        # A rule may also be about a professor who teaches nothing.
        self.people.append(h.Subject.professor("idle"))

    def some(self, items, least, most):
        return self.rng.sample(items, min(len(items), self.rng.randint(least, most)))

    def divided_group(self, names):
        groups = [h.Group("g0", self.some(names, 0, 1))]
        for number, name in enumerate(names):
            whole = self.rng.choice([groups[0].name] * 5 + [groups[-1].name])
            own = [name, *self.some(names, 0, self.rng.random() < 0.2)]
            division = self.rng.choice(["x", "x", "y"])
            groups.append(h.Group(f"p{number}", own, part_of=[whole], division=division))
        return groups

    def some_weeks(self):
        return self.some(range(1, self.weeks + 1), 1, 2)

    def week_fields(self, often):
        if "weeks" not in self.features or self.rng.random() > often:
            return {}
        choices = {"week_choices": [self.some_weeks(), self.some_weeks()]}
        return self.rng.choice([{"weeks": self.some_weeks()}, choices])

    def professor_choices(self, often):
        rng, choices = self.rng, []
        while "staff" in self.features and rng.random() < often / (1 + 3 * len(choices)):
            candidates = self.some(STAFF, rng.choice([1, 2, 2]), 2) + [None] * (rng.random() < 0.2)
            worth = rng.choice([None, None, None, 0, 60])
            choices.append(h.Choice(candidates, rng.choice([None, *ROLES]), worth))
        return choices

    def lunches_in(self, rule):
        """Lunches for the subject of a rule on gaps, since they change what it means."""
        while rule.keyword.startswith("janelas") and rule.owner and self.rng.random() < 0.5:
            days = (day * DAY for day in range(self.days))
            begin, length = self.rng.choice([500, 530, 540]), self.rng.choice([70, 120, 200])
            within = [(day + begin, day + begin + length) for day in days]
            yield replace(self.rule(h.Lunch, 0.8, [{}]), subject=rule.owner, within=within)

    def lesson(self, is_shape=False):
        where = [None, None, [], self.some([*self.rooms, None], 1, 2)] if self.rooms else [None]
        where = [self.some(self.rooms, 1, 2)] * 4 + where if self._travels else where
        starts = self.some(self.moments, 1, 3 if self._travels or self.features else 5)
        takes_two = "rooms" in self.features and self.rng.random() < 0.4
        return h.Lesson(
            self.rng.choice(self.durations),
            starts,
            self.rng.choice(where),
            tags=self.some(TAGS, 0, 2),
            other_rooms=[self.some([*self.rooms, None], 2, 2)] if takes_two else (),
            professor_choices=self.professor_choices(0.25),
            **self.week_fields(0 if is_shape else 0.4),
        )

    def section(self, name):
        rng = self.rng
        chosen = {"professor_choices": self.professor_choices(0.6), **self.week_fields(0.4)}
        chosen["course"] = rng.choice([None, *COURSES])
        teachers = self.some(STAFF, rng.choice([0, 1, 1, 1]), 2)
        if self.features & {"staff", "parts"} and rng.random() < 0.7:
            teachers = []
        students = rng.choice([0, 10, 30])
        if rng.random() < 0.2:
            shapes = [
                replace(self.lesson(True), worth=rng.choice([None, None, 60])) for _ in range(2)
            ]
            load = sum(each.minutes for each in rng.choices(shapes, k=rng.randint(1, 3)))
            load = rng.choice([load, load, (load // 3, load)])
            return h.Section(name, teachers, shapes, students, load=load, **chosen)
        lessons = [self.lesson()] * rng.randint(1, 1 if "parts" in self.features else 3)
        lessons += [self.lesson() for _ in range(rng.randint(0, 1))]
        return h.Section(name, teachers, lessons, students, **chosen)

    def subject(self, kind):
        if "sala" in kind.kinds and self.rooms and self.rng.random() < 0.4:
            return h.Subject.room(self.rng.choice(self.rooms))
        return self.rng.choice(self.single if self.rng.random() < 0.1 else self.people)

    def value(self, value_type):
        rng = self.rng
        match value_type:
            case "count":
                return rng.randint(0, 2)
            case "minutes":
                return rng.choice([0, 0, 10, 55, 60, 60, 101, 110, 120] + [200] * 9 * self._travels)
            case "flag":
                return rng.random() < 0.4
            case "starts":
                return self.some(self.moments, len(self.moments) // 2, len(self.moments))
            case "intervals":
                lengths = [*self.durations, 10, 300]
                starts = self.some(self.moments, 1, 3)
                return [(s, min(self.days * DAY, s + rng.choice(lengths))) for s in starts]
            case "rooms":
                return self.some(self.rooms, 1, 2)
            case "tag":
                return rng.choice([*TAGS, None])
            case "role":
                sections = self.bare.sections
                choices = (c for s in sections for each in s.lessons for c in s.choices_for(each))
                return rng.choice([None, *(choice.role for choice in choices)])
            case "professors":
                return self.some([*self.bare.professors, None], 1, 2)
            case "courses":
                return self.some([s.course or s.name for s in self.bare.sections] + ["t0"], 1, 2)
            case "lessons":
                return self.some(rng.choice([self.whole * 2 + self.single, self.single]), 1, 3)
            case "windows":
                return [self.value("intervals") for _ in range(rng.randint(1, 3))]
            case "parties":
                return [self.value("lessons")[:2] for _ in range(rng.randint(2, 3))]
            case "rules":
                kinds = rng.sample([kind for kind in RULES if kind is not h.Preference], 2)
                return list(filter(None, (self.rule(kind, 0, []) for kind in kinds)))
        raise TypeError(value_type)

    def rule(self, kind, soft, costs):
        """`None` if no rule of the kind seems to fit this school."""
        rng, required = self.rng, registry.required_words(kind)
        cost = {"weight": None}
        if rng.random() < soft:
            cost = {"weight": rng.choice([0, 1, 2, 3, 7, 1000]), **rng.choice(costs)}
        if "weeks" in self.features and rng.random() < 0.2:
            cost["weeks"] = self.some_weeks()
        for _ in range(30):
            fields = {
                attribute: self.value(value_type)
                for word, (attribute, value_type) in kind.record.items()
                if word in required or rng.random() < 0.7
            }
            if kind.kinds and issubclass(kind, SubjectRule):
                fields["subject"] = self.subject(kind)
            elif kind.kinds and ("lessons" not in fields or rng.random() < 0.5):
                fields["lessons"] = [self.subject(kind)]
            with suppress(h.InputError):
                return replace(self.bare, rules=[kind(**fields, **cost)]).rules[0]
        return None


def crowded_school(rng):
    """Full or nearly full classes with many preferences, so that the counts bite."""
    days = rng.randint(1, 2)
    starts = [h.at(day + 1, 8 + hour) for day in range(days) for hour in range(4 // days)]
    doubles = [start for start in starts if start + 60 in starts]
    sections, groups = [], []
    for group in range(2):
        shapes = rng.choice(
            [[[1], [1, 1], [1]], [[2], [1, 1]], [[2, 1], [1]], [[1], [2]], [[2], [2]]]
        )
        names = [f"g{group}t{index}" for index in range(len(shapes))]
        for name, shape in zip(names, shapes, strict=True):
            lessons = [
                h.Lesson(60 * n, rng.sample(starts, 3) if n == 1 else doubles) for n in shape
            ]
            sections.append(h.Section(name, [rng.choice("abc")], lessons))
        groups.append(h.Group(f"g{group}", names))
    teachers = sorted({section.professors[0] for section in sections})
    rules = [
        h.Preference(
            h.Subject.professor(rng.choice(teachers)),
            [(start, start + 60) for start in rng.sample(starts, rng.randint(1, 2))],
            weight=rng.randint(1, 5),
        )
        for _ in range(rng.randint(2, 6))
    ]
    rules += [h.DaysApart([h.Subject.section(s.name)], 1) for s in sections if rng.random() < 0.2]
    return h.Problem(days, sections, groups, rules)


def crowded_fortnight(rng):
    """A divided class that has next to no free period in either of its two weeks."""
    starts, sections = [h.at(1, 8 + hour) for hour in range(3)], []
    for number in range(rng.randint(4, 5)):
        weeks = rng.choice([{}, {"weeks": [1]}, {"weeks": [2]}, {"week_choices": [[1], [2]]}])
        teacher = rng.choice([["ana"], ["bia"], [], []])
        choices = [] if teacher or number else [["ana", "bia"]]
        lessons = [h.Lesson(60, rng.sample(starts, rng.randint(2, 3)))]
        sections.append(
            h.Section(f"t{number}", teacher, lessons, professor_choices=choices, **weeks)
        )
    names, whole = [section.name for section in sections], rng.randint(1, 4)
    groups = [h.Group("g", names[:whole])]
    groups += [h.Group(n, [n], part_of=["g"], division=rng.choice("xxy")) for n in names[whole:]]
    subjects = [*map(h.Subject.professor, ("ana", "bia")), *map(h.Subject.section, names)]
    rules = [
        rng.choice([h.Preference, _no_minutes_in])(
            rng.choice(subjects), [(start, start + 60)], weight=rng.randint(1, 5)
        )
        for start in rng.choices(starts, k=rng.randint(2, 6))
    ]
    return h.Problem(1, sections, groups, rules, weeks=2)


def _no_minutes_in(subject, window, weight):
    return h.MinutesWithin([subject], [window], 0, 0, weight=weight)


def busy_department(rng):
    """Sections to share among professors whose weekly loads leave little room."""
    sections = []
    for number in range(rng.randint(3, 4)):
        choice = h.Choice(rng.sample(STAFF, 2), worth=rng.choice([None] * 5 + [30]))
        is_own = rng.random() < 0.2
        starts = [h.at(1, 4 * number), h.at(1, 4 * number + 2)][: rng.randint(1, 2)]
        own, whole = ([choice], []) if is_own else ([], [choice])
        lessons = [h.Lesson(rng.choice([60, 60, 120]), starts, professor_choices=own)] * len(starts)
        sections.append(h.Section(f"t{number}", [], lessons, professor_choices=whole))
    rules = []
    for name in STAFF + rng.sample(STAFF, 1):
        least, most = rng.choice([(0, 100), (0, 120), (0, 200), (130, None), (180, 240)])
        weight = rng.choice([None, 1, 2, 3])
        rules.append(h.WeeklyLoad(h.Subject.professor(name), least, most, weight=weight))
    return h.Problem(1, sections, [], rules)


def problems_with_many_wishes(count):
    for seed in range(count):
        rng = Random(seed)
        if seed % 3 == 0:
            yield (
                seed,
                [crowded_school, crowded_fortnight, crowded_school, busy_department][seed % 4](rng),
            )
        else:
            kinds = RULES if seed % 3 == 1 else (h.Preference, h.Preference, h.DaysApart)
            yield seed, random_problem(rng, kinds, soft=0.8, rules=(3, 8))
