"""What one module asks of another. Anyone posts; only the addressee takes out."""

from etcs_model.onboard.radio.requests import RadioRequest
from etcs_spec.driver.dialogue import Notice
from etcs_spec.modes.events import ModeEvent
from etcs_spec.supervision.brake_causes import BrakeCause


class Mail:
    """One box for each addressee. A box that is read earlier in the cycle than it is filled waits a cycle."""

    def __init__(self) -> None:
        self.modes: list[ModeEvent] = []
        self.radio: list[RadioRequest] = []
        self.driver: list[Notice] = []
        self.brakes: list[tuple[BrakeCause, bool]] = []
        """True demands the brake; False says that its cause is gone (an acknowledgement, a message)."""
