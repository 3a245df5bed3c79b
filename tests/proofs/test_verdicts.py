"""What the prover says of small claims: above all, that it proves no false one."""

import gc
import sys
from importlib import import_module

import pytest

from etcs_proofs.prover import Status, prove
from etcs_proofs.solvers import SOLVERS
from etcs_proofs.statements import Theorem
from etcs_spec.notation import Automaton, Table
from etcs_spec.supervision import ceiling
from support.proving import module_of, proof_of


def claim(body, before=""):
    lines = "".join(f"\n    {line}" for line in body.split("; "))
    return f"{before}\ndef claim(x: float, y: float, p: bool, m: Mode):{lines}\n"


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("body", "status"),
    [
        ("return x * x >= 0", Status.PROVED),
        ("return x * x > 0", Status.REFUTED),
        ("return m != Mode.RV or p", Status.REFUTED),
        ("assume(x > 0, 'a'); return y / x * x == y", Status.PROVED),
        ("assume(x >= 0, 'a'); return sqrt(x) ** 2 == x and sqrt(x) >= 0", Status.PROVED),
        ("assume(x > 1, 'a'); assume(x < 0, 'b'); return False", Status.VACUOUS),
        ("assume(False, 'a'); return False", Status.VACUOUS),
    ],
)
def test_verdict(solver, body, status):
    pytest.importorskip(solver)
    assert proof_of(claim(body), solve=SOLVERS[solver]).status == status


@pytest.mark.parametrize(
    ("body", "before", "reason"),
    [
        ("y / x; return True", "", "ZeroDivisionError"),
        ("x / 0; return True", "", "ZeroDivisionError"),
        ("z = y / x; assume(x > 0, 'too late'); return True", "", "ZeroDivisionError"),
        ("sqrt(x); return True", "", "ValueError"),
        ("rule(x); return True", "def rule(x): return 1 / (x - 2) if x > 0 else 0.0", "ZeroDivisionError"),
        ("return rule(m)", "def rule(m): return {Mode.FS: True}[m]", "KeyError"),
        ("return rule(x) == 1", "def rule(x): return [1, 1][0 if x < 7 else 2]", "IndexError"),
    ],
)
def test_what_can_raise_is_an_obligation(body, before, reason):
    result = proof_of(claim(body, before))
    assert (result.status, result.replayed) == (Status.REFUTED, True)
    assert result.reason.startswith(reason)


def test_an_obligation_is_met_by_what_the_caller_knows():
    source = claim("return x <= 0 or rule(x) > 0", "def rule(x): return 1 / sqrt(x)")
    assert proof_of(source).status == Status.PROVED


@pytest.mark.parametrize(
    ("body", "before", "named"),
    [
        ("return m is not Mode.FS", "", "`is`"),
        ("return p is not True", "", "`is`"),
        ("return p is not (True if x > 0 else None)", "", "`is`"),
        ("return rule(m)", "def rule(m): return m is not Mode.FS", "rule, which uses `is`"),
        ("return not operator.is_(m, Mode.FS)", "import operator", "`is_`"),
        ("return not isinstance(x, float)", "", "`isinstance`"),
        ("return not test(x, float)", "test = isinstance", "`isinstance`"),
        ("return not builtins.isinstance(x, float)", "import builtins", "`isinstance`"),
        ("return type(x) != float", "", "`type`"),
        ("return x.__class__ != float", "", "`__class__`"),
        ("return id(m) != id(Mode.FS)", "", "`id`"),
        ("return not hasattr(x, 'real')", "", "`hasattr`"),
        ("return getattr(x, 'real', 0) == 0", "", "attribute"),
        ("match x:;     case float(): return False; return True", "", "class pattern"),
        ("return x not in {1.0}", "", "look-up"),
        ("return {True: False}.get(p, True)", "", "look-up"),
        ("return float(x) == 0", "", "conversion"),
        ("return int(x) == 0", "", "conversion"),
        ("return round(x) == 0", "", "conversion"),
        ("return math.floor(x) == 0", "", "conversion"),
        ("return not math.isclose(x, 1)", "", "conversion"),
        ("return x % 2 < 1", "", "%"),
        ("return x**0.5 >= 0", "", "power"),
        ("return str(x) != '1.0'", "", "text"),
        ("return f'{x}' != '1.0'", "", "text"),
        ("return x != Fraction(1)", "from fractions import Fraction", "Fraction"),
        ("return x * UNLIMITED > 0", "", "inf"),
        ("return x != math.nan", "", "nan"),
        ("try:;     return 1 / x != 0; except ZeroDivisionError:;     return False", "", "`try`"),
        ("import math; return True", "", "`import`"),
        ("global n; n = x; return True", "", "`global`"),
        ("n = 0; def up():;     nonlocal n;     n += 1; up(); return True", "", "`nonlocal`"),
        ("SEEN.append(1); return True", "SEEN = []", "global SEEN"),
        ("SEEN[0] += 1; return True", "SEEN = [0]", "global SEEN"),
        ("return x > next(N) or p or True", "import itertools\nN = itertools.count()", "run again"),
        ("return next(N) > 0 or p or True", "import itertools\nN = itertools.count()", "run again"),
        ("return rule(x)", "def rule(x): return assume(False, 'a') if x > 0 else True", "inside a rule"),
        ("while x > 0:;     x -= 1; return True", "", "decisions"),
        ("return x", "", "not a truth"),
        ("x > 0", "", "not a truth"),
    ],
)
def test_what_cannot_be_modelled_is_refused(body, before, named):
    result = proof_of(claim(body, before))
    assert result.status == Status.UNKNOWN
    assert result.reason.startswith("cannot model")
    assert named in result.reason


