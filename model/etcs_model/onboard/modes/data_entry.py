"""Checks and stores what the driver enters."""

from msgspec import structs

from etcs_model.interfaces.driver import (
    DriverAction,
    EnterAdhesion,
    EnterCover,
    EnterDriverId,
    EnterLanguage,
    EnterLevel,
    EnterRbcContact,
    EnterRunningNumber,
    EnterSrLimits,
    EnterTrainData,
)
from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.config import Config
from etcs_model.onboard.dmi.actions import level_entered
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.outside_data import items_of
from etcs_model.onboard.modes.sr_limits import SrLimitKeeper
from etcs_model.onboard.radio.requests import RunningNumberEntered, TrainDataEntered
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.retention import Retention
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.authority.deletion import Situation
from etcs_spec.driver.dialogue import Notice
from etcs_spec.driver.entries import (
    contact_fault,
    driver_id_fault,
    out_of_range,
    running_number_fault,
    train_data_fault,
    voids_track_data,
)
from etcs_spec.language.record import record
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.position.covers import after_cover_order
from etcs_spec.procedures.train_data_change import prevails_over_driver
from etcs_spec.train.data import TrainData
from etcs_spec.units import kmh


class DataEntry:
    """The owner of the train data, the driver ID, the running number and the driver's adhesion."""

    def __init__(
        self,
        config: Config,
        store: Store,
        motion: Motion,
        sr_limits: SrLimitKeeper,
        retention: Retention,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        self._config, self._store, self._motion, self._sr_limits = config, store, motion, sr_limits
        self._retention, self._mail, self._recorder = retention, mail, recorder
        self._outside_number: str | None = None

    def take(self, action: DriverAction) -> bool:
        """Store an entry, or tell the driver that it is refused and keep what was stored."""
        fault = self._fault(action)
        if fault is None:
            self._keep(action)
            self._recorder.entered.append(action)
        else:
            self._mail.driver.append(Notice.ENTRY_REFUSED)
            self._recorder.note(EventKind.REJECTED, "3.18.3.2", f"entry refused: {fault}")
        return fault is None

    def _fault(self, action: DriverAction) -> str | None:
        match action:
            case EnterDriverId():
                return driver_id_fault(action.driver_id)
            case EnterRunningNumber():
                return running_number_fault(action.number)
            case EnterRbcContact():
                return contact_fault(action.nid_c, action.nid_rbc, action.number)
            case EnterCover():
                return out_of_range(nid_c=action.nid_c, nid_vbcmk=action.nid_vbcmk, days=action.days)
            case EnterSrLimits():
                return out_of_range(speed_kmh=action.speed_kmh, distance_m=action.distance_m)
            case EnterTrainData():
                return train_data_fault(self._train_data(action), self._config.brakes)
            case EnterLevel():
                # The level manager has had its say already.
                slot = self._store.level
                taken = slot.valid and slot.value == level_entered(action)
                return None if taken else f"level {action.level} cannot be selected here"
        return None

    @implements("3.18.4.5.1", "3.18.4.5.3")
    def take_outside_number(self, admitted: bool) -> None:
        """Store the train interface's running number when it changes, and whenever none is valid."""
        number, slot = self._motion.signals.running_number, self._store.running_number
        if number is None or not admitted:
            return
        fresh, self._outside_number = number != self._outside_number, number
        fault = running_number_fault(number)
        if fault is None and (fresh or not slot.valid):
            self._keep(EnterRunningNumber(number))
        elif fresh:
            self._recorder.note(EventKind.REJECTED, "3.18.4.5.1", f"from the train interface: {fault}")

    @implements(
        "5.4.3.3",
        "3.18.4.1.1",
        "3.18.4.5.1",
        "3.18.4.6.2.1",
        "3.18.4.6.3",
        "EVC-SIMULATOR:5.3.7",
        "OPENETCS-ARCHITECTURE:4.2.5",
    )
    def _keep(self, action: DriverAction) -> None:
        store = self._store
        match action:
            case EnterDriverId():
                store.driver_id.set(action.driver_id)
                self._recorder.note(EventKind.DRIVER, "3.18.4.1.1", f"driver ID {action.driver_id}")
            case EnterRunningNumber():
                store.running_number.set(action.number)
                self._mail.radio.append(RunningNumberEntered())
            case EnterLanguage():
                store.language.set(action.language)
            case EnterAdhesion():
                store.driver_adhesion.set(action.slippery)
            case EnterSrLimits():
                self._sr_limits.enter(kmh(action.speed_kmh), action.distance_m)
            case EnterTrainData():
                self.keep_train_data(self._with_outside(self._train_data(action)))
            case EnterCover():
                self._keep_cover(action)

    @implements("3.15.9.2", "3.15.9.4", "3.15.9.5")
    def _keep_cover(self, entry: EnterCover) -> None:
        """The driver's order acts as a balise's does."""
        slot = self._store.slots[Data.VIRTUAL_BALISE_COVERS]
        order = record(
            Q_VBCO=entry.days is not None, NID_C=entry.nid_c, NID_VBCMK=entry.nid_vbcmk, T_VBC=entry.days or 0
        )
        slot.set(after_cover_order(slot.value, order, self._motion.now))

    @implements("3.18.3.2", "3.18.3.2.1", "3.18.3.2.2")
    def _train_data(self, entry: EnterTrainData) -> TrainData:
        config = self._config
        return TrainData(
            length=entry.length_m,
            max_speed=kmh(entry.max_speed_kmh),
            brake_position=entry.brake_position,
            brake_percentage=entry.brake_percentage,
            nc_cdtrain=entry.nc_cdtrain,
            nc_train=entry.nc_train,
            m_loadinggauge=entry.m_loadinggauge,
            m_axleloadcat=entry.m_axleloadcat,
            airtight=entry.airtight,
            axles=config.axles,
            traction_systems=config.traction_systems,
            national_systems=config.national_systems,
        )

    @implements("3.18.3.2.1")
    def _with_outside(self, train: TrainData) -> TrainData:
        """Put in each usable value of the train interface that is not the driver's to validate."""
        for name, value in items_of(self._motion.signals.train_data).items():
            changed = structs.replace(train, **{name: value})
            usable = train_data_fault(changed, self._config.brakes) is None
            if usable and prevails_over_driver(name, self._config.driver_validates):
                train = changed
        return train

    @implements("3.18.3.3", "3.18.3.7", "5.14.3.3", "3.15.3.1", "EVC-SIMULATOR:12.3.3")
    def keep_train_data(self, data: TrainData) -> None:
        """Store train data, have it sent to the RBC, and drop a route that may no longer suit the train."""
        slot = self._store.train_data
        before = slot.if_valid
        slot.set(data)
        self._mail.radio.append(TrainDataEntered())
        if before is not None and self._motion.standstill and voids_track_data(before, data):
            self._retention.cut(Situation.TRAIN_DATA_CHANGED)
