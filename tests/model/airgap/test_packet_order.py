"""The place of a packet in its message decides nothing."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from etcs_spec.vocabulary import Level
from support import packets, track
from support.bench import full_supervision
from support.packets import packet, scaled
from support.texts import fixed, plain

CONTENT = (
    packets.radio_authority(900),
    *packets.plain_track(80),
    packets.linking((300, 3)),
    packets.tsr(100, 100, 40),
    packet(66, NID_TSR=1),
    track.conditions((0, 900, 3)),
    scaled(39, D_TRACTION=110, M_VOLTAGE=3, NID_CTRACTION=8),
    scaled(58, T_CYCLOC=255, D_CYCLOC=60, M_LOC=0),
    packet(140, NID_OPERATIONAL=0x77FFFFFF),
    scaled(138, D_STARTREVERSE=0, L_REVERSEAREA=500),
    scaled(139, D_REVERSE=500, V_REVERSE=3),
    plain("Slow"),
    fixed(),
)


def outputs(content):
    bench = full_supervision(Level.L2)
    return bench.send(3, *content), bench.run_to(150), bench.stop()


@pytest.mark.clauses("8.4.1.3")
@settings(max_examples=12)
@given(st.permutations(CONTENT))
def test_any_order_gives_the_same_outputs(content):
    expected = outputs(CONTENT)
    assert (len(expected[0].dmi.texts), expected[1].supervision.mrsp_kmh) == (2, pytest.approx(40))
    assert outputs(content) == expected
