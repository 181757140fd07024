"""The statements that a new school or a new department begins with, in the user's language."""

from horarios_sat.editing.times.shifts import BellPattern, period_record
from horarios_sat.formats.hor.spelling import quoted
from horarios_sat.model.language import tr


def new_school() -> str:
    morning = BellPattern(start=7 * 60, length=50, period_count=5, recess_after=[3], recess=20)
    aims = [
        "maxPorDia(turma:todos max:2 peso:100)",
        "espalhadas(turma:todos peso:5)",
        "poucasJanelas(prof:todos max:0 peso:1)",
        "vagasNoFim(grupo:todos peso:20)",
    ]
    return _text(tr("New school"), {tr("morning"): morning}, aims)


def new_department() -> str:
    """A college's classes need not begin at the first period, so their days are only kept short."""
    shifts = {
        tr("morning"): BellPattern(8 * 60, length=100, period_count=2, recess_after=[1], recess=20),
        tr("afternoon"): BellPattern(
            14 * 60, length=100, period_count=2, recess_after=[1], recess=20
        ),
    }
    aims = [
        "maxPorDia(turma:todos max:1 peso:100)",
        "poucasJanelas(prof:todos max:0 peso:1)",
        "cargaDia(grupo:todos max:300 peso:5 cada:100)",
        "diasSemana(prof:todos max:4 peso:5 cada:1)",
    ]
    return _text(tr("New department"), shifts, aims)


def _text(name: str, shifts: dict[str, BellPattern], aims: list[str]) -> str:
    periods = [
        period_record(period, shift) for shift, each in shifts.items() for period in each.periods()
    ]
    paragraphs = [f"nome:{quoted(name)}", "dias:5"], periods, aims
    return "\n\n".join(map("\n".join, paragraphs)) + "\n"


BEGINNINGS = {"school": new_school, "department": new_department}
