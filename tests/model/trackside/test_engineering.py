"""From a line description to balise groups, and the refusal of one that cannot be built."""

import msgspec
import pytest
from hypothesis import given
from hypothesis import strategies as st

from etcs_model.codec import Kind, decode
from etcs_model.errors import InputError
from etcs_model.trackside.commands import Command
from etcs_model.trackside.engineering import coarsened
from support.railway import world_of

LOOP = {"name": "loop", "from_m": 1000, "to_m": 2000}
STRETCH = {"from_m": 500, "to_m": 900}


def met(world):
    world.add_train("A")
    world.step(0)
    return world.move("A", world.line.length_m)


@pytest.mark.parametrize(
    ("keys", "place", "cause"),
    [
        ({"level": "NTC"}, "nid_ntc", "needed"),
        ({"signals": [{"at_m": 9000}]}, "signals[0].at_m", "not on the track"),
        ({"signals": [{"at_m": 500}, {"at_m": 500}]}, "signals[1].at_m", "earlier"),
        ({"signals": [{"at_m": 500}, {"at_m": 560}]}, "signals[0]", "longer than the overlap"),
        ({"tracks": [LOOP], "signals": [{"at_m": 1500, "track": "Lop"}]}, "signals[0].track", "'loop'?"),
        ({"tracks": [LOOP], "signals": [{"at_m": 2500}]}, "tracks", "a signal must stand before"),
        ({"tracks": [LOOP], "areas": [{"from_m": 1500, "level": 2}]}, "areas[0].from_m", "beside"),
        (
            {"signals": [{"at_m": 500}, {"at_m": 900, "infill_at_m": [400]}]},
            "signals[1].infill_at_m",
            "between",
        ),
        ({"level": 2, "signals": [{"at_m": 900, "riu": 1}]}, "signals[0]", "level 1 only"),
        ({"tsrs": [{"from_m": 900, "to_m": 500, "speed_kmh": 5}]}, "tsrs[0].to_m", "greater"),
        ({"system_version": "1.1", "mode_areas": [STRETCH | {"mode": "LS"}]}, "mode_areas[0].mode", "2.0"),
        ({"national_values": {"V_NVSHUNTT": 5}}, "national_values.V_NVSHUNTT", "'V_NVSHUNT'?"),
        ({"national_values": {"V_NVSHUNT": 33}}, "national_values.V_NVSHUNT", "multiple of 5"),
        ({"balise_groups": [{"at_m": 500}, {"at_m": 502}]}, "balise_groups[0]", "among each other"),
        ({"balise_groups": [{"at_m": 500, "hex": ["0G"]}]}, "balise_groups[0].hex", "hexadecimal"),
        ({"authority_packets": [{"NID_PACKET": 66}]}, "authority_packets[0].NID_TSR", "missing"),
        ({"authority_packets": [{"NID_PACKET": 66, "NID_TRS": 1}]}, "authority_packets[0]", "'NID_TSR'?"),
    ],
)
def test_a_line_that_cannot_be_built_is_refused(keys, place, cause):
    with pytest.raises(InputError) as refusal:
        world_of(length_m=4000, **keys)
    assert refusal.value.place == place
    assert cause in refusal.value.cause


@pytest.mark.parametrize(
    ("command", "place"),
    [
        ({"do": "cancel_route", "signal": "s1"}, "signal"),
        ({"do": "set_route", "signal": "S1", "via": "loop"}, "via"),
        ({"do": "set_leu", "signal": "S1", "state": "faulty"}, "signal"),
        ({"do": "impose_tsr", "name": "T", "from_m": 0, "to_m": 5000, "speed_kmh": 5}, "to_m"),
        ({"do": "send_message", "train": "A"}, "hex"),
    ],
)
def test_a_command_that_does_not_fit_the_line_is_refused(command, place):
    with pytest.raises(InputError) as refusal:
        world_of(length_m=4000, level=2).check(msgspec.convert(command, Command))
    assert refusal.value.place == place


def test_raw_packets_and_hex_are_sent_as_written():
    groups = [
        {"at_m": 500, "nid_bg": 77, "packets": [{"NID_PACKET": 66, "NID_TSR": 9}]},
        {"at_m": 700, "hex": ["0x a0 02"]},
    ]
    balises = met(world_of(length_m=1000, balise_groups=groups))
    telegram = next(decode(Kind.BALISE, each.hex) for each in balises if each.group == "B500")
    assert (telegram.header["NID_BG"], telegram.packets[0]["NID_TSR"]) == (77, 9)
    assert [each.hex for each in balises if each.group == "B700"] == ["A002"]


@pytest.mark.parametrize("version", ["1.1", "2.0"])
def test_a_crowded_line_fits_into_long_telegrams(version):
    world = world_of(
        length_m=9000,
        system_version=version,
        balise_spacing_m=100,
        speeds=[{"from_m": 100 * n, "speed_kmh": 80 + 5 * (n % 7)} for n in range(80)],
        gradients=[{"from_m": 70 * n, "permille": n % 9 - 4} for n in range(120)],
        texts=[STRETCH | {"text": "x" * 80}] * 3,
        tsrs=[STRETCH | {"speed_kmh": 40}] * 8,
        national_values={"M_NVKVINT": 0.8, "M_NVEBCL": 99.9, "D_NVROLL": float("inf"), "Q_NVEMRRLS": True},
    )
    balises = met(world)
    numbers = [packet["NID_PACKET"] for each in balises for packet in decode(Kind.BALISE, each.hex).packets]
    assert max(len(each.hex) for each in balises) <= 208, "830 bits"
    assert (numbers.count(72), numbers.count(65), numbers.count(254)) == (3, 8, 0)


@given(st.lists(st.integers(-30, 30), min_size=1, max_size=60))
def test_a_profile_that_is_made_coarser_is_nowhere_higher(values):
    steps = [(100 * index, value) for index, value in enumerate(values)]
    coarse = coarsened(list(steps), 100 * len(values))
    assert len(coarse) <= 22
    assert all([v for start, v in coarse if start <= at][-1] <= value for at, value in steps)
