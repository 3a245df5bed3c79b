"""One journey for each condition of each mode transition: a way to the mode, then a provocation."""

from collections.abc import Iterator
from functools import partial

from etcs_proofs.journeys import ways
from etcs_proofs.journeys.journey import Journey
from etcs_proofs.journeys.provocations import PROVOCATIONS, Provocation
from etcs_proofs.journeys.rig import Rig
from etcs_spec.modes.transitions import MODES
from etcs_spec.vocabulary import Mode


def _take(source: Mode, target: Mode, provocation: Provocation, rig: Rig) -> None:
    if source in provocation.ways_in:
        provocation.ways_in[source](rig)
    else:
        ways.reach(rig, source, provocation.level)
    rig.expect(mode=source)
    provocation.act(rig)
    rig.expect(modes=(source, target), emergency_brake=True if target in (Mode.TR, Mode.SF) else None)


def journeys() -> Iterator[Journey]:
    """Those of table 4.6.2."""
    for row in MODES.rows:
        for condition in row.conditions:
            provocation = PROVOCATIONS[condition]
            yield Journey(
                id=f"modes.{row.source}-{row.target}-{condition}",
                clauses=("4.6.2", "4.6.3"),
                hunts=f"An EVC in {row.source} does not go to {row.target} when {provocation.when}.",
                script=partial(_take, row.source, row.target, provocation),
                automaton=MODES.name,
                path=(row.source, row.target),
                condition=condition,
            )
