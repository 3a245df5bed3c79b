"""Which vectors go through which code, cell and automaton of the specification."""

import sys
from collections import defaultdict
from collections.abc import Hashable, Sequence
from types import CodeType, FrameType
from typing import Any

from etcs_proofs.mutation.changes import attribute_set
from etcs_proofs.vectors.adapter import meets
from etcs_proofs.vectors.format import Vector
from etcs_spec.notation import Automaton, Fired, Table


def code_key(code: CodeType) -> Hashable:
    """A function, in terms that are the same in every process."""
    return code.co_filename, code.co_firstlineno


def _reached(vector: Vector) -> tuple[bool, set[Hashable]]:
    entered: dict[int, CodeType] = {}
    keys: set[Hashable] = set()
    plain_cell, plain_fire = Table.cell, Automaton.fire

    def cell(table: Table[Any], row: str, column: str) -> Any:
        keys.add(table.cell_id(row, column))
        return plain_cell(table, row, column)

    def fire(machine: Automaton[Any, Any], state: Any, facts: object) -> Fired[Any] | None:
        keys.add(f"{machine.name}/{state}")
        return plain_fire(machine, state, facts)

    def called(frame: FrameType, *_: object) -> None:
        entered[id(frame.f_code)] = frame.f_code

    tracer = sys.gettrace()
    with attribute_set(Table, "cell", cell), attribute_set(Automaton, "fire", fire):
        sys.settrace(called)
        try:
            passed = meets(vector)
        finally:
            sys.settrace(tracer)
    if vector.subject.startswith("table/"):
        name = vector.subject.removeprefix("table/")
        keys.update(f"{name}/{step.inputs['row']}/{step.inputs['column']}" for step in vector.steps)
    for code in entered.values():
        if "etcs_spec" in code.co_filename:
            keys.update((code_key(code), *(name for name in code.co_names if name.isupper())))
    return passed, keys


def reach(vectors: Sequence[Vector]) -> tuple[dict[Hashable, list[int]], list[str]]:
    """The vectors, by place, that reach each function, constant, cell and state; and the IDs that fail."""
    reaching, failing = defaultdict[Hashable, list[int]](list), []
    for index, vector in enumerate(vectors):
        passed, keys = _reached(vector)
        if not passed:
            failing.append(vector.id)
        for key in keys:
            reaching[key].append(index)
    return dict(reaching), failing
