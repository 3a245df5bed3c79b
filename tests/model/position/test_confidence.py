"""The confidence interval, relocation and the train's orientation."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec import structs

from etcs_model.interfaces.inputs import Cab, Odometer
from etcs_spec.position.confidence import confidence_interval, relocated, travel
from etcs_spec.vocabulary import Level, Mode, etcs_id
from support.balises import doubts, linked, lrbg, to_eoa, unfitted
from support.bench import CONFIG, Bench, full_supervision
from support.packets import (
    COUNTRY,
    level_order,
    linking,
    national_values,
    plain_track,
    radio_authority,
    session,
)


@pytest.mark.clauses("3.6.4.2", "3.6.4.2.3", "3.6.4.4", "OPENETCS-ARCHITECTURE:4.2.1.6")
def test_interval_is_default_accuracy_plus_detection_and_odometer_error():
    bench = unfitted(structs.replace(CONFIG, balise_detection_error_m=0.5), doubt=0.05)
    bench.pass_group(1, at=100)
    bench.run_to(300)
    assert doubts(bench) == pytest.approx((12 + 0.5 + 10, 12 + 0.5 + 10))


@pytest.mark.clauses("3.6.4.2.3")
def test_national_accuracy_replaces_the_default():
    bench = unfitted()
    bench.pass_group(1, national_values(Q_NVLOCACC=5), at=0)
    bench.run_to(50)
    assert doubts(bench) == pytest.approx((5, 5))


@pytest.mark.clauses("3.6.4.2", "3.6.4.2.3")
def test_linked_group_resets_the_interval_to_its_own_accuracy():
    bench = linked((1000, 2), accuracy=2, doubt=0.02)
    bench.run_to(990)
    assert doubts(bench) == pytest.approx((12 + 19.8, 12 + 19.8))
    bench.pass_group(2, at=1000)
    bench.run_to(1050)
    assert doubts(bench) == pytest.approx((2 + 1, 2 + 1))


@pytest.mark.clauses("3.6.4.3", "3.6.4.2.1", "3.6.3.2.6", "OPENETCS-ARCHITECTURE:4.2.3")
@pytest.mark.parametrize(("q_scale", "units"), [(0, 10), (1, 1), (2, 0.1)])
def test_linking_distance_relocates_in_each_scale(q_scale, units):
    bench = linked((round(400 * units), 2), (round(700 * units), 3), accuracy=5, Q_SCALE=q_scale)
    bench.pass_group(2, at=408)
    assert to_eoa(bench) == pytest.approx(5000 - 400 - 3)
    bench.pass_group(3, at=702)
    assert to_eoa(bench) == pytest.approx(5000 - 700 - 3)


@pytest.mark.clauses("3.6.4.3", "3.4.4.4.1", "OPENETCS-ARCHITECTURE:4.2.3")
def test_without_linking_the_travelled_distance_relocates():
    bench = full_supervision(doubt=0.05)
    bench.pass_group(2, at=408)
    assert lrbg(bench) == 2
    assert to_eoa(bench) == pytest.approx(5000 - 411)
    assert doubts(bench) == pytest.approx((12.15, 12.15))


@pytest.mark.clauses("3.6.4.3", "3.6.2.2.2", "OPENETCS-ARCHITECTURE:4.2.3")
def test_authority_from_an_earlier_lrbg_counts_by_linking():
    bench = linked((400, 2), (700, 3), accuracy=5, level=Level.L2)
    bench.pass_group(2, at=408)
    bench.pass_group(3, at=712)
    bench.stop()
    bench.send(3, radio_authority(6000), NID_LRBG=etcs_id(COUNTRY, 1))
    assert to_eoa(bench) == pytest.approx(6000 - 700 - 3)


@pytest.mark.clauses("3.6.4.3", "3.6.4.2.3", "3.7.3.1")
def test_buffered_authority_is_relocated_by_the_linking_that_came_with_it():
    """Figure 13b: groups 2 and 3 are passed in level 0, 4 m and 7 m later than linking says."""
    bench = unfitted()
    bench.pass_group(1, session(), level_order(900, Level.L2), at=0)
    bench.wait(2)
    bench.send(3, radio_authority(3000), linking((400, 2), (800, 3), (1200, 4), accuracy=3), *plain_track())
    bench.pass_group(2, at=404)
    bench.pass_group(3, at=807)
    bench.run_to(920)
    assert (bench.level, bench.mode) == (Level.L2, Mode.FS)
    assert to_eoa(bench) == pytest.approx(3000 - 800 - (920 - 807))
    assert doubts(bench) == pytest.approx((3, 3))
    bench.pass_group(4, at=1207)
    assert (lrbg(bench), bench.mode) == (4, Mode.FS)


@pytest.mark.clauses("3.6.2.2.2")
def test_twenty_groups_later_the_first_is_still_a_reference():
    bench = full_supervision(Level.L2)
    for number in range(2, 22):
        bench.pass_group(number, at=20 * number)
    bench.stop()
    bench.send(3, radio_authority(6000), NID_LRBG=etcs_id(COUNTRY, 1))
    assert to_eoa(bench) == pytest.approx(6000 - 423)


@pytest.mark.clauses("3.6.1.4", "3.4.4.4.2", "3.4.4.3.3")
def test_unlinked_group_is_read_but_is_never_the_lrbg():
    bench = linked((1000, 2))
    bench.pass_group(9, national_values(Q_NVLOCACC=7), at=300, linked=False)
    bench.wait()
    assert lrbg(bench) == 1
    assert doubts(bench) == pytest.approx((7, 7))


@pytest.mark.clauses("3.6.4.7.1")
def test_unlinked_group_starts_an_interval_while_there_is_no_lrbg():
    bench = unfitted(doubt=0.05)
    bench.pass_group(9, at=1000, linked=False)
    bench.run_to(1100)
    assert lrbg(bench) is None
    assert doubts(bench) == pytest.approx((17, 17))


@pytest.mark.clauses("3.6.1.5")
def test_the_train_faces_its_last_active_cab():
    bench = Bench()
    bench.signal(cab=Cab.B)
    before = bench.signal(cab=None).position.front_m
    assert bench.step(move=-1.0).position.front_m == pytest.approx(before + 1)
    before = bench.signal(cab=Cab.A).position.front_m
    assert bench.step(move=-1.0).position.front_m == pytest.approx(before - 1)


@pytest.mark.clauses("3.14.3.6")
def test_group_passed_in_a_reverse_movement_is_ignored():
    bench = full_supervision()
    bench.run_to(100)
    bench.pass_group(2, at=90)
    assert lrbg(bench) == 1


@pytest.mark.clauses("3.6.4.4")
@pytest.mark.parametrize(("facing", "expected"), [(1, (1098, 1103, 1111)), (-1, (895, 903, 908))])
def test_odometer_errors_change_sides_with_the_cab(facing, expected):
    """100 m towards cab A, truly between 97 m and 106 m, from a group at 1000 m +- 2 m."""
    since = travel(Odometer(0, 0, 0), Odometer(100, 97, 106), facing)
    front = confidence_interval(1000, 2, 0, since, 3)
    assert (front.min_safe, front.estimated, front.max_safe) == expected


share = st.floats(0, 1)


@pytest.mark.clauses("3.6.4.2", "3.6.4.3", "3.6.4.4")
@given(st.floats(-5e3, 5e3), st.floats(0, 50), st.floats(0, 50), share, share, st.sampled_from([1, -1]))
def test_true_position_stays_inside_through_relocation(nominal, below, above, odometer, placing, facing):
    then, now = Odometer(70, 60, 85), Odometer(70 + nominal, 60 + nominal - below, 85 + nominal + above)
    lrbg_location = relocated(0, 800, travel(Odometer(0, 0, 0), then, facing))
    true_balise = 800 - 4 + 8 * placing
    truth = true_balise + facing * (nominal - below + (below + above) * odometer)
    antenna = confidence_interval(lrbg_location, 4, 0, travel(then, now, facing), 0)
    assert antenna.min_safe - 1e-9 <= truth <= antenna.max_safe + 1e-9
