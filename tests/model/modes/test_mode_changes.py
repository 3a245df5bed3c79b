"""Changes of mode by the train's signals, by the driver, and by a trip."""

import pytest
from msgspec import structs

from etcs_model.interfaces.inputs import Cab, ColdMovement
from etcs_spec.driver.dialogue import Choice, Entry
from etcs_spec.vocabulary import Level, Mode
from support.bench import CONFIG, Bench, actions, full_supervision
from support.modes import last_transition, listed
from support.packets import balise_authority, linking, national_values, packet, plain_track, scaled


@pytest.mark.clauses("4.6.2", "4.4.4.1.1")
def test_the_mode_follows_the_power():
    bench = full_supervision()
    assert bench.signal(powered=False).mode == Mode.NP
    assert bench.out.train.emergency_brake
    assert bench.signal(powered=True).mode == Mode.SB
    assert bench.wait().mode == Mode.SB


@pytest.mark.clauses("4.11.1.1")
@pytest.mark.parametrize("seen", ColdMovement)
def test_the_level_outlasts_a_power_cut_only_if_the_train_has_stood(seen):
    bench = full_supervision()
    bench.signal(powered=False)
    bench.signal(powered=True, cold_movement=seen)
    bench.wait()
    bench.step(actions.EnterDriverId("1"))
    assert (bench.wait().dmi.enter == Entry.LEVEL) == (seen != ColdMovement.NOT_MOVED)


@pytest.mark.clauses("4.6.2")
def test_nothing_leaves_isolation():
    bench = full_supervision()
    assert bench.select(Choice.ISOLATE).mode == Mode.IS
    assert bench.signal(powered=False).mode == Mode.IS
    assert bench.signal(powered=True, cab=None).mode == Mode.IS


@pytest.mark.clauses("4.4.6.1.5", "4.4.6.1.7", "4.4.6.1.8")
def test_sleeping_ends_with_a_desk_at_once_and_with_the_signal_at_standstill():
    bench = full_supervision()
    assert bench.signal(sleeping=True).mode == Mode.FS
    assert bench.signal(cab=None).mode == Mode.SB
    assert bench.step().mode == Mode.SL
    bench.run_to(50)
    assert bench.signal(sleeping=False).mode == Mode.SL
    assert bench.stop().mode == Mode.SB
    assert bench.signal(sleeping=True).mode == Mode.SL
    bench.run_to(100)
    assert bench.signal(cab=Cab.A).mode == Mode.SB


@pytest.mark.clauses("4.4.15.1.1.2", "4.4.15.1.1.3")
def test_non_leading_needs_its_signal_and_ends_at_standstill():
    bench = Bench().prepare()
    assert bench.select(Choice.NON_LEADING).mode == Mode.SB
    bench.signal(non_leading=True)
    assert bench.select(Choice.NON_LEADING).mode == Mode.NL
    bench.run_to(50)
    assert bench.signal(non_leading=False).mode == Mode.NL
    assert bench.stop().mode == Mode.SB


@pytest.mark.clauses("3.13.10.2.6", "3.13.10.2.7", "4.4.13.1.3")
@pytest.mark.parametrize(("level", "trips_at", "condition"), [(Level.L1, 512, 12), (Level.L2, 505, 16)])
def test_level_1_trips_by_the_antenna_and_level_2_by_the_front_end(level, trips_at, condition):
    # The antenna is 7 m behind the front end, and the default Q_NVLOCACC is 12 m.
    bench = full_supervision(level, eoa=500, config=structs.replace(CONFIG, antenna_to_cab_a_m=7.0))
    assert bench.run_to(trips_at - 0.1).mode == Mode.FS
    assert bench.run_to(trips_at + 0.1).mode == Mode.TR
    assert last_transition(bench) == f"FS -> TR [{condition}]"
    assert bench.out.train.emergency_brake
    assert bench.out.dmi.trip_reason == "end of authority passed"


@pytest.mark.clauses("3.13.10.2.6")
def test_a_limit_of_authority_trips_too():
    bench = full_supervision(Level.L2, eoa=500, authority={"V_LOA": 8})
    assert bench.run_to(513).mode == Mode.TR


@pytest.mark.clauses("3.13.10.2.7")
def test_an_authority_that_comes_in_the_cycle_of_the_overrun_prevents_the_trip():
    bench = full_supervision(eoa=500)
    bench.pass_group(2, balise_authority(1000), *plain_track(), at=508.9)
    assert bench.run_to(600).mode == Mode.FS


def signal_at_danger(bench):
    bench.pass_group(2, balise_authority(0, signal_kmh=0), at=100)


def missed_group(bench):
    bench.pass_group(2, linking((100, 3), reaction=0), at=100)
    bench.run_to(300)


def group_the_wrong_way(bench):
    bench.pass_group(2, linking((100, 3), reaction=2), at=100)
    bench.pass_group(3, at=200, reverse=True)


def unknown_version(bench):
    bench.pass_group(2, at=100, M_VERSION=0x30)


def emergency_stop(bench):
    bench.send(16, NID_EM=1)


def silence(bench):
    bench.send(24, national_values(M_NVCONTACT=0, T_NVCONTACT=2))
    bench.wait(2.5)


