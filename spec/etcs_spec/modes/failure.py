"""Faults of the equipment that bear on safety."""

from etcs_spec.notation import reading, rule
from etcs_spec.vocabulary import RADIO_LEVELS, Level, Mode

SAFETY_CRITICAL_FAILURE = 6
"""The value of M_ERROR."""


@rule("4.4.5.1.1", "4.4.6.1.6", "4.4.15.1.5", "4.4.20.1.10")
def fault_remembered(so_far: bool, found: bool, powered: bool) -> bool:
    """A fault stays until the power goes. SL and NL have no way to SF, so it strikes when they end."""
    return powered and (so_far or found)


reading(
    "4.4.20.1.10",
    problem="A fault is to wait for the end of Passive Shunting if that is possible, but table 4.6.2 leads "
    "from PS to SF, as it does not from SL and NL.",
    choice="A fault that is reported as contained waits. For any other the table holds.",
    why="Both clauses keep a meaning, and a fault of which nothing more is known stops the train.",
)


@rule("4.4.20.1.10")
def fault_strikes(remembered: bool, mode: Mode, found: bool, contained: bool) -> bool:
    """Whether condition [13] holds. Passive Shunting puts off a fault unless it is found not contained."""
    return remembered and (mode != Mode.PS or (found and not contained))


@rule("4.4.6.1.6", "4.4.15.1.5")
def fault_is_reported(mode: Mode) -> bool:
    """An engine that runs on with a fault tells its RBC."""
    return mode in (Mode.SL, Mode.NL)


@rule("4.4.6.1.10", "4.4.15.1.5")
def fault_opens_session(mode: Mode, level: Level | None) -> bool:
    """In levels 2 and 3 that report is worth a call."""
    return fault_is_reported(mode) and level in RADIO_LEVELS


reading(
    "4.4.6.1.6",
    problem="A slave engine is to run on with a fault if that is possible. It is not said when it is not.",
    choice="It runs on with any fault that its tests report, but not once the EVC's own cycle has failed: "
    "that leads to System Failure from every mode but NP and IS.",
    why="An EVC that cannot finish its cycle cannot be trusted to notice that it leads the train again.",
)


@rule("4.4.5.1.1")
def mode_after_breakdown(mode: Mode, powered: bool, isolated: bool) -> Mode:
    """The mode of an EVC whose own cycle has failed."""
    if isolated or mode == Mode.IS:
        return Mode.IS
    return Mode.SF if powered else Mode.NP
