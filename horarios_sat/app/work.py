"""One open file: its problem, its history, and the edits that can be made by hand."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property, lru_cache

from horarios_sat.analysis.moves import Move, Mover
from horarios_sat.analysis.outcomes import MoveChecker, Outcome
from horarios_sat.app.history import History
from horarios_sat.app.snapshots import Snapshot
from horarios_sat.app.tasks import Found, minutes_of
from horarios_sat.formats.reading import Reader
from horarios_sat.model.errors import InputError, Source
from horarios_sat.model.language import spoken, tr
from horarios_sat.model.names import tallied
from horarios_sat.model.placement import LeftOut, Placement
from horarios_sat.model.time import DAY
from horarios_sat.problem.adjustments import BlockedTime, Pin, adjusted, is_pinned, pin_rule
from horarios_sat.problem.check import check
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution
from horarios_sat.problem.surprises import warn_of_surprises
from horarios_sat.publish.labels import Labels
from horarios_sat.publish.publication import Publication


class CheckedTimetable:
    """A timetable with its faults and cost, under the problem with its pins and blocks."""

    def __init__(self, problem: Problem, timetable: Solution, title: str) -> None:
        self.publication = Publication(problem, timetable, Labels(spoken()), title, None)
        self.verdict = self.publication.verdict

    @cached_property
    def mover(self) -> Mover:
        return Mover(self.publication.problem, self.verdict.solution)

    @cached_property
    def move_checker(self) -> MoveChecker:
        return MoveChecker(self.mover)

    @cached_property
    def faulty(self) -> set[Placement]:
        """The lessons that break a hard rule."""
        return {lesson for fault in self.verdict.faults for lesson in fault.lessons}

    def lesson(self, pin: Pin) -> Placement:
        """The lesson that a request names by its pin, whose weeks may be left unsaid."""
        found = list(filter(pin.holds, self.verdict.solution.sections.get(pin.section, ())))
        if not found:
            raise InputError(tr("That lesson has moved meanwhile."))
        return min(found, key=lambda each: each.weeks != pin.weeks)


def read_problem_file(name: str, data: bytes) -> tuple[Reader, Problem]:
    """The problem, and the reader that can go on to read its timetables."""
    reader = Reader(None, False, ())
    problem = warn_of_surprises(reader.problem_in(data, name))
    if not any(each.lessons for each in problem.sections):
        raise InputError(tr("{file}: there is no lesson to place", file=name))
    return reader, problem


class Work:
    """`original` is the file's own problem, and `problem` is that with the pins and blocks."""

    def __init__(
        self, name: str, data: bytes, reader: Reader, original: Problem, history: History
    ) -> None:
        self.name = name
        self.data = data
        self.reader = reader
        self.original = original
        self.history = history
        # Requests name the file by this.
        self.key = history.folder.name
        # Two of each are cached: the current step's and a proposal's.
        self.problem_with = lru_cache(maxsize=2)(self._problem_with)
        self._checked = lru_cache(maxsize=2)(self._check)

    @property
    def understood(self) -> Sequence[str]:
        """A summary of what was read from the file."""
        problem = self.original
        counts = {
            "grupo": len(problem.groups),
            "turma": len(problem.sections),
            "professor": len(problem.professors),
            "sala": len(problem.rooms),
        }
        return problem.summary or [tr("Read: {counts}.", counts=tallied(counts))]

    @property
    def step(self) -> Snapshot:
        return self.history.step

    @property
    def problem(self) -> Problem:
        return self.problem_with(self.step.pins, self.step.blocks)

    @property
    def checked(self) -> CheckedTimetable:
        return self.checked_at(self.step)

    @property
    def is_optimal(self) -> bool:
        return not self.checked.publication.flaw and self.checked.verdict.cost <= self.step.bound

    def is_bettered_by(self, found: Found) -> bool:
        """Whether the valid timetable that was found leaves less out, or else costs less."""
        if not self.step.lessons or self.checked.verdict.faults:
            return True
        current = minutes_of(self.step.left_out), self.checked.verdict.cost
        return (minutes_of(found.left_out), found.cost) < current

    def checked_at(self, step: Snapshot) -> CheckedTimetable:
        return self._checked(step.lessons, step.left_out, step.pins, step.blocks)

    def adopt_own_timetable(self) -> Solution | None:
        """Takes up the timetable that the file itself holds, if it is an offering or hand-made."""
        with suppress(InputError):
            if self.reader.format == "sheet":
                self.adopt(own := self.reader.solution_in(self.data, self.name), self.name)
                return own
        return None

    def with_found(self, step: Snapshot, found: Found) -> Snapshot:
        """The step, with the timetable that a search has found."""
        lessons = self.unnumbered(found.lessons)
        return step._replace(lessons=lessons, dropped=None, left_out=tuple(found.left_out))

    def unnumbered(self, lessons: Sequence[Placement]) -> tuple[Placement, ...]:
        """Drops the lesson numbers that only a pin made necessary, since the pin may be removed."""
        matter = self.original.numbers_matter
        return tuple(
            each if matter(each.section) else each._replace(number=None) for each in lessons
        )

    def outcomes(self, pin: Pin) -> list[tuple[Move, Outcome]]:
        """Each move that the lesson at `pin` could make, with the faults or the cost after it."""
        mover, move_checker, lesson = (
            self.checked.mover,
            self.checked.move_checker,
            self.checked.lesson(pin),
        )
        moves = [mover.move(lesson, start, self.step.pins) for start in mover.starts(lesson)]
        own_pins = [pin_rule(self.original, each) for each in self.step.pins if each.holds(lesson)]
        return [(each, move_checker.outcome(each, own_pins)) for each in moves]

    def move(self, pin: Pin, start: int) -> None:
        """Moves the lesson that is at `pin` to `start`. If it is pinned, its pin moves too."""
        step, checked = self.step, self.checked
        lesson = checked.lesson(pin)
        if start not in checked.mover.starts(lesson):
            raise InputError(tr("No lesson starts then."))
        move = checked.mover.move(lesson, start, step.pins)
        dropped = Pin.of(move.new[0])
        if dropped != Pin.of(lesson):
            pins = tuple(dict.fromkeys(dropped if e.holds(lesson) else e for e in step.pins))
            lessons = self.unnumbered(move.applied(checked.verdict.solution.lessons))
            bound = step.bound if pins == step.pins else 0
            self.history.take(
                step._replace(lessons=lessons, pins=pins, bound=bound, dropped=dropped)
            )

    def toggle_pin(self, pin: Pin) -> None:
        lesson = self.checked.lesson(pin)
        is_new = not is_pinned(lesson, self.step.pins)
        others = tuple(each for each in self.step.pins if not each.holds(lesson))
        pins = (*others, Pin.of(lesson)) if is_new else others
        # A new pin can only raise the least cost, so the bound still holds. Unpinning voids it.
        bound = self.step.bound if is_new else 0
        self.history.take(self.step._replace(pins=pins, bound=bound))

    def toggle_block(self, block: BlockedTime) -> None:
        is_known = block.professor in self.original.professors
        if not (is_known and 0 <= block.start < block.end <= self.original.days * DAY):
            raise InputError(tr("That is no time of a professor's."))
        others = tuple(each for each in self.step.blocks if each != block)
        blocks = others if block in self.step.blocks else (*others, block)
        # A blocked time does not count as a gap, so even a new block voids the bound.
        self.history.take(self.step._replace(blocks=blocks, bound=0, dropped=None))

    def adopt(self, timetable: Solution, name: str) -> None:
        """Makes it the current timetable, without unknown lessons and the pins that it breaks."""
        known = check(self.original, timetable).solution
        lessons = tuple(known.lessons)
        if not lessons:
            cause = tr("{file}: none of its lessons is of {problem}", file=name, problem=self.name)
            raise InputError(cause)
        pins = tuple(each for each in self.step.pins if any(map(each.holds, lessons)))
        self.history.take(Snapshot(lessons, pins, self.step.blocks, left_out=tuple(known.left_out)))

    def _problem_with(self, pins: Sequence[Pin], blocks: Sequence[BlockedTime]) -> Problem:
        return adjusted(
            self.original, dict.fromkeys(pins, Source("")), dict.fromkeys(blocks, Source(""))
        )

    def _check(
        self,
        lessons: Sequence[Placement],
        left_out: Sequence[LeftOut],
        pins: Sequence[Pin],
        blocks: Sequence[BlockedTime],
    ) -> CheckedTimetable:
        title = self.name.rpartition(".")[0]
        return CheckedTimetable(
            self.problem_with(pins, blocks), Solution.of(lessons, left_out), title
        )
