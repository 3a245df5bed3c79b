"""Groups without linking: their orientation, their duplicates and their consistency."""

import copy

import pytest
from hypothesis import given
from hypothesis import strategies as st

from etcs_model.interfaces.inputs import Cab
from etcs_spec.driver.dialogue import Notice
from etcs_spec.position.consistency import brakes_for_flaw
from etcs_spec.train.signals import Controller
from etcs_spec.vocabulary import Level, Mode
from support.balises import accepted, errors, group, lrbg, pair, pass_balises, to_eoa, unfitted
from support.bench import Bench, full_supervision, telegram
from support.packets import balise_authority, national_values, packet, tsr

TSR = tsr(100, 100, 40)
NOMINAL_TSR = tsr(100, 100, 40, Q_DIR=1)
DEFAULT = packet(254)
INHIBITION = packet(145)
OUTSIDE_DATA = packet(44, Q_DIR=1, NID_XUSER=5)


def after(*bits, level=Level.L1, spacing=3):
    """A bench in FS without linking, well past these balises at 100 m."""
    bench = full_supervision(level)
    pass_balises(bench, 100, *bits, spacing=spacing)
    bench.run_to(250)
    return bench


def counted(*counters):
    return [
        telegram(2, *[TSR][n:], n_pig=n, balises=len(counters), M_MCOUNT=c) for n, c in enumerate(counters)
    ]


@pytest.mark.clauses("3.4.2.1.1", "3.4.2.1.2", "3.4.2.2.2", "3.6.3.1.1", "3.6.3.1.3")
@pytest.mark.parametrize(("order", "q_dir", "valid"), [(1, 1, 1), (1, 0, 0), (-1, 1, 0), (-1, 0, 1)])
def test_rising_numbers_are_the_nominal_direction(order, q_dir, valid):
    assert accepted(after(*group(2, tsr(100, 100, 40, Q_DIR=q_dir))[::order]), "tsr") == valid


@pytest.mark.clauses("3.4.1.1", "3.4.1.3", "3.4.2.2.1", "3.6.2.1.1")
@pytest.mark.parametrize(("order", "reference"), [(1, 100), (-1, 184)])
def test_distances_count_from_the_first_of_eight_balises(order, reference):
    bench = after(*group(2, balise_authority(2000), balises=8)[::order], spacing=12)
    assert to_eoa(bench) == pytest.approx(reference + 2000 - 250)


@pytest.mark.clauses("3.6.3.1.3")
@pytest.mark.parametrize(("sleeping", "accuracy"), [(False, 12), (True, 5)])
def test_sleeping_engine_goes_by_the_way_it_crosses(sleeping, accuracy):
    bench = Bench()
    bench.signal(cab=None if sleeping else Cab.A, sleeping=sleeping)
    bench.wait()
    bench.pass_group(1, at=-20)
    bench.pass_group(2, national_values(Q_DIR=1, Q_NVLOCACC=5), at=-50)
    position = bench.wait().position
    assert position.max_front_m - position.front_m == pytest.approx(accuracy)


DAMAGE = {
    "missed": lambda **header: (group(2, TSR, **header)[0], ...),
    "middle missed": lambda **header: [
        ... if n == 1 else t for n, t in enumerate(group(2, TSR, balises=3, **header))
    ],
    "not decoded": lambda **header: (None, telegram(2, TSR, n_pig=1, balises=2, **header)),
    "spare value": lambda **header: group(2, tsr(100, 100, 40, Q_SCALE=3), **header),
    "cut short": lambda **header: (group(2, TSR, **header)[0][:20], group(2, **header)[1]),
    "sizes differ": lambda **header: (group(2, TSR, **header)[0], group(2, balises=3, **header)[1]),
}


@pytest.mark.clauses("3.16.1.1", "3.16.2.1.3", "3.16.2.4.4", "3.16.2.5.1", "3.16.4.2")
@pytest.mark.parametrize(("is_linked", "m_error"), [(True, 1), (False, 2)])
@pytest.mark.parametrize("damage", DAMAGE)
def test_damaged_group_is_rejected_braked_for_and_reported(damage, is_linked, m_error):
    bench = after(*DAMAGE[damage](linked=is_linked), level=Level.L2, spacing=12)
    assert (accepted(bench, "tsr"), lrbg(bench), errors(bench)) == (0, 1, [m_error])
    assert bench.out.train.service_brake


