"""Each date's absent teachers and who covers for them, in a file of the work's folder."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from horarios_sat.app.folder import DamagedFile, WorkFolder
from horarios_sat.app.work import Work

_FILE = "cover.json"


class DayCover(NamedTuple):
    """`picks` has a teacher's name for the keys of some lessons."""

    absent: Collection[str]
    picks: Mapping[str, str]


def kept_cover(work: Work, day: date) -> DayCover:
    match _by_date(work).get(day.isoformat()):
        case {"absent": list(absent), "picks": dict(picks)}:
            return DayCover(set(map(str, absent)), picks)
    return DayCover(set(), {})


def keep_cover(work: Work, day: date, cover: DayCover) -> None:
    entry = {"absent": sorted(cover.absent), "picks": cover.picks}
    dates = _by_date(work) | {day.isoformat(): entry}
    WorkFolder(work.history.folder).save(_FILE, work.name, {"dates": dates})


def _by_date(work: Work) -> dict[str, object]:
    with suppress(DamagedFile):
        match WorkFolder(work.history.folder).load(_FILE):
            case {"dates": dict(dates)}:
                return dates
    return {}
