"""Rules: all that the school asks of its timetable, and what each costs in the current one."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property, lru_cache

from horarios_sat.app.panels.panel import Panel, Reply, RequestFields
from horarios_sat.app.panels.rule_fields import TOPICS, forms_view
from horarios_sat.app.panels.rule_sentences import RuleSentences
from horarios_sat.app.places import is_painted
from horarios_sat.app.work import Work
from horarios_sat.editing.edit import Edit
from horarios_sat.editing.forms import rule_edits
from horarios_sat.editing.forms.rule_edits import INNER_RULES, StatedRule, stated_rules
from horarios_sat.editing.forms.rule_forms import FilledForm, RuleForms, rule_class
from horarios_sat.editing.refusals import RefusedField
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import Language, marked, spoken, tr
from horarios_sat.model.names import keyword_key

ROWS_ON_A_PAGE = 50
_HEADINGS: dict[str, str] = {
    **{str(topic): label for topic, label in TOPICS.items()},
    "availability": marked("Availability"),
    "pins": marked("Pinned lessons"),
}
_FILTERS = {
    "rules": marked("Rules and aims"),
    "unmet": marked("Those that are not met"),
    "off": marked("Those that are switched off"),
    "availability": _HEADINGS["availability"],
    "pins": _HEADINGS["pins"],
}
_LEVELS = {
    100: marked("Very important"),
    20: marked("Important"),
    5: marked("Desirable"),
    1: marked("If possible"),
}
_WORDS = {
    "title": marked("Rules"),
    "lead": marked("A required rule is always kept. The others are weighed against each other."),
    "add": marked("Add a rule"),
    "search": marked("Search the rules"),
    "show": marked("Show"),
    "none": marked("There is none."),
    "on": marked("Switched on"),
    "edit": marked("Edit"),
    "remove": marked("Remove"),
    "previous": marked("Previous"),
    "following": marked("Next"),
    "next": marked("Next: timetable"),
    "required": marked("Required"),
    "importance": marked("Importance"),
    "weight": marked("Weight"),
    "who": marked("Applies to"),
    "more": marked("More options"),
    "save": marked("Save"),
    "cancel": marked("Cancel"),
    "find": marked("Type to search"),
    "allLessons": marked("All lessons"),
    "lesson": marked("Lesson"),
    "earlier": marked("Move earlier"),
    "nobody": marked("Nobody"),
    "any": marked("Any"),
    "unit": marked("Unit"),
    "periods": marked("periods"),
    "minutes": marked("minutes"),
    "set": marked("Set"),
    "addSet": marked("Add a set"),
    "eachDay": marked("Each day counts by itself"),
    "ownSets": marked("Sets of times that I paint"),
    "marked": marked("marked"),
    "unmarked": marked("not marked"),
}


class RuleList:
    """A project's stated rules, in the order of their headings."""

    def __init__(self, project: Project, _: Language) -> None:
        self.sentence = lru_cache(maxsize=None)(RuleSentences(project).of)
        self.headings = {each: _heading_of(each) for each in stated_rules(project.document)}
        ranks = {heading: rank for rank, heading in enumerate(_HEADINGS)}
        self.rules = sorted(self.headings, key=lambda each: ranks[self.headings[each]])
        self._searched: dict[StatedRule, str] = {}

    def has_words(self, rule: StatedRule, words: Sequence[str]) -> bool:
        """Its record is searched too, since a sentence cuts a long list of names short."""
        if words and rule not in self._searched:
            record = rule.record
            self._searched[rule] = keyword_key(f"{self.sentence(rule)} {record and record.text}")
        return all(word in self._searched[rule] for word in words)


_rule_list = lru_cache(maxsize=1)(RuleList)


def _heading_of(rule: StatedRule) -> str:
    keyword = rule.statement.keyword
    if keyword == "fixa":
        return "pins"
    if is_painted(rule.statement):
        return "availability"
    return rule_class(INNER_RULES.get(rule.inner, keyword)).form.topic


class RuleCosts:
    """What the current timetable makes of each stated rule."""

    def __init__(self, work: Work) -> None:
        self._work = work

    @cached_property
    def _weights(self) -> Mapping[tuple[int, str], int]:
        weights = Counter[tuple[int, str]]()
        for each in self._work.checked.verdict.solution.violations:
            if each.rule and (statement := self._work.project.statement_at(each.rule.source)):
                inner = each.keyword if statement.keyword == "turma" else ""
                weights[statement.key, inner] += each.weight
        return weights

    @cached_property
    def _broken(self) -> set[int]:
        return {each.source.line for each in self._work.checked.verdict.faults if each.source}

    def is_unmet(self, rule: StatedRule) -> bool:
        key = rule.statement.key
        is_judged = bool(self._work.step.lessons)
        return is_judged and ((key, rule.inner) in self._weights or self._is_broken(rule))

    def _is_broken(self, rule: StatedRule) -> bool:
        """A turma's fault may be of anything in it, so the rules inside it claim none."""
        return not rule.inner and rule.statement.key in self._broken

    def outcome(self, rule: StatedRule, weight: int | None) -> Reply:
        if not (self._work.step.lessons and rule.is_on):
            return {"kind": "", "text": ""}
        if self._is_broken(rule):
            return {"kind": "broken", "text": tr("Broken")}
        if self.is_unmet(rule):
            cost = self._work.original.rounded(self._weights[rule.statement.key, rule.inner])
            return {"kind": "costs", "text": tr("Costs {cost:,}", cost=cost)}
        is_unknown = weight == 0 or (rule.inner and rule.statement.key in self._broken)
        return {"kind": "met", "text": "" if is_unknown else tr("Met")}


