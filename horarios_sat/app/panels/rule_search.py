"""What people type when they look for a rule, besides the words of its title and help."""

from horarios_sat.app.panels.panel import Reply
from horarios_sat.model.language import marked, tr

_SMALL_WORDS = marked("the and for with per than that can has have only one two three four five")
_WORDS_BY_RULE = {
    "diasSemana": marked("day off, free day, part-time, at most, maximum days a week"),
    "restr": marked("unavailable, cannot, day off, part-time"),
    "pref": marked("prefers, avoid, dislikes"),
    "cargaDia": marked("at most, maximum, minimum, hours, lessons a day"),
    "semPausa": marked("consecutive, break, maximum"),
    "janelasSemana": marked("free periods, windows, holes, idle"),
    "geminadas": marked("double, consecutive"),
    "juntas": marked("simultaneous, parallel, options"),
}
# What is often looked for among the rules: its words, what to do instead, and at which place.
_ELSEWHERE = (
    (
        marked("meeting, planning"),
        marked("For a meeting or common planning, add a row with no class in Lessons."),
        "lessons",
    ),
    (
        marked("alternating, alternate, fortnightly, biweekly"),
        marked("For alternating weeks, type A or B under Weeks in Lessons."),
        "lessons",
    ),
    (
        marked("divide, divided, split, half, halves"),
        marked("To divide a class, press Divide in Classes."),
        "classes",
    ),
)


def search_view() -> Reply:
    return {
        "smallWords": tr(_SMALL_WORDS).split(),
        "words": {keyword: tr(words) for keyword, words in _WORDS_BY_RULE.items()},
        "elsewhere": [
            {"words": tr(words), "text": tr(text), "place": place}
            for words, text, place in _ELSEWHERE
        ],
    }
