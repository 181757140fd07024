"""Builds the `LessonTables` of a formulation, and translates between them and plans."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable
from itertools import chain

import numpy as np

from horarios_sat.annealing.arrays import Array, structs
from horarios_sat.annealing.circuit import TooLargeToAnneal
from horarios_sat.annealing.links import linked_kinds
from horarios_sat.annealing.resources import Resources, numbered
from horarios_sat.annealing.tables import NO_POOL, NOWHERE, LessonTables
from horarios_sat.formulation.formulation import Formulation
from horarios_sat.formulation.kinds import NO_START, Booking, Kind, Plan

# The most entries in a two-dimensional table. Lessons that may start at any minute can pass it.
_MOST_ENTRIES = 30_000_000


class Numbering:
    """Gives a number to each point, kind, section, lesson and pick, and has the `tables`."""

    def __init__(self, formulation: Formulation) -> None:
        self._formulation = formulation
        structure, batches = formulation.structure, formulation.free.values()
        # The time of each point.
        self._starts = sorted({start for batch in batches for _, start, _ in batch.options})
        self._kinds = numbered(formulation.free)
        self._sections = numbered(formulation.sections)
        self._resources = Resources(formulation)
        self._lessons_of: dict[int, range] = {}
        # Each lesson has room for the picks of any of its section's kinds.
        self._picks_of: list[range] = []
        for section in self._sections:
            first, count = len(self._picks_of), structure.problem.sections[section].most_lessons
            self._lessons_of[section] = range(first, first + count)
            slots = max((len(kind.requirements) for kind in structure.kinds_of[section]), default=0)
            for _ in range(count):
                first_pick = self._picks_of[-1].stop if self._picks_of else 0
                self._picks_of.append(range(first_pick, first_pick + slots))
        self._lists: list[int] = []
        self.tables = self._build()

    def place(self, tables: LessonTables, plan: Plan) -> None:
        """Puts a chain's lessons where the plan has them. The plan must have every section."""
        lessons, picks = tables.lessons, tables.picks
        lessons["option"], picks["pool"] = NOWHERE, NO_POOL
        for section, numbers in self._lessons_of.items():
            for kind in self._formulation.structure.kinds_of[section][:1]:
                lessons["weeks"][numbers.start : numbers.stop] = self._resources.mask(kind.weeks[0])
            left_out: Counter[Kind] = Counter()
            for number, booking in zip(numbers, plan[section], strict=False):
                kind, lesson = booking.kind, lessons[number]
                lesson["weeks"] = self._resources.mask(booking.weeks)
                if booking.start == NO_START:
                    lesson["option"] = tables.kinds[self._kinds[kind]]["first_out"] + left_out[kind]
                    left_out[kind] += 1
                else:
                    point = bisect_left(self._starts, booking.start)
                    lesson["option"] = tables.option_at[self._kinds[kind], point]
                    self._enter_picks(tables, number, booking)
        lessons["next_option"], lessons["next_weeks"] = lessons["option"], lessons["weeks"]
        picks["next_pool"], picks["next_variable"] = picks["pool"], picks["variable"]

    def _enter_picks(self, tables: LessonTables, number: int, booking: Booking) -> None:
        option = tables.options[tables.lessons["option"][number]]
        first = option["first_variable"]
        for index, requirement, pick in zip(
            self._picks_of[number], booking.kind.requirements, booking.picks, strict=False
        ):
            tables.picks["pool"][index] = self._resources.pool(requirement, pick)
            choice = requirement.candidates.index(pick)
            tables.picks["variable"][index] = tables.pick_variables[first + choice]
            first += len(requirement.candidates)

    def plan(self, options: Array, pools: Array) -> Plan:
        """The plan in which each lesson has the option and the pools that the arrays give it."""
        all_kinds, all_picks = list(self._kinds), self._resources.picks
        chosen = self.tables.options[options]
        # Python reads lists far faster than it does arrays.
        kinds, points, is_out = (chosen[field].tolist() for field in ("kind", "point", "is_out"))
        options, picks = options.tolist(), [all_picks[pool] for pool in pools.tolist()]

        def booking(lesson: int) -> Booking:
            kind, first = all_kinds[kinds[lesson]], self._picks_of[lesson].start
            if is_out[lesson]:
                return Booking(kind, NO_START)
            own = tuple(picks[first : first + len(kind.requirements)])
            return Booking(kind, self._starts[points[lesson]], own)

        return {
            section: tuple(booking(each) for each in numbers if options[each] != NOWHERE)
            for section, numbers in self._lessons_of.items()
        }

    def _build(self) -> LessonTables:
        points, kind_count, resources = len(self._starts), len(self._kinds), self._resources
        requirement_count = sum(len(kind.requirements) for kind in self._kinds)
        entries = (
            points * resources.count,
            kind_count * points,
            requirement_count * len(resources.picks),
        )
        if max(entries) > _MOST_ENTRIES:
            raise TooLargeToAnneal
        resource_table = resources.table(self._add_lessons_of, len(self._picks_of))
        sections = self._section_table()
        kinds = self._kind_table()
        requirements, candidates = self._requirement_tables(requirement_count)
        options, pick_variables = self._option_table(kinds)
        placed = options[~options["is_out"]]
        option_at = np.full((kind_count, points), NOWHERE, np.int64)
        option_at[placed["kind"], placed["point"]] = np.arange(len(placed))
        picks = self._picks_of[-1].stop if self._picks_of else 0
        pick_fields = ("pool", "next_pool", "best_pool", "variable", "next_variable")
        tables = LessonTables(
            lessons=self._lesson_table(),
            picks=structs(picks, **dict.fromkeys(pick_fields, "i8")),
            options=options,
            kinds=kinds,
            requirements=requirements,
            sections=sections,
            resources=resource_table,
            divisions=resources.division_table(self._sections),
            lists=np.array(self._lists, np.int64),
            occupancy=structs(
                (points, resources.count), count="i4", lesson_xor="i4", weeks_xor="i8"
            ),
            option_at=option_at,
            candidates=candidates,
            pick_variables=pick_variables,
            inputs=structs(self._formulation.network.top + 1, option="i4", slot="i4", pool="i4"),
            moving=np.zeros(len(self._picks_of), np.int64),
        )
        self._enter_variables(tables)
        return tables

    def _add_list(self, numbers: Iterable[int]) -> tuple[int, int]:
        """Appends the numbers to `lists`, and gives the range where they are."""
        first = len(self._lists)
        self._lists += numbers
        return first, len(self._lists)

    def _add_lessons_of(self, sections: Iterable[int]) -> tuple[int, int]:
        lessons = (self._lessons_of.get(section, ()) for section in sections)
        return self._add_list(chain.from_iterable(lessons))

    def _lesson_table(self) -> Array:
        lessons = structs(
            len(self._picks_of),
            option="i8",
            next_option="i8",
            best_option="i8",
            weeks="i8",
            next_weeks="i8",
            first_pick="i8",
            end_pick="i8",
            section="i8",
            shift="i8",
            slot="i8",
            is_moving="?",
        )
        lessons["first_pick"] = [picks.start for picks in self._picks_of]
        lessons["end_pick"] = [picks.stop for picks in self._picks_of]
        for section, numbers in self._lessons_of.items():
            lessons["section"][numbers.start : numbers.stop] = self._sections[section]
        return lessons

    def _section_table(self) -> Array:
        structure = self._formulation.structure
        table = structs(
            len(self._sections),
            first_lesson="i8",
            end_lesson="i8",
            first_kind="i8",
            end_kind="i8",
            first_clique="i8",
            end_clique="i8",
            is_split="?",
            has_load_range="?",
        )
        for position, number in self._sections.items():
            row, section = table[number], structure.problem.sections[position]
            lessons, kinds = self._lessons_of[position], structure.kinds_of[position]
            row["first_lesson"], row["end_lesson"] = lessons.start, lessons.stop
            first_kind = self._kinds[kinds[0]] if kinds else 0
            row["first_kind"], row["end_kind"] = first_kind, first_kind + len(kinds)
            cliques = self._resources.always_used_by[position]
            row["first_clique"], row["end_clique"] = self._add_list(cliques)
            least, most = section.load_range
            row["is_split"], row["has_load_range"] = section.is_split, least != most
        return table

    def _kind_table(self) -> Array:
        table = structs(
            len(self._kinds),
            first_option="i8",
            end_option="i8",
            first_out="i8",
            end_out="i8",
            first_linked="i8",
            end_linked="i8",
            section="i8",
            minutes="i8",
            weeks_slot="i8",
            is_rigid="?",
        )
        for linked in linked_kinds(self._formulation):
            numbers = [self._kinds[kind] for kind in linked]
            first, end = self._add_lessons_of(dict.fromkeys(kind.section for kind in linked))
            table["first_linked"][numbers], table["end_linked"][numbers] = first, end
            table["is_rigid"][numbers] = all(kind.count == 1 for kind in linked)
        # The options that are out come after all the others.
        options, out = 0, sum(len(batch.options) for batch in self._formulation.free.values())
        for kind, batch in self._formulation.free.items():
            row = table[self._kinds[kind]]
            row["first_option"], row["end_option"] = options, options + len(batch.options)
            row["first_out"], row["end_out"] = out, out + len(batch.left_out)
            options, out = options + len(batch.options), out + len(batch.left_out)
            row["section"], row["minutes"] = self._sections[kind.section], batch.lesson.minutes
            own_weeks = (e.what == "weeks" and not e.is_tied for e in kind.requirements)
            row["weeks_slot"] = next((slot for slot, own in enumerate(own_weeks) if own), NOWHERE)
        return table

    def _requirement_tables(self, count: int) -> tuple[Array, Array]:
        """The requirements of all the kinds, in order, and their candidates."""
        table = structs(count, first_pool="i8", end_pool="i8", offset="i8", is_tied="?")
        candidates = structs((count, len(self._resources.picks)), choice="i4", penalty="f4")
        candidates["choice"] = NOWHERE
        number = 0
        for kind in self._kinds:
            offset = 0
            for requirement in kind.requirements:
                pools = [self._resources.pool(requirement, each) for each in requirement.candidates]
                table[number] = (*self._add_list(pools), offset, requirement.is_tied)
                candidates["choice"][number, pools] = range(len(pools))
                number, offset = number + 1, offset + len(pools)
        return table, candidates

    def _option_table(self, kinds: Array) -> tuple[Array, Array]:
        """The options, and a zeroed array with space for all their pick variables."""
        batches = self._formulation.free.values()
        spans = [span for batch in batches for span in batch.options]
        left_out = [literal for batch in batches for literal in batch.left_out]
        table = structs(
            len(spans) + len(left_out),
            **dict.fromkeys(("variable", "point", "end", "kind", "slots"), "i8"),
            **dict.fromkeys(("first_requirement", "first_variable"), "i8"),
            is_out="?",
        )
        placed, out, numbers = table[: len(spans)], table[len(spans) :], np.arange(len(kinds))
        out["variable"], out["is_out"] = left_out, True
        out["kind"] = np.repeat(numbers, kinds["end_out"] - kinds["first_out"])
        variables, starts, ends = np.array(spans, np.int64).reshape(-1, 3).T
        placed["variable"] = variables
        placed["point"] = np.searchsorted(self._starts, starts)
        placed["end"] = np.searchsorted(self._starts, ends)
        placed["kind"] = np.repeat(numbers, kinds["end_option"] - kinds["first_option"])
        slots = np.array([len(kind.requirements) for kind in self._kinds], np.int64)
        placed["slots"] = slots[placed["kind"]]
        placed["first_requirement"] = (np.cumsum(slots) - slots)[placed["kind"]]
        widths = [sum(len(each.candidates) for each in kind.requirements) for kind in self._kinds]
        own_widths = np.array(widths, np.int64)[placed["kind"]]
        placed["first_variable"] = np.cumsum(own_widths) - own_widths
        return table, np.zeros(own_widths.sum(), np.int32)

    def _enter_variables(self, tables: LessonTables) -> None:
        """Fills in `pick_variables`, and `inputs`, which leads back from a variable to a place."""
        inputs = tables.inputs
        inputs["option"] = inputs["slot"] = inputs["pool"] = NOWHERE
        inputs["option"][tables.options["variable"]] = np.arange(len(tables.options))
        for kind, takes in self._formulation.takes.items():
            candidates = (
                (slot, requirement, pick, spans)
                for slot, (requirement, take) in enumerate(
                    zip(kind.requirements, takes, strict=True)
                )
                for pick, spans in take.items()
            )
            for offset, (slot, requirement, pick, spans) in enumerate(candidates):
                if not spans:
                    continue
                variables = [variable for variable, _, _ in spans]
                points = np.searchsorted(self._starts, [start for _, start, _ in spans])
                options = tables.option_at[self._kinds[kind], points]
                tables.pick_variables[tables.options["first_variable"][options] + offset] = (
                    variables
                )
                if len(requirement.candidates) > 1:
                    inputs["option"][variables], inputs["slot"][variables] = options, slot
                    inputs["pool"][variables] = self._resources.pool(requirement, pick)
