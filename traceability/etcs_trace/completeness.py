"""What the code of a clause leaves unbuilt: by its own account, and against the printed table."""

import re
from collections.abc import Iterator, Sequence

from etcs_spec.notation import Automaton, Item, Table
from etcs_trace import catalogue, index


def _rows(clause: str, code: Sequence[Item]) -> int:
    """Those of the clause's tables or automata. Where it has neither, each rule stands for a row."""
    tables = [item.subject for item in code if isinstance(item.subject, Table)]
    own = [t for t in tables if t.name == clause] or [t for t in tables if t.name.startswith(f"{clause}/")]
    automata = (item.subject for item in code if isinstance(item.subject, Automaton))
    rows = sum(len(t.rows) for t in own) + sum(row.clause == clause for a in automata for row in a.rows)
    return rows or sum(item.kind == "rule" for item in code)


def _steps(code: Sequence[Item]) -> set[str]:
    """A step is held by a state of its name, or by a function whose text names it."""
    words: set[str] = set()
    for item in code:
        if isinstance(item.subject, Automaton):
            words.update(item.subject.states)
        words.update(re.findall(r"\w+", catalogue.source(item) or item.summary))
    return words


def unbuilt(clause: str, code: Sequence[Item]) -> Iterator[str]:
    """Each reason why a clause is partial."""
    for item in code:
        yield from (claim.missing for claim in item.claims if claim.clause == clause and claim.missing)
    if printed := index.printed().get(clause):
        if (rows := _rows(clause, code)) < printed.rows:
            yield f"{printed.rows - rows} of the {printed.rows} rows of the printed table"
        held = _steps(code) if printed.steps else set()
        if absent := [step for step in printed.steps if step not in held]:
            share = f"{len(absent)} of the {len(printed.steps)} printed steps"
            yield f"{share}, which no state and no function of the clause names: {', '.join(absent)}"
