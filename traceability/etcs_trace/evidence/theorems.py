"""Theorems as evidence."""

from collections import defaultdict
from typing import Any

from etcs_proofs.prover import Result, Status, pose, prove
from etcs_proofs.statements import Theorem, ours
from etcs_trace.evidence import pieces
from etcs_trace.evidence.probe import Usage
from etcs_trace.evidence.records import Outcome, Trial

_OUTCOMES = {Status.PROVED: Outcome.PASSED, Status.REFUTED: Outcome.FAILED}


def claims() -> list[Theorem]:
    """The theorems that name a clause. A finding is known to be false, and is no evidence."""
    return [claim for claim in ours() if claim.clauses and not claim.is_finding]


def attempt(claim: Theorem) -> tuple[Result, Trial]:
    """Prove a theorem, and see what its symbolic run goes through."""
    result = prove(claim)
    used: dict[str, list[str]] = {}
    if result.status == Status.PROVED:
        citing = pieces.by_clause(pieces.code())
        items = [item for clause in claim.clauses for item in citing.get(clause, ())]
        touched = pose(claim).touched
        parts: defaultdict[int, set[Any]] = defaultdict(set)
        for item in items:
            if getattr(item.subject, "__code__", None) in touched.code:
                parts[id(item.subject)] = set()
        for table, row, column in touched.cells:
            parts[id(table)].add((row, column))
        for automaton, transition in touched.rows.values():
            parts[id(automaton)].add(transition.id)
        usage = Usage()
        usage.parts = parts
        used, _ = usage.of(items)
    outcome = _OUTCOMES.get(result.status, Outcome.UNDECIDED)
    return result, Trial("theorem", claim.name, claim.clauses, outcome, asserted=True, used=used)
