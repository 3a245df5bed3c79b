"""Static and axle load speeds, gradients and the speed of the train, as the driver is shown them."""

import pytest

from etcs_spec.modes.stored_data import Data
from etcs_spec.vocabulary import Level
from support.bench import full_supervision
from support.packets import END, gradient, packet, static_speed, tsr
from support.track import axle_load, axle_loads, ceiling, lifted, listed, mrsp_ahead, stored, train

LEVEL_TRACK = gradient((0, 0))
B1, C2, D2 = 2, 4, 7


@pytest.mark.clauses("3.11.1.1", "3.11.1.2", "3.11.3.1.1", "3.11.8.1", "3.13.7.2", "3.6.3.2.2")
@pytest.mark.parametrize("level", [Level.L1, Level.L2, Level.L3])
def test_the_line_and_the_train_both_limit_the_speed_in_every_level(level):
    profile = static_speed((0, 100), (1000, 250), (2000, 60))
    bench = full_supervision(level, track=(profile, LEVEL_TRACK))
    assert ceiling(bench) == 100
    assert mrsp_ahead(bench) == [(1000, 200), (2000, 60)]


@pytest.mark.clauses("3.11.2.4", "3.11.3.1.3", "3.13.7.2")
@pytest.mark.parametrize(("delay", "increase"), [(False, 1000), (True, 1200)])
def test_an_increase_waits_for_the_rear_end_only_where_the_element_says_so(delay, increase):
    profile = static_speed((0, 60), (1000, 120), (2000, 80), train_length_delay=delay)
    assert mrsp_ahead(full_supervision(track=(profile, LEVEL_TRACK))) == [(increase, 120), (2000, 80)]


@pytest.mark.clauses("3.6.3.2.2")
@pytest.mark.parametrize(("delay", "increase"), [(False, 1000), (True, 1200)])
def test_an_element_of_no_length_still_counts(delay, increase):
    profile = static_speed((0, 120), (1000, 40), (1000, 120), train_length_delay=delay)
    bench = full_supervision(track=(profile, LEVEL_TRACK))
    assert mrsp_ahead(bench) == [(1000, 40), (increase, 120)]
    bench.run_to(1000)
    assert ceiling(bench) == 40


@pytest.mark.clauses(
    "3.7.3.1", "3.6.3.2.2", "3.13.7.3", "OPENETCS-ARCHITECTURE:4.2.7", "OPENETCS-ARCHITECTURE:4.2.8"
)
def test_a_new_speed_profile_replaces_the_old_from_its_start_and_leaves_its_train_length_delay():
    profile = static_speed((0, 60), (2000, 40), (3000, 100), train_length_delay=True)
    bench = full_supervision(Level.L2, track=(profile, LEVEL_TRACK))
    bench.send(24, static_speed((1000, 140), (4000, END)))
    assert mrsp_ahead(bench) == [(1200, 140), (4000, 200)]