@pytest.mark.clauses("3.16.2.4.4.2", "3.16.2.4.4.3", "3.16.2.5.2", "3.16.2.5.3")
@pytest.mark.parametrize("is_linked", [True, False])
def test_driver_is_told_and_the_authority_is_cut_at_standstill(is_linked):
    bench = after(*DAMAGE["missed"](linked=is_linked))
    assert Notice.BALISE_READ_ERROR in bench.out.dmi.notices
    assert to_eoa(bench) == pytest.approx(4750)
    bench.stop()
    bench.wait()
    assert to_eoa(bench) == pytest.approx(0)


@pytest.mark.clauses("3.16.2.1.3")
def test_balise_is_missed_only_beyond_the_greatest_spacing():
    bench = full_supervision()
    pass_balises(bench, 100, group(2)[0])
    bench.stop()
    bench.wait(5)
    assert not bench.run_to(112).train.service_brake
    assert bench.run_to(112.5).train.service_brake


@pytest.mark.clauses("3.16.2.1.3", "OPENETCS-ARCHITECTURE:4.2.2.6")
def test_groups_within_one_cycle_are_all_read_in_order():
    bench = unfitted()
    bench.step(balises=(*group(1), *group(2), *group(3)))
    seen = [lrbg(bench)] + [bench.step() and lrbg(bench) for _ in range(2)]
    assert (seen, bench.braking) == ([1, 2, 3], False)


@pytest.mark.clauses("3.16.2.2.1")
def test_group_that_cannot_be_read_at_all_counts_as_unlinked():
    bench = after(None, None, level=Level.L2)
    assert (errors(bench), bench.out.train.service_brake) == ([2], True)


@pytest.mark.clauses("3.16.2.4.5", "3.16.2.4.6", "3.16.2.4.6.1", "3.16.2.4.7", "3.16.2.4.7.1")
@pytest.mark.parametrize(
    ("counters", "fits"),
    [((7, 7), 1), ((7, 255, 7), 1), ((7, 8), 0), ((7, 255, 8), 0), ((254, 254), 0), ((254,), 0), ((7,), 1)],
)
def test_counters_decide_the_message_but_not_the_location(counters, fits):
    bench = after(*counted(*counters))
    assert (accepted(bench, "tsr"), bench.braking, lrbg(bench)) == (fits, not fits, 2)


@pytest.mark.clauses("3.16.2.4.4.1", "3.16.2.5.1.1", "3.4.2.4.1")
@pytest.mark.parametrize("is_linked", [True, False])
@pytest.mark.parametrize(
    ("content", "sound"),
    [
        ((), True),
        ((TSR,), True),
        ((OUTSIDE_DATA,), True),
        ((OUTSIDE_DATA, TSR), True),
        ((NOMINAL_TSR,), False),
    ],
)
def test_half_a_pair_will_do_unless_it_needs_an_orientation(content, sound, is_linked):
    bench = after(pair(2, *content, linked=is_linked)[0], None)
    assert (bench.braking, accepted(bench, "tsr")) == (not sound, TSR in content)


@pytest.mark.clauses("3.16.2.4.4.1")
def test_third_balise_orients_half_a_pair():
    duplicate = telegram(2, NOMINAL_TSR, n_pig=1, balises=3, M_DUP=2)
    bench = after(..., duplicate, telegram(2, n_pig=2, balises=3))
    assert (bench.braking, accepted(bench, "tsr")) == (False, 1)


@pytest.mark.clauses("3.16.2.4.4")
def test_duplicate_does_not_excuse_invalid_values():
    assert after(pair(2, TSR)[0], pair(2, tsr(100, 100, 40, Q_SCALE=3))[1]).braking


