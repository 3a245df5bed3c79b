"""National values, from the units of a line description to packet 3 and, in version 1.1, packet 203."""

import math

from etcs_model.errors import InputError
from etcs_model.trackside.checks import require, require_known
from etcs_model.trackside.description import LineDescription
from etcs_spec.language.record import Record, record
from etcs_spec.language.variables import VARIABLES
from etcs_spec.track.national_values import DEFAULTS, Reaction
from etcs_spec.trackside.older import CORRECTION_FACTORS, VALUES_FROM_1_1, VALUES_FROM_2_0
from etcs_spec.units import in_kmh


def _default(name: str) -> float | str:
    value = DEFAULTS.cell(name, "default")
    if isinstance(value, Reaction):
        return value.value
    return in_kmh(value) if name.startswith("V_") else value


def _raw(name: str, value: float | str) -> int:
    variable, place = VARIABLES[name], f"national_values.{name}"
    by_name = {meaning: raw for raw, meaning in variable.special.items()}
    if name == "M_NVEBCL":
        value = f"{value:.10g}%" if not isinstance(value, str) else value
    if isinstance(value, str) or value == math.inf:
        word = {"none": "no_reaction", "inf": "infinite"}.get(str(value).lower(), str(value).lower())
        require_known(word, by_name, "value", place)
        return by_name[word]
    steps = value / (variable.step or 1)
    valid = variable.normal or range(len(variable.special))
    if not math.isfinite(steps) or abs(steps - round(steps)) > 1e-6 or round(steps) not in valid:
        step = variable.step or 1
        raise InputError(f"must be a multiple of {step:g} from 0 to {valid[-1] * step:g}", place=place)
    return round(steps)


def raw_values(line: LineDescription) -> dict[str, int]:
    """Every national value of a line, as it is sent."""
    given = {name.upper(): value for name, value in line.national_values.items()}
    absent = {"1.0": VALUES_FROM_1_1 + VALUES_FROM_2_0, "1.1": VALUES_FROM_2_0, "2.0": ()}[
        line.system_version
    ]
    for name in given:
        require_known(name, DEFAULTS.rows, "national value", f"national_values.{name[:40]}")
        require(name not in absent, f"national_values.{name}", "needs a later system version")
    return {name: _raw(name, given.get(name, _default(name))) for name in DEFAULTS.rows}


def national_packets(line: LineDescription) -> tuple[Record, ...]:
    """What gives a train the line's national values. Nothing, if it has none."""
    if not line.national_values:
        return ()
    raw = raw_values(line)
    factors = {
        "Q_NVKINT": int(any(raw[name] != _raw(name, _default(name)) for name in CORRECTION_FACTORS)),
        "Q_NVKVINTSET": 0,
        "V_NVKVINT": 0,
        "L_NVKRINT": 0,
    }
    kv = raw["M_NVKVINT"]
    passenger = {
        "Q_NVKVINTSET": 1,
        "A_NVP12": 0,
        "A_NVP23": 1,
        "V_NVKVINT": 0,
        "M_NVKVINT": kv,
        "M_NVKVINT_2": kv,
    }
    common = record(Q_DIR=2, Q_SCALE=1, **raw, **factors, Q_NVKVINTSET_k=[passenger])
    if line.system_version == "2.0":
        own = {"NID_PACKET": 3, "D_VALIDNV": 32767, "NID_C": line.nid_c}
        return (Record(common.values | own, common.iterations),)
    older = record(
        NID_PACKET=3, D_VALIDNV=0, Q_NVSRBKTRG=raw["Q_NVSBTSMPERM"], NID_C_k=[{"NID_C": line.nid_c}]
    )
    basic = Record(common.values | older.values, older.iterations)
    braking = Record(common.values | {"NID_PACKET": 203}, common.iterations)
    return (basic,) if line.system_version == "1.0" else (basic, braking)
