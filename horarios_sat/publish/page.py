"""One self-contained HTML page."""

from horarios_sat.problem.solution import Violation
from horarios_sat.publish.drawing import (
    drawing,
    is_private,
    marks_of,
    templates,
    without_number,
)
from horarios_sat.publish.master import MASTER_GRIDS, master_pages
from horarios_sat.publish.publication import Publication


def format_page(publication: Publication, is_optimal: bool, with_costs: bool = False) -> bytes:
    """Teachers' wishes are private, so costs and preferences are in the file only if asked for.

    A page for one cohort is meant for its pupils, and never has them.
    """
    is_for_pupils = publication.only is not None and publication.only.kind == "grupo"
    with_costs = with_costs and not is_for_pupils
    violations = _violations_shown(publication) if with_costs else []
    masters = {label: master_pages(publication, label) for label in MASTER_GRIDS}
    status = "optimal" if is_optimal else "valid"
    template = templates().get_template("page.html")
    page = template.render(
        publication=publication,
        labels=publication.labels,
        status=publication.flaw or status,
        with_costs=with_costs,
        views=list(publication.views()),
        masters={label: pages for label, pages in masters.items() if pages},
        left_out=publication.left_out(publication.only),
        violations=violations,
        marks=marks_of(publication, violations),
        drawing=drawing,
        style="style",
    )
    return (page + "\n").encode()


def _violations_shown(publication: Publication) -> list[Violation]:
    """A page for one teacher leaves out other lessons' violations, and other teachers' own."""
    only, lessons = publication.only, set(map(without_number, publication.lessons))

    def is_shown(violation: Violation) -> bool:
        if only and is_private(violation) and violation.subject != only:
            return False
        involved = set(map(without_number, violation.lessons))
        return not involved or not involved.isdisjoint(lessons)

    return list(filter(is_shown, publication.verdict.solution.violations))
