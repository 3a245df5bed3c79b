"""The conversion models: decelerations and build-up times of a train known by its brake percentage."""

from etcs_spec.notation import reading, rule, table
from etcs_spec.supervision.equipment import ServiceCoefficients
from etcs_spec.supervision.steps import Steps, steps_of
from etcs_spec.train.data import BrakePosition, TrainData
from etcs_spec.units import Acceleration, Metres, Seconds, Speed, exceeds, kmh

VALIDITY = table(
    "3.13.3.2.1",
    """
    position     V_max_kmh  lambda_min  lambda_max  L_max_m
    passenger_P  200        30          250         900
    freight_P    200        30          250         1500
    freight_G    200        30          250         1500
    """,
    title="The range of the conversion models",
    cell=float,
    rows=BrakePosition,
)

POLYNOMIALS = table(
    ("A.3.7.6", "A.3.7.5"),
    """
    n  above_kmh  a3         a2         a1        a0
    1  0          -6.30E-07  6.10E-05   4.72E-03  0.0663
    2  100        2.73E-07   -4.54E-06  5.14E-03  0.1300
    3  120        5.58E-08   -6.76E-06  5.81E-03  0.0479
    4  150        3.00E-08   -3.85E-06  5.52E-03  0.0480
    5  180        3.23E-09   1.66E-06   5.06E-03  0.0559
    """,
    title="The basic deceleration above V_lim",
    cell=float,
)

# L_min_m is the length that shorter trains are taken to have. A long train is over 900 m.
EMERGENCY_BUILD_UP = table(
    ("A.3.8.1", "A.3.8.2", "A.3.8.3"),
    """
    position     train  L_min_m  a      b     c
    passenger_P  short  400      2.30   0.00  0.17
    freight_P    short  400      2.30   0.00  0.17
    freight_P    long   400      -0.40  1.60  0.03
    freight_G    short  0        12.00  0.00  0.05
    freight_G    long   0        -0.40  1.60  0.03
    """,
    title="Coefficients of the basic build-up time of the emergency brake",
    cell=float,
    keys=2,
)

SERVICE_BUILD_UP = table(
    ("A.3.9.1", "A.3.9.2", "A.3.9.3"),
    """
    position     train  L_min_m  a      b     c
    passenger_P  short  0        3.00   1.50  0.10
    freight_P    short  0        3.00   2.77  0.00
    freight_P    long   0        10.50  0.32  0.18
    freight_G    short  400      3.00   2.77  0.00
    freight_G    long   400      10.50  0.32  0.18
    """,
    title="Coefficients of the basic build-up time of the full service brake",
    cell=float,
    keys=2,
)

TARGET_SPEED_CORRECTION = table(
    "A.3.8.5",
    """
    position     Ct
    freight_G    0.16
    freight_P    0.20
    passenger_P  0.20
    """,
    title="How much longer the build-up takes towards a target speed above zero",
    cell=float,
    rows=BrakePosition,
)


@rule("3.13.3.2.1", "3.13.3.2.2", "3.13.2.2.1.3")
def conversion_applies(train: TrainData) -> bool:
    """Whether the train has a brake percentage, and it, the speed and the length are within range."""
    position = train.brake_position
    return (
        train.brake_percentage is not None
        and not exceeds(train.max_speed, kmh(VALIDITY.cell(position, "V_max_kmh")))
        and VALIDITY.cell(position, "lambda_min") <= train.brake_percentage
        and train.brake_percentage <= VALIDITY.cell(position, "lambda_max")
        and train.length <= VALIDITY.cell(position, "L_max_m")
    )


@rule("A.3.7.1")
def service_percentage(brake_percentage: float) -> float:
    """The service brake gains nothing from a brake percentage above 135."""
    return min(brake_percentage, 135)


@rule("A.3.7.3")
def first_step_limit(percentage: float) -> Speed:
    """V_lim, up to which the first step holds."""
    return kmh(16.85 * percentage**0.428)


