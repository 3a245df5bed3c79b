"""Keeps the safe connection."""

from etcs_model.interfaces.euroradio import FromEuroRadio, ToEuroRadio
from etcs_model.onboard.config import Config


class EuroRadioManager:
    """Speaks the primitives for the radio manager."""

    def __init__(self, config: Config) -> None:
        pass

    def step(self, primitives: tuple[FromEuroRadio, ...]) -> None:
        """Take in this cycle's primitives."""

    def flush(self) -> tuple[ToEuroRadio, ...]:
        """The primitives to hand over."""
        return ()