def _view(work: Work, query: RequestFields) -> Reply:
    if query.get("part") == "forms":
        return forms_view(work.project)
    listing, costs = _rule_list(work.project, spoken()), RuleCosts(work)
    entry = query.get("entry")
    led_to = next((each for each in listing.rules if str(each.statement.key) == entry), None)
    shown, search = str(query.get("filter", "rules")), query.get("search", "")
    if led_to:
        shown, search = _filter_of(listing.headings[led_to]), ""
    words = keyword_key(search).split()

    def is_shown(rule: StatedRule) -> bool:
        if shown in ("unmet", "off"):
            return costs.is_unmet(rule) if shown == "unmet" else not rule.is_on
        return _filter_of(listing.headings[rule]) == shown

    found = [each for each in listing.rules if is_shown(each) and listing.has_words(each, words)]
    index = found.index(led_to) if led_to else int(query.get("page", 0)) * ROWS_ON_A_PAGE
    page = max(0, min(index, len(found) - 1)) // ROWS_ON_A_PAGE
    first, forms = page * ROWS_ON_A_PAGE, RuleForms(work.project)
    rows = [_row(each, listing, forms, costs) for each in found[first : first + ROWS_ON_A_PAGE]]
    last, scale = first + len(rows), work.original.scale
    return {
        "words": {key: tr(message) for key, message in _WORDS.items()},
        "filters": {key: tr(label) for key, label in _FILTERS.items()},
        "levels": [[weight * scale, tr(label)] for weight, label in _LEVELS.items()],
        "chosen": {"filter": shown, "search": search, "page": page},
        "rows": rows,
        "hasMore": last < len(found),
        "range": tr("{first:,} to {last:,} of {n:,}", first=first + 1, last=last, n=len(found)),
    }


def _filter_of(heading: str) -> str:
    return "rules" if heading in TOPICS else heading


def _row(rule: StatedRule, listing: RuleList, forms: RuleForms, costs: RuleCosts) -> Reply:
    form = forms.read(rule.record) if rule.record else None
    weight = form["values"].get("peso") if form else None
    return {
        "key": rule.statement.key,
        "inner": rule.inner,
        "heading": tr(_HEADINGS[listing.headings[rule]]),
        "sentence": listing.sentence(rule),
        "isOn": rule.is_on,
        "form": form,
        "mayBeRequired": form is None or rule_class(form["keyword"]).weight is None,
        "outcome": costs.outcome(rule, weight),
    }


def _meant(work: Work, fields: RequestFields) -> StatedRule:
    statement = work.project.document.by_key.get(int(fields["key"]))
    rule = StatedRule(statement, fields.get("inner", "")) if statement else None
    if rule is None or rule not in stated_rules(work.project.document):
        raise InputError(tr("That was changed meanwhile."))
    return rule


def _apply_form(work: Work, edit: Edit, form: FilledForm) -> None:
    """What only the whole school shows to be wrong is about the rule's lessons, if it has any."""
    try:
        work.apply(edit)
    except InputError as error:
        raise RefusedField("aulas" if "aulas" in form["values"] else "", str(error)) from None


def _add(work: Work, fields: RequestFields) -> Reply:
    known = work.project.document.by_key
    _apply_form(work, rule_edits.added_rule(work.project, fields["form"]), fields["form"])
    return {"key": next(key for key in work.project.document.by_key if key not in known)}


def _change(work: Work, fields: RequestFields) -> None:
    edit = rule_edits.changed_rule(work.project, _meant(work, fields), fields["form"])
    _apply_form(work, edit, fields["form"])


def _switch(work: Work, fields: RequestFields) -> None:
    work.apply(rule_edits.switched_rule(work.project, _meant(work, fields), bool(fields["isOn"])))


def _remove(work: Work, fields: RequestFields) -> None:
    work.apply(rule_edits.removed_rule(work.project, _meant(work, fields)))


RULES = Panel(_view, {"add": _add, "change": _change, "switch": _switch, "remove": _remove})
