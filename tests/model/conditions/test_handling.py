"""The table of how each track condition is handled, against the lists of 3.12.1."""

import pytest

from etcs_spec.track.conditions import Condition, Setting
from etcs_spec.track.passing import Ends, Phase, indication, lead_time, order, remaining
from etcs_spec.track.profile import Segment

ESTIMATED = {"tunnel_stopping_area", "sound_horn"}
POWERLESS = {"lower_pantograph", "main_power_switch_off"}
INTERNAL = ESTIMATED | {"non_stopping_area", "radio_hole"}


@pytest.mark.clauses("3.12.1.2.1")
@pytest.mark.parametrize("condition", Condition)
def test_each_condition_has_its_ends_of_the_train_and_its_addressees(condition):
    ends = Ends(front=0, min_front=-10, max_front=10, rear=-210)
    expected = (100, 200) if condition in ESTIMATED else (90, 210 if condition in POWERLESS else 410)
    assert remaining(Segment(100, 200, Setting(condition)), ends) == expected
    shown = [indication(condition, phase) for phase in Phase]
    assert any(shown) == (condition not in ("platform", "allowed_current"))
    assert (order(condition, Phase.INSIDE) is None) == (condition in INTERNAL)
    assert (lead_time(condition, 10) == 10) == (condition not in INTERNAL)
