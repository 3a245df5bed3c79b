"""When a mission starts and ends."""

from etcs_spec.notation import reading, rule
from etcs_spec.vocabulary import Mode


@rule("5.4.6.1", "5.4.6.2")
def starts_mission(entered: Mode) -> bool:
    """Whether a train that enters this mode is on a mission."""
    return entered in (Mode.FS, Mode.LS, Mode.SR, Mode.OS, Mode.NL, Mode.UN, Mode.SN)


@rule("5.5.2.1.1", "5.5.2.1.3", "5.5.2.2.1", "5.5.2.3.1", "5.5.2.3.2", "5.12.2.3", "5.12.3.3.1", "5.14.3.4")
def ends_mission(left: Mode, entered: Mode, on_mission: bool) -> bool:
    """Whether a change of mode is an End of Mission."""
    if entered == Mode.SL or (left == Mode.PT and entered in (Mode.SB, Mode.SH)):
        return on_mission
    if entered == Mode.SB:
        return left in (Mode.FS, Mode.LS, Mode.OS, Mode.UN, Mode.NL, Mode.SR, Mode.RV, Mode.SN)
    return entered == Mode.SH and left in (Mode.FS, Mode.LS, Mode.OS, Mode.SR, Mode.SN, Mode.UN)


@rule("5.4.6.1", "5.5.1.1")
def mission_goes_on(left: Mode, entered: Mode, on_mission: bool) -> bool:
    """Whether there is a mission after a change of mode. None outlasts the power."""
    if entered == Mode.NP or ends_mission(left, entered, on_mission):
        return False
    return on_mission or starts_mission(entered)


reading(
    "5.5.2.2.1",
    problem="Entering Sleeping is called an End of Mission, yet it is entered from Stand-By, without one.",
    choice="It is reported only if a mission has started and has not been ended.",
    why="The note to the clause spares the second report, and a mission that never began has no end.",
)
