"""Writes a run's solutions and its status, without ever damaging an earlier result."""

import os
from collections.abc import Sequence

from horarios_sat.analysis.diff import Difference
from horarios_sat.cli.common import write
from horarios_sat.cli.console import tell
from horarios_sat.formats.files import STANDARD_STREAM, cause_of, is_stream
from horarios_sat.formats.hor.solution_writer import format_solution, format_status
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.problem.solution import Solution, Status
from horarios_sat.reports import json_output


class SolutionStream:
    def __init__(self, output: str, as_json: bool) -> None:
        self._output = output
        self._as_json = as_json
        self._last: Solution | None = None

    def add(self, solution: Solution) -> None:
        if solution == self._last:
            return
        if self._as_json:
            self._write(json_output.line(json_output.of_solution(solution)))
        else:
            self._write(format_solution(solution))
        self._last = solution

    def finish(
        self,
        best: Solution | None,
        status: Status,
        lower_bound: int,
        changes: Difference | None = None,
        reasons: Sequence[str] = (),
    ) -> None:
        """`reasons` has one for each lesson that is left out."""
        if best is None and self._holds_something():
            tell(
                tr(
                    "no timetable ({status}), so {output} is left as it was",
                    status=status,
                    output=self._output,
                )
            )
            return
        unwritten = best is None or best != self._last
        proof = best.proof if best else None
        if self._as_json:
            record = json_output.of_solution(best) if unwritten else {}
            record |= {"status": status, "lower_bound": lower_bound}
            if reasons:
                record["reasons"] = reasons
            if proof:
                record["proof"] = json_output.of_proof(proof)
            if changes is not None:
                record["changes"] = json_output.of_difference(changes)
            self._write(json_output.line(record))
        else:
            text = format_solution(best) if unwritten else ""
            self._write(text + format_status(status, lower_bound, proof))

    def _holds_something(self) -> bool:
        if self._output == STANDARD_STREAM or is_stream(self._output):
            return False
        return os.path.isfile(self._output) and os.path.getsize(self._output) > 0

    def _write(self, text: str) -> None:
        if self._last is None or self._output == STANDARD_STREAM or is_stream(self._output):
            write(text, self._output)
            return
        # A kill may cut an appended solution short, but readers take the last whole one.
        try:
            with open(self._output, "ab") as file:
                file.write(text.encode())
        except OSError as error:
            raise InputError(
                tr(
                    "{output}: cannot be written: {cause}",
                    output=self._output,
                    cause=cause_of(error),
                )
            ) from None
