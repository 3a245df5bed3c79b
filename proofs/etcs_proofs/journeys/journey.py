"""What a journey is."""

from collections.abc import Callable
from typing import TypeAlias

from msgspec import Struct

from etcs_proofs.journeys.rig import Rig

Script: TypeAlias = Callable[[Rig], object]


class Journey(Struct, frozen=True, kw_only=True):
    """A run from power-on. Its script gives the inputs, and notes what it expects of the outputs."""

    id: str
    """Stable: test vectors are known by it."""
    clauses: tuple[str, ...]
    hunts: str
    """The fault that it is there to find."""
    script: Script
    automaton: str
    path: tuple[str, ...]
    """The states that it takes the automaton through, one after the other. No output has to show a step."""
    condition: str | None = None
    """For a mode transition, its number in 4.6.3."""

    def run(self) -> Rig:
        """Play it on our EVC. The rig then has the inputs, outputs and expectations."""
        rig = Rig()
        self.script(rig)
        return rig


class Procedure:
    """Gathers the journeys through one procedure."""

    def __init__(self, automaton: str, clause: str) -> None:
        self.automaton, self.clause = automaton, clause
        self.journeys: list[Journey] = []

    def through(self, path: str, *clauses: str) -> Callable[[Script], Script]:
        """Make a script a journey. Its name gives the ID, and its docstring says what it hunts."""

        def add(script: Script) -> Script:
            journey = Journey(
                id=f"{self.automaton}.{script.__name__}".replace("_", "-"),
                clauses=(self.clause, *clauses),
                hunts=script.__doc__ or "",
                script=script,
                automaton=self.automaton,
                path=tuple(path.split()),
            )
            self.journeys.append(journey)
            return script

        return add
