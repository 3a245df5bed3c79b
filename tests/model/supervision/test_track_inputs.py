"""What trackside and the train interface do to the curves, seen in the permitted speed at standstill.

A standing train is permitted the speed of the curve where it is: sqrt(2 * deceleration * distance).
"""

from math import sqrt

import pytest

from etcs_model.interfaces.driver import EnterAdhesion, EnterTrainData
from etcs_spec.supervision.equipment import Influence
from etcs_spec.train.signals import SpecialBrake
from etcs_spec.vocabulary import Level
from support import packets
from support.packets import END
from support.supervision import (
    emergency_model,
    equipment,
    models,
    on_line,
    place,
    service_model,
    started,
    towards_stop,
)

REGENERATIVE = SpecialBrake.REGENERATIVE
WITH_REGENERATIVE = equipment(
    regenerative=Influence.BOTH,
    models=models(
        emergency=(emergency_model(0.5), emergency_model(1.0, REGENERATIVE)), service=(service_model(2.0),)
    ),
)


def permitted_at(bench, location):
    """In m/s."""
    return place(bench, location, 0).permitted_kmh / 3.6


def condition(start, length, m_trackcond):
    return packets.scaled(68, Q_TRACKINIT=0, D_TRACKCOND=start, L_TRACKCOND=length, M_TRACKCOND=m_trackcond)


def braking_distance(*elements, **variables):
    """Packet 52 from (distance to the start, length, permitted distance, per mille, by service brake)."""
    first, *more = (
        {
            "D_PBD": d,
            "Q_GDIR": int(g >= 0),
            "G_PBDSR": abs(g),
            "Q_PBDSR": sb,
            "D_PBDSR": to,
            "L_PBDSR": length,
        }
        for to, length, d, g, sb in elements
    )
    return packets.scaled(52, Q_TRACKINIT=0, **first, D_PBD_k=more, **variables)


@pytest.mark.clauses("3.13.2.3.3.1", "3.13.4.2.1", "3.13.2.2.11.1", "3.13.4.1.1")
def test_a_slope_counts_until_the_rear_end_has_left_it():
    bench = towards_stop()
    bench.pass_group(2, packets.gradient((0, 0), (4500, -20), (4600, 0), (9000, END)), at=100)
    assert permitted_at(bench, 4500) == pytest.approx(sqrt(2 * (500 - 300 * 9.81 * 20 / 1020)))


@pytest.mark.clauses("3.13.4.1.2", "3.13.4.1.3", "3.13.2.3.3.1")
def test_the_default_gradient_holds_towards_a_tsr_without_a_profile():
    """In Unfitted. The EBD has 47.5 km/h at the TSR."""
    bench = started(Level.L0)
    bench.pass_group(1, packets.tsr(1000, 100, 40), packets.packet(141, Q_GDIR=0, G_TSR=51), at=0)
    # A standing train is taken to build up at the target speed, for 2 s, which it then gets deducted.
    on_curve = sqrt((47.5 / 3.6) ** 2 + 2 * (1 - 9.81 * 51 / 1020) * (1000 - 400 - 2 * 40 / 3.6))
    assert permitted_at(bench, 400) == pytest.approx(on_curve - 40 / 3.6)


@pytest.mark.clauses("3.13.2.3.5.1", "3.13.5.3", "3.13.5.5", "3.18.4.6.1")
def test_slippery_rail_from_trackside_lasts_a_train_length_longer():
    bench = towards_stop(packets.scaled(71, D_ADHESION=4600, L_ADHESION=100, M_ADHESION=0))
    assert permitted_at(bench, 4500) == pytest.approx(sqrt(2 * (200 * 1.0 + 300 * 0.7)))


@pytest.mark.clauses(
    "3.13.2.3.5.1", "3.13.5.4", "3.13.2.2.6.4", "3.13.2.2.6.6", "3.13.6.2.1.6", "SUBSET-034:2.3.7.1"
)
@pytest.mark.parametrize(
    ("allowed", "active", "limit"), [(True, True, 0.9), (True, False, 0.7), (False, True, 0.7)]
)
def test_slippery_rail_from_the_driver_holds_everywhere(allowed, active, limit):
    national = {"Q_NVDRIVER_ADHES": 1, "A_NVMAXREDADH1": 18}
    bench = towards_stop(brakes=equipment(adhesion_independent_brake=allowed), national=national)
    bench.step(EnterAdhesion(True))
    bench.signal(additional_brake_active=active)
    assert permitted_at(bench, 4500) == pytest.approx(sqrt(2 * 500 * limit))