def cant(category, kmh):
    return {"Q_DIFF": 0, "NC_CDDIFF": category, "V_DIFF": kmh // 5}


def other(category, kmh, replaces):
    return {"Q_DIFF": 1 if replaces else 2, "NC_DIFF": category, "V_DIFF": kmh // 5}


def speed_of(specific, **categories):
    profile = listed(27, {"D_STATIC": 0, "V_STATIC": 20, "Q_FRONT": 1, "Q_DIFF_k": specific})
    return ceiling(full_supervision(track=(profile, LEVEL_TRACK), train=train(**categories)))


@pytest.mark.clauses("3.11.3.2.1", "3.11.3.2.3", "3.11.3.3.1", "3.11.3.3.2", "3.11.3.3.3")
@pytest.mark.parametrize(("nc_cdtrain", "kmh"), [(1, 100), (2, 130), (4, 130), (5, 120), (10, 120)])
def test_a_train_takes_its_own_cant_deficiency_or_the_nearest_below_or_the_basic_speed(nc_cdtrain, kmh):
    assert speed_of([cant(5, 120), cant(2, 130)], nc_cdtrain=nc_cdtrain) == kmh


@pytest.mark.clauses("3.11.3.2.1", "3.11.3.2.5", "3.11.3.2.6", "3.11.3.3.2", "3.11.3.3.3")
@pytest.mark.parametrize(
    ("specific", "nc_train", "kmh"),
    [
        ([other(0, 60, True), other(1, 50, False)], 0b100, 100),
        ([other(2, 140, True)], 0b100, 140),
        ([other(2, 140, False)], 0b100, 100),
        ([other(2, 140, False), cant(0, 120)], 0b100, 120),
        ([other(2, 80, False), cant(0, 120)], 0b100, 80),
        ([other(0, 150, True), other(2, 130, False), cant(0, 70)], 0b101, 130),
    ],
)
def test_other_categories_count_for_their_own_trains_and_may_replace_the_cant_speed(specific, nc_train, kmh):
    assert speed_of(specific, nc_train=nc_train) == kmh


@pytest.mark.clauses("3.11.4.1", "3.11.4.2", "3.11.4.3", "3.11.4.4", "3.11.4.5")
@pytest.mark.parametrize(("category", "kmh"), [(1, None), (B1, 100), (C2, 60), (D2, 60), (D2 + 1, 40)])
def test_the_lowest_axle_load_speed_up_to_the_trains_category_holds(category, kmh):
    profile = axle_loads(axle_load(1000, 300, {B1: 100, C2: 60, D2: 80, D2 + 1: 40}))
    bench = full_supervision(Level.L1, profile, train=train(m_axleloadcat=category))
    assert mrsp_ahead(bench) == ([(1000, kmh), (1300, 160)] if kmh else [])


@pytest.mark.clauses("3.11.4.1", "3.11.4.6", "3.6.3.2.4")
def test_axle_load_elements_count_from_each_others_start_and_may_wait_for_the_rear_end():
    profile = axle_loads(
        axle_load(1000, 800, {0: 100}), axle_load(200, 100, {0: 60}, train_length_delay=True)
    )
    bench = full_supervision(Level.L1, profile)
    assert mrsp_ahead(bench) == [(1000, 100), (1200, 60), (1500, 100), (1800, 160)]


@pytest.mark.clauses("3.7.3.1", "3.7.3.2", "3.11.4.5")
def test_axle_load_speeds_are_replaced_from_the_first_new_element_and_lifted_on_request():
    bench = full_supervision(
        Level.L2, axle_loads(axle_load(1000, 1000, {0: 60}), axle_load(2000, 100, {0: 40}))
    )
    bench.send(24, axle_loads(axle_load(1500, 200, {0: 80})))
    assert mrsp_ahead(bench) == [(1000, 60), (1500, 80), (1700, 160)]
    bench.send(24, lifted(51, 1200))
    assert mrsp_ahead(bench) == [(1000, 60), (1200, 160)]


@pytest.mark.clauses("3.11.2.1", "3.11.2.3", "3.13.7.2", "3.13.7.3")
def test_one_category_of_restriction_hides_another_but_never_changes_it():
    bench = full_supervision(Level.L2, tsr(900, 600, 40), axle_loads(axle_load(1000, 200, {0: 80})))
    bench.send(24, static_speed((500, 120)))
    assert mrsp_ahead(bench) == [(500, 120), (900, 40), (1500, 120)]
    bench.send(24, packet(66, NID_TSR=1))
    assert mrsp_ahead(bench) == [(500, 120), (1000, 80), (1200, 120)]


@pytest.mark.clauses(
    "3.7.3.1", "3.11.12.1", "3.11.12.2", "3.11.12.3", "3.11.12.4", "OPENETCS-ARCHITECTURE:4.2.8"
)
def test_gradients_hold_from_step_to_step_and_are_replaced_from_the_start_of_new_ones():
    bench = full_supervision(
        Level.L2, track=(static_speed((0, 160)), gradient((0, 3), (500, -12), (2000, 7)))
    )
    assert bench.out.dmi.planning.gradient_permille[1:3] == ((500, -12), (2000, 7))
    bench.send(24, gradient((1000, 5), (4000, END)))
    assert bench.out.dmi.planning.gradient_permille[1:] == ((500, -12), (1000, 5), (4000, None))


@pytest.mark.clauses("3.11.12.5", "3.11.12.6")
def test_the_default_gradient_holds_until_the_next():
    bench = full_supervision(Level.L1, packet(141, Q_GDIR=0, G_TSR=255))
    bench.pass_group(2, gradient((0, 4)), at=2000)
    assert stored(bench, Data.DEFAULT_GRADIENT) == -255
    bench.pass_group(3, packet(141, Q_GDIR=1, G_TSR=9), at=2100)
    assert stored(bench, Data.DEFAULT_GRADIENT) == 9
