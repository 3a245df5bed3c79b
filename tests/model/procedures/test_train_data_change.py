"""Train data and running number from the train interface. The driver validates length, speed and brakes."""

import pytest

from etcs_model.interfaces.driver import EnterRunningNumber
from etcs_model.interfaces.inputs import OutsideTrainData
from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.config import Config
from etcs_spec.driver.dialogue import Acknowledgement, Choice, Entry, Notice
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.train.data import TractionSystem
from etcs_spec.vocabulary import Level, Mode
from support import packets
from support.bench import TRAIN, Bench, full_supervision
from support.missions import at_level_entered, forget, offers, steps
from support.radio import in_session
from support.states import in_mode
from support.track import train

pytestmark = pytest.mark.clauses("5.17.2.2")


def change(bench, **values):
    return forget(bench).signal(train_data=OutsideTrainData(**values))


def path(bench):
    return steps(bench, "train data change")


def sent(bench, variable):
    return [message.packets[1][variable] for message in bench.messages(129)]


def stop_and_acknowledge(bench):
    dmi = bench.out.dmi
    assert (bench.out.train.service_brake, dmi.brake_causes, dmi.acknowledge) == (
        True,
        (BrakeCause.TRAIN_DATA_CHANGED,),
        None,
    )
    assert bench.stop().dmi.acknowledge == Acknowledgement.BRAKE_RELEASE
    assert (bench.wait().train.service_brake, bench.messages(129)) == (True, [])
    bench.acknowledge()
    assert not bench.braking


@pytest.mark.clauses(
    "3.18.3.2.2", "5.17.1.1", "3.18.3.6", "OPENETCS-ARCHITECTURE:4.2.4", "OPENETCS-ARCHITECTURE:4.2.11.3"
)
def test_harmless_data_changes_on_the_move():
    bench = full_supervision(Level.L2)
    bench.run_to(50)
    out = change(bench, airtight=True)
    assert (path(bench), sent(bench, "M_AIRTIGHT")) == ("D0 D1 A1 A7 S0", [1])
    assert (out.dmi.notices, bench.braking) == ((Notice.TRAIN_DATA_CHANGED,), False)


def test_a_speed_that_needs_no_validation_is_supervised_at_once():
    bench = full_supervision(config=Config(driver_validates=()))
    assert change(bench, max_speed_kmh=120).supervision.mrsp_kmh == pytest.approx(120)


@pytest.mark.parametrize(
    "values",
    [
        {"nc_cdtrain": 5},
        {"m_axleloadcat": 3},
        {"m_loadinggauge": 2},
        {"traction_systems": (TractionSystem(1, 2),)},
    ],
)
def test_a_change_that_bears_on_the_route_stops_the_train_first(values):
    bench = full_supervision(Level.L2)
    bench.run_to(50)
    assert change(bench, **values).supervision.eoa_m > 4000
    stop_and_acknowledge(bench)
    assert path(bench) == "D0 D1 D3 D7 S2 S3 A5 A7 S0"
    assert len(bench.messages(129)) == 1
    assert bench.out.supervision.eoa_m == pytest.approx(bench.out.position.front_m)


@pytest.mark.parametrize(
    ("mode", "expected"),
    [
        *((mode, "D7") for mode in (Mode.FS, Mode.LS, Mode.OS)),
        (Mode.PT, ""),
        *((mode, "D5") for mode in (Mode.UN, Mode.SN, Mode.SR, Mode.TR)),
    ],
)
def test_a_standing_train_is_not_braked(mode, expected):
    bench = in_mode(mode)
    change(bench, nc_cdtrain=5)
    assert path(bench).split() == f"D0 D1 D3 {expected} A1 A7 S0".split()


@pytest.mark.parametrize("route", [True, False])
def test_a_route_that_waits_for_the_border_counts(route):
    bench = in_session()
    bench.pass_group(2, packets.level_order(1000, Level.L2), at=20)
    bench.send(3, packets.radio_authority(3000), *packets.plain_track() if route else ())
    change(bench, nc_cdtrain=5)
    assert (path(bench), bench.braking) == ("D0 D1 D3 D5 " + ("D7 S2" if route else "A1 A7 S0"), route)


def test_data_for_the_driver_stops_the_train_and_waits_for_him():
    bench = full_supervision(Level.L2)
    bench.run_to(50)
    change(bench, length_m=400)
    stop_and_acknowledge(bench)
    dmi = bench.wait().dmi
    assert (dmi.enter, dmi.train_data, sent(bench, "L_TRAIN")) == (Entry.TRAIN_DATA, train(length_m=400), [])
    assert Choice.CANCEL_ENTRY not in dmi.offered
    assert bench.step(train(length_m=410)).dmi.enter is None
    assert (path(bench), sent(bench, "L_TRAIN")) == ("D0 D2 D9 S4 S5 A6 S6 A7 S0", [410])


