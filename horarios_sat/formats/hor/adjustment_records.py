"""The records of pins and blocks: `fixa(...)` and `bloqueio(...)`."""

from collections.abc import Iterable, Iterator, Sequence

from horarios_sat.formats.hor.choices import WeekReader
from horarios_sat.formats.hor.directory import Directory
from horarios_sat.formats.hor.spelling import day_word, quoted, week_words
from horarios_sat.formats.hor.syntax import Mistake, Node, SourceText
from horarios_sat.formats.hor.time_reader import TimeReader
from horarios_sat.formats.hor.values import Shape, head_of, number
from horarios_sat.model import sizes
from horarios_sat.model.errors import Source
from horarios_sat.model.language import tr
from horarios_sat.model.parts import Section
from horarios_sat.model.time import DAY, Interval, by_day, clock, day_of
from horarios_sat.problem.adjustments import BlockedTime, Pin
from horarios_sat.problem.problem import Problem

_PIN = Shape("fixa", "turma", "hor", "dur", "semanas", required=["turma", "hor"], bare="turma")
_BLOCK = Shape("bloqueio", "prof", "em", required=["prof", "em"])


class AdjustmentReader:
    def __init__(
        self,
        source_text: SourceText,
        directory: Directory,
        times: TimeReader,
        weeks: WeekReader,
        sections: Iterable[Section],
    ) -> None:
        self._source_text = source_text
        self._directory = directory
        self._times = times
        self._weeks = weeks
        self._sections = {each.name: each for each in sections}

    def read(self, records: Sequence[Node]) -> tuple[dict[Pin, Source], dict[BlockedTime, Source]]:
        pins: dict[Pin, Source] = {}
        blocks: dict[BlockedTime, Source] = {}
        for record in records:
            with self._source_text.reporting():
                source = self._source_text.source(record)
                if head_of(record) == "fixa":
                    pins |= dict.fromkeys(self._pins(record), source)
                else:
                    blocks |= dict.fromkeys(self._blocks(record), source)
        return pins, blocks

    def _pins(self, record: Node) -> Iterator[Pin]:
        fields = _PIN.read(self._source_text, record)
        section = self._sections.get(self._directory.find("turma", fields["turma"]))
        if section is None:
            # The section's own record has a mistake, which is already reported.
            return
        weeks = tuple(self._weeks.weeks(fields["semanas"])) if "semanas" in fields else None
        for start in self._times.starts.read(fields["hor"]):
            if "dur" in fields:
                lengths = {number(fields["dur"], "dur", 1, sizes.MAX_DAYS * DAY)}
            else:
                lengths = {each.duration for each in section.lessons if start in each.starts}
            if len(lengths) > 1:
                raise Mistake(record, tr("lessons of several lengths can start then; add dur"))
            if not lengths:
                raise Mistake(fields["hor"], tr("no lesson of this turma can start then"))
            yield Pin(section.name, start, min(lengths), weeks)

    def _blocks(self, record: Node) -> list[BlockedTime]:
        fields = _BLOCK.read(self._source_text, record)
        names = self._directory.names("prof", fields["prof"])
        intervals = self._times.intervals.read(fields["em"])
        return [BlockedTime(name, *each) for name in names for each in intervals]


def pin_record(pin: Pin, problem: Problem) -> str:
    start = f"{day_word(day_of(pin.start), problem)}#{clock(pin.start % DAY)}"
    weeks = f" semanas:{week_words(pin.weeks, problem.time_names.weeks)}" if pin.weeks else ""
    return f"fixa(turma:{quoted(pin.section)} hor:{start} dur:{pin.duration}{weeks})"


def block_record(block: BlockedTime, problem: Problem) -> str:
    interval: Interval = block.start, block.end
    days = (f"{day_word(d, problem)}#{clock(a)}#{clock(b)}" for d, a, b in by_day([interval]))
    return f"bloqueio(prof:{quoted(block.professor)} em:[{' '.join(days)}])"
