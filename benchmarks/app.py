"""python -m benchmarks.app [FILE]: what a user of the app waits for, in Chromium.

Without a file, a generated campus of 8,000 lessons.
"""

import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from random import Random
from statistics import median

from playwright.sync_api import sync_playwright
from tabulate import tabulate

from benchmarks import generate
from benchmarks.browser import chromium, running_app

TRIES = 10
# A slot that is blocked only by another lesson, so that a repair is likely to exist.
CLASHING = ".slot[title*='already']:not([title*='not available'], [title*='outside the'])"
# Long enough for the app's spare worker to load.
WARM_UP = 3


def seconds(page, act, selector):
    """How long after the action something on the page matches the selector."""
    began = time.perf_counter()
    act()
    page.wait_for_function("s => document.querySelector(s)", arg=selector, timeout=300_000)
    return time.perf_counter() - began


def waits(page, path):
    """Opens the file and works on it, and yields each wait's name and length."""
    time.sleep(WARM_UP)
    yield "First grid", seconds(page, lambda: page.set_input_files("[type=file]", path), ".lesson")
    page.wait_for_selector("[data-state=solved]", timeout=300_000)
    for kind in (moves_by_hand, edits_of_cells, lost_days):
        yield from kind(page, Random(0))


def edits_of_cells(page, random):
    """Gives a lesson a new teacher. The wait ends when the running totals have that teacher."""
    yield (
        "Open Lessons",
        seconds(page, lambda: page.click("#place-lessons"), "[data-column=teacher]"),
    )
    for number in range(TRIES):
        time.sleep(WARM_UP)
        page.locator("[role=gridcell][data-column=teacher]").nth(random.randrange(10)).click()
        page.keyboard.type(f"Newcomer {number}")
        entered = partial(page.keyboard.press, "Enter")
        yield "Edit a cell", seconds(page, entered, "[data-table][aria-busy=false]")
        page.click("#undo")
        page.wait_for_selector(f"text=Newcomer {number} >> visible=true", state="detached")


def lost_days(page, random):
    """Closes a day on which a teacher has lessons. Both waits are counted from the click."""
    page.click("#place-availability")
    for _ in range(TRIES):
        page.wait_for_selector(".availability li button")
        random.choice(page.locator(".availability li button").all()).click()
        time.sleep(WARM_UP)
        busy = page.locator(".paint-grid [data-interval]:has(*:not(:empty))").all()
        day = random.choice(busy).get_attribute("data-column")
        heading = f".paint-grid [data-row='-1'][data-column='{day}']"
        shown = seconds(page, partial(page.click, heading), "#faults, #proposal")
        yield "Lose a day", shown
        repaired = "body:not([data-state=solving]) :is(#proposal, #notice)"
        yield "Its repair", shown + seconds(page, lambda: None, repaired)
        page.click("#undo")
        page.wait_for_selector("#faults, #proposal", state="detached")


def moves_by_hand(page, random):
    """Drops lessons on clashes, and makes them fit."""
    for _ in range(TRIES):
        time.sleep(WARM_UP)
        lesson = page.locator(".lesson").nth(random.randrange(page.locator(".lesson").count()))
        lesson.focus()
        yield "Colours", seconds(page, lambda: page.keyboard.press("Enter"), ".slot")
        clashing = page.locator(CLASHING)
        if not clashing.count():
            page.keyboard.press("Escape")
            continue
        clashing.nth(random.randrange(clashing.count())).focus()
        yield "Drop", seconds(page, lambda: page.keyboard.press("Enter"), "#faults")
        page.focus("#decide")
        done = "[data-state=solved] :is(#proposal, #notice)"
        yield "Make it fit", seconds(page, lambda: page.keyboard.press("Enter"), done)
        if page.locator("#proposal").count():
            page.click("#reject")
        page.click("#undo")
        page.wait_for_selector("#faults", state="detached")


def main():
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        path = Path(sys.argv[1] if sys.argv[1:] else f"{folder}/campus.hor")
        if not sys.argv[1:]:
            path.write_text(generate.campus(600, 100), encoding="utf-8")
        with running_app(folder, "--lang", "en") as address:
            page = playwright.chromium.launch(executable_path=chromium()).new_page()
            page.goto(address)
            found = {}
            for name, wait in waits(page, path):
                found.setdefault(name, []).append(wait)
    rows = [[name, len(each), median(each), max(each)] for name, each in found.items()]
    print(tabulate(rows, ["Wait", "Tries", "Median, s", "Longest, s"], "github", floatfmt=".2f"))


if __name__ == "__main__":
    main()
