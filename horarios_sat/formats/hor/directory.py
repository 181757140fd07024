"""The names that a problem defines, and references to them."""

from collections.abc import Iterator

from lark import Token

from horarios_sat.formats.hor import values
from horarios_sat.formats.hor.syntax import Branch, Mistake, Node, SourceText
from horarios_sat.model.errors import suggestion
from horarios_sat.model.language import tr
from horarios_sat.model.names import Spellings, counted, name_key, term
from horarios_sat.model.parts import Subject, SubjectKind

SUBJECT_KINDS: tuple[SubjectKind, ...] = ("prof", "grupo", "turma", "sala")


class Directory:
    """Finds each name whatever its case, and gives it in the spelling of its definition."""

    def __init__(self, source_text: SourceText) -> None:
        self._source_text = source_text
        self._spelling: dict[SubjectKind, dict[str, str]] = {kind: {} for kind in SUBJECT_KINDS}
        self._defined_at: dict[tuple[SubjectKind, str], Node] = {}
        self._tags, self._roles, self._courses = Spellings(), Spellings(), Spellings()
        # The professors and the courses that have records of their own, by keyword and key.
        self._declared: dict[tuple[str, str], tuple[str, Node]] = {}
        # The groups that are parts of others, by a division.
        self.parts: set[str] = set()
        self.lesson_counts: dict[str, int] = {}

    def define(self, kind: SubjectKind, name: str, node: Node) -> None:
        key = name_key(name)
        if key in self._spelling[kind]:
            first = self._defined_at[kind, key]
            raise Mistake(node, self._source_text.defined_twice(f"{term(kind)} '{name}'", first))
        self._spelling[kind][key] = name
        self._defined_at[kind, key] = node

    def declare(self, keyword: str, name: str, node: Node) -> None:
        """A `prof` or a `disciplina`, which may have no lesson."""
        _, first = self._declared.setdefault((keyword, name_key(name)), (name, node))
        if first is not node:
            raise Mistake(node, self._source_text.defined_twice(f"{term(keyword)} '{name}'", first))
        if keyword == "disciplina":
            self._courses(name)

    def _as_declared(self, keyword: str, name: str) -> str | None:
        declared = self._declared.get((keyword, name_key(name))) if self._declared else None
        return declared[0] if declared else None

    def has(self, kind: SubjectKind, name: str) -> bool:
        return name_key(name) in self._spelling[kind]

    def professor(self, node: Node) -> str:
        """Professors are defined by teaching, and keep the spelling that they first had."""
        name = values.name(node)
        return self._spelling["prof"].setdefault(
            name_key(name), self._as_declared("prof", name) or name
        )

    def define_tag(self, name: str) -> None:
        self._tags(name)

    def define_tags(self, node: Node) -> list[str]:
        return [
            self._tags(values.name(each)) for each in values.one_or_many(self._source_text, node)
        ]

    def tag(self, node: Node) -> str:
        name = values.name(node)
        if (found := self._tags.find(name)) is None:
            self._source_text.warn(
                node,
                tr(
                    "no aula has etiqueta '{name}'{hint}",
                    name=name,
                    hint=suggestion(name, self._tags),
                ),
            )
        return found or name

    def define_role(self, node: Node) -> str:
        return self._roles(values.name(node))

    def role(self, node: Node) -> str:
        name = values.name(node)
        if (found := self._roles.find(name)) is None:
            hint = suggestion(name, self._roles)
            raise Mistake(node, tr("no umDe has papel '{name}'{hint}", name=name, hint=hint))
        return found

    def define_course(self, node: Node) -> str:
        name = values.name(node)
        self._courses(name)
        return self._as_declared("disciplina", name) or name

    def course(self, node: Node) -> str:
        """A `disciplina`, or else a turma."""
        name, sections = values.name(node), self._spelling["turma"]
        if (found := self._courses.find(name) or sections.get(name_key(name))) is None:
            hint = suggestion(name, [*self._courses, *sections.values()])
            cause = tr("no disciplina or turma is called '{name}'{hint}", name=name, hint=hint)
            raise Mistake(node, cause)
        return found

    def find(self, kind: SubjectKind, node: Node) -> str:
        name, known = values.name(node), self._spelling[kind]
        if (found := known.get(name_key(name))) is not None:
            return found
        if kind != "prof":
            raise Mistake(
                node,
                tr(
                    "no {kind} is called '{name}'{hint}",
                    kind=term(kind),
                    name=name,
                    hint=suggestion(name, known.values()),
                ),
            )
        if declared := self._as_declared("prof", name):
            return declared
        # Suggestions are slow to find, so only the first warnings get one.
        hint = suggestion(name, known.values()) if len(self._source_text.warnings) < 20 else ""
        self._source_text.warn(
            node, tr("prof '{name}' teaches nothing{hint}", name=name, hint=hint)
        )
        return name

    def names(self, kind: SubjectKind, node: Node) -> list[str]:
        """One name, a list of names, or all of them."""
        known = self._spelling[kind]
        if isinstance(node, Token):
            if node.type == "PLAIN_LIST":
                # A list of known, unquoted names is looked up without being parsed, for speed.
                found = list(map(known.get, node[1:-1].lower().split()))
                if None not in found:
                    return list(dict.fromkeys(filter(None, found)))
            elif self._means_all(kind, node):
                # A part's lessons already count as its whole group's.
                return [
                    each for each in known.values() if kind != "grupo" or each not in self.parts
                ]
        names = []
        for item in values.one_or_many(self._source_text, node):
            with self._source_text.reporting():
                names.append(self.find(kind, item))
        return list(dict.fromkeys(names))

    def _means_all(self, kind: SubjectKind, node: Node) -> bool:
        return values.is_word(node, "todos", "todas") and not self.has(kind, str(node))

    def subjects(self, kind: SubjectKind, node: Node) -> list[Subject]:
        """Like `names`, but a turma may repeat, and may be followed by `#` and lesson numbers."""
        if kind != "turma" or self._means_all(kind, node):
            return [Subject(kind, name) for name in self.names(kind, node)]
        found: list[Subject] = []
        for item in values.one_or_many(self._source_text, node):
            with self._source_text.reporting():
                found += self._lessons(item)
        return found

    def _lessons(self, node: Node) -> Iterator[Subject]:
        if not (isinstance(node, Branch) and node.type == "product" and len(node.children) == 2):
            yield Subject.section(self.find("turma", node))
            return
        name = self.find("turma", node.children[0])
        for item in values.one_or_many(self._source_text, node.children[1]):
            ends = item.children if isinstance(item, Branch) and item.type == "span" else [item]
            numbers = [values.number(end, tr("a lesson's number"), 1) for end in ends]
            count = self.lesson_counts.get(name, 0)
            if max(numbers) > count:
                raise Mistake(
                    node,
                    tr(
                        "turma {name} has only {lessons}",
                        name=name,
                        lessons=counted(count, "lesson"),
                    ),
                )
            if numbers[0] > numbers[-1]:
                raise Mistake(item, tr("this range runs backwards"))
            yield from (Subject.section(name, n) for n in range(numbers[0], numbers[-1] + 1))
