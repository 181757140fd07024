"""Counts that fail, in words, counted in the units that the user wrote."""

from collections.abc import Sequence

from horarios_sat.encoding.counts import Count
from horarios_sat.model.errors import with_place
from horarios_sat.model.language import tr
from horarios_sat.model.names import counted, listed
from horarios_sat.model.parts import Section, Subject
from horarios_sat.model.time_names import TimeNames
from horarios_sat.problem.problem import Problem


def describe_shortage(count: Count, shortfall: int, conflict: Problem, whole: Problem) -> str:
    """A count that fails in a conflict, which is a part of the whole problem."""
    names, needed = whole.time_names, sum(count.demands)
    if count.unit == "most load":
        return tr(
            "{professors} have {needed} to teach between them, but their weekly loads allow only "
            "{usable}",
            professors=listed(count.professors),
            needed=names.length(needed),
            usable=names.length(needed - shortfall),
        )
    if count.unit == "least load":
        return tr(
            "the least weekly loads of {professors} take {needed}, but they can get only {usable}",
            professors=listed(count.professors),
            needed=names.length(needed),
            usable=names.length(needed - shortfall),
        )
    if count.unit == "professor":
        return tr(
            "on {moment}, {needed} grupos with no free period each need a professor, but "
            "only {able} of them can have one",
            moment=names.moment(count.moment),
            needed=needed,
            able=needed - shortfall,
        )
    text = _too_little_time(count, shortfall, conflict, whole)
    if count.weeks_added > 1:
        return tr("over the {n} weeks, {shortage}", n=count.weeks_added, shortage=text)
    if count.weeks:
        return tr("in {weeks}, {shortage}", weeks=names.some_weeks(count.weeks), shortage=text)
    return text


def _too_little_time(count: Count, shortfall: int, conflict: Problem, whole: Problem) -> str:
    names, needed = whole.time_names, sum(count.demands)
    sections = [conflict.sections[index] for index in count.sections]
    owner, all_names = _owner(count, sections, conflict, whole)
    # Where not all of the owner's lessons exclude each other, their total would only mislead.
    has_own_weeks = any(whole.week_sets[name] != {None} for name in all_names)
    if has_own_weeks or whole.divisions.parts or whole.candidates:
        all_names = [section.name for section in sections]
    total = sum(whole.section(name).least_minutes for name in all_names)
    is_partial = len(all_names) > len(sections)
    size, unit = 1, "period"
    if count.unit == "minute":
        # Where periods differ in length, one of them may divide the totals by chance.
        durations = [lesson.duration for section in sections for lesson in section.lessons]
        size, unit = names.unit(needed, shortfall, min(durations, default=0))
    amount, usable = counted(needed // size, unit), (needed - shortfall) // size
    if count.unit == "minute" and unit == "period":
        lessons, periods = counted(needed // size, "lesson"), counted(usable, "period")
        if not is_partial:
            return tr(
                "{owner} has {lessons}, but only {periods} for them",
                owner=owner,
                lessons=lessons,
                periods=periods,
            )
        return tr(
            "{owner} has {lessons}, and only {periods} for the {n} of them in this conflict",
            owner=owner,
            lessons=counted(
                sum(_periods(whole.section(each), names) for each in all_names), "lesson"
            ),
            periods=periods,
            n=needed // size,
        )
    if count.shortest:
        is_named = names.unit(count.shortest)[1] == "period"
        slots = counted(needed, "slot" if is_named else unit)
        amount = tr("{slots} of {length}", slots=slots, length=names.length(count.shortest))
    if is_partial:
        return tr(
            "{owner} has {total} of lessons; those in this conflict need {amount}, but can use "
            "only {usable:,}",
            owner=owner,
            total=names.length(total),
            amount=amount,
            usable=usable,
        )
    return tr(
        "{owner} needs {amount}, but its lessons can use only {usable:,}",
        owner=owner,
        amount=amount,
        usable=usable,
    )


def _periods(section: Section, names: TimeNames) -> int:
    """Each section has its own length of period, since a night's may be shorter than a day's."""
    least, _ = section.load_range
    size, unit = names.unit(least, *(lesson.minutes for lesson in section.lessons))
    return least // size if unit == "period" else section.most_lessons


def _owner(
    count: Count, sections: Sequence[Section], conflict: Problem, whole: Problem
) -> tuple[str, Sequence[str]]:
    """Whose count it is, and the names of all the sections that they have in the whole problem."""
    names = [section.name for section in sections]
    if count.rooms:
        return tr("the teaching in {rooms}", rooms=listed(count.rooms)), names
    if len(count.professors) > 1:
        return tr("the teaching of {professors}", professors=listed(count.professors)), names
    if count.professors:
        return str(Subject.professor(count.professors[0])), names
    if len(sections) == 1:
        return str(Subject.section(names[0])), names
    for professor in sections[0].professors:
        if all(professor in section.professors for section in sections):
            owner = Subject.professor(professor)
            return str(owner), whole.sections_of(owner)
    for group in conflict.groups:
        if set(names).issubset(conflict.divisions.sections_within(group.name)):
            owner = Subject.group(group.name)
            return with_place(str(owner), group.source), whole.sections_of(owner)
    return tr("the set of turmas {names}", names=listed(sorted(names))), names
