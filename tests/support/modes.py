"""Packets and driver's steps for the tests of modes and levels."""

from etcs_model.interfaces.outputs import EventKind
from etcs_spec.vocabulary import Mode
from support.packets import scaled

_M_MAMODE = {Mode.OS: 0, Mode.SH: 1, Mode.LS: 2}
_NATIONAL_SPEED = 127


def mode_areas(*areas, kmh=None):
    """Packet 80 from (mode, start, length, length of the acknowledgement area)."""
    elements, previous = [], 0
    for mode, start, length, window in areas:
        elements.append(
            {
                "D_MAMODE": start - previous,
                "M_MAMODE": _M_MAMODE[mode],
                "V_MAMODE": _NATIONAL_SPEED if kmh is None else kmh // 5,
                "L_MAMODE": length,
                "L_ACKMAMODE": window,
                "Q_MAMODE": 0,
            }
        )
        previous = start
    return scaled(80, **elements[0], D_MAMODE_k=elements[1:])


def listed(*numbers):
    """The variables of packet 49 or 63 for groups of this country."""
    return {"Q_NEWCOUNTRY_k": [{"Q_NEWCOUNTRY": 0, "NID_BG": number} for number in numbers]}


def transitions(bench):
    """The changes of mode so far, such as `FS -> TR [16]`."""
    return [
        event.detail for event in bench.events if event.kind == EventKind.MODE and event.clause == "4.6.2"
    ]


def last_transition(bench):
    return transitions(bench)[-1]
