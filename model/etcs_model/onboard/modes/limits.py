"""Watches the locations at which a train is tripped."""

from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.store import Store
from etcs_spec.modes.overrun import antenna_past, before_description, front_past, past_sr_distance
from etcs_spec.units import UNLIMITED, Metres


class TripLimits:
    """The limits of what is stored. Where there is none, it lies out of reach."""

    def __init__(self, store: Store, position: Position) -> None:
        self._store, self._position = store, position
        self._eoa = self._sr_end = UNLIMITED
        self._described_from = -UNLIMITED

    def refresh(self) -> None:
        """Read the limits again, after the stored data or the mode has changed."""
        store = self._store
        authority, limits = store.authority.value, store.sr_limits.value
        self._eoa = authority.eoa if authority else UNLIMITED
        self._sr_end = limits.end if limits else UNLIMITED
        profiles = (store.static_speed.value.segments, store.gradient.value.segments)
        self._described_from = max((each[0].start for each in profiles if each), default=-UNLIMITED)

    def passed(self, former_eoa: Metres | None) -> tuple[bool, bool, bool, bool, bool]:
        """The EOA by front end and by antenna, the former EOA, the SR distance, the description's start."""
        position = self._position
        min_front, offset = position.settled_min_front, position.antenna_offset
        return (
            front_past(min_front, self._eoa),
            antenna_past(min_front, offset, self._eoa),
            former_eoa is not None and antenna_past(min_front, offset, former_eoa),
            past_sr_distance(position.settled_front, self._sr_end),
            before_description(position.front, self._described_from),
        )
