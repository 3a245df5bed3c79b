"""A case for `etcs curves` whose limits can be worked out in the head.

Both brakes give 1 m/s², T_be is 2 s and T_bs 3 s, traction is gone at once, and the speed is not compensated.
The train is 200 m long and runs at up to 180 km/h on level track, to an EOA and SvL at 5000 m.
"""

from copy import deepcopy

from etcs_model.curves import calculate

NEUTRAL_FACTORS = {
    "Kv_int_freight": [{"from_kmh": 0, "factor": 1}],
    "Kv_int_passenger": [{"from_kmh": 0, "a": 1, "b": 1}],
    "Kr_int": [{"from_m": 0, "factor": 1}],
    "Kt_int": 1,
}


def steps(*pairs):
    """A braking model from (km/h, m/s²)."""
    return [{"from_kmh": start, "decel_ms2": value} for start, value in pairs]


def emergency_steps(*pairs, kdry=1, kwet=1):
    return [step | {"Kdry_rst": kdry, "Kwet_rst": kwet} for step in steps(*pairs)]


def gradients(*pairs):
    """A gradient profile from (m, per mille)."""
    return [{"from_m": start, "gradient_permille": value} for start, value in pairs]


def area(start, end, **keys):
    return {"from_m": start, "to_m": end, **keys}


def eoa(**keys):
    return {"type": "EOA", "location_m": 5000, **keys}


def conversion(percentage, **train):
    """The keys that make it a lambda train."""
    return {"gamma": None, "lambda": {"brake_percentage": percentage}, **train}


def case(train=(), gamma=(), values=(), initial=(), speeds=(72,), **track):
    """The case of this module, with the keys that are given in place of its own."""
    models = {
        "A_brake_emergency": emergency_steps((0, 1)),
        "A_brake_service": steps((0, 1)),
        "T_brake_emergency_s": 2,
        "T_brake_service_s": 3,
    }
    plain = {"L_TRAIN_m": 200, "V_MAXTRAIN_kmh": 200, "brake_position": "passenger_P"}
    return deepcopy(
        {
            "train": plain | {"gamma": models | dict(gamma)} | dict(train),
            "national_values": {"Q_NVINHSMICPERM": True} | dict(values),
            "track": {"V_MRSP_kmh": 180, "target": eoa()} | track,
            "initial": dict(initial),
            "speeds_kmh": list(speeds),
        }
    )


def figures(**changes):
    return calculate(case(**changes)).figures


def locations(found, speed=72):
    """The location of each curve at a speed, from the figures of a case or of one of its targets."""
    return {name: dict(rows)[speed] for name, rows in found["curves"].items() if speed in dict(rows)}