@pytest.mark.clauses("4.6.3", "OPENETCS-ARCHITECTURE:4.2.11.4")
@pytest.mark.parametrize(
    ("level", "cause", "condition"),
    [
        (Level.L1, signal_at_danger, 18),
        (Level.L1, missed_group, 17),
        (Level.L1, group_the_wrong_way, 66),
        (Level.L1, unknown_version, 65),
        (Level.L2, emergency_stop, 20),
        (Level.L2, silence, 41),
    ],
)
def test_what_other_functions_find_trips_the_train(level, cause, condition):
    bench = full_supervision(level)
    cause(bench)
    assert last_transition(bench) == f"FS -> TR [{condition}]"


@pytest.mark.clauses("4.4.9.1.3")
def test_rolling_back_behind_the_track_description_trips():
    bench = full_supervision()
    assert bench.run_to(0.1).mode == Mode.FS
    bench.run_to(-0.1)
    assert last_transition(bench) == "FS -> TR [69]"


@pytest.mark.clauses("4.6.3")
@pytest.mark.parametrize(("q_srstop", "mode"), [(0, Mode.TR), (1, Mode.SR)])
def test_a_balise_stops_staff_responsible(q_srstop, mode):
    assert Bench().start().pass_group(1, packet(137, Q_SRSTOP=q_srstop), at=0).mode == mode


@pytest.mark.clauses("4.6.3")
def test_the_list_for_staff_responsible_outranks_a_stop_and_trips_at_any_other_group():
    bench = Bench().start(Level.L2)
    bench.send(2, packet(63, **listed(1)), Q_SCALE=1, D_SR=32767)
    assert bench.pass_group(1, packet(137, Q_SRSTOP=0), at=0).mode == Mode.SR
    bench.pass_group(2, at=100)
    assert last_transition(bench) == "SR -> TR [36]"


@pytest.mark.clauses("4.6.3")
@pytest.mark.parametrize(("q_aspect", "mode"), [(0, Mode.TR), (1, Mode.SH)])
def test_a_balise_stops_shunting(q_aspect, mode):
    bench = Bench().prepare()
    assert bench.select(Choice.SHUNTING).mode == Mode.SH
    assert bench.pass_group(1, packet(132, Q_ASPECT=q_aspect), at=0).mode == mode


@pytest.mark.clauses("4.6.3")
def test_the_driver_leaves_shunting_at_standstill():
    bench = Bench().prepare()
    bench.select(Choice.SHUNTING)
    bench.run_to(20)
    assert bench.select(Choice.EXIT_SHUNTING).mode == Mode.SH
    bench.stop()
    assert bench.select(Choice.EXIT_SHUNTING).mode == Mode.SB


def shunting(continued=True, passive_shunting=True):
    bench = Bench().prepare()
    bench.select(Choice.SHUNTING)
    if continued:
        bench.select(Choice.CONTINUE_SHUNTING)
    bench.signal(passive_shunting=passive_shunting)
    return bench


@pytest.mark.clauses("4.4.20.1.5", "4.4.20.1.6")
@pytest.mark.parametrize("continued", [True, False])
@pytest.mark.parametrize("signal", [True, False])
def test_passive_shunting_needs_both_the_driver_and_the_signal(continued, signal):
    assert shunting(continued, signal).signal(cab=None).mode == (Mode.PS if continued and signal else Mode.SB)


@pytest.mark.clauses("4.4.20.1.7", "4.4.20.1.8")
def test_the_choice_to_go_on_shunting_holds_once():
    bench = shunting()
    assert [bench.signal(cab=cab).mode for cab in (None, Cab.A, None)] == [Mode.PS, Mode.SH, Mode.SB]


@pytest.mark.clauses("4.4.20.1.9", "OPENETCS-ARCHITECTURE:4.2.11.3")
def test_a_balise_ends_passive_shunting_when_the_desk_opens():
    bench = shunting()
    bench.signal(cab=None)
    bench.pass_group(1, packet(135), at=0)
    assert bench.stop().mode == Mode.PS
    assert bench.signal(cab=Cab.A).mode == Mode.SB


@pytest.mark.clauses("3.18.2.11", "4.4.11.1.3.1")
@pytest.mark.parametrize(("given", "end"), [(None, 290), (500, 490)])
def test_another_national_sr_distance_counts_from_the_entry_unless_the_driver_has_given_one(given, end):
    bench = Bench().start()
    if given:
        bench.select(Choice.SR_LIMITS)
        bench.step(actions.EnterSrLimits(speed_kmh=40, distance_m=given))
    bench.pass_group(1, national_values(D_NVSTFF=300), at=100)
    assert bench.run_to(end - 0.1).mode == Mode.SR
    bench.run_to(end + 0.1)
    assert last_transition(bench) == "SR -> TR [42]"


@pytest.mark.clauses("4.6.3")
def test_the_start_of_an_unprotected_crossing_counts_as_an_eoa():
    crossing = scaled(88, NID_LX=1, D_LX=500, L_LX=20, Q_LXSTATUS=1, V_LX=2, Q_STOPLX=1, L_STOPLX=50)
    bench = full_supervision(Level.L2, crossing)
    assert bench.run_to(511).mode == Mode.FS
    bench.run_to(513)
    assert last_transition(bench) == "FS -> TR [16]"
