"""The conversion models, against the printed coefficients and values worked out from them."""

import re

import pytest

from etcs_spec.supervision import conversion
from etcs_spec.supervision.brake_model import has_brake_model
from etcs_spec.supervision.equipment import BrakeEquipment, ServiceCoefficients
from etcs_spec.supervision.steps import value_at
from etcs_spec.train.data import BrakePosition
from etcs_spec.units import in_kmh, kmh
from support.supervision import equipment, train_data

PASSENGER, FREIGHT_P, FREIGHT_G = BrakePosition


@pytest.mark.clauses("A.3.7.5", "A.3.7.6")
def test_the_polynomials_are_the_printed_ones(shared):
    text = (shared / "standards/subset-026-v3.3.0/3.A-appendix.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| n = (\d) \| (\S+) \| (\S+) \| (\S+) \| (\S+) ", text, re.MULTILINE)
    assert len(rows) == 5
    for n, *printed in rows:
        for percentage in (30, 100, 175, 250):
            expected = sum(float(a) * percentage**m for a, m in zip(printed, (3, 2, 1, 0), strict=True))
            assert conversion.later_deceleration(n, percentage) == pytest.approx(expected)


@pytest.mark.clauses("A.3.7.6", "A.3.7.2", "A.3.7.3", "A.3.7.4", "A.3.7.5", "3.13.3.3.1.1", "3.13.3.3.2.1")
@pytest.mark.parametrize(
    ("percentage", "starts", "first"),
    [
        (30, [0, 72.24, 100, 120, 150, 180], 0.301),
        (80, [0, 109.93, 120, 150, 180], 0.676),
        (100, [0, 120.95, 150, 180], 0.826),
        (250, [0, 179.03, 180], 1.951),
    ],
)
def test_the_first_step_swallows_those_under_its_limit(percentage, starts, first):
    steps = conversion.basic_deceleration(percentage)
    assert [in_kmh(start) for start in steps.starts] == pytest.approx(starts, abs=0.01)
    assert steps.values[0] == pytest.approx(first)


@pytest.mark.clauses("3.13.2.2.3.1.1", "3.13.2.2.3.1.4")
def test_the_lower_step_holds_on_a_boundary_and_the_last_has_no_end():
    """For 100 %, AD_3 = 0.0558 - 0.0676 + 0.581 + 0.0479, and likewise AD_4 and AD_5."""
    steps = conversion.basic_deceleration(100)
    assert [value_at(steps, kmh(v)) for v in (0, 150, 150.1, 999)] == pytest.approx(
        [0.826, 0.6171, 0.5915, 0.58173]
    )


@pytest.mark.clauses("A.3.7.1", "3.13.3.3.3.1")
def test_only_the_service_brake_is_capped_at_135_percent():
    emergency, service = conversion.converted_decelerations(200)
    assert (emergency.values[0], service.values[0]) == pytest.approx((1.576, 1.0885))
    assert value_at(service, kmh(190)) == pytest.approx(
        3.23e-9 * 135**3 + 1.66e-6 * 135**2 + 5.06e-3 * 135 + 0.0559
    )


# position, length, T_brake_basic_eb, T_brake_basic_sb, kto
TIMES = [
    (PASSENGER, 200, 2.3 + 0.17 * 16, 3 + 1.5 * 2 + 0.1 * 4, 1.2),
    (PASSENGER, 900, 2.3 + 0.17 * 81, 3 + 1.5 * 9 + 0.1 * 81, 1.2),
    (FREIGHT_P, 200, 2.3 + 0.17 * 16, 3 + 2.77 * 2, 1.2),
    (FREIGHT_P, 900, 2.3 + 0.17 * 81, 3 + 2.77 * 9, 1.2),
    (FREIGHT_P, 1000, -0.4 + 16 + 3, 10.5 + 3.2 + 18, 1.2),
    (FREIGHT_G, 200, 12 + 0.05 * 4, 3 + 2.77 * 4, 1.16),
    (FREIGHT_G, 900, 12 + 0.05 * 81, 3 + 2.77 * 9, 1.16),
    (FREIGHT_G, 1500, -0.4 + 24 + 6.75, 10.5 + 4.8 + 40.5, 1.16),
]


@pytest.mark.clauses(
    *(f"A.3.{section}.{n}" for section in (8, 9) for n in range(1, 6)),
    *(f"3.13.3.4.{n}.1" for n in range(1, 5)),
    "3.13.2.2.4.1",
)
@pytest.mark.parametrize(("position", "length", "emergency", "service", "kto"), TIMES)
def test_build_up_times(position, length, emergency, service, kto):
    for to_stop, factor in ((True, 1), (False, kto)):
        assert conversion.converted_emergency_time(position, length, to_stop) == pytest.approx(
            emergency * factor
        )
        assert conversion.converted_service_time(position, length, to_stop) == pytest.approx(service * factor)


@pytest.mark.clauses("A.3.9.6")
@pytest.mark.parametrize(("a", "times"), [(2, (4, 4.4)), (9, (6.4, 7.68))])
def test_own_coefficients_may_only_shorten_the_service_time(a, times):
    own = ServiceCoefficients(a=a, b=1, c=0, kto=1.1)
    assert [
        conversion.converted_service_time(PASSENGER, 200, stop, own) for stop in (True, False)
    ] == pytest.approx(times)


@pytest.mark.clauses("3.13.3.2.1", "3.13.3.2.2", "3.13.2.2.1.3")
@pytest.mark.parametrize(
    ("train", "applies"),
    [
        (train_data(30, 900, 200), True),
        (train_data(250, 1500, position=FREIGHT_P), True),
        (train_data(100, 1500, position=FREIGHT_G), True),
        (train_data(None), False),
        (train_data(29), False),
        (train_data(251), False),
        (train_data(100, 901), False),
        (train_data(100, 1501, position=FREIGHT_P), False),
        (train_data(100, 1501, position=FREIGHT_G), False),
        (train_data(100, max_kmh=205), False),
    ],
)
def test_outside_its_range_a_train_needs_models_of_its_own(train, applies):
    assert conversion.conversion_applies(train) == has_brake_model(train, BrakeEquipment()) == applies
    assert has_brake_model(train, equipment())
