"""What is left of the EVC once its own code has failed."""

import traceback
import warnings

from etcs_model.interfaces.display import DmiState
from etcs_model.interfaces.driver import Select
from etcs_model.interfaces.inputs import Inputs
from etcs_model.interfaces.outputs import Event, EventKind, Outputs, PositionState, TrainCommands
from etcs_spec.driver.by_mode import Output, gives_output
from etcs_spec.driver.dialogue import Choice
from etcs_spec.modes.failure import mode_after_breakdown
from etcs_spec.notation import implements
from etcs_spec.supervision.brake_release import emergency_brake
from etcs_spec.vocabulary import Mode


class InternalErrorWarning(RuntimeWarning):
    """An exception was raised inside `Evc.step`. A warnings filter can turn this into an exception."""


def internal_errors(outputs: Outputs) -> list[Event]:
    """The events of a cycle which say that the EVC's own code has failed."""
    return [event for event in outputs.events if event.kind == EventKind.INTERNAL_ERROR]


class Breakdown:
    """Runs in place of all modules, and trusts none of their state."""

    def __init__(self, mode: Mode, error: Exception) -> None:
        *_, (frame, line) = traceback.walk_tb(error.__traceback__)
        detail = f"{error!r} in {frame.f_globals.get('__name__')}, line {line}"
        self._mode = mode
        self._events: tuple[Event, ...] = (Event(EventKind.INTERNAL_ERROR, "4.4.5.1.1", detail),)
        story = "".join(traceback.format_exception(error))
        warnings.warn(f"the EVC has failed:\n{story}", InternalErrorWarning, stacklevel=3)

    @implements("4.4.5.1.1")
    def step(self, inputs: Inputs) -> Outputs:
        """Hold the emergency brake, and heed nothing but the power and the isolation switch."""
        left, events = self._mode, self._events
        mode = mode_after_breakdown(left, inputs.train.powered, Select(Choice.ISOLATE) in inputs.driver)
        self._mode, self._events = mode, ()
        if mode != left:
            events += (Event(EventKind.MODE, "4.4.5.1.1", f"{left} -> {mode}"),)
        shown = gives_output(Output.MODE, mode, inputs.train.cab is not None)
        return Outputs(
            mode=mode,
            level=None,
            train=TrainCommands(
                emergency_brake=emergency_brake(mode, False, False), isolated=mode == Mode.IS
            ),
            position=PositionState(0.0, 0.0, 0.0),
            supervision=None,
            dmi=DmiState(mode=mode if shown else None, offered=(Choice.ISOLATE,)),
            events=events,
        )
