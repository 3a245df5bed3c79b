"""The suite `curves`: the ceiling limits, and the braking curves of seeded cases."""

from collections.abc import Iterator
from itertools import product
from random import Random

from etcs_model.curves.sources import load
from etcs_proofs.vectors.comparison import value_at
from etcs_proofs.vectors.format import Document, Step, Vector
from etcs_proofs.vectors.subjects import function_for
from etcs_proofs.vectors.suites.citing import readings_on

_CEILINGS = {
    "low": ((0, 5, 40, 105, 110), "The margins grow below the speed at which they should start to."),
    "rising": ((115, 125, 135, 140), "A margin grows with a wrong slope."),
    "high": ((145, 160, 205, 210), "The warning margin grows on, or the others stop growing early."),
    "top": ((215, 300, 600), "An intervention margin grows beyond its maximum."),
}
_CEILING_CLAUSES = ("3.13.9.2.3", "3.13.9.2.5", "3.13.9.2.6")

_LOCATION_M, _SPEED_KMH, _TIME_S = 1.0, 0.01, 0.01
_TOLERANCES = {
    **{
        f"curves.{name}": _LOCATION_M
        for name in ("EBD", "SBD", "GUI", "EBI", "SBI1", "SBI2", "FLOI", "W", "P", "I")
    },
    "pre_indication_m": _LOCATION_M,
    "trip_location_m": _LOCATION_M,
    "release_speed_kmh": 1.0,
    "T_be_s": _TIME_S,
    "T_bs_s": _TIME_S,
}
_CASE_CLAUSES = (
    "3.13.4.1.1",
    "3.13.6.2.1.3",
    "3.13.8.1.3",
    "3.13.9.3.2.1",
    "3.13.9.3.3.1",
    "3.13.9.3.4.1",
    "3.13.9.3.5.1",
    "3.13.9.3.6.1",
)
_FREEDOM = (
    "The SRS gives no method of integration: locations may differ by 1 m.",
    "A calculated release speed may be found by any iteration: it may differ by 1 km/h.",
)
_EXAMPLES = ("passenger", "freight", "high-speed", "junction")

_TRAINS = ("passenger_P", "freight_P", "freight_G", "gamma")
_TARGETS = {
    "stop": ({"type": "EOA", "SvL_m": 6000}, "The SBD and the EBD to one location are mixed up."),
    "overlap": ({"type": "EOA", "SvL_m": 6250, "release_speed_kmh": 20}, "The EBD does not end at the SvL."),
    "release": (
        {"type": "EOA", "SvL_m": 6150, "release_speed_kmh": "calculated"},
        "A train that is tripped at the calculated release speed passes the SvL.",
    ),
    "limit": ({"type": "LOA", "speed_kmh": 40}, "The EBD does not end at the LOA's speed plus its margin."),
    "decrease": ({"type": "MRSP", "speed_kmh": 60}, "A decrease of the MRSP is braked for as a stop is."),
}
_SETTINGS = {
    "level": "",
    "slopes": "Or a gradient is not compensated for the train's length and rotating mass.",
    "slippery": "Or reduced adhesion does not limit the safe deceleration.",
    "pulling": "Or acceleration and speed inaccuracy are left out of the build-up.",
    "no-service-brake": "Or the service brake is counted on although it may not be used.",
    "restrictions": "Or, of several targets, another than the most restrictive is taken.",
    "guidance": "Or the guidance curve does not bear on the permitted speed.",
}


def _ceilings() -> Iterator[Vector]:
    limits = function_for("curves", "ceiling")
    for name, (speeds, hunts) in _CEILINGS.items():
        questions = [{"V_MRSP_kmh": speed} for speed in speeds]
        steps = [Step(inputs=q, expect={k: round(v, 6) for k, v in limits(q).items()}) for q in questions]
        yield Vector(
            id=f"curves/ceiling/{name}",
            suite="curves",
            subject="ceiling",
            clauses=_CEILING_CLAUSES,
            hunts=hunts,
            basis="own",
            needs=tuple(steps[0].expect),
            tolerances=dict.fromkeys(steps[0].expect, _SPEED_KMH),
            steps=tuple(steps),
        )


