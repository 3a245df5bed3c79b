"""The mode automaton against the printed tables."""

import re
from itertools import product

import pytest
from msgspec import structs

from etcs_spec.modes.conditions import CONDITIONS
from etcs_spec.modes.facts import ModeFacts
from etcs_spec.modes.levels import needs_acknowledgement
from etcs_spec.modes.transitions import MODES, trip_reason
from etcs_spec.vocabulary import Level, LevelChoice, Mode

# Table 4.6.3 once more, as data: the levels in which a condition can hold, and what must (not) be so.
# The levels of [8], [10], [15], [37], [60] and [70] are those in which 4.4 uses the mode that is entered.
# OS and LS need a known track, by 4.4.12.1.6 and 4.4.19.1.6.
ANY = "? 0 NTC 1 2 3"
KNOWN = "authority static_speed gradient"
TRACK = f"{KNOWN} !in_on_sight_area !in_limited_supervision_area !in_shunting_area !early_in_mode"
TRIP_OVER = "acknowledges_trip standstill"
TERMS = {
    1: (ANY, "selects_isolation"),
    2: (ANY, "desk_open"),
    3: (ANY, "!sleeping_signal standstill"),
    4: (ANY, "powered"),
    5: ("0 NTC 1", "standstill selects_shunting"),
    6: ("2 3", "standstill shunting_granted"),
    7: ("? 1 2 3", TRIP_OVER),
    8: ("1 2 3", "acknowledges_staff_responsible"),
    10: ("1 2 3", f"train_data {TRACK}"),
    12: ("1", "antenna_past_eoa"),
    13: (ANY, "safety_fault"),
    14: (ANY, "sleeping_signal standstill !desk_open"),
    15: ("1 2 3", f"acknowledges_on_sight {KNOWN}"),
    16: ("2 3", "front_past_eoa"),
    17: (ANY, "linking_trip"),
    18: (ANY, "trip_order !override"),
    19: (ANY, "selects_exit_shunting standstill"),
    20: (ANY, "unconditional_stop"),
    21: ("0", "level_switched"),
    22: (ANY, "desk_open stop_shunting_on_opening"),
    23: (ANY, "desk_open !stop_shunting_on_opening"),
    25: ("1 2 3", f"level_switched {TRACK}"),
    26: (ANY, "!desk_open continue_shunting passive_shunting_signal"),
    27: (ANY, "!desk_open !continue_shunting"),
    28: (ANY, "!desk_open"),
    29: (ANY, "!powered"),
    30: (ANY, "!desk_open !passive_shunting_signal"),
    31: ("2 3", TRACK),
    32: ("1", f"{TRACK} !trip_order"),
    34: ("1 2 3", f"in_on_sight_area level_switched {KNOWN}"),
    35: (ANY, "selects_shunting national_trip"),
    36: (ANY, "group_passed sr_list !group_in_sr_list !override"),
    37: ("1 2 3", "selects_override slow_enough_to_override"),
    38: ("0 1 2 3", "level_switched national_trip"),
    39: ("1 2 3", "level_switched !authority"),
    40: (ANY, f"in_on_sight_area {KNOWN}"),
    41: (ANY, "radio_contact_trip"),
    42: (ANY, "past_sr_distance !override"),
    43: (ANY, "antenna_past_former_eoa !override"),
    44: ("1", "override level_switched"),
    45: ("2 3", "override !unconditional_stop !unconditional_stop_stored level_switched"),
    46: (ANY, "selects_non_leading standstill non_leading_signal"),
    47: (ANY, "!non_leading_signal standstill"),
    49: (ANY, "stop_if_in_shunting !override"),
    50: (ANY, "acknowledges_shunting"),
    51: (ANY, "in_shunting_area"),
    52: (ANY, "group_passed shunting_list !group_in_shunting_list !override"),
    54: (ANY, "stop_if_in_sr !override"),
    56: ("NTC", "level_switched"),
    58: ("NTC", "acknowledges_national_system"),
    59: (ANY, "standstill acknowledges_reversing"),
    60: ("0", "acknowledges_unfitted"),
    61: ("1 2 3", "in_shunting_area level_switched"),
    62: ("0", f"{TRIP_OVER} train_data"),
    63: ("NTC", f"{TRIP_OVER} train_data"),
    65: ("1 2 3", "unsupported_version"),
    66: (ANY, "group_in_wrong_direction"),
    67: ("1", "level_switched trip_order !override"),
    68: ("0 NTC", f"{TRIP_OVER} !train_data"),
    69: (ANY, "before_track_description"),
    70: ("1 2 3", f"acknowledges_limited_supervision {KNOWN}"),
    71: ("1 2 3", f"in_limited_supervision_area level_switched {KNOWN}"),
    72: (ANY, f"in_limited_supervision_area {KNOWN}"),
    73: (ANY, "in_on_sight_area !in_limited_supervision_window"),
    74: (ANY, "in_limited_supervision_area !in_on_sight_window"),
}


