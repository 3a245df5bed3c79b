"""An automaton as an arc diagram in SVG: it needs no layout engine, and stays legible at 129 transitions."""

from collections import defaultdict
from html import escape
from typing import Any

from etcs_spec.notation import Automaton

_PITCH, _HEIGHT, _LETTER = 44, 26, 7.4
_MAX_BULGE = 300


def _arc(side: int, x: float, start: float, end: float, bulge: float) -> str:
    reach = x + side * bulge * 4 / 3
    return f"M{x:.0f},{start:.0f} C{reach:.0f},{start:.0f} {reach:.0f},{end:.0f} {x + side:.0f},{end:.0f}"


def diagram(automaton: Automaton[Any, Any]) -> str:
    """States in a column. Transitions run down on the right and up on the left."""
    rank = {state: n for n, state in enumerate(automaton.states)}
    conditions = defaultdict[tuple[Any, Any], list[str]](list)
    for row in automaton.rows:
        conditions[row.source, row.target] += row.conditions
    step = min(26, _MAX_BULGE / len(rank))
    margin = 24 + step * max(abs(rank[source] - rank[target]) for source, target in conditions)
    box = 20 + _LETTER * max(len(state.value) for state in rank)
    arrow = f"arrow-{escape(automaton.name)}"
    parts = [
        f'<svg class="book-diagram" role="img" aria-label="The automaton {escape(automaton.name)}" '
        f'viewBox="0 0 {box + 2 * margin:.0f} {_PITCH * len(rank)}" width="{box + 2 * margin:.0f}">',
        f'<marker id="{arrow}" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" '
        'markerUnits="userSpaceOnUse" orient="auto"><path d="M0,1 L8,4 L0,7z"/></marker>',
    ]
    for state, n in rank.items():
        middle = _PITCH * (n + 0.5)
        parts.append("<g>")
        for target in (target for source, target in conditions if source == state):
            span = rank[target] - n
            side = 1 if span >= 0 else -1
            leaves, arrives = (-7, 7) if span == 0 else (6 * side, -6 * side)
            end = _PITCH * (rank[target] + 0.5) + arrives
            path = _arc(side, margin + box * (side > 0), middle + leaves, end, 18 + step * abs(span))
            label = escape(f"{state.value} → {target.value}: {', '.join(conditions[state, target])}")
            parts.append(
                f'<path class="arc" d="{path}" marker-end="url(#{arrow})"><title>{label}</title></path>'
            )
        kind = ' class="initial"' if state == automaton.initial else ""
        top, name = middle - _HEIGHT / 2, escape(state.value)
        parts += [
            f'<rect{kind} x="{margin:.0f}" y="{top:.0f}" width="{box:.0f}" height="{_HEIGHT}" '
            f'rx="{0 if state in automaton.final else 12}"/>',
            f'<text x="{margin + box / 2:.0f}" y="{middle + 4:.0f}" text-anchor="middle">{name}</text></g>',
        ]
    return "".join(parts) + "</svg>"
