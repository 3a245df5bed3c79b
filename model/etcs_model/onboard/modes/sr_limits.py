"""Keeps the limits of Staff Responsible."""

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.modes.balise_lists import groups_of
from etcs_model.onboard.store import Store
from etcs_spec.acceptance.information import Information
from etcs_spec.notation import implements
from etcs_spec.procedures.sr_limits import authorised_limits, entered_limits
from etcs_spec.track.quantities import distance
from etcs_spec.units import Metres, Speed


class SrLimitKeeper:
    """Writes the RBC's and the driver's values to `Store.sr_limits`."""

    def __init__(self, store: Store, position: Position) -> None:
        self._store, self._position = store, position

    @implements("4.4.11.1.6.6", "EVC-SIMULATOR:11.3.1", "OPENETCS-ARCHITECTURE:4.2.7")
    def authorise(self, information: Information) -> None:
        """Store the RBC's distance and its list of groups."""
        slot, to_run = self._store.sr_limits, distance(information.packet, "D_SR")
        slot.set(authorised_limits(slot.value, self._position.front, to_run, groups_of(information)))

    @implements("4.4.11.1.5", "5.8.3.5")
    def enter(self, speed: Speed, to_run: Metres) -> None:
        """Store the driver's values."""
        slot = self._store.sr_limits
        if slot.value is not None:
            slot.set(entered_limits(slot.value, self._position.front, speed, to_run))
