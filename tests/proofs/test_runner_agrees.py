"""The symbolic runner against plain execution."""

import importlib
import pkgutil
from collections.abc import Iterator

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import etcs_spec
from etcs_proofs.solvers import SOLVERS
from etcs_proofs.symbolic import paths
from etcs_proofs.symbolic.merging import merged
from etcs_proofs.symbolic.paths import Refusal
from etcs_proofs.symbolic.runner import symbolic, taken
from etcs_proofs.symbolic.terms import BOOL, REAL, and_, not_, or_, term, unknown
from etcs_proofs.symbolic.values import number_term
from etcs_proofs.unknowns import Symbols, Values, arguments
from etcs_spec.notation.registry import ITEMS
from support.proving import Point, module_of

for module in pkgutil.walk_packages(etcs_spec.__path__, "etcs_spec."):
    importlib.import_module(module.name)

RULES = [item for item in ITEMS if item.kind == "rule" and item.module.startswith("etcs_spec.")]
AUTOMATA = [
    item.subject for item in ITEMS if item.kind == "automaton" and item.module.startswith("etcs_spec.")
]
RANDOMS = st.randoms(use_true_random=True)


class Drawn(dict):
    """A model that draws each value when it is first asked for. Small ones meet the cases of equality."""

    def __init__(self, chance):
        self._chance, self._set = chance, chance.choice((0.1, 0.5, 0.8))

    def get(self, name, default=None):
        if name not in self:
            if isinstance(default, float):
                self[name] = self._chance.randint(-3, 6) * self._chance.choice((0.5, 1.0, 1.0, 8.0, 64.0))
            else:
                self[name] = self._chance.random() < (0.25 if "#" in name else self._set)
        return self[name]


def explored(function):
    call = merged(function) if function.__module__.startswith("etcs_spec.") else function
    with symbolic(function, timeout_s=5) as (run, _):
        return run, *run.explore(lambda: call(**arguments(function, Symbols())))


def compare(function, exploration, model):
    """Check one point. False if the runner has left an obligation there, and so claims nothing."""
    run, ends, obligations = exploration
    point = Point(run, model)
    try:
        plain = function(**arguments(function, Values(model)))
    except Exception:
        assert any(point.holds(each.terms) for each in obligations), (function, model)
        return True
    if failed := [each.what for each in obligations if point.holds(each.terms)]:
        assert failed[0].startswith(("TypeError", "AttributeError")), (function, model, failed)
        return False
    [value] = [value for terms, value in ends if point.holds(terms)]
    assert isinstance(plain, Iterator) or point.agrees(value, plain), (function, model, plain)
    return True


@st.composite
def expressions(draw, kind, depth, forms):
    leaves, compounds = forms[kind]
    form = draw(st.sampled_from(compounds if depth and draw(st.integers(0, 4)) else leaves))
    return "".join(draw(expressions(c, depth - 1, forms)) if c in forms else c for c in form)


# § is a number, ¶ a truth and µ a mode.
EXACT = {
    "§": (
        ["t0", "t1", "t2", "t0", "0", "1", "2.5", "-0.5"],
        [
            "(§ + §)",
            "(§ - §)",
            "(§ * §)",
            "(-§)",
            "abs(§)",
            "min(§, §)",
            "max(§, §, §)",
            "(§ if ¶ else §)",
            "(§ or §)",
            "(§)**2",
            "min(§, UNLIMITED)",
            "max([§, §], key=abs)",
            "sorted([§, §])[0]",
            "sum(x * x for x in (§, §))",
            "(§ / 4)",
            "{Mode.FS: §, Mode.TR: 2.0}.get(µ, §)",
            "rule(§, §, ¶, µ).number",
        ],
    ),
    "¶": (
        ["p", "p", "(t0 < t1)", "(t1 <= t2)", "True", "False"],
        [
            "(§ < §)",
            "(§ <= § < §)",
            "(§ >= §)",
            "(§ > §)",
            "(§ == §)",
            "(§ != §)",
            "(¶ and ¶)",
            "(¶ or ¶)",
            "(not ¶)",
            "(¶ == ¶)",
            "(¶ != ¶)",
            "(µ == µ)",
            "(µ != µ)",
            "(µ in (µ, Mode.OS))",
            "(µ in {Mode.FS, Mode.SB})",
            "(µ.value < 'P')",
            "(§ in (§, §))",
            "((§, ¶) == (§, ¶))",
            "(§ - UNLIMITED < §)",
            "any([¶, ¶])",
            "all_of(¶, ¶)",
            "implies(¶, ¶)",
            "any_of(¶, ¶)",
            "rule(§, §, ¶, µ).truth",
            "(rule(§, §, ¶, µ).mode is None)",
        ],
    ),
    "µ": (["m", "m", "Mode.FS", "Mode.TR"], ["(µ if ¶ else µ)", "(rule(§, §, ¶, µ).mode or Mode.SB)"]),
}
PARTIAL = EXACT | {"§": (EXACT["§"][0], EXACT["§"][1] + ["(§ / §)", "sqrt(§)"] * 3)}
PROGRAM = """
class Result(Struct, frozen=True):
    number: float
    truth: bool
    mode: Mode | None

def rule(t0, t1, p, m):
    t2 = t0 - t1
    if {}:
        return Result({}, {}, None)
    return Result(float_of({}), {}, {})

def float_of(value):
    return value * 1.0

def program(t0: float, t1: float, t2: float, p: bool, m: Literal[Mode.FS, Mode.TR, Mode.SB, Mode.OS]):
    for _ in range(2):
        if {}:
            t0, t1 = {}, t0
    return {}
"""