@pytest.mark.clauses("3.16.2.4.4.1", "3.16.2.5.1.1", "4.8.2.2")
@pytest.mark.parametrize("is_linked", [True, False])
def test_inhibition_waives_the_brake_for_a_lost_balise_only(is_linked):
    lost = after(group(2, INHIBITION, TSR, linked=is_linked)[0], None)
    assert (lost.braking, accepted(lost, "tsr")) == (False, 0)
    assert after(*group(2, INHIBITION, linked=is_linked, M_MCOUNT=254)).braking


@pytest.mark.clauses("4.4.6.1.12")
def test_sleeping_engine_is_not_braked_for_a_damaged_group():
    bench = Bench()
    bench.signal(cab=None, sleeping=True)
    bench.wait()
    pass_balises(bench, 0, None)
    bench.run_to(50)
    assert (bench.mode, bench.braking) == (Mode.SL, False)


@pytest.mark.clauses("4.4.14.1.9")
def test_post_trip_is_not_braked_for_a_damaged_group():
    bench = full_supervision()
    bench.pass_group(2, balise_authority(100, signal_kmh=0), at=100)
    bench.stop()
    bench.wait()
    bench.acknowledge()
    bench.signal(controller=Controller.BACKWARD)
    pass_balises(bench, 90, None)
    bench.run_to(50, kmh=10)
    assert (bench.mode, bench.braking) == (Mode.PT, False)


@pytest.mark.clauses("3.16.2.1.1", "3.16.2.4.8", "3.16.2.4.8.1", "3.16.2.4.8.2", "3.16.2.4.9")
@pytest.mark.parametrize(
    ("first_default", "second_default", "length", "told"),
    [
        (False, False, 3000, False),
        (False, True, 2000, True),
        (True, False, 3000, True),
        (True, True, 3000, True),
    ],
)
def test_of_a_pair_the_later_counts_unless_it_alone_is_default(first_default, second_default, length, told):
    first = pair(2, balise_authority(2000), *[DEFAULT] * first_default)[0]
    second = pair(2, balise_authority(3000), *[DEFAULT] * second_default)[1]
    bench = after(first, second)
    assert to_eoa(bench) == pytest.approx(100 + length - 250)
    assert (Notice.TRACKSIDE_MALFUNCTION in bench.out.dmi.notices) == told


@pytest.mark.clauses("3.16.2.4.8.1")
@pytest.mark.parametrize(("default", "braking"), [((), False), ((DEFAULT,), True)])
def test_default_telegram_of_a_pair_cannot_inhibit_the_brake(default, braking):
    first = telegram(2, n_pig=0, balises=3, M_DUP=1)
    second = telegram(2, INHIBITION, *default, n_pig=1, balises=3, M_DUP=2)
    assert after(first, second, None).braking == braking


@pytest.mark.clauses("3.16.2.4.9")
def test_driver_is_told_of_default_information():
    assert Notice.TRACKSIDE_MALFUNCTION in after(*group(2, DEFAULT)).out.dmi.notices


@pytest.mark.clauses("4.4.15.1.10", "4.4.18.1.10", "4.4.20.1.15")
def test_just_five_modes_waive_the_brake():
    assert {mode for mode in Mode if not brakes_for_flaw(mode)} == {"SL", "PT", "NL", "RV", "PS"}


def flipped(bits, index):
    return f"{int(bits, 16) ^ 1 << index % (4 * len(bits)):0{len(bits)}X}"


sound = st.sampled_from([*group(2, TSR), *pair(3, TSR), *group(4, balises=3), telegram(5)])
any_balise = st.one_of(
    st.none(), sound, st.builds(flipped, sound, st.integers(0, 200)), st.binary(max_size=30).map(bytes.hex)
)


@pytest.mark.clauses("3.16.1.1")
@given(st.lists(st.tuples(st.floats(-15, 15), any_balise), max_size=12))
def test_any_balises_get_the_same_defined_reaction_from_a_copy(passages):
    bench = Bench()
    bench.wait()
    for move, bits in passages[::2]:
        bench.step(balises=(bits,), move=move)
    twin = copy.deepcopy(bench)
    for move, bits in passages[1::2]:
        out = bench.step(balises=(bits,), move=move)
        assert out == twin.step(balises=(bits,), move=move)
        assert out.position.min_front_m <= out.position.front_m <= out.position.max_front_m
