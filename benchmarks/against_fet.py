"""The product and `fet-cl` on FET files. Our checker judges both, and FET judges ours."""

import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean
from xml.etree import ElementTree

from tabulate import tabulate

from benchmarks.measure import PRODUCT, Run, checked_cost, figure, measure, timed
from horarios_sat import InputError, Placement
from horarios_sat.formats.fet.exporter import export_fet
from horarios_sat.formats.fet.importer import FetImport

# FET is not charged for writing its many pages.
PAGES = [
    "statistics",
    "dayshorizontal",
    "daysvertical",
    "timehorizontal",
    "timevertical",
    "subgroups",
    "groups",
    "years",
    "teachers",
    "teachersfreeperiods",
    "rooms",
    "subjects",
]


def run_fet(path, limit):
    """Its time, and the activities it placed, if all. It can ignore its own limit."""
    with tempfile.TemporaryDirectory() as folder:
        command = ["fet-cl", f"--inputfile={path}", f"--outputdir={folder}", "--htmllevel=0"]
        lines, seconds, _ = timed(
            [*command, *(f"--writetimetables{p}=false" for p in PAGES)], limit
        )
        if not any(b"Simulation successful" in line for _, line in lines):
            return seconds, None
        return seconds, ElementTree.parse(next(Path(folder).rglob("*_activities.xml"))).getroot()


def fet_accepts(imported, timetable, limit=60):
    with tempfile.TemporaryDirectory() as folder:
        locked = Path(folder, "locked.fet")
        locked.write_bytes(export_fet(imported, timetable))
        return run_fet(locked, limit)[1] is not None


def fet_lessons(imported, activities):
    school, week, free_from = imported.school, imported.school.week, {}

    def start_of(element):
        day, hour = element.findtext("Day"), element.findtext("Hour")
        return week.moment(week.days.index(day), week.hours.index(hour))

    for element in sorted(activities.iter("Activity"), key=start_of):
        activity = school.activities[int(element.findtext("Id"))]
        name, number = school.lesson_of[activity.id]
        start, duration = start_of(element), activity.periods * week.period
        room = min(
            school.room_names.get(element.findtext("Room"), [None]),
            key=lambda r: free_from.get(r, 0),
        )
        free_from[room] = start + duration
        yield Placement(name, start, duration, room, number)
        real = [school.room_names[each.text][0] for each in element.iter("Real_Room")]
        for holder in imported.room_holders.get(activity.id, ()):
            fits = real and real[0] in imported.problem.section(holder).lessons[0].rooms
            yield Placement(holder, start, duration, real.pop(0) if fits else None)


def race(path, limit):
    imported = FetImport(path.read_bytes(), str(path), skip_unsupported=False)
    seconds, activities = run_fet(path, limit)
    peer = Run(seconds)
    if activities is not None:
        peer.cost = checked_cost(imported.problem, list(fet_lessons(imported, activities)), "FET")
        peer.trace = [(seconds, peer.cost)]
    command = [
        *PRODUCT,
        str(path),
        "--quiet",
        "--all",
        "--format",
        "json",
        "--time-limit",
        str(limit),
    ]
    ours = measure(command, imported.problem, limit + 20)
    if ours.status == "infeasible" and peer.trace:
        raise AssertionError(f"{path}: we call it infeasible, but FET solves it")
    return ours, peer, ours.timetable and fet_accepts(imported, ours.timetable)


def report(paths, limit):
    rows, pairs = [], []
    for path in paths:
        try:
            ours, peer, accepted = race(path, limit)
        except InputError as error:
            print(error.messages[0], file=sys.stderr)
            continue
        pairs.append((ours, peer))
        times = [figure(ours.first, 1), figure(peer.first, 1)]
        verdict = {True: "yes", False: "NO", None: "-"}[accepted]
        rows.append(
            [path.stem, *times, figure(ours.cost, 0), figure(peer.cost, 0), ours.status, verdict]
        )
        print(*rows[-1], sep="  ", file=sys.stderr)
    headers = ["File", "Our first, s", "FET, s", "Our cost", "FET's cost", "Status", "FET accepts"]
    print(tabulate(rows, headers, "github", disable_numparse=True))
    found = [sum(pair[side].cost is not None for pair in pairs) for side in (0, 1)]
    print(f"\nTimetables for {len(pairs)} files: ours {found[0]}, FET's {found[1]}")
    if both := [(ours, peer) for ours, peer in pairs if ours.trace and peer.trace]:
        ratio = geometric_mean(ours.first / peer.first for ours, peer in both)
        less = sum(ours.cost < peer.cost for ours, peer in both)
        more = sum(ours.cost > peer.cost for ours, peer in both)
        print(f"Where both have one: our first takes {ratio:.1f} times as long (geometric mean);")
        print(f"our cost is less on {less}, equal on {len(both) - less - more} and more on {more}")