def programs(forms):
    inner = {kind: (a, [form for form in b if "rule" not in form]) for kind, (a, b) in forms.items()}
    parts = [expressions(kind, 1, inner) for kind in "¶§¶§¶µ"]
    parts += [expressions("¶", 1, forms), expressions("§", 1, forms), expressions("§", 3, forms)]
    return st.tuples(*parts).map(lambda texts: PROGRAM.format(*texts))


@settings(max_examples=60, phases=[Phase.generate])
@given(programs(PARTIAL), RANDOMS)
def test_generated_programs_give_the_same_on_symbols(source, chance):
    with module_of(source) as module:
        exploration = explored(module.program)
        for _ in range(12):
            assert compare(module.program, exploration, Drawn(chance))


@pytest.mark.parametrize("solver", SOLVERS)
@settings(max_examples=15, phases=[Phase.generate])
@given(source=programs(EXACT), chance=RANDOMS)
def test_a_solver_reads_the_terms_as_python_computes(solver, source, chance):
    pytest.importorskip(solver)
    model = Drawn(chance) | {name: chance.randint(-4, 4) / 2 for name in ("t0", "t1", "t2")}
    model |= {name: chance.random() < 0.4 for name in ("p", "m#0", "m#1", "m#2")}
    with module_of(source) as module:
        _, ends, _ = explored(module.program)
        plain = module.program(**arguments(module.program, Values(model)))
    at_point = [
        term(BOOL, "=", unknown(REAL, name), number_term(value))
        if isinstance(value, float)
        else (unknown(BOOL, name) if value else not_(unknown(BOOL, name)))
        for name, value in model.items()
    ]
    low, high = (number_term(plain + sign * 1e-6 * max(1, abs(plain))) for sign in (-1, 1))
    agrees = or_(and_([*terms, term(BOOL, "<", low, number_term(value), high)]) for terms, value in ends)
    assert SOLVERS[solver]([*at_point, not_(agrees)], 3) is False
    assert isinstance(SOLVERS[solver]([*at_point, agrees], 3), dict)


@pytest.mark.parametrize(
    ("subjects", "at_least"), [(("supervision",), 80), (("modes",), 80), (None, 60)], ids=str
)
def test_the_rules_of_the_specification_give_the_same_on_symbols(subjects, at_least, monkeypatch):
    monkeypatch.setattr(paths, "MAX_PATHS", 200)
    monkeypatch.setattr(paths, "MAX_DECISIONS", 40)
    explorations = {}
    for item in RULES:
        subject = item.module.split(".")[1]
        if subject in subjects if subjects else subject not in ("supervision", "modes"):
            try:
                explorations[item.subject] = explored(item.subject)
            except Refusal:
                continue
    compared = set()

    @settings(max_examples=20, phases=[Phase.generate])
    @given(RANDOMS)
    def agree(chance):
        compared.update(rule for rule, found in explorations.items() if compare(rule, found, Drawn(chance)))

    agree()
    assert len(compared) >= at_least


@pytest.mark.parametrize("machine", AUTOMATA, ids=lambda machine: machine.name)
def test_automata_fire_on_symbols_as_transitions_fires_them(machine):
    def fire(state, facts):
        fired = machine.fire(state, facts)
        return fired and (fired.row.id, fired.condition)

    def rows_taken(state, facts):
        return [holds for _, holds in taken(machine, state, facts)]

    for function in (fire, rows_taken):
        function.__annotations__ = {"state": type(machine.initial), "facts": machine.facts}
    explorations = {function: explored(function) for function in (fire, rows_taken)}

    @settings(max_examples=20, phases=[Phase.generate])
    @given(RANDOMS)
    def agree(chance):
        for state in range(len(machine.states)):
            model = Drawn(chance)
            model.update({f"state#{n}": n == state for n in range(state + 1)})
            assert all(compare(function, found, model) for function, found in explorations.items())

    agree()