def test_the_train_cannot_leave_before_the_validation():
    bench = full_supervision()
    change(bench, length_m=400)
    assert path(bench) == "D0 D2 D9 S6"
    assert bench.run_to(11).train.service_brake


def test_start_waits_for_the_validation():
    bench = Bench().prepare()
    assert change(bench, length_m=400).dmi.enter == Entry.TRAIN_DATA
    assert not offers(bench)
    bench.step(bench.out.dmi.train_data)
    assert bench.begin().mode == Mode.SR


@pytest.mark.parametrize(
    ("choice", "end", "entry"), [(Choice.OVERRIDE, "S6", Entry.TRAIN_DATA), (Choice.SHUNTING, "S0", None)]
)
def test_the_validation_waits_for_the_end_of_a_trip(choice, end, entry):
    bench = in_mode(Mode.TR)
    assert change(bench, length_m=400).dmi.enter is None
    assert bench.acknowledge().dmi.enter is None
    assert bench.select(choice).dmi.enter == entry
    assert path(bench) == f"D0 D2 S1 D4 {end}"


@pytest.mark.parametrize(("values", "step"), [({"nc_cdtrain": 5}, "S2"), ({"length_m": 400}, "S4")])
@pytest.mark.parametrize("stops", [False, True])
def test_closing_the_desk_ends_the_procedure(values, step, stops):
    bench = full_supervision()
    bench.run_to(50)
    change(bench, **values)
    if stops:
        bench.stop()
    bench.signal(cab=None)
    assert path(bench).endswith({"S2": "S3", "S4": "S5"}[step] + " S0" if stops else f"{step} S0")


def test_shunting_ends_the_validation():
    bench = full_supervision()
    change(bench, length_m=400)
    assert bench.select(Choice.SHUNTING).dmi.enter is None
    assert path(bench).endswith("S6 S0")


def test_a_second_change_follows_the_first():
    bench = full_supervision(Level.L2)
    bench.run_to(50)
    change(bench, nc_cdtrain=5)
    change(bench, nc_cdtrain=5, length_m=400)
    stop_and_acknowledge(bench)
    assert path(bench) == "S3 A5 A7 S0 D0 D2 D9 S6"


@pytest.mark.parametrize(
    "values", [{"nc_cdtrain": 99}, {"axles": -1}, {"length_m": float("nan")}, {"brake_percentage": 900}]
)
def test_an_unusable_value_is_put_to_the_driver_and_never_stored(values):
    bench = full_supervision(Level.L2, config=Config(driver_validates=()))
    assert change(bench, **values).dmi.train_data == TRAIN
    assert bench.step(TRAIN).dmi.enter is None
    assert (sent(bench, "L_TRAIN"), sent(bench, "NC_CDTRAIN"), sent(bench, "N_AXLE")) == ([200], [0], [4])


@pytest.mark.clauses("5.17.1.3")
@pytest.mark.parametrize("mode", [Mode.RV, Mode.NL, Mode.SH])
def test_other_modes_take_no_notice(mode):
    bench = in_mode(mode)
    change(bench, length_m=400, nc_cdtrain=5)
    assert (path(bench), bench.braking, bench.out.dmi.enter) == ("", False, None)


def test_a_value_that_is_stored_already_changes_nothing():
    bench = full_supervision()
    change(bench, length_m=TRAIN.length_m)
    assert path(bench) == ""


@pytest.mark.clauses("3.18.3.2.1")
def test_the_driver_cannot_overrule_what_is_not_his_to_validate():
    bench = Bench()
    change(bench, nc_cdtrain=5, length_m=400)
    bench.prepare(Level.L2)
    assert (sent(bench, "NC_CDTRAIN"), sent(bench, "L_TRAIN"), path(bench)) == ([5], [200], "")


@pytest.mark.clauses("3.18.4.5.1")
def test_the_start_of_mission_does_not_ask_for_a_running_number_that_the_train_gives():
    bench = Bench()
    bench.signal(running_number="77")
    at_level_entered(Level.L1, bench).enter_train_data(TRAIN)
    assert (bench.out.dmi.enter, offers(bench)) == (None, True)


@pytest.mark.clauses("3.18.4.5.3")
def test_the_last_source_to_change_the_running_number_holds():
    bench = forget(full_supervision(Level.L2))
    bench.run_to(50)
    bench.signal(running_number="77")
    bench.step(EnterRunningNumber("88"))
    bench.signal(running_number="8x")
    bench.wait()
    numbers = [p["NID_OPERATIONAL"] for m in bench.sent for p in m.packets if p["NID_PACKET"] == 5]
    assert numbers == [0x77FFFFFF, 0x88FFFFFF]
    assert len(bench.noted(EventKind.REJECTED)) == 1
