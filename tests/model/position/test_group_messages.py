"""The telegrams of a group are one message."""

import pytest

from etcs_spec.vocabulary import Level
from support.balises import pass_balises, unfitted
from support.bench import Bench, telegram
from support.packets import gradient, packet, tsr


def two(first, second):
    return [telegram(2, *content, n_pig=n, balises=2) for n, content in enumerate((first, second))]


def infill(number):
    return packet(136, Q_NEWCOUNTRY=0, NID_BG=number)


def national(octet, **variables):
    return packet(44, NID_XUSER=102, NID_NTC=1, OTHER_DATA_k=[{"OTHER_DATA": octet}], **variables)


@pytest.mark.clauses("8.4.1.4", "8.4.1.4.4", "8.4.1.4.1")
@pytest.mark.parametrize(
    ("first", "second", "sound"),
    [
        ([gradient((0, 1))], [gradient((0, 2), Q_DIR=1)], False),
        ([gradient((0, 1), (9, 1))], [gradient((0, 1), (9, 2))], False),
        ([gradient((0, 1), Q_DIR=0)], [gradient((0, 2), Q_DIR=1)], True),
        ([gradient((0, 1))], [gradient((0, 1), Q_DIR=1)], True),
        ([gradient((0, 1))], [infill(3), gradient((0, 2))], True),
        ([tsr(0, 9, 40)], [tsr(0, 9, 50)], False),
        ([tsr(0, 9, 40)], [tsr(0, 9, 50, NID_TSR=2)], True),
        ([infill(3)], [infill(3)], True),
        ([infill(3)], [infill(4)], False),
        ([national(1)], [national(2)], True),
    ],
)
def test_two_telegrams_may_not_contradict_each_other(first, second, sound):
    bench = Bench().start(Level.L1)
    out = pass_balises(bench, 0, *two(first, second))
    assert (out.position.lrbg is not None, bench.braking) == (sound, not sound)


@pytest.mark.clauses("8.3.2.3")
@pytest.mark.parametrize("order", [1, -1], ids=["nominal", "reverse"])
def test_the_message_is_in_the_order_of_the_balise_numbers(order):
    out = pass_balises(unfitted(), 0, *two([national(1)], [national(2)])[::order])
    assert [int(each.bits, 2) for each in out.national_data] == [1, 2]


@pytest.mark.clauses("3.6.3.1.4.1")
@pytest.mark.parametrize("q_dir", [0, 1])
def test_a_single_balise_gives_directed_data_to_a_national_system_alone(q_dir):
    bench = unfitted()
    out = pass_balises(bench, 0, telegram(2, national(7, Q_DIR=q_dir), tsr(0, 900, 40, Q_DIR=q_dir)))
    assert [int(each.bits, 2) for each in out.national_data] == [7]
    assert bench.wait().supervision.mrsp_kmh == pytest.approx(100)


@pytest.mark.clauses("3.6.3.1.4.1")
def test_a_group_with_an_orientation_withholds_what_is_for_the_other_direction():
    assert not unfitted().pass_group(2, national(7, Q_DIR=0), at=0).national_data
