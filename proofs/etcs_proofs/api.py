"""What `etcs prove` does, as Python calls. `docs/proofs.md` explains them."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from msgspec import Struct

from etcs_model.errors import InputError
from etcs_proofs.export import export
from etcs_proofs.mutation.hunt import HUNT_S, killers
from etcs_proofs.prover import TIMEOUT_S, Result, Status, prove, result_of
from etcs_proofs.selection import theorems
from etcs_proofs.solvers import Solver, solver_named
from etcs_proofs.statements import Theorem
from etcs_proofs.workers import cores, run_all

__all__ = ["Report", "Result", "Status", "Theorem", "check", "theorems"]

MAX_TIMEOUT_S = 86_400
_PATIENCE = 5
"""A process is ended when the clock shows this many times the processor time that it was given."""


class Report(Struct):
    """The JSON document of `etcs prove`."""

    theorems: list[Result]
    findings: list[Result]

    @property
    def passed(self) -> bool:
        """Whether each theorem is proved, each finding refuted, and no theorem survives all changes."""
        proved = all(each.status == Status.PROVED and each.killed_by != () for each in self.theorems)
        return proved and all(each.status == Status.REFUTED for each in self.findings)


def _check_one(claim: Theorem, solve: Solver, timeout_s: float, mutate: bool) -> Result:
    result = prove(claim, solve, timeout_s)
    if mutate and not claim.is_finding and result.status == Status.PROVED:
        result.killed_by = killers(claim, solve)
    return result


def check(
    claims: Sequence[Theorem],
    *,
    solver: str = "z3",
    timeout_s: float = TIMEOUT_S,
    mutate: bool = False,
    smt2: str | Path | None = None,
    progress: Callable[[Result], None] | None = None,
) -> Report:
    """Prove theorems and refute findings, on all cores. `progress` is given each result as it comes."""
    solve = solver_named(solver)
    if not 0 < timeout_s <= MAX_TIMEOUT_S:
        raise InputError(f"must be above 0 and at most {MAX_TIMEOUT_S} s", place="timeout")
    if smt2 is not None:
        for claim in claims:
            export(claim, smt2, timeout_s)
    jobs = [partial(_check_one, claim, solve, timeout_s, mutate) for claim in claims]
    results: dict[int, Result] = {}
    for index, result, trouble in run_all(jobs, _PATIENCE * (timeout_s + HUNT_S * mutate) + 1, cores()):
        claim = claims[index]
        result = results[index] = result or result_of(claim, 0.0, status=Status.UNKNOWN, reason=trouble)
        if mutate and not claim.is_finding and result.killed_by is None:
            result.killed_by = ()
        if progress:
            progress(result)
    return Report(
        theorems=[results[index] for index, claim in enumerate(claims) if not claim.is_finding],
        findings=[results[index] for index, claim in enumerate(claims) if claim.is_finding],
    )
