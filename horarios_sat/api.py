"""Everything public, which `horarios_sat` hands on."""

from horarios_sat.analysis.diff import Difference, diff
from horarios_sat.analysis.explain import Conflict, Explanation, Price, explain, price_violations
from horarios_sat.analysis.omissions import why_left_out
from horarios_sat.formats.hor.problem_writer import format_problem
from horarios_sat.formats.hor.solution_writer import format_solution
from horarios_sat.formats.reading import parse_problem, parse_solution, read_problem, read_solution
from horarios_sat.model.errors import InputError, InternalError, Source
from horarios_sat.model.parts import Choice, Group, Lesson, Room, Section, Subject
from horarios_sat.model.placement import LeftOut, Placement
from horarios_sat.model.time import at
from horarios_sat.model.time_names import Period, TimeNames
from horarios_sat.problem.check import Verdict, check
from horarios_sat.problem.fault import Fault
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.proof import Proof
from horarios_sat.problem.solution import Solution, Violation
from horarios_sat.rules.chains import BackToBack, InOrder, SameDay, SameStart, SameTimeOfDay
from horarios_sat.rules.day_ends import ClosesDay, DayLength, OpensDay, Rest
from horarios_sat.rules.gaps import EarlyStart, GapsPerDay, GapsPerWeek
from horarios_sat.rules.isolation import NoIsolated
from horarios_sat.rules.load import DaysPerWeek, LongestStretch, MinutesPerDay
from horarios_sat.rules.lunch import Lunch
from horarios_sat.rules.places import EnoughPlaces
from horarios_sat.rules.rooms import AvoidRooms, InRooms, RoomsTogether
from horarios_sat.rules.same_room import SameRoom
from horarios_sat.rules.separation import Separation
from horarios_sat.rules.simultaneous import AtOnce, InParallel, SetsApart, Together
from horarios_sat.rules.spacing import InOneBlock, MinutesApart
from horarios_sat.rules.spread import (
    AdjacentIfSameDay,
    DaysApart,
    DifferentTimes,
    LessonsPerDay,
    NoOverlap,
)
from horarios_sat.rules.staffing import (
    AvoidsCourses,
    FewCourses,
    SameProfessor,
    WantsCourses,
    WeeklyLoad,
    WithProfessors,
)
from horarios_sat.rules.sums import SumOf
from horarios_sat.rules.times import Break, Preference, StartsAt, Unavailable
from horarios_sat.rules.travel import Changes, TravelTime
from horarios_sat.rules.windows import DaysWithin, GapsWithin, LessonsWithin, MinutesWithin
from horarios_sat.search.log import Event, StageWork
from horarios_sat.search.parameters import Parameters, StoppingRule
from horarios_sat.search.solver import Paused, Result, Solver

__all__ = [
    "AdjacentIfSameDay",
    "AtOnce",
    "AvoidRooms",
    "AvoidsCourses",
    "BackToBack",
    "Break",
    "Changes",
    "Choice",
    "ClosesDay",
    "Conflict",
    "DayLength",
    "DaysApart",
    "DaysPerWeek",
    "DaysWithin",
    "Difference",
    "DifferentTimes",
    "EarlyStart",
    "EnoughPlaces",
    "Event",
    "Explanation",
    "Fault",
    "FewCourses",
    "GapsPerDay",
    "GapsPerWeek",
    "GapsWithin",
    "Group",
    "InOneBlock",
    "InOrder",
    "InParallel",
    "InRooms",
    "InputError",
    "InternalError",
    "LeftOut",
    "Lesson",
    "LessonsPerDay",
    "LessonsWithin",
    "LongestStretch",
    "Lunch",
    "MinutesApart",
    "MinutesPerDay",
    "MinutesWithin",
    "NoIsolated",
    "NoOverlap",
    "OpensDay",
    "Parameters",
    "Paused",
    "Period",
    "Placement",
    "Preference",
    "Price",
    "Problem",
    "Proof",
    "Rest",
    "Result",
    "Room",
    "RoomsTogether",
    "SameDay",
    "SameProfessor",
    "SameRoom",
    "SameStart",
    "SameTimeOfDay",
    "Section",
    "Separation",
    "SetsApart",
    "Solution",
    "Solver",
    "Source",
    "StageWork",
    "StartsAt",
    "StoppingRule",
    "Subject",
    "SumOf",
    "TimeNames",
    "Together",
    "TravelTime",
    "Unavailable",
    "Verdict",
    "Violation",
    "WantsCourses",
    "WeeklyLoad",
    "WithProfessors",
    "at",
    "check",
    "diff",
    "explain",
    "format_problem",
    "format_solution",
    "parse_problem",
    "parse_solution",
    "price_violations",
    "read_problem",
    "read_solution",
    "why_left_out",
]
