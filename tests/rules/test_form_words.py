"""Every rule and aim has the words that the app offers it with."""

import pytest

from horarios_sat.rules.registry import all_rules
from horarios_sat.school.aims import all_aims

OFFERED = {**all_rules(), **all_aims()}


@pytest.mark.parametrize("rule", OFFERED.values(), ids=OFFERED)
def test_a_rule_has_its_own_title_and_help(rule):
    form = vars(rule)["form"]
    assert form.title and form.help.endswith(".")
    assert form.fields.keys() <= rule.record.keys()


def test_no_two_rules_have_one_title():
    assert len({each.form.title for each in OFFERED.values()}) == len(OFFERED)
