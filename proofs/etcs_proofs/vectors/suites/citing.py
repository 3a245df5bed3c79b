"""The clauses and readings that a vector names."""

from collections.abc import Iterable

from etcs_proofs.vectors.format import Reading
from etcs_spec.notation import Item
from etcs_spec.notation.registry import READINGS


def clauses_of(item: Item) -> tuple[str, ...]:
    """Those that a rule, table or automaton cites."""
    return tuple(dict.fromkeys(claim.clause for claim in item.claims))


def readings_on(clauses: Iterable[str], module: str = "etcs_spec.") -> tuple[Reading, ...]:
    """Our readings of some clauses, of those that are written in a module or package."""
    wanted = set(clauses)
    found = (each for each in READINGS if each.clause in wanted and each.module.startswith(module))
    return tuple(sorted(Reading(each.clause, each.choice) for each in found))