@pytest.mark.parametrize("test", ["x is not Mode.FS", "not isinstance(x, Mode)"])
def test_a_helper_in_another_module_is_screened_too(test):
    with module_of(f"def helper(x): return {test}", name="helpers"):
        result = proof_of(claim("return helper(m)", "from helpers import helper"))
    assert result.status == Status.UNKNOWN
    assert "helper, which uses" in result.reason


def test_an_import_hook_that_pythons_library_sets_off_is_not_screened(monkeypatch):
    asked = []

    class Hook:
        def find_spec(self, name, *_):
            asked.append(isinstance(name, str))

    monkeypatch.setattr(sys, "meta_path", [Hook(), *sys.meta_path])
    monkeypatch.delitem(sys.modules, "colorsys", raising=False)
    result = proof_of(
        claim("import_module('colorsys'); return x * x >= 0", "from importlib import import_module")
    )
    assert (result.status, any(asked)) == (Status.PROVED, True)


def test_a_proof_that_runs_during_an_import_is_screened(tmp_path, monkeypatch):
    source = f"from support.proving import proof_of\nRESULT = proof_of({claim('return m is not Mode.FS')!r})"
    (tmp_path / "proved_on_import.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    assert "`is`" in import_module("proved_on_import").RESULT.reason


@pytest.mark.parametrize(
    "parameter", ["n", "n: int", "n: tuple[float, ...]", "n: str", "n: Flag('F', 'A B')"]
)
def test_a_parameter_whose_values_cannot_all_be_made_is_refused(parameter):
    assert proof_of(f"def claim({parameter}): return True").reason.startswith("cannot model n, which")


@pytest.mark.parametrize("name", ["t0", "t1", "true", "ite", "é"])
def test_no_name_of_a_parameter_means_something_else_to_the_solver(name):
    source = f"def claim(a: float, b: float, {name}: float): return a + b + 1 + {name} != 2 * (a + b) + 7"
    assert proof_of(source).status == Status.REFUTED
    assert proof_of(f"def claim(a: bool, b: bool, {name}: bool): return (a == b) == {name}").replayed


def test_the_checks_of_a_record_do_not_fork_the_caller_of_a_rule():
    before = """
class Span(Struct, frozen=True):
    length: float
    def __post_init__(self):
        if self.length < 0:
            raise ValueError
def rule(x): return Span(x) if x > 0 else Span(-x)"""
    assert proof_of(claim("return rule(x).length >= 0 and (p or not p)", before)).status == Status.PROVED


def test_a_proof_forgives_no_small_excess():
    assert proof_of(claim("return at_most(x + 1e-7, x)")).status != Status.PROVED
    assert proof_of(claim("return at_most(1e-7, 0.0)")).status != Status.PROVED
    assert proof_of(claim("return same(0.1 + 0.2, 0.3)")).status == Status.PROVED


def test_a_counterexample_that_floats_do_not_confirm_is_no_refutation():
    result = proof_of(claim("return x * x != 2"))
    assert (result.status, result.replayed) == (Status.UNKNOWN, False)
    assert abs(result.counterexample["x"]) == pytest.approx(2**0.5)


def test_a_counterexample_is_moved_off_the_boundary_where_rounding_hides_it():
    result = proof_of(claim("assume(x < 1, 'a'); return implies(x > 0, at_most(min(x, 1e-8 / (1 - x)), 0))"))
    assert (result.status, result.replayed) == (Status.REFUTED, True)


def test_a_slip_in_a_statement_is_no_refutation():
    result = proof_of(claim("return speed > 0"))
    assert result.status == Status.UNKNOWN
    assert "NameError" in result.reason


def test_a_statement_may_say_why_it_fails():
    result = proof_of(claim("if p:;     raise Flaw('p is set'); return True", "class Flaw(Exception): pass"))
    assert (result.status, result.reason) == (Status.REFUTED, "the claim is false: p is set")


@pytest.mark.parametrize(("limit", "status"), [(9, Status.PROVED), (3, Status.REFUTED)])
def test_what_is_claimed_possible_needs_an_input_within_all_assumptions(limit, status):
    result = proof_of(claim(f"possible(x > 5, 'x pass 5'); assume(x < {limit}, 'a'); return True"))
    assert result.status == status
    assert result.reason in (None, "no input lets x pass 5")


@pytest.mark.parametrize("answers", [[None], [False, None]], ids=["obligation", "assumptions"])
def test_a_solver_that_cannot_tell_proves_nothing(answers):
    answer = iter(answers)
    assert proof_of(claim("return x * x >= 0"), solve=lambda *_: next(answer)).status == Status.UNKNOWN


def test_a_solver_stops_at_the_time_limit():
    source = f"""
def claim(holes: tuple[{"float, " * 16}]):
    assume(all_of(*(any_of(*(hole == n for n in range(15))) for hole in holes)), "15 holes")
    return any_of(*(one == other for n, one in enumerate(holes) for other in holes[:n]))"""
    result = proof_of(source, timeout_s=0.2)
    assert result.status == Status.UNKNOWN


@pytest.mark.parametrize("body", ["while True:;     n = 1", "return again()"])
def test_code_that_does_not_end_is_unknown(body):
    result = proof_of(claim(body, "def again(): return again()"), timeout_s=0.1)
    assert result.status == Status.UNKNOWN


def test_a_run_leaves_the_specification_and_the_interpreter_as_they_were():
    def state():
        return dict(vars(ceiling)), dict(vars(Table)), dict(vars(Automaton)), sys.gettrace(), gc.isenabled()

    def refused(speed: float):
        return ceiling.dv_ebi(speed) < round(speed)

    before = state()
    assert prove(Theorem("refused", (), "", refused)).status == Status.UNKNOWN
    assert state() == before
