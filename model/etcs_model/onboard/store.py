"""The stored data of 4.10, each kind in a slot under its name.

A slot has one owner that writes it. The tables that delete or invalidate data act through `Retention`.
Values are immutable, so a reader knows by `is` whether one has changed, and by `Store.revision`
whether any has. That leaves out a new value in a `fleeting` slot, whose readers look at it every time.
"""

from typing import Any, Generic, TypeVar

from etcs_spec.authority.authority import Authority
from etcs_spec.driver.languages import Language
from etcs_spec.modes.level_order import LevelOrder
from etcs_spec.modes.staff_responsible import SrLimits
from etcs_spec.modes.stored_data import Data
from etcs_spec.radio.contact import RbcContact
from etcs_spec.track.conditions import Setting
from etcs_spec.track.description import ModeArea, StaticSpeed, TrackCondition
from etcs_spec.track.national_values import NationalValues, default_values
from etcs_spec.track.profile import Profile
from etcs_spec.train.data import TrainData
from etcs_spec.units import Metres, PerMille, Speed
from etcs_spec.vocabulary import VERSION_2_0, EtcsId, Level, LevelChoice, SystemVersion, Validity

T = TypeVar("T")


class Slot(Generic[T]):
    """One kind of stored data, with its status. While that is unknown, it holds its initial value."""

    def __init__(self, store: "Store", initial: T, fleeting: bool = False) -> None:
        self._store, self._fleeting = store, fleeting
        self.initial = initial
        self.value = initial
        self.validity = Validity.UNKNOWN
        self.valid = False

    @property
    def if_valid(self) -> T | None:
        """The value, or None unless it is valid."""
        return self.value if self.valid else None

    def set(self, value: T) -> None:
        """Store a value as valid."""
        self._change(value, Validity.VALID)

    def delete(self) -> None:
        """Go back to the initial value."""
        self._change(self.initial, Validity.UNKNOWN)

    def invalidate(self) -> None:
        """Keep a valid value, but as one that is to be revalidated."""
        if self.valid:
            self._change(self.value, Validity.INVALID)

    def revalidate(self) -> None:
        """Trust an invalid value again."""
        if self.validity == Validity.INVALID:
            self._change(self.value, Validity.VALID)

    def _change(self, value: T, validity: Validity) -> None:
        if validity != self.validity or value != self.value:
            self._store.changes += 1
            self._store.revision += validity != self.validity or not self._fleeting
            self.value, self.validity, self.valid = value, validity, validity == Validity.VALID


class Store:
    """All slots. Those that several modules read are attributes; an owner `add`s the others itself.

    The value of a slot that A.3.4 cuts at a location has a method `up_to(location)`, or is None.
    """

    def __init__(self) -> None:
        self.revision = 0
        self.changes = 0
        """Counts the changes of fleeting slots too."""
        self.slots: dict[Data, Slot[Any]] = {}
        self.retained: list[tuple[Data, Slot[Any]]] = []
        """Each slot under the name by which the tables treat it, which several may share."""
        add = self.add

        # Written by the data manager.
        self.national_values: Slot[NationalValues] = add(Data.NATIONAL_VALUES, default_values())
        self.authority: Slot[Authority | None] = add(Data.AUTHORITY, None)
        self.mode_profile: Slot[Profile[ModeArea]] = add(Data.MODE_PROFILE, Profile())
        self.gradient: Slot[Profile[PerMille]] = add(Data.GRADIENT, Profile())
        self.default_gradient: Slot[PerMille | None] = add(Data.DEFAULT_GRADIENT, None)
        self.static_speed: Slot[Profile[StaticSpeed]] = add(Data.STATIC_SPEED, Profile())
        self.track_adhesion: Slot[Profile[bool]] = add(Data.TRACK_ADHESION, Profile())
        """True where the rail is slippery."""
        self.track_conditions: Slot[Profile[TrackCondition]] = add(Data.TRACK_CONDITIONS, Profile())
        self.traction_change: Slot[Profile[Setting]] = self._beside(Data.TRACK_CONDITIONS, Profile())
        self.current_changes: Slot[Profile[Setting]] = self._beside(Data.TRACK_CONDITIONS, Profile())
        self.platforms: Slot[Profile[Setting]] = self._beside(Data.TRACK_CONDITIONS, Profile())
        self.shunting_balises: Slot[tuple[EtcsId, ...] | None] = add(Data.SHUNTING_BALISES, None)
        self.tsr_inhibition: Slot[bool] = add(Data.TSR_INHIBITION, False)
        self.unconditional_stops: Slot[tuple[int, ...]] = add(Data.UNCONDITIONAL_STOPS, ())
        """The NID_EM of each."""
        self.conditional_stops: Slot[tuple[tuple[int, Metres], ...]] = add(Data.CONDITIONAL_STOPS, ())
        """The NID_EM and the stop location of each."""

        # Written by the movement limitation computer.
        self.braking_distance: Slot[Profile[Any]] = add(Data.BRAKING_DISTANCE, Profile())

        # Written by the balise manager.
        self.system_version: Slot[SystemVersion] = add(Data.SYSTEM_VERSION, VERSION_2_0)

        # Written by the radio manager.
        self.rbc_contact: Slot[RbcContact | None] = add(Data.RBC_CONTACT, None)
        self.rbc_version: Slot[SystemVersion | None] = add(Data.RBC_VERSION, None)

        # Written by the mode and level manager.
        self.level: Slot[LevelChoice | None] = add(Data.LEVEL, None)
        self.level_order: Slot[LevelOrder | None] = add(Data.LEVEL_ORDER, None)
        self.sr_limits: Slot[SrLimits | None] = add(Data.SR_LIMITS, None)
        self.reversing_speed: Slot[Speed | None] = add(Data.REVERSING_SUPERVISION, None)
        self.train_data: Slot[TrainData | None] = add(Data.TRAIN_DATA, None)
        self.driver_id: Slot[str | None] = add(Data.DRIVER_ID, None)
        self.running_number: Slot[str | None] = add(Data.RUNNING_NUMBER, None)
        self.language: Slot[Language] = add(Data.LANGUAGE, Language.ENGLISH)
        self.driver_adhesion: Slot[bool] = add(Data.DRIVER_ADHESION, False)
        """True if the driver has set the rail to slippery."""

    def add(self, name: Data, initial: T, fleeting: bool = False) -> Slot[T]:
        """Make the slot for one kind of data. A fleeting one changes at every balise group."""
        if name in self.slots:
            raise ValueError(f"{name} has an owner already")
        slot = self.slots[name] = self._beside(name, initial, fleeting)
        return slot

    def _beside(self, name: Data, initial: T, fleeting: bool = False) -> Slot[T]:
        slot = Slot(self, initial, fleeting)
        self.retained.append((name, slot))
        return slot


def current_level(store: Store) -> Level | None:
    """The level, if it is known to be right."""
    choice = store.level.value
    return choice.level if choice is not None and store.level.valid else None


def emergency_stop_stored(store: Store) -> bool:
    """Whether an emergency stop of either kind is stored."""
    return bool(store.unconditional_stops.value or store.conditional_stops.value)
