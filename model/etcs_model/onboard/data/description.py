"""Keeps the profiles of the track description."""

from etcs_model.onboard.data.restrictions import Restrictions
from etcs_model.onboard.store import Slot, Store
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.language.record import Record
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.track.conditions import (
    Condition,
    own_condition,
    traction_change,
    with_adhesion,
    with_conditions,
    with_current,
    with_metal_masses,
    with_platforms,
)
from etcs_spec.track.description import TrackCondition
from etcs_spec.track.gradients import default_gradient, with_gradients
from etcs_spec.track.profile import Profile
from etcs_spec.track.speed_profiles import with_axle_load_speeds, with_static_speeds
from etcs_spec.units import Metres


class Description:
    """The owner of the speed and gradient profiles, the adhesion and the track conditions."""

    takes = (
        Info.STATIC_SPEED,
        Info.AXLE_LOAD_SPEED,
        Info.GRADIENT,
        Info.DEFAULT_GRADIENT,
        Info.ADHESION,
        Info.TRACK_CONDITIONS,
        Info.DRIVER_TRACK_CONDITIONS,
        Info.BIG_METAL_MASSES,
    )

    def __init__(self, store: Store, restrictions: Restrictions) -> None:
        self._store, self._axle_load = store, restrictions.axle_load_speed
        self._metal: Slot[Profile[None]] = store.add(Data.BIG_METAL_MASSES, Profile())
        self._for_the_driver: Slot[Profile[TrackCondition]] = store.add(
            Data.DRIVER_TRACK_CONDITIONS, Profile()
        )

    @implements(
        "3.7.1.1",
        "3.7.3.1",
        "3.7.3.2",
        "3.11.12.6",
        "3.18.4.6.2.1",
        "3.18.4.6.4",
        "EVC-SIMULATOR:10.3.1",
        "OPENETCS-ARCHITECTURE:4.2.7",
        "OPENETCS-ARCHITECTURE:4.2.8",
    )
    def receive(self, information: Information) -> None:
        """Put an accepted piece in the place of what it replaces."""
        store, packet, origin = self._store, information.packet, information.origin
        if information.kind == Info.DEFAULT_GRADIENT:
            store.default_gradient.set(default_gradient(packet))
        if origin is None:
            return
        match information.kind:
            case Info.STATIC_SPEED:
                store.static_speed.set(with_static_speeds(store.static_speed.value, packet, origin))
            case Info.AXLE_LOAD_SPEED:
                self._axle_load.set(with_axle_load_speeds(self._axle_load.value, packet, origin))
            case Info.GRADIENT:
                store.gradient.set(with_gradients(store.gradient.value, packet, origin))
            case Info.ADHESION:
                store.track_adhesion.set(with_adhesion(store.track_adhesion.value, packet, origin))
            case Info.BIG_METAL_MASSES:
                self._metal.set(with_metal_masses(self._metal.value, packet, origin))
            case Info.TRACK_CONDITIONS | Info.DRIVER_TRACK_CONDITIONS:
                self._take_conditions(packet, origin, information.kind == Info.DRIVER_TRACK_CONDITIONS)

    def _take_conditions(self, packet: Record, origin: Metres, for_the_driver: bool) -> None:
        store = self._store
        match own_condition(packet):
            case Condition.TRACTION_SYSTEM:
                store.traction_change.set(traction_change(packet, origin))
            case Condition.ALLOWED_CURRENT:
                store.current_changes.set(with_current(store.current_changes.value, packet, origin))
            case Condition.PLATFORM:
                store.platforms.set(with_platforms(store.platforms.value, packet, origin))
            case _:
                slot = self._for_the_driver if for_the_driver else store.track_conditions
                slot.set(with_conditions(slot.value, packet, origin, for_the_driver))
