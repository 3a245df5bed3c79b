"""Tables 13 to 16. For 45 km/h, release speed monitoring starts at 5000 - 78.125 - 62.5 = 4859.375 m."""

import pytest

from etcs_spec.vocabulary import Level
from support import packets
from support.supervision import (
    commands,
    danger_point,
    on_radio_line,
    place,
    started,
    towards_decrease,
    towards_stop,
)


@pytest.mark.clauses("3.13.10.6.1", "3.13.10.1.2", "3.13.9.5.2", "3.13.9.5.5", "3.13.9.4.6", "3.13.9.4.7")
def test_the_types_of_monitoring_follow_each_other_whatever_the_speed():
    bench = towards_stop()
    seen = [place(bench, at, 30).monitoring for at in (2699.9, 2700.1, 4859.3, 4859.4)]
    assert seen == ["CSM", "TSM", "TSM", "RSM"]


@pytest.mark.clauses("3.13.10.6.1", "3.13.9.5.8", "3.13.9.4.7")
def test_locations_from_the_sbd_hold_for_the_estimated_front_end():
    """Without T_be, both lie 2 s later: at 2700 + 100 m, and 4859.375 + 25 m."""
    bench = towards_stop(beyond=500, national={"Q_NVLOCACC": 30})
    seen = [place(bench, at, 30).monitoring for at in (2799.9, 2800.1, 4884.3, 4884.4)]
    assert seen == ["CSM", "TSM", "TSM", "RSM"]


@pytest.mark.clauses("3.13.8.2.3", "3.13.10.6.1", "3.13.10.3.6", "3.13.10.6.5")
def test_a_decrease_stops_being_a_target_at_the_max_safe_front_end():
    bench = towards_decrease(national={"Q_NVLOCACC": 20})
    assert place(bench, 4100, 140).status == "indication"
    assert place(bench, 4979, 91).monitoring == "TSM"
    state = place(bench, 4981, 90)
    assert (state.monitoring, state.status, state.permitted_kmh) == ("CSM", "normal", 90)


@pytest.mark.clauses("3.13.10.5.4", "3.13.10.5.5", "3.13.10.5.7", "3.13.9.4.1", "3.13.10.5.1")
def test_the_release_speed_is_an_emergency_limit_that_holds_to_standstill():
    bench = towards_stop(national={"Q_NVEMRRLS": 1})
    assert place(bench, 4800, 30).status == "normal"
    state = place(bench, 4900, 45)
    assert (state.status, state.release_kmh, commands(bench)) == ("indication", 45, "")
    state = place(bench, 4901, 45.01)
    assert (state.status, state.floi_kmh, commands(bench)) == ("intervention", None, "EB")
    assert (place(bench, 4902, 5).status, commands(bench)) == ("intervention", "EB")
    assert (bench.stop().supervision.status, commands(bench)) == ("indication", "")


@pytest.mark.clauses("3.13.10.5.2", "3.13.10.5.3")
def test_the_permitted_speed_and_the_distance_go_on_falling():
    """At 2 m/s, P looks 9 * 2 m ahead: from 4950 m that leaves 32 m, or 8 m/s."""
    state = place(towards_stop(), 4950, 7.2)
    assert (state.monitoring, state.permitted_kmh, state.target_distance_m) == (
        "RSM",
        pytest.approx(28.8),
        50,
    )


@pytest.mark.clauses("3.13.10.5.5", "3.13.10.5.7", "3.13.10.6.3", "3.13.10.6.4", "3.13.10.6.5")
@pytest.mark.parametrize(
    ("location", "before"), [(4760, "overspeed"), (4800, "warning"), (4820, "intervention")]
)
@pytest.mark.parametrize(("speed", "status", "applied"), [(45, "indication", ""), (46, "intervention", "EB")])
def test_entering_it_revokes_the_service_brake_and_the_cut_off(location, before, speed, status, applied):
    """At 15 m/s, P, W and SBI lie at 4752.5, 4782.5 and 4812.5 m."""
    bench = towards_stop()
    assert place(bench, location, 54).status == before
    assert (place(bench, 4860, speed).status, commands(bench)) == (status, applied)


@pytest.mark.clauses("3.13.10.6.2", "3.13.10.6.3")
def test_a_longer_authority_ends_the_cut_off_and_leaves_the_brakes_to_the_ceiling():
    bench = towards_stop()
    place(bench, 3500, 183)
    assert commands(bench) == "TCO SB"
    bench.pass_group(2, packets.balise_authority(9000), at=3501, kmh=183)
    assert (bench.out.supervision.monitoring, commands(bench)) == ("CSM", "SB")
    place(bench, 3510, 180)
    assert commands(bench) == ""


@pytest.mark.clauses("3.13.10.6.2")
def test_a_service_brake_from_the_ceiling_stays_where_the_target_may_not_use_one():
    bench = towards_stop(national={"Q_NVSBTSMPERM": 0})
    place(bench, 2000, 190)
    assert (place(bench, 2900, 190).monitoring, commands(bench)) == ("TSM", "SB")
    place(bench, 2910, 180)
    assert commands(bench) == ""


