"""Linking that comes from a group marked as unlinked."""

import pytest

from etcs_spec.vocabulary import Mode
from support import track
from support.bench import full_supervision
from support.packets import linking, tsr


@pytest.mark.clauses("3.16.2.3.1")
@pytest.mark.parametrize(("found", "mode"), [(True, Mode.FS), (False, Mode.TR)])
def test_it_counts_from_that_group_and_is_supervised(found, mode):
    bench = full_supervision()
    bench.pass_group(2, linking((200, 3)), at=100, linked=False)
    if found:
        bench.pass_group(3, at=300)
    assert bench.run_to(305).mode == Mode.FS
    assert bench.run_to(350).mode == mode


def crossing_ahead(bench):
    return track.stop_ahead(bench)[0] - bench.wait().position.front_m


@pytest.mark.clauses("3.6.4.3")
@pytest.mark.parametrize("error", [-8, 8])
def test_the_areas_of_that_group_are_relocated_by_its_linking(error):
    """The odometer is off at group 3, whose second balise the train has reached. The TSR starts at 800 m."""
    bench = full_supervision()
    content = linking((200, 3), (4000, 4)), tsr(700, 100, 60), track.crossing(2000)
    bench.pass_group(2, *content, at=100, linked=False)
    bench.pass_group(3, at=300 + error)
    bench.stop()
    assert crossing_ahead(bench) == pytest.approx(2000 - 200 - 3)
    speeds = [bench.run_to(place + error).supervision.mrsp_kmh for place in (798.5, 799.5)]
    assert speeds == pytest.approx([160, 60])


@pytest.mark.clauses("3.6.4.3")
def test_the_areas_of_a_later_unlinked_group_keep_their_measured_distance():
    bench = full_supervision()
    bench.pass_group(2, linking((200, 3), (4000, 4)), at=100, linked=False)
    bench.pass_group(9, track.crossing(1900), at=200, linked=False)
    bench.pass_group(3, at=308)
    bench.stop()
    assert crossing_ahead(bench) == pytest.approx(2100 - 311)
