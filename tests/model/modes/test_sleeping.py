"""A sleeping engine, which goes by the direction in which it is hauled over a group."""

import pytest

from etcs_spec.vocabulary import Level, Mode
from support.bench import Bench
from support.packets import level_order, session

NOMINAL, REVERSE = 1, 0
either_way = pytest.mark.parametrize("way", [1, -1], ids=["forwards", "backwards"])


def hauled_over_a_group(way, *content):
    """In level 2 and in session, just past a group at 0 m that it has crossed in the nominal direction."""
    bench = Bench(position=-10 * way).prepare(Level.L2)
    bench.signal(cab=None, sleeping=True)
    bench.wait(2)
    bench.pass_group(1, session(Q_SLEEPSESSION=1), *content, at=0)
    bench.wait(1)
    assert bench.mode == Mode.SL
    return bench


def levels_around(bench, place, way):
    return [bench.run_to(way * each).level.level for each in (place - 1, place + 1)]


@pytest.mark.clauses("5.10.1.5", "3.6.3.1.3")
@either_way
def test_an_announced_border_lies_in_the_direction_in_which_the_group_was_crossed(way):
    bench = hauled_over_a_group(way, level_order(500, Level.L1, Q_DIR=NOMINAL))
    assert levels_around(bench, 500, way) == [Level.L2, Level.L1]


@pytest.mark.clauses("3.6.3.1.3")
@either_way
@pytest.mark.parametrize(("q_dir", "beyond"), [(NOMINAL, Level.L1), (REVERSE, Level.L2)])
def test_a_radio_message_counts_for_the_direction_in_which_its_lrbg_was_crossed(way, q_dir, beyond):
    bench = hauled_over_a_group(way)
    bench.send(24, level_order(500, Level.L1, Q_DIR=q_dir))
    assert levels_around(bench, 500, way) == [Level.L2, beyond]