def fulfilling(number, **others):
    """Facts under which a condition holds, and little else happens."""
    levels, terms = TERMS[number]
    wanted = {term.lstrip("!"): not term.startswith("!") for term in terms.split()}
    return ModeFacts(**{"desk_open": True, "level": Level(levels.split()[-1])} | others | wanted)


def printed(shared, name):
    """The rows of the tables in a file of the SRS, as lists of cells."""
    text = (shared / "standards/subset-026-v3.3.0" / name).read_text(encoding="utf-8")
    return [[cell.strip() for cell in line[1:-1].split("|")] for line in text.splitlines() if line[:1] == "|"]


def test_every_cell_is_the_printed_one(shared):
    header, _, *rows = (row for row in printed(shared, "4.06-mode-transitions.md") if len(row) == 18)
    expected = {}
    for target, *cells in rows:
        for source, cell in zip(header[1:], cells, strict=True):
            if "-p" in cell:
                conditions, priority = cell.split("-p")
                expected[source, target] = re.findall(r"\d+", conditions), int(priority[0])
    assert len(expected) == len(MODES.rows) == 129
    assert {(row.source, row.target): (list(row.conditions), row.priority) for row in MODES.rows} == expected


def test_the_conditions_are_those_that_are_printed(shared):
    rows = (row for row in printed(shared, "4.06-mode-transitions.md") if len(row) == 2)
    numbers = {row[0].strip("[]") for row in rows if row[0].startswith("[") and row[1] != "Empty"}
    assert set(CONDITIONS) == numbers == {str(number) for number in TERMS}


@pytest.mark.clauses("4.6.3")
@pytest.mark.parametrize("number", TERMS)
def test_a_condition_needs_each_of_its_terms_and_no_other(number):
    holds, facts = CONDITIONS[str(number)], fulfilling(number, static_speed=True, gradient=True)
    levels, terms = TERMS[number]
    for level in (None, *Level):
        assert holds(structs.replace(facts, level=level)) == ((level or "?") in levels.split())
    for name in set(ModeFacts.__struct_fields__) - {"level"}:
        flipped = structs.replace(facts, **{name: not getattr(facts, name)})
        assert holds(flipped) == (name not in terms.replace("!", "").split()), name


@pytest.mark.clauses("4.6.2", "4.6.1.6")
@pytest.mark.parametrize("mode", [mode for mode in Mode if mode != Mode.IS])
def test_each_condition_of_each_row_can_be_the_one_that_fires(mode):
    """So every mode is reachable, RV by [59] among them."""
    backgrounds = [
        dict.fromkeys(KNOWN.split(), known)
        | {"sleeping_signal": mode == Mode.SL, "non_leading_signal": mode == Mode.NL}
        | {"desk_open": mode not in (Mode.SL, Mode.PS), "continue_shunting": True}
        for known in (False, True)
    ]
    for row in MODES.rows_from(mode):
        for condition in row.conditions:
            fired = [MODES.fire(mode, fulfilling(int(condition), **others)) for others in backgrounds]
            assert (row, condition) in fired, (row.id, condition)


@pytest.mark.clauses("4.6.1.4")
def test_the_higher_priority_wins():
    causes = {"selects_isolation": True, "powered": False, "safety_fault": True, "unconditional_stop": True}
    causes |= {"desk_open": False, "in_on_sight_area": True} | dict.fromkeys(KNOWN.split(), True)
    for expected in (Mode.IS, Mode.NP, Mode.SF, Mode.TR, Mode.SB, Mode.OS):
        assert MODES.fire(Mode.FS, ModeFacts(**{"desk_open": True} | causes)).row.target == expected
        del causes[next(iter(causes))]


@pytest.mark.clauses("4.6.1.5")
def test_a_change_of_level_wins_among_equals():
    facts = fulfilling(37, in_on_sight_area=True, level=Level.L0, level_switched=True)
    assert MODES.fire(Mode.FS, facts).row.target == Mode.UN


@pytest.mark.clauses("4.4.13.1.3")
def test_every_trip_has_a_reason():
    for row in MODES.rows:
        if row.target == Mode.TR:
            assert all(trip_reason(Mode.TR, condition, None) for condition in row.conditions)


@pytest.mark.clauses("5.10.4.4")
def test_the_acknowledged_level_transitions_are_the_printed_ones(shared):
    header, _, *rows = printed(shared, "5.10-level-transitions.md")
    cells = {(row[0], to): cell for row in rows for to, cell in zip(header[1:], row[1:], strict=True)}
    for left, entered in product(Level, Level):
        before = LevelChoice(left, 1 if left == Level.NTC else None)
        after = LevelChoice(entered, 2 if entered == Level.NTC else None)
        assert needs_acknowledgement(before, after) == (cells[f"L {left}", f"L {entered}"] == "Yes")
        assert not needs_acknowledgement(before, before)
