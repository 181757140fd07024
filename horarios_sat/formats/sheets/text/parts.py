"""A part of a class, as in `8º A (grupo 1)` or `8A - G2`."""

import re

from horarios_sat.formats.sheets.text.names import is_class
from horarios_sat.formats.sheets.text.words import meaning_of, plain, says

_LONGEST_NAME = 100
_GROUP = r"sub-?grupo|sub-?group|sub-?turma|grupo|group|grp|gr|metade|half|parte|part|set"
_MARK = r"\d\d?|[a-h]|i{1,3}|iv"
_SEXES = {
    "girls": r"meninas|mocas|garotas|fem(inin[oa])?|girls",
    "boys": r"meninos|rapazes|garotos|masc(ulin[oa])?|boys",
}
# A part that can be nothing else, whereas G1 may be a room.
SPELT_PART = rf"({_GROUP})\.? ?({_MARK})|\d\w{{0,2}} ({_GROUP})|{'|'.join(_SEXES.values())}"
CLEAR_PART = rf"{SPELT_PART}|g[ .-]?({_MARK})"
SHORT_PART = rf"{CLEAR_PART}|t?({_MARK})(\.0)?"
WHOLE_CLASS = (
    r"tod[ao]s?( a turma)?|amb[ao]s|(turma )?(inteira|toda|completa)|nao|no"
    r"|all|both|(whole|entire)( class)?"
)


def part_in(name: str) -> tuple[str, str]:
    """What would be the class and the part, if the name were of a part. The part may be empty."""
    if len(name) > _LONGEST_NAME:
        return name, ""
    if found := re.fullmatch(r"(.*?)[ -]*[(\[]([^()]*)[)\]]", name):
        return found[1], found[2].strip()
    for cut in re.finditer(r"^|[\s\-–—/:._]+|(?<=\d[A-Z])", name):
        if says(CLEAR_PART, name[cut.end() :]):
            return name[: cut.start()], name[cut.end() :]
    # In `6º ano - A`, the letter is no part.
    found = re.fullmatch(r"(.+) [-–—] (.{2,})|(.*\d.*(?<![^\W\d]{2})[A-Z])[ ./-]*(\d)", name)
    return (found[1] or found[3], found[2] or found[4]) if found else (name, "")


def is_class_or_part(text: str) -> bool:
    whole, label = part_in(text)
    return is_class(text) or (is_class(whole) and says(CLEAR_PART, label))


def part_key(label: str) -> tuple[str, str]:
    """The division that a part's name suggests, and a key that is equal for `G1` and `grupo 1`.

    Numbers, letters and the sexes are three divisions, and `inglês 1` is in that of `inglês 2`.
    Other names suggest none.
    """
    if sex := meaning_of(label, _SEXES):
        return "f/m", sex
    text = re.sub(r"(?<=\d)(\.?[ao]|st|nd|rd|th|\.0)\b", "", plain(label))
    text = re.sub(
        rf"\b({_GROUP}|turma|[gt](?=[ .-]?\d)|g(?=[ .-]?[a-h]$))(\b|(?=\w$)|(?=\d))", " ", text
    )
    words = re.findall(r"\d+|[^\W\d_]+", text)
    if not words or not says(_MARK, words[-1]):
        return "", " ".join(words) or plain(label)
    words[-1] = words[-1].lstrip("0") or "0"
    kind = "A/B" if says("[a-h]", words[-1]) else "1/2"
    return " ".join(words[:-1]) or kind, " ".join(words)
