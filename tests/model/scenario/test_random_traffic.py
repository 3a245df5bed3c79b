"""Random lines, traffic, drivers and faults. `SCENARIOS=200 pytest` tries that many of each kind."""

import os

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from etcs_model.scenario import installed_monitors, load, run
from etcs_model.soak import random_scenario

FEW = settings(
    max_examples=int(os.environ.get("SCENARIOS", "2")), suppress_health_check=list(HealthCheck), deadline=None
)
CHANCES, BLOCKS = st.randoms(use_true_random=False), st.integers(2, 3)


@pytest.mark.parametrize("level", [1, 2, 3])
@FEW
@given(chance=CHANCES, blocks=BLOCKS)
def test_without_faults_obedient_drivers_arrive_with_no_intervention(level, chance, blocks):
    keys = random_scenario(chance, level=level, faults=False, blocks=blocks)
    summary = run(load(keys), monitors=installed_monitors)
    assert summary.violations == []
    for train in (summary, *summary.other_trains):
        assert (train.train, train.arrived, train.brakes) == (train.train, True, [])


@pytest.mark.parametrize("level", [1, 2, 3])
@FEW
@given(chance=CHANCES, blocks=BLOCKS)
def test_whatever_fails_no_monitor_fires_and_no_train_meets_another(level, chance, blocks):
    keys = random_scenario(chance, level=level, faults=True, blocks=blocks)
    summary = run(load(keys), monitors=installed_monitors)
    assert summary.violations == []
    assert max(train.end_m for train in (summary, *summary.other_trains)) > 0
