"""Journeys of a whole EVC from power-on, which between them take each mode transition and procedure step."""

from etcs_proofs.journeys import shunting, start_of_mission, train_data, transitions, trip
from etcs_proofs.journeys.journey import Journey

__all__ = ["Journey", "journeys"]


def journeys() -> tuple[Journey, ...]:
    """All of them, in a fixed order."""
    procedures = (start_of_mission, shunting, trip, train_data)
    return (*transitions.journeys(), *(each for module in procedures for each in module.PROCEDURE.journeys))
