"""How much the on-board stores of what the trackside can send without end."""

from typing import Final

from etcs_spec.notation import reading, rule

MOST_ELEMENTS: Final = 500
"""Of one kind of data, and of the balises that wait to be evaluated."""

reading(
    "A.3.6.1.1",
    problem="The SRS sets no limit to the data ahead of the train, and no reaction to a full store.",
    choice=f"More than {MOST_ELEMENTS} elements of one kind are a fault that bears on safety.",
    why="Memory and the cycle's time stay bounded, and no restriction is dropped while the train runs on.",
)


@rule("OPENETCS-ARCHITECTURE:4.2.9")
def overflows(elements: int) -> bool:
    """Whether there are more elements than can be kept."""
    return elements > MOST_ELEMENTS
