"""The words with which the app offers a rule, and asks for its fields."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

RuleTopic = Literal["aims", "times", "days", "gaps", "spread", "links", "rooms", "staffing", "sums"]


class FormWords(NamedTuple):
    """`title` says what the rule asks for, and `help` when to use it.

    `fields` has the labels, by the record's words, that the app's general ones would get wrong.
    """

    topic: RuleTopic
    title: str
    help: str
    fields: Mapping[str, str] = {}
