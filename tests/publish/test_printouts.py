"""What every printed grid says, and that no name is cut or broken, on screen or on paper."""

import os
import re
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
from conftest import load, save

LONG_NAMES = """nome:'Escola Estadual Professora Maria & Filhos' dias:5 semanas:[A B]
1ª:periodo(7:00#7:50) 2ª:periodo(7:50#8:40) 3ª:periodo(15:00#15:50)
a:turma(disciplina:'Fundamentos de Empreendedorismo e Desenvolvimento Socioambiental'
    prof:['Maria Aparecida dos Santos Albuquerque' 'José Schwarzenegger']
    aulas:aula(dur:50 hor:1#7#0))
b:turma(disciplina:'Língua Estrangeira Moderna' prof:Eva semanas:[A] aulas:aula(dur:50 hor:2#15#0))
c:turma(disciplina:Musicalização prof:Ivo semanas:[B] aulas:aula(dur:50 hor:2#15#0))
d:turma(disciplina:'Acolhimento e chamada' prof:Ivo aulas:aula(dur:10 hor:3#6:50))
e:turma(disciplina:Arte prof:Ivo aulas:aula(dur:50 hor:4#7#0))
'1º Ano Técnico em Eletroeletrônica':grupo([a b c d]) '2º B':grupo([e])"""
HEADING = "Escola Estadual Professora Maria & Filhos · 2027-03-01"
# Words that are on two lines, and lessons whose text passes their box.
CUT_OR_BROKEN = r"""() => {
  const found = [], texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    for (const word of texts.currentNode.data.matchAll(/\p{L}+/gu)) {
      const range = document.createRange();
      range.setStart(texts.currentNode, word.index);
      range.setEnd(texts.currentNode, word.index + word[0].length);
      if (range.getClientRects().length > 1) found.push(word[0]);
    }
  }
  const overflows = (e) => e.scrollHeight > e.clientHeight + 1 || e.scrollWidth > e.clientWidth + 1;
  const cut = [...document.querySelectorAll(".lesson")].filter(overflows);
  return [...found, ...cut.map((each) => each.title)];
}"""


@pytest.fixture
def export(cli):
    assert cli(save("p.hor", LONG_NAMES), "p.sol").status == 0
    saved = datetime(2027, 3, 1, 12).timestamp()
    os.utime("p.sol", (saved, saved))

    def run(output, *options):
        assert cli("export", "p.hor", "p.sol", output, *options).status == 0
        return output

    return run


def test_every_grid_has_the_schools_name_and_the_timetables_date(export):
    text = load(export("p.html")).replace("&amp;", "&")
    assert text.count(f"<small>{HEADING}</small>") == text.count('<section class="week') > 6
    assert "Filhos · Semana de provas · 2027" in load(
        export("p.html", "--title", "Semana de provas")
    )
    book = openpyxl.load_workbook(export("p.xlsx"))
    assert {each.oddHeader.right.text for each in book} == {HEADING.replace("&", "&&")}
    assert book["Master by teacher"].row_dimensions[4].height > 100


def test_no_name_is_cut_or_broken_and_colour_is_a_choice(export, page):
    page.goto(Path(export("p.html")).resolve().as_uri())
    for tab in ("Master by teacher", "Master grid", "Teachers", "Classes"):
        page.get_by_role("tab", name=tab).click()
        # The last is the width of the paper.
        for media, width in (("screen", 360), ("screen", 1280), ("print", 1047)):
            page.set_viewport_size({"width": width, "height": 718})
            page.emulate_media(media=media)
            assert page.evaluate(CUT_OR_BROKEN) == [], (tab, media, width)
        page.emulate_media(media="null")
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True))) == 2
    art = page.get_by_role("listitem", name="Arte, Ivo, 1ª, 07:00–07:50, Thursday")
    fills = []
    for is_in_colour in (False, True):
        page.emulate_media(media="screen")
        page.set_checked("#in-colour", is_in_colour)
        page.emulate_media(media="print")
        fills.append(art.evaluate("box => getComputedStyle(box).backgroundColor"))
    assert fills[0] == "rgb(255, 255, 255)" != fills[1]
