"""Handover between two RBCs, in closed loop with real EVCs."""

import pytest

from support.railway import Railway

SIGNALS = [{"at_m": at} for at in (200, 1500, 2500)]
HANDOVER = {"areas": [{"from_m": 2500, "level": 2, "rbc": 7}]}


@pytest.mark.clauses(*(f"3.15.1.{each}" for each in ("2.1", "2.2", "2.6", "2.7", "2.8", "4.1", "4.2", "4.3")))
@pytest.mark.parametrize("radios", [1, 2])
def test_a_train_is_handed_over_without_slowing(radios):
    railway = Railway(length_m=12_000, level=2, authority_m=4000, **HANDOVER)
    train = railway.add(mobile_terminals=radios)
    railway.until(lambda: train.front > 6000)
    assert [(each.rbc, each.eoa_m) for each in railway.world.snapshot().authorities] == [(7, train.eoa)]
    assert (train.eoa > 10_000, train.speed > 44, train.numbers(train.heard).count(39), train.braked) == (
        True,
        True,
        1,
        [],
    )


@pytest.mark.clauses("3.15.1.2.9", "3.15.1.4.4")
def test_a_handover_is_cancelled_with_the_route_across_the_border():
    railway = Railway(length_m=4000, level=2, signals=SIGNALS, **HANDOVER)
    train = railway.add(mobile_terminals=2)
    railway.until(lambda: train.numbers(train.said).count(159) == 2)
    railway.do("cancel_route", signal="S3")
    railway.until_stopped(train, 2400)
    assert (train.eoa, train.numbers(train.heard).count(39)) == (2500, 1)
    assert [each.rbc for each in railway.world.snapshot().authorities] == [1]
