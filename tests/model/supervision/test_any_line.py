"""What must hold on any line, for any train, however it moves."""

from copy import deepcopy

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from msgspec import structs

from etcs_model.interfaces.driver import EnterTrainData
from etcs_spec.supervision.equipment import Feedback
from etcs_spec.train.data import BrakePosition
from etcs_spec.units import UNLIMITED
from support import packets
from support.packets import END
from support.supervision import GAMMA_TRAIN, commands, danger_point, equipment, guidance, on_line, place

FLAGS = ("Q_NVSBTSMPERM", "Q_NVEMRRLS", "Q_NVGUIPERM", "Q_NVSBFBPERM", "Q_NVINHSMICPERM")
TRAINS = st.just(GAMMA_TRAIN) | st.builds(
    EnterTrainData,
    length_m=st.integers(20, 900),
    max_speed_kmh=st.just(200),
    brake_position=st.sampled_from(BrakePosition),
    brake_percentage=st.integers(30, 250),
)
GRADIENTS = st.lists(st.integers(-25, 25) | st.integers(-254, 254), min_size=1, max_size=8)
AUTHORITIES = st.fixed_dictionaries({"V_LOA": st.integers(1, 40)}) | st.builds(
    danger_point, st.integers(0, 900), st.sampled_from((0, 3, 8, 40, 126, 127))
)
MOVES = st.tuples(
    st.floats(0, 500), st.floats(0, 220), st.floats(-2, 2), st.floats(0, 3), st.floats(300, 600)
)


@st.composite
def benches(draw):
    speeds = draw(st.lists(st.integers(0, 40), min_size=1, max_size=8))
    national = {flag: draw(st.integers(0, 1)) for flag in FLAGS} | {"Q_NVLOCACC": draw(st.integers(0, 30))}
    brakes = equipment(
        traction_cut_off_s=draw(st.floats(0, 10)),
        service_brake_interface=draw(st.booleans()),
        service_brake_feedback=Feedback.BRAKE_PIPE,
        normal_service=guidance(draw(st.floats(0, 1))),
    )
    bench = on_line(
        speeds=[(500 * i, 5 * speed) for i, speed in enumerate(speeds)],
        eoa=4000,
        authority=draw(AUTHORITIES),
        national=national,
        brakes=brakes,
        train=draw(TRAINS),
    )
    slopes = [(600 * i, slope) for i, slope in enumerate(draw(GRADIENTS))]
    bench.pass_group(2, packets.gradient(*slopes, (30000, END)), at=10)
    bench.signal(brake_pressure_kpa=500)
    bench.wait(3.1)
    return bench


def drive(bench, distance, speed, acceleration, speed_error, pressure):
    bench.acceleration, bench.speed_error = acceleration, speed_error
    bench.train = structs.replace(bench.train, brake_pressure_kpa=pressure)
    return place(bench, min(bench.position + distance, 3990), speed)


@pytest.mark.clauses("3.13.10.2.5", "3.13.10.4.3", "3.13.10.4.10", "3.13.10.6.1")
@settings(max_examples=40, phases=[Phase.generate])
@given(benches(), st.lists(MOVES, min_size=25, max_size=25))
def test_the_outputs_are_consistent_and_a_copy_goes_on_alike(bench, moves):
    copy = deepcopy(bench)
    for move in moves:
        state = drive(bench, *move)
        assert drive(copy, *move) == state
        assert 0 <= state.permitted_kmh <= state.mrsp_kmh
        assert (state.status == "intervention") == bench.braking
        assert "EB" in commands(bench) or move[1] <= state.mrsp_kmh + 15
        assert state.status in ("normal", "indication") or move[1] > 0
        assert state.monitoring == "CSM" or 0 <= state.target_distance_m < UNLIMITED
        assert state.monitoring != "RSM" or (state.release_kmh or 0) <= state.mrsp_kmh