@rule("A.3.7.4")
def first_deceleration(percentage: float) -> Acceleration:
    """AD_0, the basic deceleration up to V_lim."""
    return 0.0075 * percentage + 0.076


@rule("A.3.7.5", "A.3.7.6")
def later_deceleration(n: str, percentage: float) -> Acceleration:
    """AD_n, for a row of the table of polynomials."""
    a3, a2, a1, a0 = (POLYNOMIALS.cell(n, column) for column in ("a3", "a2", "a1", "a0"))
    return ((a3 * percentage + a2) * percentage + a1) * percentage + a0


reading(
    "A.3.7.5",
    problem="AD_2 exceeds AD_0 just under 120 km/h, so a higher percentage can give a lower deceleration.",
    choice="The model stands as printed.",
    why="Each brake percentage has the one model that the SRS defines, and lines are planned with it.",
)


@rule("A.3.7.5")
def steps_around(v_lim: Speed, percentage: float) -> Steps:
    """The first step up to V_lim, then what V_lim leaves of the others."""
    later = [
        (max(v_lim, kmh(POLYNOMIALS.cell(n, "above_kmh"))), later_deceleration(n, percentage))
        for n in POLYNOMIALS.rows
    ]
    return steps_of([(0.0, first_deceleration(percentage)), *later])


@rule("A.3.7.2", "A.3.7.5", "3.13.3.3.1.1", "3.13.3.3.2.1")
def basic_deceleration(percentage: float) -> Steps:
    """A_basic."""
    return steps_around(first_step_limit(percentage), percentage)


@rule("A.3.7.1", "3.13.3.3.3.1", "3.13.2.2.5.1")
def converted_decelerations(brake_percentage: float) -> tuple[Steps, Steps]:
    """A_brake_emergency and A_brake_service."""
    return basic_deceleration(brake_percentage), basic_deceleration(service_percentage(brake_percentage))


def _parabola(a: float, b: float, c: float, length: Metres) -> Seconds:
    hundreds = length / 100
    return a + b * hundreds + c * hundreds * hundreds


def _row(position: BrakePosition, length: Metres) -> str:
    return (
        f"{position}/long" if position != BrakePosition.PASSENGER_P and length > 900 else f"{position}/short"
    )


@rule("A.3.8.5", "A.3.9.5")
def target_speed_factor(position: BrakePosition) -> float:
    """kto."""
    return 1 + TARGET_SPEED_CORRECTION.cell(position, "Ct")


@rule(
    "A.3.8.1", "A.3.8.2", "A.3.8.3", "A.3.8.4", "3.13.3.4.1.1", "3.13.3.4.2.1", "3.13.3.4.4.1", "3.13.2.2.4.1"
)
def converted_emergency_time(position: BrakePosition, length: Metres, to_stop: bool) -> Seconds:
    """T_brake_emergency_cm0 towards a stop, else T_brake_emergency_cmt."""
    least, a, b, c = (EMERGENCY_BUILD_UP.cell(_row(position, length), x) for x in EMERGENCY_BUILD_UP.columns)
    basic = _parabola(a, b, c, max(least, length))
    return basic if to_stop else target_speed_factor(position) * basic


@rule("A.3.9.1", "A.3.9.2", "A.3.9.3", "A.3.9.4", "A.3.9.6", "3.13.3.4.3.1", "3.13.3.4.4.1")
def converted_service_time(
    position: BrakePosition, length: Metres, to_stop: bool, own: ServiceCoefficients | None = None
) -> Seconds:
    """T_brake_service_cm0 or _cmt. The train's own coefficients hold where they give a shorter time."""
    least, a, b, c = (SERVICE_BUILD_UP.cell(_row(position, length), x) for x in SERVICE_BUILD_UP.columns)
    length = max(least, length)
    reference = _parabola(a, b, c, length) * (1 if to_stop else target_speed_factor(position))
    if own is None:
        return reference
    return min(reference, _parabola(own.a, own.b, own.c, length) * (1 if to_stop else own.kto))
