"""The size limits past which input is refused at once. All are far above real use."""

from horarios_sat.model.language import tr

MAX_FILE_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 200_000_000
MAX_CELLS = 5_000_000
MAX_TAGS = 4_000_000
MAX_NESTING = 50
MAX_DAYS = 366
MAX_WEEKS = 53
MAX_WHOLES = 200
MAX_LESSONS = 200_000
MAX_TIMES_IN_LIST = 100_000
MAX_STARTS = 20_000_000
MAX_RULES = 1_000_000
MAX_REFERENCES = 2_000_000
MAX_NETWORK = 25_000_000
MAX_CLAUSES = 8_000_000
MAX_MOMENTS = 20_000
MAX_NUMBER = 10**15
MAX_ERRORS = 20


def too_many_lessons() -> str:
    return tr(
        "the problem is over the limit of {lessons:,} lessons or {starts:,} starts",
        lessons=MAX_LESSONS,
        starts=MAX_STARTS,
    )
