"""Fills in the app's templates, which escape all that is put in them."""

from collections.abc import Mapping
from pathlib import Path

from horarios_sat.app.words import WORDS
from horarios_sat.model.language import spoken, tr
from horarios_sat.publish.drawing import templates
from horarios_sat.publish.labels import Labels

_TEMPLATES = templates(Path(__file__).parent / "templates")


def render(template: str, words: Mapping[str, str] = WORDS, /, **context: object) -> str:
    """In the template, `say` translates one of the `words` by its key."""

    def say(key: str, **values: object) -> str:
        return tr(words[key], **values)

    shared = {"say": say, "tr": tr, "labels": Labels(spoken()), "style": "data-style"}
    return _TEMPLATES.get_template(template).render(context, **shared)