@pytest.mark.clauses("3.13.10.6.1", "3.13.8.2.2")
@pytest.mark.parametrize(("length", "monitoring"), [(9000, "CSM"), (1000, "TSM"), (100, "RSM")])
@pytest.mark.parametrize("start", [1000, 4000, 4900], ids=["CSM", "TSM", "RSM"])
def test_a_new_authority_chooses_the_type_of_monitoring_afresh(start, length, monitoring):
    bench = towards_stop()
    place(bench, start, 30)
    bench.pass_group(2, packets.balise_authority(length, **danger_point(0, 9)), at=start + 1)
    assert bench.out.supervision.monitoring == monitoring


@pytest.mark.clauses("3.13.10.6.2")
def test_a_service_brake_from_the_ceiling_holds_in_release_speed_monitoring_to_standstill():
    bench = towards_stop(speeds=((0, 45),))
    place(bench, 1000, 51)
    bench.pass_group(2, packets.balise_authority(100, **danger_point(0, 9)), at=1001, kmh=51)
    assert (place(bench, 1010, 10).monitoring, commands(bench)) == ("RSM", "SB EB")
    bench.stop()
    assert commands(bench) == ""


@pytest.mark.clauses("3.13.10.5.6")
@pytest.mark.parametrize(("speed", "status"), [(45, "indication"), (46, "intervention")])
def test_monitoring_that_begins_with_the_release_speed(speed, status):
    bench = started(Level.NTC)
    track = *packets.plain_track(180), packets.level_order(None, Level.L1)
    bench.pass_group(1, packets.balise_authority(100, **danger_point(0, 9)), *track, at=0, kmh=speed)
    assert (bench.out.supervision.monitoring, bench.out.supervision.status) == ("RSM", status)


@pytest.mark.clauses("3.13.9.4.3", "3.13.2.3.7.8", "3.13.10.4.6")
def test_the_national_release_speed():
    assert place(towards_stop(release=127, national={"V_NVREL": 5}), 4000, 30).release_kmh == 25


@pytest.mark.clauses("3.13.9.4.3", "3.13.9.4.8", "3.13.9.4.8.1", "3.13.9.4.8.2")
def test_a_calculated_release_speed_rises_with_a_nearer_reference():
    """The train trips 10 m and a tenth of the way from its LRBG beyond the EOA; V' = sqrt(2 (left - 2V)).

    From 0 m, 200 m are left: 0, 20, 17.889, 18.124 m/s. From 4000 m, 600 m: 0, 34.641, 32.580, 32.706 m/s.
    """
    bench = towards_stop(beyond=710, release=126)
    bench.acceleration = 0.5
    assert place(bench, 3000, 30).release_kmh == pytest.approx(18.124 * 3.6, abs=0.01)
    bench.pass_group(2, at=4000)
    assert bench.out.supervision.release_kmh == pytest.approx(32.706 * 3.6, abs=0.01)


@pytest.mark.clauses("3.13.9.4.9")
def test_the_release_speed_is_cut_to_the_mrsp_and_its_monitoring_starts_later():
    """For 20 km/h it starts at 5000 - 15.43 - 27.78 = 4956.79 m."""
    bench = towards_stop(packets.tsr(4870, 10, 20))
    assert place(bench, 4956.7, 15).monitoring == "TSM"
    state = place(bench, 4956.9, 15)
    assert (state.monitoring, state.release_kmh) == ("RSM", 20)


@pytest.mark.clauses("3.13.9.4.1")
def test_a_restriction_that_the_train_may_still_be_in_holds_over_the_release_speed():
    bench = towards_stop(packets.tsr(4700, 150, 20), national={"Q_NVLOCACC": 20})
    state = place(bench, 4860, 21)
    assert (state.monitoring, state.release_kmh, commands(bench)) == ("RSM", 20, "EB")


@pytest.mark.clauses("3.8.6.1")
@pytest.mark.parametrize(("location", "answer"), [(1630, 137), (1650, 138)])
def test_a_shorter_authority_is_granted_only_in_rear_of_its_indication_limit(location, answer):
    """At 40 m/s, that lies 1360 m before the proposed end."""
    bench = on_radio_line()
    place(bench, location, 144)
    bench.send(9, packets.radio_authority(3000))
    bench.wait(0.2)
    assert [number for number in (137, 138) if bench.messages(number)] == [answer]


@pytest.mark.clauses("3.8.2.3")
def test_an_authority_is_requested_a_time_at_warning_speed_before_the_pre_indication():
    """10 s at 185 km/h are 513.9 m before 2700 m."""
    bench = on_radio_line(packets.packet(57, T_MAR=10, T_TIMEOUTRQST=1023, T_CYCRQST=255))
    earlier = len(bench.messages(132))
    place(bench, 2186, 30)
    assert len(bench.messages(132)) == earlier
    place(bench, 2187, 30)
    assert len(bench.messages(132)) == earlier + 1
