"""Packets whose layout in system version 1 differs."""

from etcs_spec.language.record import record
from support import packets
from support.packets import COUNTRY, END

LATER_VALUES = ("Q_NVGUIPERM", "Q_NVSBFBPERM", "Q_NVINHSMICPERM", "V_NVLIMSUPERV", "Q_NVLOCACC", "Q_NVKINT")


def older_track(kmh):
    steps = [{"D_STATIC": 30000, "V_STATIC": 127, "Q_FRONT": 1}]
    speeds = packets.scaled(27, D_STATIC=0, V_STATIC=kmh // 5, Q_FRONT=1, D_STATIC_k=steps)
    return speeds, packets.gradient((0, 0), (30000, END))


def older_values():
    kept = {k: v for k, v in packets.national_values().values.items() if k not in (*LATER_VALUES, "NID_C")}
    kept = {k: v for k, v in kept.items() if not k.startswith(("A_NV", "M_NVAVADH", "M_NVEBCL", "Q_NVSBT"))}
    return record(**kept, Q_NVSRBKTRG=1, NID_C_k=[{"NID_C": COUNTRY}])
