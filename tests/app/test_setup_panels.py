"""Bells, availability and rules, in Chromium."""

from conftest import load, save
from playwright.sync_api import expect

from benchmarks.browser import running_app

NAME = "<img src=x onerror=alert(1)>"
SCHOOL = f"""dias:5
1ª:periodo(7:00#7:50 turno:manhã) 2ª:periodo(7:50#8:40 turno:manhã)
'{NAME}':prof() lab:sala()
mat:turma(prof:Ana aulas:0)
"""


def cell(row, column):
    return f".paint-grid [data-row='{row}'][data-column='{column}']"


def test_bells_availability_and_a_rule_are_entered(cli, page):
    save("escola.hor", SCHOOL)
    with running_app("work", "escola.hor", "--lang", "en") as address:
        page.goto(address)
        page.click("#place-availability")
        expect(page.locator(".availability h3")).to_have_text(NAME)
        closed = page.locator(".paint-grid [data-paint=cannot]")
        page.click(cell(-1, 4))
        expect(closed).to_have_count(2)
        page.drag_and_drop(cell(0, 0), cell(1, 1))
        expect(closed).to_have_count(6)
        page.keyboard.press("Control+z")
        expect(closed).to_have_count(2)
        page.focus(cell(1, 0))
        page.keyboard.press("Shift+ArrowRight")
        expect(closed).to_have_count(4)
        page.keyboard.press("Space")
        expect(closed).to_have_count(3)

        page.click("#place-rules")
        page.click("#add-rule")
        page.fill(".offered input", "at most 4 lessons a day")
        expect(page.locator("[data-rule]").first).to_have_attribute("data-rule", "cargaDia")
        page.fill(".offered input", "at most 4 days")
        expect(page.locator("[data-rule]").first).to_have_attribute("data-rule", "diasSemana")
        page.fill(".offered input", "")
        page.click("[data-rule=cargaEm]")
        page.click(".offers >> text=Ana")
        page.click(cell(1, -1))
        page.click("dialog[open] .primary")
        expect(page.locator("[data-field=max] .refusal")).to_be_visible()
        page.keyboard.type("1\n")
        expect(page.locator(".rules .led-to .sentence")).to_contain_text("Ana")
        page.select_option(".rules li select", "20")
        page.click("[role=switch]")
        expect(page.locator(".rules li.off")).to_have_count(1)

        page.click("#place-bells")
        page.click("text=Set all the periods at once")
        page.fill("section [name=length]", "45")
        page.keyboard.press("Enter")
        expect(page.get_by_label("Ends: 2ª")).to_have_value("8:30")
        with page.expect_download() as download:
            page.click("#save")
        page.goto("about:blank")
    saved = load(download.value.path())
    assert f"restr(prof:'{NAME}' impossiveis:[sex#0:00#24:00 seg#7:45#8:30])" in saved
    assert "cargaEm(prof:Ana em:[seg..sex#7:45#8:30] max:45 peso:20 desligada:true)" in saved
