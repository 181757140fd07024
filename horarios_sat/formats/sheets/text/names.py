"""Names in a cell: several of them, a class's, and a teacher's beside a count or a subject."""

import re
from functools import lru_cache

from horarios_sat.formats.sheets.text.amounts import HALF, LESSON_UNIT
from horarios_sat.formats.sheets.text.words import NOBODY, NOTHING, CellError, plain, quoted, says
from horarios_sat.model.language import tr
from horarios_sat.school.bells import SHIFTS

_HOURS = r"\s*\(\s*(?:\d+\s*h|P)\s*\)"
_TITLE = r"^(?:prof(?:essora?|a|ª|º)?(?:\(a\))?|teacher)(?:[.:]+\s*|\s+)(?=\D{2})"
_GRADE_WORDS = r"ano|serie|turma|class|grade|year"
_CLASS = re.compile(
    rf"((?:{_GRADE_WORDS}) )?\d{{1,3}}(?!\d) ?(?:\.?[ao]|st|nd|rd|th)?[ .-]*((?:{_GRADE_WORDS}) ?)?"
    rf"([ -]*(?:em|ef|eja|[a-z]|\d\d?|[a-z]\d|{'|'.join(SHIFTS.values())})){{0,2}}"
    r"|(eja|jardim|maternal|pre|infantil|bercario|turma|class)\b.{0,12}"
)
_COUNT = rf"(\d?\d? ?{HALF}|\d\d?(?: ?\+ ?\d)*)(?: ?(?:{LESSON_UNIT}|h|a|x)(?![^\W\d]))?"
_BETWEEN = r"[\s\-–—:/,=]"
# At either end, Ou and Or are names of people.
_OR = re.compile(r"(?:^|\s)(?:ou|or|OU|OR)(?=\s|$)|\s(?:Ou|Or)(?=\s)")
_STAFFINGS = (
    (re.compile(rf"(?is)(.*?){_BETWEEN}*[(\[]{_COUNT}[)\]]"), 1, 2),
    (re.compile(rf"(?is)(|.*?[^\W\d]\.?)(?:^|{_BETWEEN}+){_COUNT}"), 1, 2),
    (re.compile(rf"(?is)\(?{_COUNT}\)?(?:{_BETWEEN}+\(?|\()([^\W\d_]{{2}}.*?)\)?"), 2, 1),
)


def split_names(text: str, separators: str = ";,") -> list[str]:
    """Commas separate only where no semicolon does, so that `Silva, Ana;` is one name."""
    parts = re.split("[;\n]" if ";" in text else f"[{separators}\n]", text)
    return [part.strip() for part in parts if not says(NOTHING, part)]


def split_choices(text: str, separators: str) -> list[list[str]]:
    """Each name alone, or with its rivals: `Ana; Bia, Caio ou Rui` is Ana and one of three."""
    text = re.sub(r"(?:\s(?:e|and)/|\s)(ou|or)\s", r" \1 ", text)
    if not _OR.search(text):
        return [[name] for name in split_names(text, separators)]
    found: list[list[str]] = []
    text = re.sub(r"\s(?:e|and)\s(?=\(|either)|(?<=\))\s(?:e|and)\s", "\n", text)
    # In `Ana ou Rui, Bia ou Eva`, a comma ends the first choice.
    items = re.sub(r"(\s(?:ou|or)\s[^,;]+),(?=[^,;]+\s(?:ou|or)\s[^,;]+(?:;|$))", "\\1\n", text)
    for item in split_names(items, separators.replace(",", "")):
        item = re.sub(r"^\((.*)\)$", r"\1", item)
        *others, last = _OR.split(re.sub(r"(?i)^(either |ou (?=.+ ou ))", "", item))
        if not others:
            found += ([name] for name in split_names(item + ";" * (";" in text), separators))
            continue
        # A comma after the last `ou` begins another teacher, unless all are as `Silva, Ana`.
        is_surname_first = all(each.strip(", ").count(",") == 1 for each in (*others, last))
        names, after = [*others, last], ""
        if not is_surname_first:
            last, _, after = last.partition(",")
            names = [*(n for each in others for n in each.rstrip(", ").split(",")), last]
        if any(says(f"{NOTHING}|{NOBODY}", each) for each in names):
            cause = tr("{text} is a choice that lacks a name, as in Ana ou Rui", text=quoted(item))
            raise CellError(cause)
        found += [[each.strip() for each in names], *split_choices(after, separators)]
    return found


def without_hours(text: str) -> str:
    """Removes each teacher's hours, as in `Ana (30h) e Bia (30h)`, and a registrar's `(P)`."""
    text = re.sub(rf"(?i){_HOURS}\s*(?:,|e\s|and\s)?\s*(?=[^\W\d])", "\n", text)
    return re.sub(f"(?i){_HOURS}", "", text)


def without_title(name: str) -> str:
    return re.sub(_TITLE, "", name, flags=re.IGNORECASE)


@lru_cache(maxsize=16384)
def loose_key(name: str) -> str:
    """A key that is equal for `Prof. Cláudia` and `Claudia`, and for `6º ano A` and `6A`."""
    words = re.sub(r"(?<=\d)\.?[ºª°]|(?<=\d)o\b", " ", without_title(name))
    words = re.sub(rf"\b({_GRADE_WORDS})\b", "", plain(words)) if is_class(name) else plain(words)
    return "".join(filter(str.isalnum, words))


@lru_cache(maxsize=4096)
def is_class(text: str) -> bool:
    """Whether it is written as a class of pupils is: `6º A`, `1ª série B`, `901`, `EJA 2`."""
    return len(text) < 30 and _CLASS.fullmatch(re.sub('["“”()]', "", plain(text))) is not None


def split_classes(text: str) -> list[str]:
    """`6º A, B e C` is three classes, and so is `6º ABC`."""
    run = re.fullmatch(r"(\d[^\sA-Z]*(?: [^\W\d]{3,} | )?)([A-H]{2,})", text)
    if run and run[2] in "ABCDEFGH" and run[2] != "EF":
        return [run[1] + letter for letter in run[2]]
    if re.fullmatch(r"\d[^;,\n/]*[A-Z]/\d", text):
        # `8A/1` is a half of 8A.
        return [text]
    parts = re.split(r"\s*[;,\n]\s*", text)
    finer = [each for part in parts for each in re.split(r"\s*/\s*|\s+(?:e|and|&)\s+", part)]
    if (is_class(finer[0]) and not finer[0][-1:].isdigit()) or all(map(is_class, finer)):
        parts = finer if all(len(each) == 1 or is_class(each) for each in finer) else parts
    names: list[str] = []
    for part in filter(None, parts):
        is_letter = len(part) == 1 and part.isalpha() and names and names[-1][-1].isupper()
        names.append(names[-1][:-1] + part if is_letter else part)
    return names


def staffing(text: str) -> tuple[str, str]:
    """The name and the count in `Ana (5)`, `Ana - 5` or `5 Ana`. Either may be empty."""
    for pattern, name, count in _STAFFINGS if len(text) < 200 else ():
        if found := pattern.fullmatch(text):
            return found[name].strip(), found[count].strip()
    return text, ""


def lesson_parts(text: str) -> list[str]:
    """The subject and teacher in `Arte (Ana)`, `Arte - Ana`, `Arte/Ana`, or on several lines."""
    between = r"\n|[()]" if "\n" in text else r"[()]|\s[-–—|]\s?|[-–—|]\s"
    parts = re.split(between, text)
    parts = re.split(r"[/|]", text, maxsplit=1) if len(parts) == 1 else parts
    return [part for each in parts if (part := each.strip(" -–—/"))]
