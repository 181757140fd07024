"""The tables, in Chromium, from the keyboard and the clipboard."""

from conftest import save
from playwright.sync_api import expect

from benchmarks.browser import running_app

EMPTY_SCHOOL = """dias:5 periodo(7:00#7:50 turno:morning) periodo(7:50#8:40 turno:morning)
vagasNoFim(grupo:todos peso:20)"""
PASTE = """text => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
}"""


def column(page, key):
    return page.locator(f"[role=row]:not([data-new]) [role=gridcell][data-column={key}]")


def test_lessons_are_typed_pasted_corrected_and_undone(cli, page):
    with running_app("work") as address:
        page.goto(address)
        page.set_input_files("input[type=file]", save("school.hor", EMPTY_SCHOOL))
        page.click("#place-lessons")
        expect(page.locator("#cell")).to_be_focused()
        keys = page.keyboard

        for cells in (["6A", "<b>Art</b>", "Ana", "6"], ["6A", "Music", "Anna", "five"]):
            for text in cells[:-1]:
                keys.type(text)
                keys.press("Tab")
            keys.type(f"{cells[-1]}\n")
        expect(page.locator("[role=gridcell][aria-invalid=true]")).to_have_text("five")
        expect(page.locator("#table-refusals")).to_contain_text("Lessons a week, row 2: “five”")
        page.click("text=Go to the cell")
        keys.type("5\n")
        page.click("text=Use “Ana”")
        expect(column(page, "teacher")).to_have_text(["Ana", "Ana"])
        expect(page.locator("#table-warnings")).to_contain_text("Ana has 11 lessons a week")

        page.evaluate(
            PASTE, 'Subject\tClass\tLessons\r\n"Art, ""new"""\t6B\t2\r\nGym\t6B\tx\r\n\r\n'
        )
        expect(page.locator("#table-refusals")).to_contain_text("Lessons a week, row 4")
        expect(page.locator("[role=row][data-name^=Art]")).to_be_visible()
        page.click("#place-classes")
        expect(column(page, "name")).to_have_text(["6A", "6B"])
        page.click("#place-lessons")
        page.click("text=Go to the cell")
        keys.type("1\n")
        expect(page.locator("[role=row][data-name='Gym 6B']")).to_be_visible()
        expect(column(page, "subject")).to_have_text(["<b>Art</b>", "Music", 'Art, "new"', "Gym"])
        keys.press("Control+z")
        expect(column(page, "subject")).to_have_count(3)
        keys.press("Control+z")
        expect(column(page, "subject")).to_have_text(["<b>Art</b>", "Music"])
        page.goto("about:blank")
