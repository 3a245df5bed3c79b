"""The bit of each thing on the display: its meaning is the DMI specification's, its place SUBSET-027's."""

import pytest

from etcs_spec.juridical import display
from etcs_spec.modes.transitions import trip_reason
from etcs_spec.track.conditions import Condition, Setting
from etcs_spec.track.passing import Stage
from etcs_spec.vocabulary import Mode

LE, MO, ST, TC = 0, 15, 37, 43
LEVELS = ("0", "NTC", "1", "2", "3")


def places(table, kind, names):
    return [display.bitset(table, [f"{kind}/{name}"]).bit_length() for name in names]


@pytest.mark.clauses("SUBSET-027:4.2.4.21")
@pytest.mark.parametrize(
    ("kind", "names", "family", "numbers"),
    [
        ("level", LEVELS, LE, range(1, 6)),
        ("announced", LEVELS, LE, range(6, 15, 2)),
        ("acknowledge", LEVELS, LE, range(7, 16, 2)),
        ("mode", ("SH", "TR", "PT", "OS", "SR", "FS", "NL"), MO, (1, 4, 6, 7, 9, 11, 12)),
        ("mode", ("SB", "RV", "UN", "SF", "SN", "LS"), MO, (13, 14, 16, 18, 19, 21)),
        ("acknowledge", ("shunting", "train_trip", "on_sight", "staff_responsible"), MO, (2, 5, 8, 10)),
        (
            "acknowledge",
            ("reversing", "unfitted", "national_system", "limited_supervision"),
            MO,
            (15, 17, 20, 22),
        ),
        ("status", ("braking", "slippery", "reversing_allowed"), ST, (1, 2, 6)),
        ("connection", ("connection_up", "connection_lost"), ST, (3, 4)),
        ("status", ("override", "track_ahead_free", "level_crossing"), 0, (MO + 3, 82, 86)),
    ],
)
def test_symbols(kind, names, family, numbers):
    assert places(display.SYMBOL, kind, names) == [family + number for number in numbers]


@pytest.mark.clauses("SUBSET-027:4.2.4.21")
@pytest.mark.parametrize(
    ("setting", "numbers"),
    [
        (Setting(Condition.LOWER_PANTOGRAPH), (2, 3, 1, 4, 5)),
        (Setting(Condition.MAIN_POWER_SWITCH_OFF), (6, 7, 6, 8, 9)),
        (Setting(Condition.NON_STOPPING_AREA), (11, 11, 10, 0, 0)),
        (Setting(Condition.RADIO_HOLE), (0, 0, 12, 0, 0)),
        (Setting(Condition.NO_MAGNETIC_SHOE_BRAKE), (13, 14, 13, 0, 0)),
        (Setting(Condition.NO_EDDY_CURRENT_SERVICE_BRAKE), (15, 16, 15, 0, 0)),
        (Setting(Condition.NO_EDDY_CURRENT_EMERGENCY_BRAKE), (15, 16, 15, 0, 0)),
        (Setting(Condition.NO_REGENERATIVE_BRAKE), (17, 18, 17, 0, 0)),
        (Setting(Condition.AIR_TIGHTNESS), (19, 21, 19, 20, 22)),
        (Setting(Condition.SOUND_HORN), (0, 0, 35, 0, 0)),
        (Setting(Condition.TUNNEL_STOPPING_AREA), (37, 37, 36, 0, 0)),
        *(
            (Setting(Condition.TRACTION_SYSTEM, v), (n, n + 1, n, 0, 0))
            for v, n in enumerate(range(23, 34, 2))
        ),
    ],
)
def test_track_conditions(setting, numbers):
    cases = (Stage.ANNOUNCED, True), (Stage.ANNOUNCED, False), (Stage.ACTIVE, False)
    cases += (Stage.ENDED, True), (Stage.ENDED, False)
    found = [display.condition_symbol(setting, *case).bit_length() for case in cases]
    assert found == [number and TC + number for number in numbers]


@pytest.mark.clauses("SUBSET-027:4.2.4.23")
def test_the_status_message_of_each_condition_that_trips():
    """Table 68 of the DMI specification, by the bit of each message."""
    conditions = {1: (17, 66), 3: (41,), 7: (35,), 9: (65,), 12: (12, 16, 18, 43), 13: (39, 67)}
    conditions |= {14: (42,), 15: (49, 52), 16: (36, 54), 17: (20,), 19: (69,)}
    for bit, numbers in conditions.items():
        reasons = [trip_reason(Mode.TR, str(number), None).replace(" ", "_") for number in numbers]
        assert set(places(display.STATUS_MESSAGE, "trip", reasons)) == {bit}


RUNAWAY = ("roll_away", "reverse_movement", "standstill", "post_trip_distance")


@pytest.mark.clauses("SUBSET-027:4.2.4.23")
@pytest.mark.parametrize(
    ("kind", "names", "numbers"),
    [
        ("notice", ("balise_read_error", "trackside_malfunction", "communication_error"), (1, 2, 3)),
        ("entering", ("FS", "OS"), (4, 5)),
        ("brake", (*RUNAWAY, "moved_during_train_data_entry", "moved_during_sr_entry"), (6,) * 6),
        ("notice", ("shunting_refused", "shunting_not_answered", "trackside_not_compatible"), (7, 8, 9)),
        ("notice", ("train_data_changed", "train_rejected", "network_registration_failed"), (10, 11, 23)),
        ("status", ("emergency_stop",), (17,)),
        ("brake", ("reversing_distance",), (18,)),
        ("notice", ("unsuitable_axle_load", "unsuitable_loading_gauge", "unsuitable_traction"), (20, 21, 22)),
    ],
)
def test_the_other_status_messages(kind, names, numbers):
    assert places(display.STATUS_MESSAGE, kind, names) == list(numbers)
