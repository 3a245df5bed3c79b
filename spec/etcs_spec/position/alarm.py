"""When an alarm of the balise antenna is put down to metal in the track."""

from etcs_spec.fixed_values import fixed
from etcs_spec.notation import reading, rule
from etcs_spec.units import Metres, exceeds
from etcs_spec.vocabulary import Level, Mode


@rule("3.12.1.2.1.2")
def over_metal(start: Metres, end: Metres, min_antenna: Metres, max_antenna: Metres) -> bool:
    """Whether the antenna may be over an announced big metal mass."""
    return max_antenna >= start and min_antenna <= end


reading(
    "3.15.7.2",
    problem="The safety reaction is not named, nor what an alarm does in the other levels.",
    choice="An alarm that is not ignored is a fault that bears on safety, in levels 1 to 3 at once. The "
    "distance adds up movements in both directions, and starts again after an announced metal mass.",
    why="A train that cannot read balises may miss an order to stop.",
)


@rule("3.15.7.2", "4.4.18.1.11")
def alarm_tolerated(mode: Mode, level: Level | None, lasted: Metres) -> bool:
    """Away from announced metal an alarm is ignored in Reversing, and for a distance in levels 0 and NTC."""
    return mode == Mode.RV or (level in (Level.L0, Level.NTC) and not exceeds(lasted, fixed("D_Metal")))
