"""The MRSP against its definition, location by location."""

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from etcs_spec.supervision.speed_steps import SpeedStep
from etcs_spec.track.mrsp import Restriction, ceiling, most_restrictive, restriction
from etcs_spec.units import UNLIMITED

TRAIN_LENGTH = 3
ELEMENTS = st.lists(
    st.tuples(st.integers(0, 12), st.integers(0, 6), st.integers(0, 5), st.booleans()), max_size=12
)


def lowest(stretches, x):
    return min((v for start, end, v in stretches if start <= x < end or start == x), default=UNLIMITED)


@pytest.mark.clauses("3.13.7.2", "3.11.1.1", "3.11.2.1", "3.11.2.3", "3.11.2.4")
@settings(max_examples=300)
@given(ELEMENTS)
def test_each_location_has_the_lowest_speed_that_covers_it(elements):
    steps = most_restrictive(restriction(a, a + n, v, late, TRAIN_LENGTH) for a, n, v, late in elements)
    wanted = [(a, a + n + TRAIN_LENGTH * late, v) for a, n, v, late in elements]
    built = [(a.start, b.start, a.speed) for a, b in pairwise((*steps, SpeedStep(UNLIMITED, 0)))]
    assert steps[0].start == -UNLIMITED
    assert all(a.start <= b.start for a, b in pairwise(steps))
    if all(end > start for start, end, _ in wanted):
        assert all(a.speed != b.speed for a, b in pairwise(steps))
    for x in (half / 2 for half in range(-2, 46)):
        assert lowest(built, x) == lowest(wanted, x)


@pytest.mark.clauses("3.13.7.2")
@pytest.mark.parametrize("order", [1, -1])
def test_a_decrease_is_due_to_a_tsr_where_one_begins_at_that_speed(order):
    both = [Restriction(100, 200, 10), Restriction(100, 150, 10, from_tsr=True), ceiling(30)]
    assert most_restrictive(both[::order])[1:] == (SpeedStep(100, 10, True), SpeedStep(200, 30, False))
