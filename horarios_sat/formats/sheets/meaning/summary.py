"""A few lines on what was understood, for whoever wrote the workbook to check."""

from collections.abc import Iterator

from horarios_sat.formats.sheets.meaning.bells import SheetBells
from horarios_sat.formats.sheets.meaning.draft import ProblemDraft
from horarios_sat.model.language import tr
from horarios_sat.model.names import counted, listed, tallied
from horarios_sat.model.time import DAY, at, clock
from horarios_sat.model.time_names import PLAIN
from horarios_sat.rules.times import Unavailable


def summary_of(draft: ProblemDraft, in_school: bool) -> Iterator[str]:
    counts = {
        "class" if in_school else "grupo": len(draft.groups) - len(draft.parts),
        "turma": 0 if in_school else len(draft.sections),
        "professor": len(draft.names["prof"]),
        "sala": len(draft.rooms),
        "lesson": sum(draft.periods.values()),
    }
    yield tr("Read: {counts}.", counts=tallied(counts))
    if draft.hours.bells.all:
        yield _bells(draft.hours.bells)
    yield from draft.cycle.summary()
    divisions: dict[tuple[str, str], list[str]] = {}
    for part, division in draft.parts.items():
        divisions.setdefault(division, []).append(part)
    if divisions:
        parts = listed(" | ".join(each) for each in divisions.values())
        yield tr(
            "Parts of classes, where those joined by | may meet at once: {parts}.", parts=parts
        )
    choices = (each for section in draft.sections.values() for each in section.professor_choices)
    if rivals := dict.fromkeys(listed(each.candidates, last="or") for each in choices):
        yield tr("One teacher is chosen from: {choices}.", choices="; ".join(rivals))
    attended = {name for _, own in draft.groups.values() for name in own}
    if in_school and (meetings := [name for name in draft.sections if name not in attended]):
        yield tr("For teachers only, with no class: {names}.", names=listed(meetings))
    if limited := {rule.subject for rule in draft.rules if isinstance(rule, Unavailable)}:
        yield tr("Availability is given for {n:,} of them.", n=len(limited))


def _bells(bells: SheetBells) -> str:
    parts: dict[str, set[tuple[int, int]]] = {}
    for each in bells.all:
        parts.setdefault(each.part, set()).add((each.start % DAY, (each.end - 1) % DAY + 1))
    hours = [
        tr(
            "{periods} from {start} to {end}",
            periods=counted(len(own), "period"),
            start=clock(min(own)[0]),
            end=clock(max(own)[1]),
        )
        for own in parts.values()
    ]
    days = PLAIN.when((at(day, 0), at(day, 24)) for day in bells.days)
    return tr("Bells: {days}, with {hours}.", days=days, hours=listed(hours))
