"""The pages of the book, as MyST Markdown around the entries' HTML."""

import importlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from html import escape

from etcs_proofs.api import Theorem, check
from etcs_proofs.statements import ours
from etcs_trace import catalogue
from etcs_trace.book.entries import claim_entry, clause_anchor, item_entry, reading_entry
from etcs_trace.index import clauses

_INTRODUCTIONS = {
    "readings": "Where the SRS is ambiguous, silent or wrong, and what we chose.",
    "theorems": "Each theorem with its assumptions, and with the status that the prover gave it as this page "
    "was built.",
    "findings": "Claims that are false of the SRS as printed, or without one of their assumptions. Each has "
    "its counterexample.",
    "clauses": "Each clause that the book cites, with all that is written about it.",
}


def _raw(html: str) -> str:
    return f"``````{{raw}} html\n{html}\n``````\n"


def _first_line(module: str) -> str:
    return (importlib.import_module(module).__doc__ or "").partition("\n")[0]


def _topic(module: str) -> str:
    """A heading for a module: its name, and the first line of its docstring."""
    name = " / ".join(module.split(".")[2:] or module.split(".")[1:]).removeprefix("theorems / ")
    return f"## {name.replace('_', ' ').capitalize()}\n\n{_first_line(module)}\n"


class _Book:
    """Pages of sections of entries, and the entries that cite each clause."""

    def __init__(self) -> None:
        self.pages = defaultdict[str, dict[str, list[str]]](dict)
        self.citing = defaultdict[str, list[str]](list)
        self._count = 0

    def anchor(self, page: str, label: str, cited: Iterable[str]) -> str:
        self._count += 1
        for clause in cited:
            self.citing[clause].append(f'<a href="{page}.html#entry-{self._count}">{escape(label)}</a>')
        return f"entry-{self._count}"

    def add(self, page: str, heading: str, html: str) -> None:
        self.pages[page].setdefault(heading, []).append(html)

    def text(self, page: str, introduction: str) -> str:
        title = page.replace("-", " ").capitalize()
        sections = (f"{heading}\n{_raw(''.join(entries))}" for heading, entries in self.pages[page].items())
        return "\n".join([f"# {title}\n\n{introduction}\n", *sections])


def _chapter(clause: str) -> str:
    chapter = clauses()[clause].chapter
    return f"## {chapter}\n" if ":" in clause else f"## Chapter {chapter}\n"


def _add_specification(book: _Book) -> dict[str, str]:
    """One page for each subject of `etcs_spec`. Gives their introductions."""
    subjects = {}
    for item in sorted(catalogue.items(), key=lambda item: (item.module, item.line)):
        package, subject, *_ = item.module.split(".")
        if package == "etcs_spec":
            page = subject.replace("_", "-")
            subjects[page] = _first_line(f"{package}.{subject}")
            anchor = book.anchor(page, f"{item.kind} {item.name}", catalogue.cited(item))
            book.add(page, _topic(item.module), item_entry(item, anchor))
    return subjects


def _add_claims(book: _Book, claims: Sequence[Theorem]) -> None:
    report = check(claims)
    results = {result.name: result for result in (*report.theorems, *report.findings)}
    for claim in claims:
        kind = "finding" if claim.is_finding else "theorem"
        anchor = book.anchor(f"{kind}s", f"{kind} {claim.name}", claim.clauses)
        entry = claim_entry(results[claim.name], claim.statement, anchor)
        book.add(f"{kind}s", _topic(claim.statement.__module__), entry)


def pages(claims: Sequence[Theorem] | None = None) -> dict[str, str]:
    """The text of each page by its name. It proves `claims`, by default all."""
    book, order = _Book(), {clause: n for n, clause in enumerate(clauses())}
    subjects = _add_specification(book)
    _add_claims(book, ours() if claims is None else claims)
    for reading in sorted(catalogue.readings(), key=lambda reading: order[reading.clause]):
        anchor = book.anchor("readings", "reading", [reading.clause])
        book.add("readings", _chapter(reading.clause), reading_entry(reading, anchor))
    for clause in sorted(book.citing, key=order.__getitem__):
        links = " · ".join(book.citing[clause])
        line = f'<p class="book-clause" id="{clause_anchor(clause)}"><strong>{clause}</strong> {links}</p>'
        book.add("clauses", _chapter(clause), line)
    introductions = subjects | _INTRODUCTIONS
    index = (
        "# The specification\n\nEvery rule, table, automaton, reading and theorem, rendered from the objects "
        "that the EVC runs. In a diagram, transitions run down on the right and up on the left, the initial "
        "state has a heavy border, and pointing at a state shows the ways out of it.\n\n"
        "```{toctree}\n:maxdepth: 1\n\n" + "\n".join(introductions) + "\n```\n"
    )
    return {"index": index} | {page: book.text(page, text) for page, text in introductions.items()}
