"""The master grids: every class, or every teacher, side by side under one column of days."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from horarios_sat.model.parts import SubjectKind
from horarios_sat.model.placement import Placement
from horarios_sat.model.time import Interval, merged
from horarios_sat.publish.lettering import longest_word, type_size
from horarios_sat.publish.publication import Publication, SubjectWeek

# Each master grid by the key of its label, with the kind of its columns.
MASTER_GRIDS: dict[str, SubjectKind] = {"master": "grupo", "master-prof": "prof"}
_MOST_WEEKS = {"grupo": 120, "prof": 240}
# A page has fewer columns where their longest words would add up to more letters than these.
_COLUMNS_ON_A_PAGE, _LETTERS_ON_A_PAGE = 12, 132
# In millimetres, on paper.
_PAPER_WIDTH, _PAPER_HEIGHT, _HOURS_WIDTH, _LOWEST_ROW = 270, 163, 19, 5.4
_LARGEST_TYPE = 8


class Shift(NamedTuple):
    """Classes or teachers that meet in the same hours, and so share a column of periods.

    `widths` has the number of columns that each of them takes.
    """

    rows: list[Interval]
    weeks: list[SubjectWeek]
    widths: list[int]


class MasterPage(NamedTuple):
    """As much of a master grid as fits across a page. Each column must hold so many `letters`."""

    label: str
    shifts: list[Shift]
    days: int
    letters: int

    @property
    def columns(self) -> int:
        return sum(sum(each.widths) for each in self.shifts)

    @property
    def rows_a_day(self) -> int:
        return max(len(each.rows) for each in self.shifts)

    @property
    def row_height(self) -> float:
        """On paper, where whole days are shared evenly among as few pages as will hold them."""
        most_days = max(1, int(_PAPER_HEIGHT / (_LOWEST_ROW * self.rows_a_day)))
        days = math.ceil(self.days / math.ceil(self.days / most_days))
        return round(max(_LOWEST_ROW, _PAPER_HEIGHT / (self.rows_a_day * days)), 1)

    def type_size(self, lines: Sequence[str], columns: float) -> float:
        """In points, for the text of a lesson that has so many columns to itself."""
        column = (_PAPER_WIDTH - _HOURS_WIDTH * len(self.shifts)) / self.columns
        return type_size(tuple(lines), column * columns - 1, self.row_height, _LARGEST_TYPE)


def master_weeks(publication: Publication, kind: SubjectKind) -> list[SubjectWeek]:
    """The master grid's columns, by shift and then by name; none if there are too few or many.

    A divided class stands for all its groups and parts.
    """
    weeks = [] if publication.only else publication.weeks(kind)
    if kind == "grupo":
        shown, groups = {each.subject.name for each in weeks}, publication.problem.groups
        parts = {each.name for each in groups if shown.intersection(each.part_of)}
        weeks = [each for each in weeks if each.subject.name not in parts]
    if not 1 < len(weeks) <= _MOST_WEEKS[kind]:
        return []
    return [week for shift in shifts_of(publication, weeks) for week in shift.weeks]


def master_pages(publication: Publication, label: str) -> list[MasterPage]:
    """That master grid, cut into as few pages as will hold it, of nearly equal widths."""
    weeks = master_weeks(publication, MASTER_GRIDS[label])
    if not weeks:
        return []
    letters = 1 + max(_longest_word_in(publication, each) for each in weeks)
    most_columns = max(1, min(_COLUMNS_ON_A_PAGE, _LETTERS_ON_A_PAGE // letters))
    # The column at which each week begins, and last the number of columns.
    columns = list(accumulate((columns_of(publication, each) for each in weeks), initial=0))
    pages = math.ceil(columns[-1] / most_columns)
    edges = {bisect_left(columns, columns[-1] * page // pages) for page in range(pages + 1)}
    return [
        MasterPage(label, shifts_of(publication, weeks[a:b]), len(publication.days), letters)
        for a, b in pairwise(sorted(edges))
    ]


def _longest_word_in(publication: Publication, week: SubjectWeek) -> int:
    def lines(lesson: Placement) -> Sequence[str]:
        return publication.box_lines(lesson, week.subject)

    return longest_word([week.subject.name, *(line for e in week.lessons for line in lines(e))])


def shifts_of(publication: Publication, weeks: Sequence[SubjectWeek]) -> list[Shift]:
    """Weeks whose hours overlap, directly or through others, are in one shift."""
    hours = [_hours(publication, week) for week in weeks]
    shifts = []
    for start, end in merged(hours):
        own = [
            week for week, (opening, _) in zip(weeks, hours, strict=True) if start <= opening < end
        ]
        widths = [columns_of(publication, each) for each in own]
        shifts.append(Shift(publication.rows(own), own, widths))
    return shifts


def columns_of(publication: Publication, week: SubjectWeek) -> int:
    """It takes more than one column if its weeks or parts stand side by side."""
    return max(publication.columns(week, day) for day in publication.days)


def _hours(publication: Publication, week: SubjectWeek) -> Interval:
    rows = publication.rows([week])
    (opening, _), (_, closing) = rows[0], rows[-1]
    return opening, closing
