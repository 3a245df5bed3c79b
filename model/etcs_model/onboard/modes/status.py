"""The mode, and what goes with it."""

from etcs_model.onboard import shortcuts
from etcs_spec.modes.functions import Function, is_active
from etcs_spec.track.conditions import Condition
from etcs_spec.units import Metres, Seconds
from etcs_spec.vocabulary import Mode


class ActiveFunctions(dict[Function, bool]):
    """Table 4.5.2 for one mode. Each function is looked up when it is first asked for."""

    def __init__(self, mode: Mode) -> None:
        super().__init__()
        self.mode = mode

    def __missing__(self, function: Function) -> bool:
        active = is_active(function, self.mode)
        if not shortcuts.OFF:
            self[function] = active
        return active


class Status:
    """Written by the mode manager, read by all."""

    def __init__(self) -> None:
        self.mode = Mode.NP
        self.active = ActiveFunctions(Mode.NP)
        self.trip_reason: str | None = None
        self.override_active = False
        self.reversing_distance: Metres | None = None
        """In Reversing, how far the train may still go back, if that is limited."""
        self.fault = False
        """Whether a fault that bears on safety has been found since the power came on."""
        self.national_trip = False
        """Written by the national systems' manager, before the level may change in this cycle."""
        self.national_commands: tuple[bool, tuple[Condition, ...]] = False, ()
        """Likewise, later: whether the active system cuts the traction, and its orders to the train."""
        self.in_start_of_mission = False
        """Written by the procedures."""
        self.start_of_mission_has_called = False
        """Written by the procedures: the Start of Mission that is under way has asked for a session."""
        self.trip_exit_recognised_at: Seconds | None = None
        """Written by the procedures: in Post Trip, the time stamp of the RBC's recognition."""