@pytest.mark.clauses("3.13.5.2", "3.13.2.2.6.2", "SUBSET-034:2.3.6.3")
def test_the_curves_follow_the_status_of_a_special_brake():
    bench = towards_stop(brakes=WITH_REGENERATIVE)
    assert permitted_at(bench, 4500) == pytest.approx(sqrt(500))
    bench.signal(active_special_brakes=(REGENERATIVE,))
    assert permitted_at(bench, 4500) == pytest.approx(sqrt(1000))


@pytest.mark.clauses("3.13.5.1", "3.13.2.3.4.1", "3.13.6.2.1.5")
@pytest.mark.parametrize("m_trackcond", [3, 6, 9])
def test_a_special_brake_is_lost_from_an_area_to_the_foot_until_the_train_has_left_the_area(m_trackcond):
    bench = towards_stop(condition(4500, 50, m_trackcond), brakes=WITH_REGENERATIVE)
    bench.signal(active_special_brakes=(REGENERATIVE,))
    assert permitted_at(bench, 4400) == pytest.approx(sqrt(2 * (100 * 1.0 + 500 * 0.5)))
    assert permitted_at(bench, 4749) == pytest.approx(sqrt(251))
    assert permitted_at(bench, 4751) == pytest.approx(sqrt(2 * 249))


@pytest.mark.clauses("3.13.2.2.1.2", "3.13.2.2.1.3", "3.13.2.2.5.1")
def test_a_brake_percentage_in_range_goes_before_the_models_of_the_vehicle():
    """100 % give 0.826 m/s² at low speed, and the default factors leave 0.7 * 0.9 of that."""
    train = EnterTrainData(length_m=200, max_speed_kmh=200, brake_percentage=100)
    assert permitted_at(towards_stop(train=train), 4800) == pytest.approx(sqrt(2 * 200 * 0.826 * 0.63))


@pytest.mark.clauses(*(f"3.11.11.{n}" for n in range(1, 8)), "3.7.3.1", "3.7.3.2")
def test_permitted_braking_distances_restrict_the_speed():
    """Within 400 m: v²/2 + 2v gives 94.9 km/h, v²/2 + 5v gives 85.4, and v²/1.6153 + 2v downhill 85.9.

    Less 5.5 km/h and rounded down, these are 85, 75 and 80 km/h.
    """
    bench = on_line(
        braking_distance((1000, 100, 400, 0, 0), (1000, 100, 400, 0, 1), (1000, 900, 400, -20, 0))
    )
    assert [place(bench, at, 30).mrsp_kmh for at in (990, 1010, 1110, 2010, 3010)] == [180, 85, 180, 75, 80]
    bench.pass_group(2, braking_distance((1000, 1000, 400, 0, 1), Q_SCALE=0), at=3100)
    assert [place(bench, at, 30).mrsp_kmh for at in (3190, 3210, 3310)] == [80, 10, 180]


@pytest.mark.clauses("3.11.11.7", "3.7.3.2")
def test_an_empty_profile_lifts_the_restriction_from_a_location():
    bench = on_line(braking_distance((1000, 1000, 400, 0, 0)))
    bench.pass_group(2, packets.scaled(52, Q_TRACKINIT=1, D_TRACKINIT=1400), at=100)
    assert [place(bench, at, 30).mrsp_kmh for at in (1490, 1510)] == [85, 180]


@pytest.mark.clauses("3.11.11.3", "3.11.11.4")
def test_the_restriction_follows_the_brakes_and_compensates_5_kmh():
    """v² + 2v = 400 gives 68.5 km/h without the regenerative brake: 55 km/h, and 80 km/h with it."""
    bench = on_line(
        braking_distance((0, 900, 400, 0, 0)), brakes=WITH_REGENERATIVE, national={"Q_NVINHSMICPERM": 0}
    )
    assert bench.out.supervision.mrsp_kmh == 55
    assert bench.signal(active_special_brakes=(REGENERATIVE,)).supervision.mrsp_kmh == 80


@pytest.mark.clauses("3.13.9.3.5.11", "3.13.9.3.5.12")
def test_a_crossing_is_a_stop_up_to_the_permitted_limit_for_its_speed():
    """For 45 km/h, P lies 78.125 + 112.5 m before the crossing."""
    crossing = packets.scaled(88, NID_LX=1, D_LX=3000, L_LX=20, Q_LXSTATUS=1, V_LX=9, Q_STOPLX=0)
    bench = on_line(crossing)
    state = place(bench, 2809, 30)
    assert (state.target_kmh, state.mrsp_kmh) == (0, 180)
    place(bench, 2810, 30)
    state = place(bench, 2811, 30)
    assert (state.target_kmh, state.mrsp_kmh) == (None, 45)
