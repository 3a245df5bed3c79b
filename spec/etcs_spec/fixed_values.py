"""The fixed values, in SI units."""

import re

from etcs_spec.notation import table
from etcs_spec.units import kmh


def quantity(text: str) -> float:
    """A number with its unit, such as `7.5km/h`, in SI units. A percentage stays one."""
    match = re.fullmatch(r"(inf|[\d.]+)(km/h|min|m/s2|m|s|%|)", text)
    if match is None:
        raise ValueError("not a number with a unit")
    number, unit = float(match[1]), match[2]
    return kmh(number) if unit == "km/h" else number * 60 if unit == "min" else number


FIXED_VALUES = table(
    "A.3.1",
    """
    name                     value
    connection_attempts      3
    message_repetitions      3
    repetition_wait          15s
    dV_ebi_min               7.5km/h
    dV_ebi_max               15km/h
    V_ebi_min                110km/h
    V_ebi_max                210km/h
    dV_sbi_min               5.5km/h
    dV_sbi_max               10km/h
    V_sbi_min                110km/h
    V_sbi_max                210km/h
    dV_warning_min           4km/h
    dV_warning_max           5km/h
    V_warning_min            110km/h
    V_warning_max            140km/h
    T_warning                2s
    T_driver                 4s
    T_preindication          7s
    M_rotating_max           15%
    M_rotating_min           2%
    pbd_speed_inaccuracy     5km/h
    T_CYCRQSTD               60s
    T_ACK                    5s
    session_keep_time        5min
    D_Metal                  300m
    horn_reaction_time       4s
    track_condition_linger   5s
    keep_behind_rear         300m
    reconnection_delay       60s
    connection_status_time   45s
    """,
    title="Fixed values",
    cell=quantity,
)


def fixed(name: str) -> float:
    """A fixed value. Call it where the value is used, so that a change to the table takes effect."""
    return FIXED_VALUES.cell(name, "value")
