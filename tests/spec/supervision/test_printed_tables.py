"""Tables 5 to 15, cell by cell against the text of the SRS."""

import re

import pytest

from etcs_spec.supervision import conditions, status

SPEEDS = {
    "V_target": "target",
    "V_release": "release",
    "V_MRSP": "mrsp",
    **{
        f"V_{of} + dV_{margin}(V_{of})": f"{of.lower()}_{margin}"
        for of in ("target", "MRSP")
        for margin in ("warning", "sbi", "ebi")
    },
}
LOCATIONS = {
    "d_I(V_MRSP)": "indication_at_mrsp",
    "d_I(V_est)": "indication",
    "d_P(V_est)": "permitted",
    "d_W(V_est)": "warning",
    "d_FLOI(V_est)": "floi",
    "d_EBI(V_est)": "ebi",
}


@pytest.fixture(scope="module")
def printed(shared):
    """The rows under the caption of each table, as lists of cells."""
    path = shared / "standards/subset-026-v3.3.0/3.13-speed-and-distance-monitoring.md"
    parts = re.split(r"^\*\*Table (\d+):", path.read_text(encoding="utf-8"), flags=re.MULTILINE)
    return {
        int(number): [
            [cell.strip() for cell in line.split("|")[1:-1]] for line in text.splitlines() if line[:1] == "|"
        ]
        for number, text in zip(parts[1::2], parts[2::2], strict=True)
    }


def bounds(text, variable, names):
    """The lower and the upper bound that a printed condition puts on a variable."""
    if variable not in text:
        return ".", "standstill" if (text, variable) == ("Standstill", "V_est") else "."
    before, _, after = text.split(" if ")[0].partition(variable)
    lower = before.removesuffix(" < ") or (after.removeprefix(" > ") if after.startswith(" > ") else "")
    upper = after.removeprefix(" <= ") if after.startswith(" <= ") else ""
    return names[lower] if lower else ".", names[upper] if upper else "."


@pytest.mark.parametrize(
    ("number", "table"),
    [
        pytest.param(5, conditions.CEILING_TRIGGERS, marks=pytest.mark.clauses("3.13.10.3.3")),
        pytest.param(6, conditions.CEILING_REVOCATIONS, marks=pytest.mark.clauses("3.13.10.3.3")),
        pytest.param(8, conditions.DECREASE_TRIGGERS, marks=pytest.mark.clauses("3.13.10.4.10")),
        pytest.param(9, conditions.STOP_TRIGGERS, marks=pytest.mark.clauses("3.13.10.4.10")),
        pytest.param(10, conditions.DECREASE_REVOCATIONS, marks=pytest.mark.clauses("3.13.10.4.10")),
        pytest.param(11, conditions.STOP_REVOCATIONS, marks=pytest.mark.clauses("3.13.10.4.10")),
        pytest.param(13, conditions.RELEASE_TRIGGERS, marks=pytest.mark.clauses("3.13.10.5.4")),
        pytest.param(14, conditions.RELEASE_REVOCATIONS, marks=pytest.mark.clauses("3.13.10.5.4")),
    ],
)
def test_conditions(printed, number, table):
    rows = [row for row in printed[number] if re.fullmatch(r"[tr]\d+", row[0])]
    assert [row[0] for row in rows] == list(table.rows)
    for name, speed, location, commands, statuses in rows:
        applied = re.findall(r"TCO|SB|EB", commands.replace("EB (", "EB*").partition("*")[0])
        expected = [
            *bounds(speed, "V_est", SPEEDS),
            *bounds(location, "d_maxsafefront", LOCATIONS),
            (",".join(applied) or ".") + "*" * ("National Value" in commands),
        ]
        if number in (10, 11):
            ends = "new_target" if "displayed target" in statuses else "always"
            expected.append(ends if "Indication" in statuses else ".")
        assert [table.cell(name, column) for column in table.columns] == expected, name


@pytest.mark.parametrize(
    ("number", "machine"),
    [
        pytest.param(7, status.CEILING_STATUS, marks=pytest.mark.clauses("3.13.10.3.4")),
        pytest.param(12, status.TARGET_STATUS, marks=pytest.mark.clauses("3.13.10.4.15")),
        pytest.param(15, status.RELEASE_STATUS, marks=pytest.mark.clauses("3.13.10.5.5")),
    ],
)
def test_transitions(printed, number, machine):
    """From each status, each condition alone leads where the table says, with the printed priority."""
    expected = {
        (row[0].split()[0].lower(), condition): (row[1].split()[0].lower(), int(row[3][1]))
        for row in printed[number]
        if re.fullmatch(r"p\d", row[-1])
        for condition in row[2].split(", ")
    }
    if number == 15:
        expected["intervention", "r1"] = ("indication", 1)  # The reading of 3.13.10.6.4.
    found = {}
    for state in machine.states:
        for condition in (*(f"t{n}" for n in range(1, 15)), "r0", "r1", "r2", "r3"):
            if fired := machine.fire(state, status.StatusFacts(ends_indication=True, **{condition: True})):
                found[state, condition] = (fired.row.target, fired.row.priority)
    assert found == expected
