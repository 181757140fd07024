"""Reads a file's settings, such as `dias:5`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from horarios_sat.formats.hor import values
from horarios_sat.formats.hor.syntax import Mistake, Node, SourceText
from horarios_sat.formats.hor.values import number
from horarios_sat.model import sizes
from horarios_sat.model.language import tr
from horarios_sat.model.names import keyword_key, name_key
from horarios_sat.model.time import DAY

if TYPE_CHECKING:
    from datetime import date

_RANGES = {
    "dias": (1, sizes.MAX_DAYS),
    "semanas": (1, sizes.MAX_WEEKS),
    "folga": (0, DAY),
    "escala": (1, sizes.MAX_NUMBER),
}


class SettingsReader:
    def __init__(self, source_text: SourceText) -> None:
        self._source_text = source_text
        self.numbers: dict[str, int] = {}
        # The names of the days and of the weeks, by their setting.
        self.names: dict[str, list[str]] = {}
        self.name: str | None = None
        self.first_date: date | None = None
        self.has_clock = True
        self.supervisor_lists: list[Node] = []

    def read(self, name: str, node: Node, value: Node) -> None:
        setting = keyword_key(name)
        if setting == "nome":
            self.name = values.name(value)
            return
        if setting == "relogio":
            self.has_clock = values.boolean(value, setting)
            return
        if setting == "supervisores":
            self.supervisor_lists.append(value)
            return
        if setting == "inicio":
            first_date = _date(value)
            if self.first_date not in (None, first_date):
                raise Mistake(node, tr("inicio is already set to {date}", date=self.first_date))
            self.first_date = first_date
            return
        if setting not in _RANGES:
            known = [*_RANGES, "relogio", "inicio", "supervisores", "nome"]
            raise values.not_one_of(node, tr("no setting is called"), name, known)
        if setting in ("dias", "semanas") and (items := self._source_text.items(value)):
            names = list(map(values.name, items))
            if self.names.setdefault(setting, names) != names:
                raise Mistake(node, tr("{setting} already has other names", setting=setting))
            if setting == "semanas":
                _refuse_bad_week_names(node, names)
            amount = len(names)
        else:
            amount = number(value, setting, *_RANGES[setting])
        if self.numbers.setdefault(setting, amount) != amount:
            raise Mistake(
                node,
                tr(
                    "{setting} is already set to {settings}",
                    setting=setting,
                    settings=self.numbers[setting],
                ),
            )


def _refuse_bad_week_names(node: Node, names: Sequence[str]) -> None:
    if len(names) > sizes.MAX_WEEKS:
        raise Mistake(node, tr("there can be at most {most} weeks", most=sizes.MAX_WEEKS))
    if len(set(map(name_key, names))) < len(names):
        raise Mistake(node, tr("two weeks have the same name"))


def _date(node: Node) -> "date":
    from datetime import date

    try:
        return date.fromisoformat(values.name(node))
    except ValueError:
        raise Mistake(node, tr("a date is written '2027-03-01', with its quotes")) from None
