"""The exact arcs against a plain numerical integration that shares no code with them."""

from math import sqrt

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.cases import area, emergency_steps, eoa, figures, gradients, steps

TARGET = 3000
STEP = 0.5
"""Every location is a whole metre, so the track is constant over a step."""
SPEEDS = range(0, 161, 10)
TOLERANCE = 0.01

places = st.integers(1200, TARGET + 100)
profiles = st.dictionaries(places, st.integers(-30, 30), max_size=8)
models = st.builds(
    lambda first, later: sorted(({0: first} | later).items()),
    st.floats(0.45, 1.6),
    st.dictionaries(st.integers(1, 170), st.floats(0.45, 1.6), max_size=6),
)


def track_at(front, length, slopes, mass, wet):
    """A_gradient with the front end at a place, and whether the rail under the train is slippery."""
    ends = [*(start for start, _ in slopes[1:]), float("inf")]
    lowest = min(g for (start, g), end in zip(slopes, ends, strict=True) if start < front < end + length)
    if mass is None:
        mass = 15 if lowest > 0 else 2
    return 9.81 * lowest / (1000 + 10 * mass), any(start < front < end + length for start, end in wet)


def integrated(model, track, speed_kmh, adhesion_limit):
    """Go back from the target in small steps, adding 2a·dx to v². Returns where each speed is passed."""
    found, place, square = {}, float(TARGET), (speed_kmh / 3.6) ** 2
    marks = sorted(x for x in {*SPEEDS, *(start for start, _ in model)} if speed_kmh < x <= SPEEDS[-1])
    while marks:
        slope, slippery = track(place - STEP / 2)
        left = STEP
        while marks and left > 0:
            brake = [a for start, a in model if start < marks[0]][-1]
            a = (min(brake, adhesion_limit) if slippery else brake) + slope
            run = min(left, ((marks[0] / 3.6) ** 2 - square) / (2 * a))
            square, left = square + 2 * a * run, left - run
            if 3.6 * sqrt(square) >= marks[0] - 1e-9:
                found[marks.pop(0)] = place - STEP + left
        place -= STEP
    return {speed: found[speed] for speed in SPEEDS if speed in found}


@pytest.mark.clauses(
    "3.13.8.1.2", "3.13.8.1.3", "3.13.4.2.1", "3.13.5.3", "3.13.6.2.1.3", "3.13.6.3.1.3", "3.13.8.3.1"
)
@given(
    emergency=models,
    service=models,
    first_slope=st.integers(-30, 30),
    later_slopes=profiles,
    wet=st.lists(st.tuples(places, places).map(sorted), max_size=3),
    limit=st.floats(0.45, 1.0),
    length=st.integers(20, 800),
    mass=st.none() | st.integers(0, 40),
    target_kmh=st.sampled_from([0, 0, 40, 85]),
)
def test_the_arcs_agree_with_small_steps(
    emergency, service, first_slope, later_slopes, wet, limit, length, mass, target_kmh
):
    slopes = [(0, first_slope), *sorted(later_slopes.items())]
    found = figures(
        train={"L_TRAIN_m": length, "M_rotating_nom_percent": mass},
        gamma={"A_brake_emergency": emergency_steps(*emergency), "A_brake_service": steps(*service)},
        values={"A_NVMAXREDADH2_ms2": limit},
        gradients=gradients(*slopes),
        reduced_adhesion=[area(*each) for each in wet],
        target=eoa(location_m=TARGET) | ({"type": "LOA", "speed_kmh": target_kmh} if target_kmh else {}),
        speeds=SPEEDS,
    )

    def track(front):
        return track_at(front, length, [(-float("inf"), first_slope), *slopes[1:]], mass, wet)

    expected = {"EBD": integrated(emergency, track, target_kmh + 7.5 if target_kmh else 0, limit)}
    if not target_kmh:
        expected["SBD"] = integrated(service, track, 0, float("inf"))
    for name, points in expected.items():
        arcs = dict(found["curves"][name])
        assert len(points) >= 7
        assert {speed: arcs[speed] for speed in points} == pytest.approx(points, abs=TOLERANCE)
