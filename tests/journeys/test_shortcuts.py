"""With its shortcuts, the EVC gives the outputs that it gives when it evaluates everything in every cycle.

ETCS_SHORTCUT_RUNS multiplies the random runs. Above 1, every journey is taken, and lines have a short cycle.
"""

import os
from collections import defaultdict
from contextlib import contextmanager
from random import Random
from unittest.mock import patch

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from hypothesis.stateful import run_state_machine_as_test
from msgspec.structs import asdict, replace

from etcs_model.bench.packets import mode_areas
from etcs_model.codec import strategies
from etcs_model.interfaces.euroradio import DataIndication
from etcs_model.onboard import shortcuts
from etcs_model.onboard.control import monitoring
from etcs_model.onboard.evc import Evc
from etcs_model.onboard.store import Slot
from etcs_model.scenario import load, run
from etcs_model.scenario.runner import examples
from etcs_model.soak import random_scenario
from etcs_proofs.journeys import journeys
from etcs_spec.driver.dialogue import Choice
from etcs_spec.language.record import Record
from etcs_spec.supervision import plan
from etcs_spec.vocabulary import Level, Mode
from support import packets
from support.arbitrary import Surroundings
from support.bench import CONFIG, CONNECTION, full_supervision
from support.crowding import crowded, longest_message

RUNS = int(os.environ.get("ETCS_SHORTCUT_RUNS", "1"))
CYCLE_MS, EVERY, TRAFFIC_S = (1000, 5, 200) if RUNS == 1 else (100, 1, 2000)


def outputs(config, inputs, shortcuts_off):
    with patch.object(shortcuts, "OFF", shortcuts_off):
        return list(map(Evc(config).step, inputs))


@contextmanager
def compared(recording=True):
    """Give the inputs of each EVC that runs inside to two others: one with shortcuts and one without."""
    given_to, step = defaultdict(list), Evc.step

    def noting(evc, inputs):
        given_to[evc].append(inputs)
        return step(evc, inputs)

    with patch.object(Evc, "step", noting):
        yield
    assert given_to
    for evc, inputs in given_to.items():
        config = replace(evc._config, juridical_recording=recording)
        both = outputs(config, inputs, False), outputs(config, inputs, True)
        for cycle, quick, thorough in zip(inputs, *both, strict=True):
            if quick != thorough:
                assert asdict(quick) == asdict(thorough), f"a shortcut shows at {cycle.time_ms} ms"


def test_the_real_line(shared):
    line = load(shared / "reference" / "amsterdam-utrecht" / "line.json")
    with compared():
        summary = run(replace(line, train=replace(line.train, cycle_ms=CYCLE_MS)), odometry_seed=1)
    assert summary.end_m > line.balises[-1].position_m


@pytest.mark.parametrize("name", examples())
def test_the_examples(name):
    with compared(recording=name == "demo"):
        run(replace(load(name), cycle_ms=CYCLE_MS))


@pytest.mark.parametrize("seed", range(RUNS))
def test_random_traffic_with_faults(seed):
    keys = random_scenario(Random(seed), level=1 + (seed + 1) % 3, blocks=2)
    with compared():
        run(load(keys | {"cycle_ms": 1000, "duration_s": TRAFFIC_S}))


@pytest.mark.parametrize("automaton", sorted({journey.automaton for journey in journeys()}))
def test_the_journeys(automaton):
    with compared():
        chosen = [journey for journey in journeys() if journey.automaton == automaton]
        for journey in chosen[:: EVERY if automaton == "modes" else 1]:
            journey.run()


def test_arbitrary_inputs():
    starts = {journey.id: journey for journey in journeys() if journey.condition}
    with compared():
        run_state_machine_as_test(
            lambda: Surroundings(starts),
            settings=settings(max_examples=6 * RUNS, stateful_step_count=25, phases=[Phase.generate]),
        )


def forward(*numbers):
    drawn = st.one_of(*map(strategies.packets, numbers))
    return drawn.map(lambda packet: Record({**packet.values, "Q_DIR": 2}, packet.iterations))


DESCRIPTIONS = forward(3, 21, 27, 39, 51, 52, 57, 58, 65, 68, 69, 70, 71, 72, 79, 88)


@settings(max_examples=8 * RUNS, phases=[Phase.generate])
@given(forward(80), st.lists(st.tuples(DESCRIPTIONS, st.floats(-50, 400), st.floats(1, 220)), min_size=4))
def test_arbitrary_track(modes, steps):
    with compared():
        bench = full_supervision(Level.L2, doubt=0.02)
        bench.send(3, packets.radio_authority(9000), modes)
        for packet, metres, kmh in steps:
            bench.send(24, packet)
            bench.run_to(bench.position + metres, kmh, stride=150)


