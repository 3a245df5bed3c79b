"""The large tables against the printed ones, cell by cell. Our rows are in the printed order."""

import re

import pytest

from etcs_spec.acceptance.tables import BY_LEVEL, BY_MODE, FROM_NATIONAL_SYSTEM
from etcs_spec.authority.deletion import IN_SITUATIONS
from etcs_spec.fixed_values import FIXED_VALUES
from etcs_spec.modes.functions import ACTIVE_FUNCTIONS
from etcs_spec.modes.stored_data import ON_MODE_ENTRY
from support import printed


def as_value(text):
    """A printed cell as a mark and its footnotes."""
    mark = re.match(r"[A-Za-z]*", text)[0]
    return "." if mark in ("", "grey") else mark, tuple(int(note) for note in re.findall(r"\d+", text))


def case(clause, *values):
    return pytest.param(*values, id=clause, marks=pytest.mark.clauses(clause))


@pytest.mark.parametrize(
    ("ours", "file", "heading", "width"),
    [
        case("4.5.2.1", ACTIVE_FUNCTIONS, "4.05", "ONBOARD", 19),
        case("4.8.3.1", BY_LEVEL, "4.08", "Information", 7),
        case("4.8.3.2", FROM_NATIONAL_SYSTEM, "4.08", "Information from", 7),
        case("4.8.4", BY_MODE, "4.08", "Information", 18),
        case("4.10.1.3", ON_MODE_ENTRY, "4.10", "Data Stored", 18),
        case("A.3.4.1.3", IN_SITUATIONS, "3.A", "Data Stored", 4),
    ],
)
def test_every_cell_is_as_printed(shared, ours, file, heading, width):
    candidates = (
        t for t in printed.tables(shared, file) if t[0][0].startswith(heading) and len(t[0]) == width
    )
    rows = [row for row in next(candidates)[1:] if not row[0].startswith("**")]
    for name, row in zip(ours.rows, rows, strict=True):
        cells = [ours.cell(name, column) for column in ours.columns]
        found = [(cell, ()) if isinstance(cell, str) else tuple(cell) for cell in cells]
        assert found == [as_value(text) for text in row[-len(cells) :]], f"{name}: {row[0]}"


@pytest.mark.clauses("A.3.1")
def test_the_fixed_values_are_as_printed(shared):
    to_si = {"km/h": 1 / 3.6, "minutes": 60}
    for name, (_, value, *_) in zip(FIXED_VALUES.rows, printed.table(shared, "3.A", "Fixed"), strict=True):
        number, _, unit = value.replace(",", ".").partition(" ")
        assert FIXED_VALUES.cell(name, "value") == pytest.approx(float(number) * to_si.get(unit, 1)), name
