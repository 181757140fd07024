"""The rule against a lesson that stands alone in a day."""

from collections.abc import Iterator
from itertools import combinations

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.language import marked, tr
from horarios_sat.model.parts import EVERYONE
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.network.spans import by_extent
from horarios_sat.rules.adjacency import followers_of, follows
from horarios_sat.rules.base import Breach, SubjectRule
from horarios_sat.rules.cases import on_day
from horarios_sat.rules.draft import Cases, Draft
from horarios_sat.rules.form_words import FormWords


class NoIsolated(SubjectRule):
    """Each lesson has another right before or after it. A day's amount is those that have none."""

    keyword = "semIsoladas"
    label = marked("isolated lesson")
    form = FormWords(
        "gaps",
        marked("No lesson on its own"),
        marked("Every lesson has another right before or after it."),
    )

    def describe(self, names: TimeNames = PLAIN) -> str:
        return tr(
            "each lesson of {subject} has another right before or after it", subject=self.subject
        )

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        for day, lessons in agenda.by_day(self.subject).items():
            pairs = [pair for pair in combinations(lessons, 2) if follows(*pair, agenda.problem)]
            if isolated := [each for each in lessons if not any(each in pair for pair in pairs)]:
                # The parts of a divided group may have lessons at the same time, which count once.
                times = {(each.start, each.end) for each in isolated}
                yield Breach(on_day(day), len(times), isolated)

    def limit(self, draft: Draft, case: Cases) -> None:
        network, breaks = draft.network, draft.closed_times(EVERYONE)
        for day, options in draft.options_by_day(self.subject).items():
            literals_at = by_extent(options)
            extents = sorted(literals_at)
            starts = [start for start, _ in extents]
            taken = [network.any_of(literals_at[extent]) for extent in extents]
            alone = [[literal] for literal in taken]
            for index, extent in enumerate(extents):
                for other in followers_of(draft, breaks, extent, starts):
                    alone[index].append(-taken[other])
                    alone[other].append(-taken[index])
            for literals in alone:
                case(on_day(day)).never(literals)