def among_many_targets(seed):
    """Slow and fast, on slopes that the brakes barely hold, towards an EOA or an LOA."""
    chance = Random(seed)

    def steps(values):
        starts = sorted(chance.sample(range(100, 12000, 50), chance.randint(1, 8)))
        return [*((start, chance.choice(values)) for start in (0, *starts)), (30000, packets.END)]

    speeds, slopes = range(40, 201, 20), chance.choice([(0,), range(-25, 25), range(-70, 10)])
    bench = full_supervision(
        Level.L2,
        eoa=chance.randint(3000, 14000),
        authority={"V_LOA": chance.choice((0, 0, 16, 36))},
        track=(packets.static_speed(*steps(speeds)), packets.gradient(*steps(slopes))),
    )
    while bench.mode == Mode.FS:
        ceiling = bench.out.supervision.mrsp_kmh
        bench.speed = chance.choice((chance.uniform(0, ceiling), ceiling + chance.uniform(-8, 16))) / 3.6
        bench.acceleration = chance.uniform(-1, 0.6)
        bench.step(move=chance.uniform(-50, 600))


@pytest.mark.parametrize("seed", range(8, 8 + 6 * RUNS))
def test_any_speed_among_many_targets(seed):
    with compared(recording=False):
        among_many_targets(seed)


def crowded_line():
    """Too fast for a while, which brings every target into play, and with the overview for a while."""
    bench = crowded()
    bench.step(radio=(DataIndication(CONNECTION, longest_message(bench)),))
    for to, kmh in ((850, 60), (500, 10), (899, 260)):
        bench.run_to(to, kmh, stride=150)
    assert bench.select(Choice.SHOW_OVERVIEW).dmi.overview


def far_targets():
    """Nothing is stored or dropped on the way, so nothing but the train's approach has their curves drawn."""
    slope = packets.gradient((0, -30), (30000, packets.END))
    bench = full_supervision(Level.L2, eoa=29000, track=(packets.plain_track(200)[0], slope))
    bench.send(24, packets.tsr(14000, 100, 0), packets.tsr(12000, 100, 150, NID_TSR=2))
    bench.run_to(13000, 140, stride=500)


def over_the_ceiling_and_a_curve():
    """Of Table 8, the near target meets t10, and only the far one meets t8, which cuts the traction."""
    bench = full_supervision(Level.L2, packets.tsr(1500, 100, 40), eoa=20000)
    bench.speed = 165.5 / 3.6
    bench.step(move=1000)
    bench.step()


def target_at_a_border():
    """The max safe front end passes it before the estimated one brings the national values into force."""
    stricter = packets.national_values(D_VALIDNV=2000, A_NVMAXREDADH1=6, A_NVMAXREDADH2=6, A_NVMAXREDADH3=6)
    slippery = packets.scaled(71, D_ADHESION=0, L_ADHESION=9000, M_ADHESION=0)
    bench = full_supervision(
        Level.L2, stricter, slippery, eoa=4000, config=replace(CONFIG, border_target=True)
    )
    bench.run_to(1980, 60, stride=500)
    bench.run_to(2005, 60, stride=5)


def area_passed_within_a_cycle():
    """The stop at the start of an area goes with no change of the mode or the stored data."""
    areas = (Mode.OS, 0, 300, 0), (Mode.LS, 300, 5, 0), (Mode.OS, 305, 300, 0)
    bench = full_supervision(Level.L2)
    bench.send(3, packets.radio_authority(5000), mode_areas(*areas))
    bench.acknowledge()
    bench.run_to(300, stride=100)


@pytest.mark.parametrize(
    "script",
    [crowded_line, far_targets, over_the_ceiling_and_a_curve, target_at_a_border, area_passed_within_a_cycle],
)
def test_the_limits_of_the_shortcuts(script):
    with compared():
        script()


def new_slope():
    bench = full_supervision(Level.L2)
    bench.send(24, packets.gradient((0, -20), (30000, packets.END)))
    bench.run_to(4500, 100, stride=500)


def set_unannounced(slot, value, set_=Slot.set):
    """A slot that is valid already takes a new value behind the back of `Store.revision`."""
    if slot.valid:
        slot.value = value
    set_(slot, value)


def recall_the_first(memo, function, *arguments):
    if shortcuts.OFF or function not in memo._last:
        memo._last[function] = function(*arguments)
    return memo._last[function]


@pytest.mark.parametrize(
    ("owner", "name", "faulty", "script"),
    [
        (Slot, "set", set_unannounced, new_slope),
        (shortcuts.Memo, "__call__", recall_the_first, new_slope),
        (plan, "_reach", lambda *_: 0.0, far_targets),
        (monitoring, "rivals_within", lambda *_: 0.0, lambda: among_many_targets(11)),
    ],
    ids=["revision", "memo", "drawing", "pruning"],
)
def test_a_faulty_shortcut_is_caught(owner, name, faulty, script):
    caught = pytest.raises(AssertionError, match="a shortcut shows")
    with patch.object(owner, name, faulty), caught, compared():
        script()
