"""A FET file's XML."""

from xml.etree.ElementTree import Element

from horarios_sat.formats.xml_document import XmlDocument


class FetDocument(XmlDocument):
    def __init__(self, data: bytes, name: str) -> None:
        super().__init__(data, name)
        version = self.root.get("version", "")
        if self.root.tag.lower() != "fet":
            raise self.error(self.root, f"not a FET file: it begins with <{self.root.tag}>")
        if version.split(".")[0] not in ("5", "6"):
            raise self.error(self.root, f"FET version '{version}' is not supported, only 5 and 6")
        mode = self.root.find("Mode")
        self.mode = "Official" if mode is None else (mode.text or "").strip()


def texts(element: Element, *tags: str) -> list[str]:
    return [child.text for child in element if child.tag in tags and child.text]


def flag(element: Element, tag: str, default: bool) -> bool:
    text = element.findtext(tag)
    return default if text is None else text.strip().lower() in ("true", "yes", "1")
