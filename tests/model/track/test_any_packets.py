"""Whatever valid packets describe the track, the EVC keeps to its invariants."""

import copy
from functools import cache

from hypothesis import given, settings
from hypothesis import strategies as st

from etcs_model.codec import strategies
from etcs_spec.language.record import Record
from etcs_spec.vocabulary import Level, Mode
from support.bench import full_supervision
from support.packets import gradient, static_speed

TRAIN_KMH = 200


def forward(*numbers):
    drawn = st.one_of(*(strategies.packets(number) for number in numbers))
    return drawn.map(lambda packet: Record({**packet.values, "Q_DIR": 2}, packet.iterations))


@cache
def on_endless_track():
    return full_supervision(Level.L2, track=(static_speed((0, 160)), gradient((0, 0))))


@settings(max_examples=60)
@given(forward(15), forward(80), st.lists(forward(3, 21, 27, 51, 65, 66, 68, 70, 71, 88), max_size=3))
def test_the_mrsp_stays_within_the_trains_speed_and_the_svl_never_precedes_the_eoa(ma, modes, packets):
    bench = copy.deepcopy(on_endless_track())
    bench.speed = 20.0
    for nid_message, *content in [(3, ma, modes), *((24, packet) for packet in packets), (3, ma)]:
        bench.send(nid_message, *content)
        state = bench.step(move=300).supervision
        if bench.mode in (Mode.FS, Mode.LS, Mode.OS):
            assert state.permitted_kmh <= state.mrsp_kmh <= TRAIN_KMH + 1e-9
            assert state.svl_m is None or state.eoa_m <= state.svl_m
