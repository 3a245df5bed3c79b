"""Journeys on which the tables of chapter 4, as printed, would leave a train in a mode that 4.4 forbids."""

import pytest

from etcs_model.interfaces.outputs import EventKind
from etcs_spec.driver.dialogue import Choice
from etcs_spec.vocabulary import Level, Mode
from support import packets
from support.bench import Bench, full_supervision
from support.missions import CONTACT, at_level_entered
from support.modes import last_transition, mode_areas

# The second balise of a group is 3 m on, so this MA ends behind the train and needs no track description.
ENDS_BEHIND = packets.balise_authority(1)


def tripped_in_stand_by(bench):
    """Stop a standing train by radio, and let the RBC recognise the end of the trip and revoke the stop."""
    bench.pass_group(1, at=0)
    bench.stop()
    bench.send(16, NID_EM=1)
    bench.wait()
    while bench.out.dmi.acknowledge is not None:
        bench.acknowledge()
        bench.wait()
    bench.send(6)
    bench.send(18, NID_EM=1)
    assert bench.mode == Mode.PT
    return bench


@pytest.mark.clauses("4.8.4")
@pytest.mark.parametrize(("train_data", "expected"), [(True, Mode.FS), (False, Mode.PT)])
def test_post_trip_takes_an_authority_only_with_train_data(train_data, expected):
    if train_data:
        bench = Bench(position=0.0).prepare(Level.L2)
    else:
        bench = at_level_entered(Level.L2, Bench(position=0.0))
        bench.wait()
        bench.step(CONTACT)
        bench.wait(1)
    tripped_in_stand_by(bench).send(3, packets.radio_authority(1000), *packets.plain_track())
    assert bench.wait().mode == expected
    assert ("movement_authority [4]" in bench.noted(EventKind.REJECTED)) != train_data


@pytest.mark.clauses("4.6.3")
@pytest.mark.parametrize("level", [Level.L0, Level.NTC])
@pytest.mark.parametrize("areas", [(), (mode_areas((Mode.OS, 0, 100, 0)),)])
def test_an_authority_without_track_description_trips_at_the_border(level, areas):
    bench = Bench().start(level)
    bench.pass_group(1, packets.level_order(None, Level.L1), ENDS_BEHIND, *areas, at=0)
    assert bench.level == Level.L1
    assert last_transition(bench).endswith("-> TR [39]")


@pytest.mark.clauses("4.6.3")
@pytest.mark.parametrize("mode", [Mode.OS, Mode.LS])
def test_an_area_without_track_description_does_not_start_its_mode(mode):
    bench = Bench().start()
    bench.pass_group(1, ENDS_BEHIND, mode_areas((mode, 0, 100, 0)), at=0)
    assert "movement_authority" in bench.noted(EventKind.ACCEPTED)
    assert bench.mode == Mode.SR


@pytest.mark.clauses("4.6.2", "3.14.3.1")
def test_post_trip_that_rolls_into_level_0_stays_protected():
    bench = full_supervision(Level.L1, packets.level_order(131, Level.L0), eoa=100)
    bench.run_to(130)
    bench.stop()
    while bench.mode == Mode.TR:
        bench.acknowledge()
    bench.run_to(131.5, kmh=2)
    assert (bench.mode, bench.level, bench.braking) == (Mode.PT, Level.L0, False)
    bench.run_to(133, kmh=2)
    assert bench.braking
    bench.stop()
    bench.select(Choice.OVERRIDE)
    assert bench.mode == Mode.PT
    bench.select(Choice.SHUNTING)
    assert bench.mode == Mode.SH