def _train(kind: str, chance: Random) -> Document:
    common = {
        "L_TRAIN_m": chance.randrange(100, 1400 if kind.startswith("freight") else 800, 10),
        "T_traction_cut_off_s": chance.randrange(0, 7) / 2,
        "traction_cut_off_interface": chance.random() < 0.5,
    }
    if kind != "gamma":
        top, percentage = (
            (160, chance.randrange(100, 200)) if kind == "passenger_P" else (100, chance.randrange(65, 130))
        )
        return common | {
            "V_MAXTRAIN_kmh": top,
            "brake_position": kind,
            "lambda": {"brake_percentage": percentage},
        }
    steps = [
        (0, chance.randrange(100, 130) / 100),
        (chance.randrange(90, 180, 10), chance.randrange(70, 100) / 100),
    ]
    gamma = {
        "A_brake_emergency": [
            {"from_kmh": v, "decel_ms2": a, "Kdry_rst": 0.85, "Kwet_rst": 0.9} for v, a in steps
        ],
        "A_brake_service": [{"from_kmh": v, "decel_ms2": round(0.8 * a, 2)} for v, a in steps],
        "T_brake_emergency_s": chance.randrange(2, 6),
        "T_brake_service_s": chance.randrange(3, 8),
    }
    return common | {"V_MAXTRAIN_kmh": 250, "brake_position": "passenger_P", "gamma": gamma}


def _case(kind: str, target: Document, setting: str, chance: Random) -> Document:
    train = _train(kind, chance)
    track = {"V_MRSP_kmh": train["V_MAXTRAIN_kmh"], "target": {"location_m": 6000, **target}}
    case: Document = {"train": train, "track": track}
    if setting == "slopes":
        starts = (0, chance.randrange(3500, 5000, 10), chance.randrange(5100, 5900, 10))
        track["gradients"] = [{"from_m": at, "gradient_permille": chance.randint(-12, 12)} for at in starts]
    elif setting == "slippery":
        track["reduced_adhesion"] = [{"from_m": 5200, "to_m": chance.randrange(5400, 5900, 10)}]
        case["national_values"] = {f"A_NVMAXREDADH{n}_ms2": (10 - n) / 20 for n in (1, 2, 3)}
    elif setting == "pulling":
        track["odometry"] = {"V_ura_kmh": chance.randint(1, 4)}
        case["initial"] = {"accel_ms2": chance.randint(1, 6) / 10}
    elif setting == "no-service-brake":
        case["national_values"] = {"Q_NVSBTSMPERM": False}
    elif setting == "restrictions":
        top, start = train["V_MAXTRAIN_kmh"], chance.randrange(3000, 4000, 10)
        track["temporary_speeds"] = [
            {"from_m": start, "to_m": start + 400, "speed_kmh": top - 20},
            {"from_m": start + 300, "to_m": start + 900, "speed_kmh": chance.randrange(65, 80, 5)},
        ]
    elif setting == "guidance":
        steps = [
            {"from_kmh": 0, "decel_ms2": chance.randint(20, 40) / 100},
            {"from_kmh": 75, "decel_ms2": 0.2},
        ]
        train["normal_service"] = {"models": [steps]}
        case["national_values"] = {"Q_NVGUIPERM": True}
    return case


def _curves(name: str, case: Document, hunts: str) -> Vector:
    case = {key: value for key, value in case.items() if key != "source"}
    figures = function_for("curves", "case")(case)
    case["speeds_kmh"] = sorted({speed for rows in figures["curves"].values() for speed, _ in rows})
    expect = {
        output: value for output in _TOLERANCES if (value := value_at(figures, output)) not in (None, [])
    }
    return Vector(
        id=f"curves/case/{name}",
        suite="curves",
        subject="case",
        clauses=_CASE_CLAUSES,
        hunts=hunts,
        basis="own",
        freedom=_FREEDOM,
        readings=readings_on(_CASE_CLAUSES),
        needs=("curves.EBD",),
        tolerances={output: _TOLERANCES[output] for output in expect},
        steps=(Step(inputs=case, expect=expect),),
    )


def vectors(seed: int) -> Iterator[Vector]:
    """Each kind of train towards each kind of target in each setting, and the bundled examples."""
    yield from _ceilings()
    for kind, (name, (target, hunts)), (setting, more) in product(
        _TRAINS, _TARGETS.items(), _SETTINGS.items()
    ):
        path = f"{kind}/{name}/{setting}"
        yield _curves(path, _case(kind, target, setting, Random(f"{seed}/{path}")), f"{hunts} {more}".strip())
    for name in _EXAMPLES:
        case = load(name)
        yield _curves(
            f"example/{name}", case, f"Inputs that are right one by one go wrong together. {case['source']}."
        )
