"""The index of the SRS: every numbered clause, with its kind and scope."""

from functools import cache
from importlib.resources import files
from typing import NamedTuple


class Clause(NamedTuple):
    """A numbered clause. `classified_by` is explained at the top of the index."""

    id: str
    kind: str
    scope: str
    classified_by: str

    @property
    def on_board(self) -> bool:
        """Whether it is a requirement on the on-board equipment."""
        return self.kind == "requirement" and self.scope in ("onboard", "both")


@cache
def srs() -> dict[str, Clause]:
    """The clauses by ID, in the order of the document."""
    lines = (files("etcs_trace") / "documents" / "subset-026.txt").read_text("utf-8").splitlines()
    clauses = (Clause(*line.split()) for line in lines if not line.startswith("#"))
    return {clause.id: clause for clause in clauses}


def within(clause: str, section: str) -> bool:
    """Whether a clause is a section, or lies in it."""
    return clause == section or clause.startswith(section + ".")
