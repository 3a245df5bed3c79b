"""Emergency stops, and what the RBC is told of them."""

from enum import IntEnum

from etcs_spec.language.message_numbers import FromTrain
from etcs_spec.notation import reading, rule
from etcs_spec.units import Metres


class StopOutcome(IntEnum):
    """What became of an emergency stop, as Q_EMERGENCYSTOP of system version 2."""

    NEW_EOA = 0
    SAME_EOA = 1
    UNCONDITIONAL = 2
    REJECTED = 3


reading(
    "3.10.2.1",
    problem="Table 4.5.2 manages emergency stops in PT and not in UN or SN; table 4.8.4 says the opposite.",
    choice="Each stop that 4.8 accepts is carried out, in whatever mode.",
    why="Condition [20] trips a train in UN and SN too, and no accepted order to stop is ignored.",
)

reading(
    "3.10.2.2",
    problem="A stop location beyond the EOA defines no new SvL, yet A.3.4 deletes MA and track beyond it.",
    choice="The EOA stays. An SvL beyond the stop location comes back to it, and loses its release speed.",
    why="No SvL lies on track of unknown gradient, and no release speed outlives the room it was set for.",
)


@rule("3.10.2.2")
def conditional_stop(stop: Metres, min_safe_front: Metres, eoa: Metres | None) -> StopOutcome:
    """Only a stop that the train has surely passed is rejected. One up to the EOA is the new EOA and SvL."""
    if min_safe_front > stop:
        return StopOutcome.REJECTED
    return StopOutcome.NEW_EOA if eoa is not None and stop <= eoa else StopOutcome.SAME_EOA


@rule("3.10.1.2", "3.10.1.4")
def acknowledgement(nid_em: int, outcome: StopOutcome) -> tuple[int, dict[str, int]]:
    """Every emergency stop is answered under its own identity: the message and its variables."""
    return FromTrain.STOP_ACKNOWLEDGED, {"NID_EM": nid_em, "Q_EMERGENCYSTOP": int(outcome)}
