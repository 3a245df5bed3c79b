"""What the specification holds for a clause."""

import re
from collections.abc import Sequence
from typing import Any

from etcs_model.errors import InputError
from etcs_spec.language.layout import Layout
from etcs_spec.language.variable import Variable
from etcs_spec.notation import Automaton, Item, Table
from etcs_trace import catalogue
from etcs_trace.index import DOCUMENTS, SRS, clauses, within

SECTIONS = {
    "rule": "rules",
    "table": "tables",
    "automaton": "automata",
    "layout": "layouts",
    "variable": "variables",
    "implementation": "implementations",
    "theorem": "theorems",
}


def clause_id(typed: str) -> str:
    """The ID of a clause or chapter as the index has it: `a3.4.` and `§A.3.4` are `A.3.4`."""
    text = typed.strip(" §.").upper()
    named = [name for name in DOCUMENTS if text.startswith(name)]
    document = named[0] if named else SRS
    number = re.sub(r"^A\.?(?=\d)", "A.", text.removeprefix(document).strip(" :§"))
    wanted = number if document == SRS else f"{document}:{number}".rstrip(":")
    if any(within(clause, wanted) for clause in clauses()):
        return wanted
    sections = [wanted[: dot.start()] for dot in re.finditer(r"\.", wanted[:64])]
    nearest = [section for section in sections if section in clauses()][-1:]
    examples = "an ID looks like 3.8.4.3.2, A.3.4 or SUBSET-027:4.2.3.1"
    hint = f"the nearest is {nearest[0]}" if nearest else examples
    version = " v3.3.0" if document == SRS else ""
    raise InputError(f"{document}{version} has no clause {typed[:40]!r}; {hint}")


def _transitions(automaton: Automaton[Any, Any]) -> list[dict[str, Any]]:
    return [
        {
            "from": row.source.value,
            "to": row.target.value,
            "conditions": [int(text) if text.isdigit() else text for text in row.conditions],
            "priority": row.priority,
            "actions": [str(action) for action in row.actions],
        }
        for row in automaton.rows
    ]


def _values(variable: Variable) -> str:
    unit = variable.unit if variable.step is None else f"steps of {variable.step:g} {variable.unit}"
    normal = [f"{variable.normal[0]}..{variable.normal[-1]}  {unit}"] if variable.normal else []
    return "\n".join([*normal, *(f"{raw}  {meaning}" for raw, meaning in variable.special.items())])


def describe(item: Item) -> dict[str, Any]:
    """An item as plain data."""
    entry: dict[str, Any] = {
        "name": item.name,
        "summary": item.summary,
        "clauses": catalogue.cited(item),
        "partial": {claim.clause: claim.missing for claim in item.claims if claim.missing},
        "place": catalogue.place(item),
    }
    match item.subject:
        case Table() as table:
            entry["columns"] = [*table.key_columns, *table.columns]
            entry["rows"] = [
                [*row.split("/", len(table.key_columns) - 1), *(table.texts[row, c] for c in table.columns)]
                for row in table.rows
            ]
        case Automaton() as automaton:
            entry["states"] = [state.value for state in automaton.states]
            entry["transitions"] = _transitions(automaton)
        case Layout() as layout:
            entry["source"] = "\n".join(line.strip() for line in layout.grid.strip().splitlines())
        case Variable() as variable:
            entry["source"] = _values(variable)
        case _ if (text := catalogue.source(item)) is not None:
            entry["source"] = text
    return entry


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def body(entry: dict[str, Any]) -> list[str]:
    """The lines of a described item: its grid or its source."""
    if "rows" in entry:
        return _aligned([entry["columns"], *entry["rows"]])
    if "transitions" in entry:
        rows = [
            (
                t["from"],
                t["to"],
                ",".join(map(str, t["conditions"])),
                str(t["priority"]),
                ",".join(t["actions"]),
            )
            for t in entry["transitions"]
        ]
        return _aligned([("from", "to", "when", "priority", "do"), *rows])
    return list(entry.get("source", "").splitlines())


def show(clause: str) -> dict[str, Any]:
    """All that cites a clause, or a clause beneath it. `transitions` are those of its own automata."""
    clause = clause_id(clause)
    known = clauses().get(clause)
    found = [item for item in catalogue.items() if any(within(c, clause) for c in catalogue.cited(item))]
    shown: dict[str, Any] = {
        "id": clause,
        "kind": known.kind if known else "title",
        "scope": known.scope if known else "none",
    }
    for kind, section in SECTIONS.items():
        shown[section] = [describe(item) for item in found if item.kind == kind]
    own = (entry for entry in shown["automata"] if clause in entry["clauses"])
    shown["transitions"] = [transition for entry in own for transition in entry["transitions"]]
    shown["readings"] = [
        {
            "clause": r.clause,
            "problem": r.problem,
            "choice": r.choice,
            "why": r.why,
            "place": catalogue.place(r),
        }
        for r in catalogue.readings()
        if within(r.clause, clause)
    ]
    return shown
