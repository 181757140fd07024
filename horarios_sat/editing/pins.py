"""Adding and removing pins and blocks."""

from collections.abc import Collection, Iterable

from horarios_sat.formats.hor.adjustment_records import block_record, pin_record
from horarios_sat.formats.hor.document import Document
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.errors import Source
from horarios_sat.problem.adjustments import BlockedTime, Pin

Adjustment = Pin | BlockedTime


def with_adjustments(
    project: Project, added: Iterable[Adjustment] = (), removed: Collection[Adjustment] = ()
) -> Document:
    """A record that was written by hand may hold several. The others then get one each."""
    sources: dict[Adjustment, Source] = {}
    sources.update(project.contents.pins.items())
    sources.update(project.contents.blocks.items())
    gone = {sources[each] for each in removed}
    kept = [each for each in sources if sources[each] in gone and each not in removed]
    new = [each for each in dict.fromkeys(added) if each not in sources or each in removed]
    document = project.document.without(*filter(None, map(project.statement_at, gone)))
    return document.adding(*(_record(each, project) for each in kept + new))


def _record(adjustment: Adjustment, project: Project) -> str:
    if isinstance(adjustment, Pin):
        return pin_record(adjustment, project.problem)
    return block_record(adjustment, project.problem)
