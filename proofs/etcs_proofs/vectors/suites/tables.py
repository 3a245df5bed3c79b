"""The suite `tables`: the tables, automata and rules of the on-board, one by one."""

from collections.abc import Iterator
from typing import Any

from etcs_proofs.vectors.format import Step, Vector
from etcs_proofs.vectors.subjects import on_board
from etcs_proofs.vectors.suites import automata, rules
from etcs_proofs.vectors.suites.citing import readings_on
from etcs_spec.notation import Automaton, Item, Table


def _rows(subject: str, item: Item, table: Table[Any]) -> Iterator[Vector]:
    clauses = (item.claims[0].clause,)
    for row in table.rows:
        yield Vector(
            id=f"tables/{subject}/{row}",
            suite="tables",
            subject=subject,
            clauses=clauses,
            hunts=f"A cell of the row {row} is wrong in: {item.summary}.",
            basis="table",
            readings=readings_on(clauses, item.module),
            needs=("cell",),
            steps=tuple(
                Step(inputs={"row": row, "column": column}, expect={"cell": table.texts[row, column]})
                for column in table.columns
            ),
        )


def vectors(subject: str, seed: int) -> Iterator[Vector]:
    """Those of one table, automaton or rule."""
    item = on_board()[subject]
    if isinstance(item.subject, Table):
        return _rows(subject, item, item.subject)
    if isinstance(item.subject, Automaton):
        return automata.vectors(item, item.subject)
    return rules.vectors(subject, item, seed)
