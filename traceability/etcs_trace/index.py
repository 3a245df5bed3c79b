"""The index: every numbered clause of the SRS and of the other documents, with its kind and scope."""

from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import NamedTuple

SRS = "SUBSET-026"

DOCUMENTS = {
    SRS: "System Requirements Specification, v3.3.0",
    "SUBSET-027": "Juridical Recording, v3.0.0",
    "SUBSET-034": "Train Interface, v3.0.0",
    "SUBSET-046": "Radio In-fill, v2.0.0",
    "EVC-SIMULATOR": "EVC simulator architecture",
    "OPENETCS-API": "openETCS API description",
    "OPENETCS-ARCHITECTURE": "openETCS System Architecture and Design Specification",
    "EURO-INTERLOCKING": "Report concerning ERTMS/ETCS and EURO-INTERLOCKING, v1.1",
}
"""Titles by prefix. A clause of any but the SRS is cited with its prefix, as in `SUBSET-027:4.2.3.1`."""


class Clause(NamedTuple):
    """A numbered clause. `classified_by` is explained at the top of its document's index."""

    id: str
    kind: str
    scope: str
    classified_by: str

    @property
    def on_board(self) -> bool:
        """Whether it is a requirement on the on-board equipment."""
        return self.kind == "requirement" and self.scope in ("onboard", "both")

    @property
    def document(self) -> str:
        """The prefix of its document."""
        return self.id.rpartition(":")[0] or SRS

    @property
    def counted(self) -> bool:
        """Whether it is in its document's total: duties of the trackside are, except in the SRS."""
        return self.on_board or (self.document != SRS and self.scope == "trackside")

    @property
    def chapter(self) -> str:
        """Its chapter of the SRS, or else its document."""
        if self.document != SRS:
            return self.document
        return "A.3" if self.id.startswith("A") else self.id.partition(".")[0]


def data_lines(name: str) -> Iterator[str]:
    """The lines of one of the index's files, without comments and blank lines."""
    lines = (files("etcs_trace") / "documents" / name).read_text("utf-8").splitlines()
    return (line for line in lines if line.strip() and not line.startswith("#"))


def _document(name: str) -> dict[str, Clause]:
    prefix = "" if name == SRS else f"{name}:"
    listed = (Clause(*(prefix + line).split()) for line in data_lines(f"{name.lower()}.txt"))
    return {clause.id: clause for clause in listed}


@cache
def srs() -> dict[str, Clause]:
    """The clauses of the SRS by ID, in the order of the document."""
    return _document(SRS)


@cache
def clauses() -> dict[str, Clause]:
    """The clauses of all documents by ID, those of the SRS first."""
    return {key: clause for name in DOCUMENTS for key, clause in _document(name).items()}


@cache
def not_applicable() -> dict[str, str]:
    """The requirements that leave us nothing to build, each with its model-labelled reason."""
    labels: dict[str, str] = {}
    for line in data_lines("not-applicable.txt"):
        clause, *reason = line.split()
        if clause in labels or not reason:
            raise ValueError(f"not-applicable.txt: {clause} needs one line, with a reason")
        labels[clause] = " ".join(reason)
    return labels


class Printed(NamedTuple):
    """What the table of a clause has in print: so many rows or, in a procedure, these steps."""

    rows: int = 0
    steps: tuple[str, ...] = ()


@cache
def printed() -> dict[str, Printed]:
    """The big tables and the procedures, by clause."""
    return {
        clause: Printed(rows=int(rest[0])) if unit == "rows" else Printed(steps=tuple(rest))
        for clause, unit, *rest in map(str.split, data_lines("subset-026-tables.txt"))
    }


def within(clause: str, section: str) -> bool:
    """Whether a clause is a section, or lies in it. A document's prefix stands for all of it."""
    return clause == section or clause.startswith((section + ".", section + ":"))
