"""RBCs, in closed loop with real EVCs."""

import copy

import pytest

from etcs_model.interfaces.driver import Select
from etcs_spec.driver.dialogue import Choice, Notice
from etcs_spec.trackside.authority import holds_authority, is_given_authority
from etcs_spec.trackside.exchange import CharacteristicsRequest, TrainCharacteristics
from etcs_spec.vocabulary import Mode
from support.railway import Railway

REPORT = "EURO-INTERLOCKING:"
SIGNALS = [{"at_m": at} for at in (200, 1500, 2500)]
VERSIONS = pytest.mark.parametrize("version", ["1.0", "2.0"])


def under_way(front=300, **keys):
    railway = Railway(**{"length_m": 4000, "level": 2, "signals": SIGNALS, **keys})
    train = railway.add()
    railway.until(lambda: train.front > front)
    return railway, train


@pytest.mark.clauses(
    *(
        "2.5.1.5.1",
        "3.7.2.1",
        "3.7.2.2",
        "3.6.2.2.2.2",
        "3.18.3.4.1",
        "3.16.3.2.1",
        "3.16.3.2.2",
        "3.16.3.3.1",
    )
)
@VERSIONS
def test_a_mission_starts_in_sr_and_gets_an_authority_at_the_first_group(version):
    railway = Railway(length_m=4000, level=2, signals=SIGNALS, system_version=version)
    train = railway.add()
    while train.mode != "FS":
        railway.run(0.5)
        assert all(message.header["T_TRAIN"] <= railway.time_ms // 10 for message in train.heard)
    assert [number for number in train.numbers(train.heard) if number != 24] == [32, 41, 8, 2, 3]
    assert {message.header["NID_LRBG"] for message in train.heard[:4]} == {2**24 - 1}
    assert (train.eoa, train.states) == (4000, ["2 SR", "2 FS"])


@pytest.mark.parametrize("lost", [32, 159, 41, 8, 2, 3, 146])
def test_the_mission_starts_though_a_message_is_lost(lost):
    railway = Railway(length_m=4000, level=2)
    train = railway.add()
    train.lose.add(lost)
    railway.until(lambda: train.mode == "FS", seconds=90)
    assert (train.lose, train.eoa) == (set(), 4000)


@pytest.mark.clauses("3.16.3.4.7")
def test_empty_messages_keep_the_contact_and_a_session_outlives_an_outage():
    railway, train = under_way(national_values={"T_NVCONTACT": 12, "M_NVCONTACT": "service_brake"})
    railway.run(30)
    assert train.braked == []
    railway.world.set_coverage("A", False)
    railway.until(lambda: train.speed == 0)
    railway.world.set_coverage("A", True)
    railway.until_stopped(train, 3900)
    assert train.braked
    assert train.numbers(train.said).count(155) == 1


@pytest.mark.clauses(REPORT + "5.2.4.2", "2.5.1.5.1")
def test_in_level_2_a_follower_is_held_a_block_behind():
    railway, first = under_way(2000, speed_kmh=60)
    first.held = True
    second = railway.add("B")
    railway.until_stopped(second, 1400)
    railway.run(20)
    assert (first.front - 100 > 1600, second.eoa, second.braked) == (True, 1500, [])
    first.held = False
    railway.until(lambda: second.eoa == 2500)
    assert first.front - 100 > 2600


def test_a_train_behind_a_silent_one_gets_no_authority():
    railway = Railway(length_m=4000, level=3, signals=SIGNALS)
    railway.world.add_train("wagons", 1200)
    train = railway.add()
    railway.until_stopped(train, 100)
    railway.run(30)
    assert train.front < 1000
    assert train.eoa is None or train.eoa <= 300


@pytest.mark.clauses("3.8.3.10", "3.8.3.11", REPORT + "5.2.4.2", REPORT + "5.2.4.3")
def test_in_level_3_a_follower_closes_up_to_the_confirmed_rear():
    railway, first = under_way(700, level=3, signals=[{"at_m": 200}])
    second = railway.add("B")
    railway.until(lambda: first.front > 1200)
    first.held = True
    while second.speed or second.front < 1000:
        railway.run(0.5)
        assert second.eoa is None or second.eoa < first.front - 100
    assert (first.front - 100 - second.front < 120, second.braked) == (True, [])


@pytest.mark.clauses("3.8.3.11", REPORT + "5.2.4.3")
def test_lost_integrity_holds_the_route_and_the_follower():
    railway, first = under_way(900, level=3)
    first.integrity = False
    second = railway.add("B")
    railway.until_stopped(first, 3900)
    assert second.eoa < 800
    assert "S1-S2" in railway.routes()
    first.integrity = True
    railway.until(lambda: second.eoa > 3700, seconds=30)


@pytest.mark.clauses(REPORT + "5.2.4.3")
@pytest.mark.parametrize(("integrity", "released"), [(True, True), (None, True), (False, False)])
def test_in_level_3_points_are_released_by_the_reports(integrity, released):
    railway, train = under_way(10, level=3, tracks=[{"name": "loop", "from_m": 600, "to_m": 900}])
    train.integrity = integrity
    railway.until(lambda: train.front > 2200)
    assert railway.world.snapshot().points[0].locked != released


@pytest.mark.clauses(REPORT + "5.2.4.1", "3.10.1.1", "3.10.1.2", "3.10.1.3", "3.10.2.1")
@VERSIONS
def test_a_cancelled_route_is_withdrawn_by_a_conditional_stop(version):
    railway, train = under_way(system_version=version)
    train.lose.add(147)
    railway.do("cancel_route", signal="S3")
    railway.until_stopped(train, 2400)
    stops = [message.header["NID_EM"] for message in train.heard if message.header["NID_MESSAGE"] in (15, 18)]
    assert (train.eoa, len(stops), len(set(stops)), train.braked) == (2500, 3, 1, [])
    railway.do("set_route", signal="S3")
    railway.until(lambda: train.eoa == 4000, seconds=5)


@pytest.mark.clauses("3.10.2.1")
@VERSIONS
def test_a_train_that_is_stopped_goes_on_after_the_revocation(version):
    railway, train = under_way(system_version=version)
    assert railway.do("emergency_stop", train="A")
    railway.until(lambda: train.mode == "PT")
    railway.run(5)
    railway.do("revoke_emergency_stop", train="A")
    railway.until(lambda: Choice.START in train.out.dmi.offered)
    train.actions.append(Select(Choice.START))
    railway.until(lambda: train.mode == "FS")
    assert (train.states[-3:], train.eoa) == (["2 TR", "2 PT", "2 FS"], 4000)


@pytest.mark.clauses("3.8.6.1")
@pytest.mark.parametrize(("to_m", "answer", "eoa"), [(3000, 137, 3000), (400, 138, 4000)])
def test_a_shortening_holds_only_if_the_train_grants_it(to_m, answer, eoa):
    railway, train = under_way()
    assert railway.do("shorten_authority", train="A", to_m=to_m)
    railway.run(20)
    assert (answer in train.numbers(train.said), train.eoa) == (True, eoa)
    railway.do("permit_authority", train="A")
    railway.until(lambda: train.eoa == 4000, seconds=5)


@pytest.mark.parametrize("level", [1, 2])
def test_tsrs_are_imposed_and_revoked(level):
    railway, train = under_way(
        level=level, tsrs=[{"name": "old", "from_m": 1800, "to_m": 2000, "speed_kmh": 20}], speed_kmh=60
    )
    railway.do("revoke_tsr", name="old")
    railway.do("impose_tsr", name="works", from_m=2700, to_m=2800, speed_kmh=45)
    railway.until(lambda: train.front > 1900)
    assert train.out.supervision.mrsp_kmh == 60
    railway.until(lambda: train.front > 2750)
    assert (train.out.supervision.mrsp_kmh, train.braked) == (45, [])


@pytest.mark.parametrize("allowed", [True, False])
def test_shunting_is_granted_or_refused(allowed):
    railway, train = under_way(shunting_allowed=allowed)
    train.held = True
    railway.until(lambda: train.speed == 0)
    train.actions.append(Select(Choice.SHUNTING))
    railway.run(4)
    assert (train.mode == "SH", Notice.SHUNTING_REFUSED in train.out.dmi.notices) == (allowed, not allowed)


def test_an_on_sight_route_leads_up_to_a_standing_train():
    railway, train = under_way(
        100, signals=[{"at_m": 200}, {"at_m": 900, "automatic": False}, {"at_m": 2000}]
    )
    railway.world.add_train("wagons", 1400)
    railway.do("set_route", signal="S2", kind="on_sight")
    railway.until_stopped(train, 1100)
    assert (train.mode, train.eoa, train.braked) == ("OS", 2000, [])


def test_a_text_from_the_controller_is_shown():
    railway, train = under_way()
    railway.do("send_message", train="A", text="Call control")
    railway.run(2)
    assert "Call control" in str(train.out.dmi.texts)


@pytest.mark.clauses(REPORT + "5.2.4.1", REPORT + "5.2.4.2")
def test_traffic_control_can_ask_what_a_train_is_like():
    railway, train = under_way()
    rbc = railway.world.rbcs[1]
    rbc.receive(CharacteristicsRequest(1))
    (answer,) = (each for each in rbc.told() if isinstance(each, TrainCharacteristics))
    assert answer.length == 100
    assert 150 < answer.front <= train.front


@pytest.mark.clauses("5.10.3.1.2", "5.10.3.3.1", "5.10.3.3.4", "3.5.5.4")
@VERSIONS
def test_a_train_runs_through_every_level(version):
    levels = [{"level": 1}, {"level": 2}, {"level": 3}, {"level": 1}, {"level": "NTC", "nid_ntc": 2}]
    areas = [{"from_m": 1000 * number, **area} for number, area in enumerate(levels, 1)]
    areas[-1]["entry_speed_kmh"] = 40
    _, train = under_way(5150, length_m=5500, level=0, areas=areas, signals=[], system_version=version)
    assert train.states == ["0 UN", "1 FS", "2 FS", "3 FS", "1 FS", "NTC SN"]
    assert (train.braked, train.numbers(train.heard)[-1], train.speed < 11.2) == ([], 39, True)


def test_a_copy_goes_on_identically():
    railway, _ = under_way(level=3)
    railway.add("B")
    twin = copy.deepcopy(railway)
    for each in (railway, twin):
        each.run(60)
    assert twin.world.snapshot() == railway.world.snapshot()
    assert [unit.out for unit in twin.units] == [unit.out for unit in railway.units]


@pytest.mark.clauses("2.5.1.5.1")
@pytest.mark.parametrize("mode", Mode)
def test_the_rbc_gives_authorities_in_the_modes_that_accept_them(mode):
    """By the rows of 4.8.4 and 4.10. PT deletes no authority, but follows TR, which does."""
    assert is_given_authority(mode, requested=True) == (
        mode in ("SB", "FS", "LS", "SR", "OS", "UN", "PT", "SN")
    )
    assert holds_authority(mode) == (mode in ("FS", "LS", "OS"))
