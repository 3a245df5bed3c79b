"""The forms in which the specification is written. `docs/notation.md` explains them."""

from etcs_spec.notation.automata import Automaton, Fired, Row, automaton
from etcs_spec.notation.registry import Claim, Clause, Item, Reading, partial, reading, record_item
from etcs_spec.notation.rules import implements, rule
from etcs_spec.notation.tables import NotationError, Table, one_of, table

__all__ = [
    "Automaton",
    "Claim",
    "Clause",
    "Fired",
    "Item",
    "NotationError",
    "Reading",
    "Row",
    "Table",
    "automaton",
    "implements",
    "one_of",
    "partial",
    "reading",
    "record_item",
    "rule",
    "table",
]
