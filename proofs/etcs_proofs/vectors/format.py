"""A vector, the manifest of a folder of them, and the lines of the protocol."""

from typing import Annotated, Any, Final, Literal, TypeAlias, get_args

from msgspec import Meta, Struct

FORMAT: Final = "etcs-vectors"
VERSION: Final = 1

Suite: TypeAlias = Literal["codec", "tables", "curves", "evc"]
SUITES: Final[tuple[Suite, ...]] = get_args(Suite)
Basis: TypeAlias = Literal["table", "own"]
"""Whether an expectation is taken from a table or layout, or is what our own rules and scripts say."""
Document: TypeAlias = dict[str, Any]

ANY_OF: Final = "any_of"
"""The one key of an expectation that lists alternatives."""

_Amount: TypeAlias = Annotated[float, Meta(ge=0)]
_Milliseconds: TypeAlias = Annotated[int, Meta(ge=0, le=2**53)]


class Step(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """A question and its answer. In the suite `evc` it is a cycle, with the inputs that change."""

    time_ms: _Milliseconds | None = None
    inputs: dict[str, Any] = {}
    expect: dict[str, Any] = {}
    why: str = ""
    """For people: the reason for this answer."""


class Reading(Struct, frozen=True, order=True):
    """What we chose where a clause is ambiguous, silent or wrong."""

    clause: str
    choice: str


class Vector(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """One line of a suite's file."""

    id: str
    suite: Suite
    subject: str
    clauses: tuple[str, ...]
    hunts: str
    basis: Basis
    freedom: tuple[str, ...] = ()
    readings: tuple[Reading, ...] = ()
    needs: tuple[str, ...]
    tolerances: dict[str, _Amount] = {}
    tolerance_ms: _Milliseconds = 0
    config: dict[str, Any] | None = None
    steps: Annotated[tuple[Step, ...], Meta(min_length=1)]


class Listed(Struct, frozen=True):
    """A suite's file, which is named `<suite>.jsonl`."""

    vectors: int
    sha256: str


class Manifest(Struct, frozen=True, kw_only=True):
    """The file `manifest.json`."""

    format: Literal["etcs-vectors"]
    version: Annotated[int, Meta(ge=1)]
    generator: str
    tools: dict[str, str]
    seed: int
    suites: dict[Suite, Listed]


class Hello(Struct, frozen=True):
    """The checker's first line."""

    format: Literal["etcs-vectors"]
    version: int


class Support(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """What a program supports of a suite. A name stands for all below it, and no list for everything."""

    subjects: tuple[str, ...] | None = None
    outputs: tuple[str, ...] | None = None


class Declaration(Struct, frozen=True, omit_defaults=True):
    """The program's first line. `reads_otherwise` lists the clauses on which it departs from our readings."""

    implementation: str
    version: Literal[1]
    suites: dict[str, Support]
    reads_otherwise: tuple[str, ...] = ()


class Start(Struct, frozen=True, omit_defaults=True):
    """The checker begins a vector."""

    vector: str
    suite: Suite
    subject: str
    config: dict[str, Any] | None = None


class Ready(Struct, frozen=True, omit_defaults=True):
    """The program takes a vector, or says why it does not."""

    ready: bool
    reason: str = ""


class Question(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """The checker's line for a step."""

    time_ms: int | None = None
    inputs: dict[str, Any]


class Answer(Struct, frozen=True):
    """The program's line for a step."""

    outputs: dict[str, Any]


class End(Struct, frozen=True):
    """The last line of a vector in both directions, with the number of its steps."""

    end: int


def under(name: str, heads: tuple[str, ...] | None) -> bool:
    """Whether a subject, output, clause or ID is one of some names or lies below one. None takes all."""
    return heads is None or any(
        name == head or name.startswith((f"{head}.", f"{head}/", f"{head}:")) for head in heads
    )
