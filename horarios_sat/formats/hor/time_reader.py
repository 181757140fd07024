"""Starts and intervals, with their ranges, combinations and names."""

from collections.abc import Callable, Sequence
from itertools import groupby, product
from math import prod
from typing import Generic, TypeVar

from lark import Token, UnexpectedInput

from horarios_sat.formats.hor.syntax import Branch, Mistake, Node, SourceText, parse_items
from horarios_sat.formats.hor.values import head_of, name, number
from horarios_sat.model import sizes
from horarios_sat.model.errors import InputError, suggestion
from horarios_sat.model.language import tr
from horarios_sat.model.names import keyword_key, name_key
from horarios_sat.model.time import DAY, DAY_NAMES, Interval, clock

Time = TypeVar("Time", int, Interval)


class TimeReader:
    """Reads times that are written with `#`, such as `seg..sex#[8 10]#0`."""

    def __init__(self, source_text: SourceText, days: int, named: dict[str, Branch]) -> None:
        self.source_text = source_text
        self.named = named
        self.days = days
        self.expanded = 0
        self.starts = TimeLists(self, self._starts, tr("a start is written 1#8#0 or seg#8:00"))
        self.intervals = TimeLists(
            self, self._intervals, tr("an interval is written 1#8#12 or seg#8:00#12:30")
        )

    def day(self, node: Node) -> int:
        if isinstance(node, Token) and node.type == "WORD" and not node[-1].isdigit():
            word = keyword_key(str(node))
            if word not in DAY_NAMES:
                hint = suggestion(word[:3], DAY_NAMES) or tr("; use a number or ") + " ".join(
                    DAY_NAMES
                )
                raise Mistake(node, tr("'{node}' is not a day{hint}", node=node, hint=hint))
            day = DAY_NAMES.index(word) + 1
        else:
            day = number(node, tr("a day"), 1)
        if day > self.days:
            raise Mistake(node, tr("day {day} is beyond dias:{days}", day=day, days=self.days))
        return day

    def some_days(self, node: Node) -> Sequence[int]:
        """A day, a range or a list of them."""
        if days := self._each(node, self.day):
            return days
        raise Mistake(node, tr("name at least one day"))

    def _each(self, node: Node, read: Callable[[Node], int]) -> Sequence[int]:
        """The numbers of a value, a range or a list of them, each read by `read`."""
        if isinstance(node, Branch) and node.type == "span":
            first, last = map(read, node.children)
            if first > last:
                raise Mistake(node, tr("this range runs backwards"))
            return range(first, last + 1)
        items = self.source_text.items(node)
        if items is None:
            return [read(node)]
        return list(dict.fromkeys(value for item in items for value in self._each(item, read)))

    def clocks(self, *parts: Node, latest: int = DAY - 1) -> Sequence[int]:
        """Minutes of the day, from `8`, `8:30`, `(8#30)` or the two parts of `8#30`."""
        node = parts[0]
        if len(parts) == 2 or node.type == "span" or (node.type == "WORD" and node != "nil"):
            hours = self._each(node, lambda each: number(each, tr("an hour"), 0, latest // 60))
            minutes = self._each(parts[1], _minute) if len(parts) == 2 else [0]
            found = [hour * 60 + minute for hour in hours for minute in minutes]
        elif isinstance(node, Token) and node.type == "CLOCK":
            hour, minute = node.split(":")
            if len(minute) != 2 or int(minute) > 59:
                raise Mistake(
                    node,
                    tr("a minute is two digits from 00 to 59, but is {minute}", minute=minute[:30]),
                )
            found = [int(hour) * 60 + int(minute)]
        elif isinstance(node, Branch) and node.type == "product" and len(node.children) == 2:
            return self.clocks(*node.children, latest=latest)
        elif (items := self.source_text.items(node)) is not None:
            minutes = [each for item in items for each in self.clocks(item, latest=latest)]
            return list(dict.fromkeys(minutes))
        else:
            raise Mistake(node, tr("a time of day is written 8, 8:30 or (8#30)"))
        if found and max(found) > latest:
            raise Mistake(
                node,
                tr("{found} is later than {latest}", found=clock(max(found)), latest=clock(latest)),
            )
        return found

    def hours(self, node: Node) -> Interval:
        """Minutes of any day, from `8#9` or `8:00#8:50`."""
        if isinstance(node, Branch) and node.type == "product" and len(node.children) == 2:
            begins, ends = self.clocks(node.children[0]), self.clocks(node.children[1], latest=DAY)
            if len(begins) == len(ends) == 1 and begins[0] < ends[0]:
                return begins[0], ends[0]
        raise Mistake(node, tr("a start and a later end are expected here, as in 8:00#8:50"))

    def _starts(self, node: Branch) -> list[int] | None:
        days, *rest = node.children
        if len(rest) > 2 or (len(rest) == 1 and rest[0].type in ("WORD", "span")):
            return None
        axes = self._limited(node, self._each(days, self.day), self.clocks(*rest))
        return [(day - 1) * DAY + minute for day, minute in product(*axes)]

    def _intervals(self, node: Branch) -> list[Interval] | None:
        days, *rest = node.children
        if len(rest) not in (2, 4):
            return None
        half = len(rest) // 2
        begins, ends = self.clocks(*rest[:half]), self.clocks(*rest[half:], latest=DAY)
        axes = self._limited(node, self._each(days, self.day), begins, ends)
        if begins and ends and max(begins) >= min(ends):
            times = tr("{start} to {end}", start=clock(max(begins)), end=clock(min(ends)))
            raise Mistake(
                node,
                tr("the interval {times} is backwards: it must end after it starts", times=times),
            )
        return [((d - 1) * DAY + begin, (d - 1) * DAY + end) for d, begin, end in product(*axes)]

    def windows(self, node: Node) -> Sequence[Sequence[Interval]]:
        """A window for each item of `faixas(...)`, or else for each day of a list of intervals."""
        named = self.named.get(name_key(name(node))) if node.type in ("WORD", "QUOTED") else None
        value = named.children[1] if named else node
        if isinstance(value, Branch) and head_of(value) == "faixas":
            return list(map(self.intervals.read, value.children[1:]))
        days = groupby(sorted(self.intervals.read(node)), lambda interval: interval[0] // DAY)
        return [list(intervals) for _, intervals in days]

    def _limited(self, node: Node, *axes: Sequence[int]) -> Sequence[Sequence[int]]:
        """Returns the axes, after checking that their combinations are not too many."""
        self.spend(node, prod(map(len, axes)))
        return axes

    def spend(self, node: Node, count: int) -> None:
        """Counts so many more times, and refuses a list or a file that expands past its limit."""
        if count > sizes.MAX_TIMES_IN_LIST:
            raise Mistake(
                node, tr("this is over the limit of {most:,} times", most=sizes.MAX_TIMES_IN_LIST)
            )
        self.expanded += count
        if self.expanded > sizes.MAX_STARTS:
            self.source_text.report(
                node, tr("over the limit of {most:,} times in a file", most=sizes.MAX_STARTS)
            )
            self.source_text.finish()


def _minute(node: Node) -> int:
    return number(node, tr("a minute"), 0, 59)


class TimeLists(Generic[Time]):
    """Reads lists of starts or of intervals. `1#8#12` is either, according to its field."""

    def __init__(self, times: TimeReader, term: Callable[[Branch], list[Time] | None], hint: str):
        self._times = times
        self._term: Callable[[Branch], list[Time] | None] = term
        self._hint = hint
        self._by_text: dict[str, tuple[Time, ...]] = {}
        self._by_name: dict[str, tuple[Time, ...]] = {}
        self._depth = 0

    def read(self, node: Node) -> tuple[Time, ...]:
        plain = isinstance(node, Token) and node.type == "PLAIN_LIST"
        if plain and (known := self._plain(str(node), node)) is not None:
            return known
        items = self._times.source_text.items(node)
        if items is not None:
            return self._union(node, items)
        if isinstance(node, Branch) and node.type == "product":
            found = self._term(node)
            if found is not None:
                return tuple(found)
        elif node.type in ("WORD", "QUOTED"):
            return self._named(node)
        raise Mistake(node, self._hint)

    def _union(self, node: Node, items: Sequence[Node]) -> tuple[Time, ...]:
        if self._depth > 2 * sizes.MAX_NESTING:
            raise Mistake(
                node, tr("named times are nested more than {most} deep", most=sizes.MAX_NESTING)
            )
        found: set[Time] = set()
        self._depth += 1
        for item in items:
            with self._times.source_text.reporting():
                found.update(self.read(item))
            if len(found) > sizes.MAX_TIMES_IN_LIST:
                break
        self._depth -= 1
        self._times.spend(node, len(found))
        return tuple(sorted(found))

    def _plain(self, text: str, node: Node) -> tuple[Time, ...] | None:
        """Reads a simple list quickly, parsing each distinct item only once.

        It gives `None` if an item is a name or is wrong. The caller then parses the list in full,
        which finds the places of its mistakes.
        """
        known = self._by_text
        if text not in known:
            found: set[Time] = set()
            for item in text[1:-1].split():
                if item not in known:
                    try:
                        (term,) = parse_items(item)
                        if not (isinstance(term, Branch) and term.type == "product"):
                            return None
                        times = self._term(term)
                    except (UnexpectedInput, Mistake, InputError, ValueError):
                        return None
                    if times is None:
                        return None
                    known[item] = tuple(times)
                found.update(known[item])
            self._times.spend(node, len(found))
            known[text] = tuple(sorted(found))
        return known[text]

    def _named(self, node: Node) -> tuple[Time, ...]:
        word = name(node)
        key = name_key(word)
        if key not in self._by_name:
            if key not in self._times.named:
                hint = suggestion(word, self._times.named) or f"; {self._hint}"
                raise Mistake(
                    node, tr("no list of times is called '{word}'{hint}", word=word, hint=hint)
                )
            value = self._times.named[key].children[1]
            plain = value.type == "PLAIN_LIST"
            self._by_name[key] = self.read(value) if plain else self._union(node, [value])
        return self._by_name[key]


def refuse_cycles(source_text: SourceText, named: dict[str, Branch]) -> None:
    """Refuses named times that are defined through themselves, even if they are never used."""
    from graphlib import CycleError, TopologicalSorter

    uses: dict[str, list[str]] = {}
    for key, definition in named.items():
        uses[key], pending = [], [definition.children[1]]
        for node in pending:
            if isinstance(node, Branch):
                pending += node.children[1:] if node.type == "items" else ()
            elif node.type == "PLAIN_LIST":
                uses[key] += [word for word in node[1:-1].lower().split() if word in named]
            elif node.type in ("WORD", "QUOTED"):
                with source_text.reporting():
                    uses[key].append(name_key(name(node)))
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        cycle = error.args[1][::-1]
        path = " -> ".join(cycle[:10])
        source_text.report(named[cycle[0]], tr("these named times are circular: {path}", path=path))
        source_text.finish()
