"""What holds of the mode whatever the driver, the train and the balises do."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from etcs_model.interfaces.inputs import Cab
from etcs_spec.driver.dialogue import Acknowledgement, Choice
from etcs_spec.vocabulary import Level, Mode
from support.bench import actions, full_supervision
from support.modes import mode_areas
from support.packets import balise_authority, conditional_level_order, level_order, packet, plain_track

# The "Used in levels" of 4.4, for the modes that do not have them all and can be held to them.
USED_IN = dict.fromkeys((Mode.FS, Mode.LS, Mode.OS, Mode.SR), ("1", "2", "3"))
USED_IN |= {Mode.UN: ("0",), Mode.SN: ("NTC",)}

levels = st.sampled_from(Level)
areas = st.tuples(st.sampled_from((Mode.OS, Mode.LS, Mode.SH)), *[st.sampled_from((0, 30, 100))] * 3)
orders = st.builds(level_order, st.sampled_from((None, 0, 40)), levels) | levels.map(conditional_level_order)
authorities = st.sampled_from((0, 100)).map(lambda kmh: (balise_authority(300, kmh), *plain_track()))
contents = st.one_of(
    st.tuples(orders),
    authorities,
    st.builds(lambda order, ma, area: (order, *ma, mode_areas(area)), orders, authorities, areas),
    st.just((packet(137, Q_SRSTOP=0), packet(132, Q_ASPECT=0))),
)
driver = st.one_of(
    st.sampled_from([choice for choice in Choice if choice != Choice.ISOLATE]).map(actions.Select),
    st.sampled_from(Acknowledgement).map(actions.Acknowledge),
    st.builds(actions.EnterLevel, levels, st.just(1)),
)
steps = st.one_of(
    st.tuples(st.just("group"), contents),
    st.tuples(st.just("run"), st.sampled_from((-5, 20, 100))),
    st.tuples(st.just("driver"), st.lists(driver, max_size=3)),
    st.tuples(st.just("answer"), st.lists(driver, max_size=1)),
    st.tuples(st.just("desk"), st.sampled_from((None, Cab.A))),
)
OVERRIDE_AT_THE_BORDER = [("driver", [actions.Select(Choice.OVERRIDE), actions.EnterLevel(Level.L0)])]


@pytest.mark.clauses("4.6.2", "4.6.1.5", "EVC-SIMULATOR:12.3.2")
@given(st.lists(steps, min_size=5, max_size=25))
@example(OVERRIDE_AT_THE_BORDER)
def test_the_mode_suits_the_level_and_comes_to_rest(journey):
    bench = full_supervision(eoa=300)
    for number, (kind, what) in enumerate(journey, start=2):
        if kind == "group":
            bench.pass_group(number, *what)
        elif kind == "run":
            bench.run_to(bench.position + what, stride=25)
        elif kind == "desk":
            bench.signal(cab=what)
        else:
            shown = bench.stop().dmi.acknowledge
            bench.step(*what, *([actions.Acknowledge(shown)] if kind == "answer" and shown else []))
        assert bench.level in USED_IN.get(bench.mode, tuple(Level))
        bench.stop()
        settled = bench.wait().mode
        assert bench.step().mode == settled
        if settled in (Mode.FS, Mode.LS, Mode.OS):
            assert bench.out.supervision.eoa_m is not None
