"""The three forms, and the mistakes that they refuse at import."""

from enum import StrEnum, auto

import pytest
from msgspec import Struct

from etcs_spec.notation import NotationError, automaton, one_of, partial, rule, table
from etcs_spec.notation.registry import ITEMS


class Door(StrEnum):
    SHUT = auto()
    OPEN = auto()
    LOCKED = auto()


class Hands(Struct, frozen=True):
    push: bool = False
    key: bool = False
    force: int = 0


def kicked(hands):
    return hands.force > 10


def door(rows):
    return automaton(
        "1.1",
        "from to when priority do\n" + rows,
        name="door",
        title="A door",
        initial=Door.SHUT,
        facts=Hands,
        guards=[kicked],
        actions=["creak"],
    )


def test_a_rule_is_the_function_itself_and_is_recorded_with_its_claims():
    def double(x):
        """Twice as much."""
        return 2 * x

    assert rule("1.1", partial("1.2", "negative numbers"))(double) is double
    assert ITEMS[-1].claims == (("1.1", None), ("1.2", "negative numbers"))
    assert (ITEMS[-1].kind, ITEMS[-1].summary, ITEMS[-1].module) == ("rule", "Twice as much.", __name__)


def test_a_partial_claim_must_say_what_is_missing():
    with pytest.raises(ValueError, match="what is missing"):
        partial("1.1", " ")


def test_a_cell_has_a_value_and_a_stable_id():
    made = table("1.1", "what from L1\nma rbc R # a remark", title="", cell=one_of("A", "R"), keys=2)
    assert (made.cell("ma/rbc", "L1"), made.cell_id("ma/rbc", "L1")) == ("R", "1.1/ma/rbc/L1")


@pytest.mark.parametrize(
    ("grid", "complaint"),
    [
        ("what a b\nx A", "has 2 cells, not 3"),
        ("what a b\nx A Q", "1.1/x/b: bad cell 'Q'"),
        ("what a b\nx A A\nx A A", "row x is there twice"),
        ("what a a\nx A A", "named twice"),
        ("what a\nx A", "columns missing or unknown: b"),
    ],
)
def test_a_malformed_table_is_refused(grid, complaint):
    with pytest.raises(NotationError, match=complaint):
        table("1.1", grid, title="", cell=one_of("A"), columns=("a", "b"))


@pytest.mark.parametrize(
    ("state", "hands", "taken"),
    [
        (Door.SHUT, Hands(), None),
        (Door.SHUT, Hands(push=True), (Door.OPEN, "push&!key", ("creak",))),
        (Door.SHUT, Hands(force=11), (Door.OPEN, "kicked", ("creak",))),
        (Door.SHUT, Hands(key=True, force=11), (Door.LOCKED, "key", ())),
        (Door.OPEN, Hands(key=True), (Door.LOCKED, "key", ())),
        (Door.LOCKED, Hands(key=True), None),
    ],
)
def test_an_automaton_takes_the_enabled_row_of_highest_priority(state, hands, taken):
    fired = door("shut open push&!key,kicked 2 creak\n* locked key 1 -").fire(state, hands)
    assert (fired and (fired.row.target, fired.condition, fired.row.actions)) == taken


@pytest.mark.parametrize(
    "row", ["shut ajar push 1 -", "shut open pull 1 -", "shut open push 1 slam", "shut open force 1 -"]
)
def test_an_automaton_with_an_unknown_name_is_refused(row):
    with pytest.raises(NotationError, match="something unknown"):
        door(row)
