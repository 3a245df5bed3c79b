"""The same line gives the same journey in any unit, from either cab, and numbered either way."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec import structs

from etcs_model.interfaces.inputs import Cab, Odometer
from etcs_spec.vocabulary import Level, Mode
from support import packets, track
from support.balises import with_link
from support.bench import CONFIG, Bench, telegram
from support.packets import END

tens = st.integers
LINES = st.fixed_dictionaries(
    {
        "eoa": tens(90, 120),
        "overlap": tens(0, 20),
        "step": tens(1, 100),
        "kmh": st.sampled_from([40, 80, 160]),
        "slope": st.integers(-20, 20),
        "tsr": tens(5, 80),
        "on_sight": tens(60, 200),
        "link": tens(20, 60),
        "error": st.integers(-8, 8),
        "speed": st.sampled_from([25, 70]),
    }
)
# Q_SCALE, the way that the train faces, and whether the balises are numbered that way.
VARIANTS = [(0, 1, False), (2, -1, True), (1, -1, False)]


def content(line, level, q_scale, nominal):
    """All distances of a line are in tens of metres."""
    n = (100, 10, 1)[q_scale]
    q = {"Q_SCALE": q_scale, "Q_DIR": int(nominal)}
    authority = packets.balise_authority if level == Level.L1 else packets.radio_authority
    linking = packets.linking((line["link"] * n, 2), accuracy=10, **q)
    return (
        authority(line["eoa"] * n, **track.overlap(line["overlap"] * n, 20), **q),
        packets.static_speed((0, 120), (line["step"] * n, line["kmh"]), (300 * n, END), **q),
        packets.gradient((0, 0), (line["step"] * n, line["slope"]), (300 * n, END), **q),
        packets.tsr(line["tsr"] * n, 10 * n, 30, **q),
        track.mode_profile(track.mode_area(line["on_sight"] * n, 10 * n, window=5 * n), **q),
        with_link(linking, 0, Q_LINKORIENTATION=int(nominal)),
        packets.tsr(0, 300 * n, 5, NID_TSR=2, **q | {"Q_DIR": int(not nominal)}),
    )


class Skewed(Bench):
    """Its odometer may be three times as far out towards the side that the sign of `doubt` gives."""

    def odometer(self):
        error = abs(self.doubt) * self.travelled
        below, above = (error, 3 * error) if self.doubt > 0 else (3 * error, error)
        return Odometer(self.position, self.position - below, self.position + above)


def journey(line, level, q_scale=1, way=1, nominal=True):
    """What the driver and the train see every 40 m. The odometer counts towards cab A."""
    to_cab_a, to_cab_b = (4.0, 16.0)[::way]
    config = structs.replace(CONFIG, antenna_to_cab_a_m=to_cab_a, antenna_to_cab_b_m=to_cab_b)
    bench = Skewed(config, position=-10.0 * way, doubt=0.01 * way)
    bench.train = structs.replace(bench.train, cab=Cab.A if way > 0 else Cab.B)
    bench.start(level)

    def cross(number, at, *carried):
        for n_pig in (0, 1) if nominal else (1, 0):
            bench.run_to(way * (at + (3 if nominal else -3) * n_pig), line["speed"])
            bits = telegram(number, *(() if n_pig else carried), n_pig=n_pig, balises=2)
            bench.step(balises=(bits,), move=0.0)

    route = content(line, level, q_scale, nominal)
    cross(1, 0, *(route if level == Level.L1 else ()))
    bench.run_to(way * 10, line["speed"])
    if level == Level.L2:
        bench.send(3, *route, NID_LRBG=bench.out.position.lrbg)
    assert bench.mode == Mode.FS
    seen, second = [], 10 * line["link"] + line["error"]
    for place in range(40, 1300, 40):
        if place - 40 <= second + 3 < place:
            cross(2, second)
        out = bench.run_to(way * place, line["speed"])
        state = out.supervision
        figures = (state.mrsp_kmh, state.permitted_kmh, state.target_distance_m) if state else ()
        seen += [out.mode, out.train, out.position.lrbg, out.dmi.acknowledge, state and state.status]
        seen += [each if each is None else pytest.approx(each, abs=1e-3) for each in figures]
    return seen


@pytest.mark.clauses("7.5.1.129", "3.6.1.5", "3.6.3.1.3")
@pytest.mark.parametrize("level", [Level.L1, Level.L2])
@settings(max_examples=11)
@given(LINES)
def test_unit_cab_and_numbering_change_nothing(level, line):
    line["error"] = 0 if (10 * line["link"] + line["error"] + 3) % 40 < 7 else line["error"]
    line["link"] += line["link"] % 4 == 0
    plain = [getattr(each, "expected", each) for each in journey(line, level)]
    assert Mode.TR in plain
    for variant in VARIANTS:
        assert plain == journey(line, level, *variant)
