"""A FET file's XML, parsed safely and with the line of each element."""

from collections.abc import Mapping
from typing import TypeVar
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from horarios_sat.formats.files import decode
from horarios_sat.model import sizes
from horarios_sat.model.errors import InputError, Source

Value = TypeVar("Value")


class FetDocument:
    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        self._lines: dict[Element, int] = {}
        try:
            try:
                self.root = self._parse(data)
            except (expat.ExpatError, LookupError, UnicodeError, ValueError) as first:
                if isinstance(first, InputError):
                    raise
                # An editor may have changed the encoding without changing its declaration.
                self.root = self._parse(decode(data, name).lstrip())
        except expat.ExpatError as error:
            cause = f"not well-formed XML: {expat.ErrorString(error.code)}"
            raise InputError(f"{name}:{error.lineno}:{error.offset + 1}: {cause}") from None
        version = self.root.get("version", "")
        if self.root.tag.lower() != "fet":
            raise self.error(self.root, f"not a FET file: it begins with <{self.root.tag}>")
        if version.split(".")[0] not in ("5", "6"):
            raise self.error(self.root, f"FET version '{version}' is not supported, only 5 and 6")
        mode = self.root.find("Mode")
        self.mode = "Official" if mode is None else (mode.text or "").strip()

    def _parse(self, data: bytes | str) -> Element:
        builder, parser = TreeBuilder(), expat.ParserCreate()

        def start(tag: str, attributes: dict[str, str]) -> None:
            self._lines[builder.start(tag, attributes)] = parser.CurrentLineNumber

        def refuse(*_: object) -> None:
            place = f"{self.name}:{parser.CurrentLineNumber}"
            raise InputError(f"{place}: XML entities are not allowed, and FET never writes them")

        parser.buffer_text = True
        parser.StartElementHandler = start
        parser.EndElementHandler = builder.end
        parser.CharacterDataHandler = builder.data
        parser.EntityDeclHandler = refuse
        parser.Parse(data, True)
        return builder.close()

    def source(self, element: Element) -> Source:
        return Source(self.name, self._lines[element])

    def error(self, element: Element, cause: str) -> InputError:
        return InputError(f"{self.source(element)}: {cause}")

    def text(self, element: Element, *tags: str) -> str:
        """The first of these children. FET has renamed some over the years."""
        for tag in tags:
            if (found := element.findtext(tag)) is not None:
                return found
        raise self.error(element, f"<{element.tag}> lacks <{tags[0]}>")

    def number(self, element: Element, *tags: str, default: int | None = None) -> int:
        if default is not None and not any((element.findtext(tag) or "").strip() for tag in tags):
            return default
        return self.whole(element, self.text(element, *tags))

    def whole(self, element: Element, text: str) -> int:
        text = text.strip()
        if not (text.isascii() and text.isdigit() and len(text) < len(str(sizes.MAX_NUMBER))):
            raise self.error(element, f"<{element.tag}> has '{text[:30]}' for a whole number")
        return int(text)

    def look_up(self, element: Element, what: str, name: str, known: Mapping[str, Value]) -> Value:
        if name not in known:
            raise self.error(element, f"<{element.tag}> names the unknown {what} '{name}'")
        return known[name]


def texts(element: Element, *tags: str) -> list[str]:
    return [child.text for child in element if child.tag in tags and child.text]


def flag(element: Element, tag: str, default: bool) -> bool:
    text = element.findtext(tag)
    return default if text is None else text.strip().lower() in ("true", "yes", "1")
