"""Everything that cites a clause, gathered by importing the code that runs."""

import importlib
import inspect
from collections.abc import Iterable
from functools import cache

from etcs_proofs.importing import import_all
from etcs_spec.notation import Automaton, Item, Reading
from etcs_spec.notation.registry import ITEMS, READINGS
from etcs_trace.index import clauses

_PACKAGES = ("etcs_spec", "etcs_model", "etcs_proofs")


@cache
def _load() -> None:
    for name in _PACKAGES:
        import_all(name)


def _ours(module: str) -> bool:
    return module.partition(".")[0] in _PACKAGES


def items() -> list[Item]:
    """All rules, tables, automata, layouts, variables, implementations and theorems."""
    _load()
    return [item for item in ITEMS if _ours(item.module)]


def readings() -> list[Reading]:
    """All readings."""
    _load()
    return [reading for reading in READINGS if _ours(reading.module)]


def cited(item: Item) -> list[str]:
    """The clauses that an item cites, those of an automaton's rows included."""
    rows = item.subject.rows if isinstance(item.subject, Automaton) else ()
    return list(dict.fromkeys([claim.clause for claim in item.claims] + [row.clause for row in rows]))


def place(written: Item | Reading) -> str:
    """Where something is written, as a path from its package and a line."""
    module = importlib.import_module(written.module)
    path = written.module.replace(".", "/") + ("/__init__.py" if hasattr(module, "__path__") else ".py")
    return f"{path}:{written.line}"


def source(item: Item) -> str | None:
    """The text of a rule, an implementation or a theorem."""
    return (
        inspect.cleandoc("\n" + inspect.getsource(item.subject)) if inspect.isfunction(item.subject) else None
    )


def unknown_citations(among: Iterable[Item | Reading]) -> list[str]:
    """Each citation of an ID that no document has, with its place."""
    return [
        f"{clause} at {place(written)}"
        for written in among
        for clause in (cited(written) if isinstance(written, Item) else [written.clause])
        if clause not in clauses()
    ]
