"""The status that follows from given code and trials."""

import pytest

from etcs_spec.notation import Claim, Item, Table
from etcs_spec.supervision.limits import sbi2_location
from etcs_trace import errors, index
from etcs_trace.evidence import pieces, scenarios
from etcs_trace.evidence.records import Outcome, Trial
from etcs_trace.status import judge

CLAUSE = "3.8.4.3.2"


def item(kind, name, subject=None, clause=CLAUSE, summary=""):
    return Item(kind, name, (Claim(clause),), summary, subject, "etcs_spec.units", 1)


RULE, OTHER_RULE, STORING = item("rule", "a"), item("rule", "b"), item("implementation", "c")


def trial(kind, *reached, outcome=Outcome.PASSED):
    return Trial(kind, "it", (CLAUSE,), outcome, True, {pieces.key(each): [] for each in reached})


@pytest.mark.parametrize(
    ("code", "trials", "expected"),
    [
        ([], [trial("test")], "missing"),
        ([RULE, STORING], [trial("test", RULE)], "implemented"),
        ([RULE, STORING], [trial("test", RULE), trial("vector", STORING)], "tested"),
        ([RULE], [trial("test", RULE), trial("test", outcome=Outcome.FAILED)], "implemented"),
        ([RULE], [trial("theorem", RULE)], "proved"),
        ([RULE], [trial("theorem"), trial("test", RULE)], "tested"),
        ([RULE], [trial("theorem", RULE, outcome=Outcome.UNDECIDED)], "implemented"),
        ([RULE], [trial("theorem", RULE), trial("theorem", outcome=Outcome.FAILED)], "implemented"),
        ([RULE, OTHER_RULE], [trial("theorem", RULE), trial("test", RULE, OTHER_RULE)], "tested"),
        ([RULE, STORING], [trial("theorem", RULE)], "implemented"),
        ([RULE, STORING], [trial("theorem", RULE), trial("test", STORING)], "proved"),
    ],
)
def test_status(code, trials, expected):
    assert judge(CLAUSE, code, trials).status == expected


def test_a_label_counts_only_where_no_code_cites_the_clause():
    assert judge(CLAUSE, [], [], labelled=True).status == "not-applicable"
    assert judge(CLAUSE, [RULE], [], labelled=True).status == "implemented"
    labelled = next(iter(index.not_applicable()))
    stale = f"{labelled} is labelled not-applicable, but etcs_spec/units.py:1 cites it"
    assert stale in errors.errors({labelled: [RULE]}, [])


def test_a_table_with_fewer_rows_than_the_printed_one_is_partial():
    half = item("table", "half", Table("4.8.3.2", "row L0\nfirst A", str, 1), "4.8.3.2")
    verdict = judge("4.8.3.2", [half], [])
    assert (verdict.status, verdict.gaps[0]) == ("partial", "not built: 1 of the 2 rows of the printed table")


def test_a_procedure_is_partial_until_its_code_holds_every_step():
    *most, last = index.printed()["5.6.2.2"].steps
    code = [item("rule", "most", clause="5.6.2.2", summary=", ".join(most))]
    assert judge("5.6.2.2", code, []).gaps[0].endswith(f"names: {last}")
    code.append(item("rule", "last", clause="5.6.2.2", summary=last))
    assert judge("5.6.2.2", code, []).status == "implemented"


@pytest.mark.parametrize(
    ("expectations", "violations", "counts"), [(1, [], True), (0, [], False), (1, ["too fast"], False)]
)
def test_a_scenario_counts_with_an_expectation_that_holds(expectations, violations, counts):
    def run():
        sbi2_location(100.0, 10.0, 1.0)
        return violations

    clause, plain = "3.13.9.3.3.2", sbi2_location.__code__
    named, unnamed = (scenarios.Scenario("s", each, expectations, run) for each in ((clause,), ()))
    trials = scenarios.attempt([named, unnamed])
    assert len(trials) == 1
    assert bool(judge(clause, pieces.by_clause(pieces.code())[clause], trials).counting) == counts
    assert sbi2_location.__code__ is plain
