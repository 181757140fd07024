"""Works out which of a section's lessons each placement is. A timetable need not say."""

from collections.abc import Callable, Sequence
from operator import contains

from horarios_sat.model.parts import Lesson, Section
from horarios_sat.model.placement import Placement
from horarios_sat.problem.problem import Problem

# Names of professors or rooms, where `None` stands for none.
Names = Sequence[str | None]


def match_lessons(
    problem: Problem, section: Section, placed: Sequence[Placement]
) -> tuple[list[Placement], list[Placement], list[int]]:
    """Finds a maximum matching of placements to the lessons that they fit.

    Returns the matched placements with their numbers, the placements left over, and the numbers of
    the lessons left over. A split section's shapes can be used any number of times, so they are all
    always left over.
    """
    placed = sorted(placed, key=lambda each: (each.number is None, each.start))
    lessons = section.lessons
    rooms = [problem.rooms_for(section, lesson) for lesson in lessons]
    is_plain = _is_plain(problem, section, placed)
    # A timetable that was made before the section had weeks names none of them.
    lacks_weeks = not is_plain and None not in problem.week_sets[section.name]
    lacks_weeks = lacks_weeks and all(each.weeks is None for each in placed)

    def as_lesson(placement: Placement, index: int) -> Placement | None:
        """The placement as that lesson, with its number, or `None` if it cannot be that one."""
        lesson = lessons[index]
        is_then = placement.duration == lesson.duration and placement.start in lesson.starts
        if not (is_then and placement.number in (None, index + 1)):
            return None
        if not is_plain:
            found = _with_choices(problem, section, lesson, placement, lacks_weeks)
            return found and found._replace(number=index + 1)
        if placement.room not in rooms[index]:
            return None
        return Placement(*placement[:4], index + 1)

    if section.is_split:
        shapes = [
            next(filter(None, (as_lesson(p, n) for n in range(len(lessons)))), None) for p in placed
        ]
        strays = [each for each, shape in zip(placed, shapes, strict=True) if not shape]
        return list(filter(None, shapes)), strays, [*range(1, len(lessons) + 1)]
    # Most timetables have their lessons in order, and then there is nothing to search for.
    if len(placed) == len(lessons):
        in_order = list(filter(None, map(as_lesson, placed, range(len(lessons)))))
        if len(in_order) == len(lessons):
            return in_order, [], []
    holds = _maximum_matching(len(placed), len(lessons), lambda p, n: bool(as_lesson(placed[p], n)))
    matched = [as_lesson(placed[each], index) for each, index in holds.items()]
    strays = [placement for each, placement in enumerate(placed) if each not in holds]
    vacant = sorted(set(range(len(lessons))).difference(holds.values()))
    return list(filter(None, matched)), strays, [index + 1 for index in vacant]


def placed_like(problem: Problem, section: Section, number: int, like: Placement) -> Placement:
    """That lesson at the time of `like`, with its weeks and professors where they are allowed."""
    lesson = section.lessons[number - 1]
    possible = problem.weeks_for(section, lesson)
    professors: list[str | None] = []
    for choice in section.choices_for(lesson):
        taken = {*section.professors, *professors} - {None}
        spare = [each for each in choice.candidates if each not in taken] or choice.candidates
        professors.append(next((each for each in like.professors if each in spare), spare[0]))
    weeks = like.weeks if like.weeks in possible else possible[0]
    return like._replace(
        duration=lesson.duration, number=number, weeks=weeks, professors=professors
    )


def _is_plain(problem: Problem, section: Section, placed: Sequence[Placement]) -> bool:
    """Whether times and first rooms are all that there is to match, as in most sections."""
    return not (
        problem.weeks > 1
        or problem.candidates
        or any(each.other_rooms for each in section.lessons)
        or any(each.weeks or each.professors or each.other_rooms for each in placed)
    )


def _with_choices(
    problem: Problem, section: Section, lesson: Lesson, placement: Placement, lacks_weeks: bool
) -> Placement | None:
    """The placement with its weeks, professors and rooms as the lesson has them, if they fit."""
    weeks, possible = placement.weeks, problem.weeks_for(section, lesson)
    if lacks_weeks and len(possible) == 1:
        weeks = possible[0]
    professors = arranged_professors(problem, section, lesson, placement)
    rooms = arranged_rooms(problem, section, lesson, placement)
    if weeks not in possible or professors is None or rooms is None:
        return None
    return placement._replace(
        weeks=weeks, professors=professors, room=rooms[0], other_rooms=rooms[1:]
    )


def arranged_professors(
    problem: Problem, section: Section, lesson: Lesson, placement: Placement
) -> Names | None:
    """The chosen professors in the order of the choices. One who has no rival need not be named."""
    choices = [choice.candidates for choice in section.choices_for(lesson)]
    named = placement.professors
    if not _fit_in_order(named, choices):
        named = [name for name in named if name not in section.professors]
    found = _arranged(named, choices, may_omit_the_only=True)
    taken = [name for name in found or () if name not in problem.supervisors]
    return found if _are_different([*section.professors, *taken]) else None


def arranged_rooms(
    problem: Problem, section: Section, lesson: Lesson, placement: Placement
) -> Names | None:
    named = (placement.room, *placement.other_rooms)
    found = _arranged(named, problem.room_choices(section, lesson), may_omit_the_only=False)
    return found if _are_different(found or ()) else None


def _are_different(names: Names) -> bool:
    named = list(filter(None, names))
    return len(set(named)) == len(named)


def _fit_in_order(given: Names, choices: Sequence[Names]) -> bool:
    return len(given) == len(choices) and all(map(contains, choices, given))


def _arranged(given: Names, choices: Sequence[Names], may_omit_the_only: bool) -> Names | None:
    """One of the given names, or none, for each choice. `None` if that cannot be done."""
    if _fit_in_order(given, choices):
        found = list(given)
    else:
        names: list[str | None] = list(filter(None, given))
        names += [None] * (len(choices) - len(names))

        def fits(choice: int, index: int) -> bool:
            is_omitted = names[index] is None and may_omit_the_only and len(choices[choice]) == 1
            return is_omitted or names[index] in choices[choice]

        holds = _maximum_matching(len(choices), len(names), fits)
        if len(holds) < len(names):
            return None
        found = [
            names[holds[index]] if len(own) > 1 else own[0] for index, own in enumerate(choices)
        ]
    return tuple(found)


def _maximum_matching(
    seekers: int, places: int, fits: Callable[[int, int], bool]
) -> dict[int, int]:
    """The place of each matched seeker, for as many seekers as can have different places."""
    holder: dict[int, int] = {}
    holds: dict[int, int] = {}
    vacant = dict.fromkeys(range(places))
    for newcomer in range(seekers):
        # Search breadth first for an augmenting path, which ends at a place that is still vacant.
        wanted_by: dict[int, int] = {}
        queue = [newcomer]
        for seeker in queue:
            found = next((place for place in vacant if fits(seeker, place)), None)
            if found is not None:
                del vacant[found]
                wanted_by[found] = seeker
                while found is not None:
                    mover = wanted_by[found]
                    given_up = holds.get(mover)
                    holder[found], holds[mover] = mover, found
                    found = given_up
                break
            for place, other in holder.items():
                if place not in wanted_by and fits(seeker, place):
                    wanted_by[place] = seeker
                    queue.append(other)
    return holds
