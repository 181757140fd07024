"""What a lesson has, as brute force sees it: its minutes, weeks, teachers and students."""

from itertools import product


def has_weeks(part):
    return part.weeks is not None or part.week_choices


def possible_weeks(problem, part):
    possible = part.week_choices or [part.weeks]
    return [None if each is None or len(each) == problem.weeks else each for each in possible]


def worth_of(problem, lesson):
    return shape_of(problem, lesson).worth or lesson.duration


def shape_of(problem, lesson):
    return problem.section(lesson.section).lessons[lesson.number - 1]


def weeks_of(problem, part):
    return set(part.weeks or range(1, problem.weeks + 1))


def teachers_of(problem, lesson):
    return [*problem.section(lesson.section).professors, *filter(None, lesson.professors)]


def parts_of(problem, group):
    return [each for each in problem.groups if each.division and group.name in each.part_of]


def students_of(problem, group):
    """The sections of every kind of student: one for each combination of the group's parts."""
    divisions = {}
    for part in parts_of(problem, group):
        divisions.setdefault(part.division, []).extend(students_of(problem, part))
    return [set(group.sections).union(*each) for each in product(*divisions.values())]


def span_of(start, end):
    """A set of minutes, as the bits of a number."""
    return (1 << end) - (1 << start) if start < end else 0


def minutes_of(lesson, extra=0):
    return span_of(lesson.start, lesson.start + lesson.duration + extra)
