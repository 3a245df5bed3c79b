"""The HTML of one item, reading or theorem. Each clause ID links to the book's list of clauses."""

import inspect
from collections.abc import Iterable, Sequence
from html import escape

from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from etcs_proofs.api import Result
from etcs_spec.notation import Automaton, Item, Reading
from etcs_trace import catalogue
from etcs_trace.book.diagram import diagram
from etcs_trace.show import body, describe


def clause_anchor(clause: str) -> str:
    """The anchor of a clause on the page `clauses`."""
    return f"clause-{clause}"


def _entry(anchor: str, kind: str, name: str, clauses: Iterable[str], parts: Iterable[str]) -> str:
    links = ", ".join(f'<a href="clauses.html#{clause_anchor(c)}">{escape(c)}</a>' for c in clauses)
    head = f'<p><span class="book-kind">{kind}</span> <strong>{escape(name)}</strong> {links}</p>'
    return f'<div class="book-item" id="{escape(anchor)}">{head}{"".join(parts)}</div>'


def _paragraph(text: str, style: str = "") -> str:
    return f'<p class="{style}">{escape(text)}</p>'


def _grid(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = ["".join(f"<th>{escape(cell)}</th>" for cell in header)]
    lines += ["".join(f"<td>{escape(str(cell))}</td>" for cell in row) for row in rows]
    return f'<div class="book-grid"><table>{"".join(f"<tr>{line}</tr>" for line in lines)}</table></div>'


def _python(source: str) -> str:
    return str(highlight(source, PythonLexer(), HtmlFormatter()))


def _folded(title: str, content: str) -> str:
    return f"<details><summary>{title}</summary>{content}</details>"


def item_entry(item: Item, anchor: str) -> str:
    """A rule with its source, a table or layout with its grid, or an automaton with its diagram."""
    entry = describe(item)
    parts = [
        _paragraph(f"{c} is partial: {missing}", "book-partial") for c, missing in entry["partial"].items()
    ]
    if item.kind == "rule":
        parts.append(_python(entry["source"]))
    elif isinstance(item.subject, Automaton):
        header, *rows = (line.split() for line in body(entry))
        parts += [_paragraph(item.summary), diagram(item.subject), _folded("Its rows", _grid(header, rows))]
    elif "rows" in entry:
        parts += [_paragraph(item.summary), _grid(entry["columns"], entry["rows"])]
    else:
        parts += [_paragraph(item.summary)] * (item.summary != item.name)
        parts.append(f'<div class="highlight"><pre>{escape(entry["source"])}</pre></div>')
    return _entry(anchor, item.kind, item.name, entry["clauses"], parts)


def reading_entry(reading: Reading, anchor: str) -> str:
    """The problem, our choice and the reason."""
    said = {"Problem": reading.problem, "Our choice": reading.choice, "Why": reading.why}
    parts = [f"<p><em>{label}.</em> {escape(text)}</p>" for label, text in said.items()]
    place = _paragraph(catalogue.place(reading), "book-place")
    return _entry(anchor, "reading of", "", [reading.clause], [*parts, place])


def claim_entry(result: Result, statement: object, anchor: str) -> str:
    """A theorem or finding as the prover has just left it: status, assumptions and any counterexample."""
    parts = [_paragraph(result.why)]
    if result.assumptions:
        parts.append(
            f"<ul>{''.join(f'<li>Assumes: {escape(text)}</li>' for text in result.assumptions)}</ul>"
        )
    if result.counterexample:
        parts.append(_folded("Counterexample", _grid(("input", "value"), result.counterexample.items())))
    if inspect.isfunction(statement):
        parts.append(_folded("Statement", _python(inspect.cleandoc("\n" + inspect.getsource(statement)))))
    return _entry(anchor, result.status.value, result.name, result.clauses, parts)
