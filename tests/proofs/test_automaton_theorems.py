"""The theorems that each automaton gets find its flaws, and say what they are."""

import pytest

from etcs_proofs.prover import Status, prove
from etcs_proofs.statements import Theorem, ours
from etcs_proofs.theorems.automata import has_no_dead_part, is_deterministic, statement_about
from etcs_spec.modes.acknowledgement import OWED_ACKNOWLEDGEMENT, Debt, DebtFacts
from etcs_spec.notation import Automaton
from etcs_spec.notation.registry import ITEMS

INCUR, ANSWER, BRAKE, RELEASE = OWED_ACKNOWLEDGEMENT.rows
TIED = (INCUR, ANSWER, BRAKE._replace(priority=1), RELEASE)
HIDDEN = (INCUR, ANSWER, BRAKE._replace(conditions=ANSWER.conditions), RELEASE)


def attempt(check, rows, final=(), **declared):
    machine = Automaton("debt", Debt.NONE, DebtFacts, rows, final, **declared)
    return prove(Theorem("debt", (), "", statement_about(machine, check, "")))


@pytest.mark.parametrize(
    ("check", "rows", "declared", "reason"),
    [
        (is_deterministic, TIED, {}, "'awaited -> overdue on late' can be enabled together at priority 1"),
        (is_deterministic, TIED, {"tie_break": (Debt.OVERDUE, Debt.NONE)}, "can be enabled together"),
        (has_no_dead_part, HIDDEN, {}, "'awaited -> overdue on acknowledged,lapsed' be taken"),
        (has_no_dead_part, (INCUR, ANSWER, RELEASE), {}, "no rows lead from none to overdue"),
        (has_no_dead_part, (INCUR, ANSWER, BRAKE), {}, "no row leaves overdue"),
        (has_no_dead_part, TIED, {"final": (Debt.OVERDUE,)}, "a row leaves overdue"),
    ],
)
def test_a_flaw_is_named(check, rows, declared, reason):
    result = attempt(check, rows, **declared)
    assert result.status == Status.REFUTED
    assert reason in result.reason


@pytest.mark.parametrize(
    ("check", "rows", "declared"),
    [
        (is_deterministic, TIED, {"tie_break": (Debt.NONE, Debt.OVERDUE)}),
        (has_no_dead_part, (INCUR, ANSWER, RELEASE), {"entries": (Debt.OVERDUE,)}),
        (has_no_dead_part, (INCUR, ANSWER, BRAKE), {"final": (Debt.OVERDUE,)}),
    ],
)
def test_what_is_declared_is_no_flaw(check, rows, declared):
    assert attempt(check, rows, **declared).status == Status.PROVED


def test_each_automaton_of_the_specification_has_both_theorems():
    stated = {claim.name for claim in ours()}
    names = {item.name for item in ITEMS if item.kind == "automaton" and item.module.startswith("etcs_spec")}
    assert {"modes", "session", "start_of_mission"} <= names
    assert {f"{name}_{what}" for name in names for what in ("is_deterministic", "has_no_dead_part")} <= stated
