"""The keys of one journey on which every counter runs past its highest value."""

from etcs_model.scenario.format import VERSION
from etcs_model.soak.lines import Keys
from etcs_model.soak.traffic import CYCLE_MS, WRAP_S

_LEVEL_1_M, _LENGTH_M = 28_200, 56_000
"""With a group every 100 m, level 1 is long enough for M_MCOUNT."""
_TURNS = 260
"""More than there are values of NID_TSR and NID_TEXTMESSAGE."""
_STOPS = 20
"""More than there are values of NID_EM."""
_TURN_M = 90
_WRAP_AFTER_S = 1000


def wrap_scenario() -> Keys:
    """Level 1 for M_MCOUNT; then level 2 for T_TRAIN, NID_EM, NID_TSR and NID_TEXTMESSAGE.

    Nothing that the RBC orders restricts the train, so it is expected to arrive with no intervention.
    """
    events: list[Keys] = []
    for turn in range(_TURNS):
        at = _LEVEL_1_M + 1000 + _TURN_M * turn
        tsr = {"name": f"works{turn}"}
        ahead = {"from_m": at + 500, "to_m": at + 600, "speed_kmh": 160}
        events += [
            tsr | {"then": turn > 0, "at_m": at, "do": "impose_tsr", **ahead},
            tsr | {"then": True, "after_s": 1, "do": "revoke_tsr"},
            {"then": True, "do": "send_message", "packets": [_reported_text(turn % 256)]},
        ]
        if turn % (_TURNS // _STOPS) == 0:
            events += [
                {"then": True, "do": "emergency_stop", "stop_at_m": _LENGTH_M},
                {"then": True, "after_s": 1, "do": "revoke_emergency_stop"},
            ]
    return {
        "version": VERSION,
        "cycle_ms": CYCLE_MS,
        "trains": [{"uptime_s": WRAP_S - _WRAP_AFTER_S, "traction_mps2": 1}],
        "events": events,
        "expect": [
            {"holds": "always", "mode": "FS", "from_m": 300},
            {"holds": "never", "brake": "any"},
            {"holds": "at_end", "standing": True, "position_m": [_LENGTH_M - 300, _LENGTH_M]},
        ],
        "line": {
            "length_m": _LENGTH_M,
            "speed_kmh": 140,
            "balise_spacing_m": 100,
            "areas": [{"from_m": _LEVEL_1_M, "level": 2}],
            "national_values": {"T_NVCONTACT": 20, "M_NVCONTACT": "trip"},
        },
    }


def _reported_text(identity: int) -> Keys:
    """A fixed text that is shown at once, and whose acknowledgement goes to the RBC."""
    always = {"M_MODETEXTDISPLAY": 15, "M_LEVELTEXTDISPLAY": 5, "D_TEXTDISPLAY": 32767}
    for_ever = {"M_MODETEXTDISPLAY_2": 15, "M_LEVELTEXTDISPLAY_2": 5, "L_TEXTDISPLAY": 32767}
    report = {"Q_TEXTREPORT": 1, "NID_TEXTMESSAGE": identity, "NID_C": 1, "NID_RBC": 1}
    confirmed = {"Q_TEXTCONFIRM": 1, "Q_CONFTEXTDISPLAY": 0, "T_TEXTDISPLAY": 1023}
    text = {"NID_PACKET": 76, "Q_TEXTCLASS": 1, "Q_TEXTDISPLAY": 0, "Q_TEXT": 1}
    return text | always | for_ever | confirmed | report
