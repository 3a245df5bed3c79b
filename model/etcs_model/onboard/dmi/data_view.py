"""The stored data, as the driver may view it."""

from collections.abc import Callable
from typing import TypeVar

from etcs_model.interfaces.display import DataView, Revalidation
from etcs_model.interfaces.driver import (
    EnterDriverId,
    EnterLevel,
    EnterRbcContact,
    EnterRunningNumber,
    EnterTrainData,
)
from etcs_model.onboard.store import Slot, Store
from etcs_spec.driver.by_mode import Output
from etcs_spec.driver.dialogue import Entry
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.train.data import TrainData
from etcs_spec.units import in_kmh
from etcs_spec.vocabulary import Validity, split_id

T = TypeVar("T")


def as_entered(train: TrainData) -> EnterTrainData:
    """Train data in the form of an entry."""
    return EnterTrainData(
        length_m=train.length,
        max_speed_kmh=round(in_kmh(train.max_speed), 6),
        brake_position=train.brake_position,
        brake_percentage=train.brake_percentage,
        nc_cdtrain=train.nc_cdtrain,
        nc_train=train.nc_train,
        m_loadinggauge=train.m_loadinggauge,
        m_axleloadcat=train.m_axleloadcat,
        airtight=train.airtight,
    )


@implements("5.4.3.2")
def to_revalidate(store: Store, editable: tuple[Entry, ...]) -> tuple[Revalidation, ...]:
    """What is stored but invalid, of the data that may be entered."""

    def invalid(slot: Slot[T], entry: Entry) -> T | None:
        return slot.value if slot.validity == Validity.INVALID and entry in editable else None

    entries: list[Revalidation] = []
    if driver_id := invalid(store.driver_id, Entry.DRIVER_ID):
        entries.append(EnterDriverId(driver_id))
    if level := invalid(store.level, Entry.LEVEL):
        entries.append(EnterLevel(level.level, level.nid_ntc))
    if (rbc := invalid(store.rbc_contact, Entry.RBC_CONTACT)) and rbc.identity is not None:
        entries.append(EnterRbcContact(*split_id(rbc.identity), rbc.number))
    if number := invalid(store.running_number, Entry.RUNNING_NUMBER):
        entries.append(EnterRunningNumber(number))
    return tuple(entries)


@implements("3.18.6.1", "3.18.6.2")
def data_view(store: Store, gives: Callable[[Output], bool]) -> DataView:
    """What is valid, of the data that the mode lets the display give."""

    def valid(slot: Slot[T], output: Output) -> T | None:
        return slot.value if slot.valid and gives(output) else None

    train = valid(store.train_data, Output.TRAIN_DATA)
    covers = valid(store.slots[Data.VIRTUAL_BALISE_COVERS], Output.VIRTUAL_BALISE_COVERS)
    return DataView(
        driver_id=valid(store.driver_id, Output.DRIVER_ID),
        running_number=valid(store.running_number, Output.RUNNING_NUMBER),
        network=valid(store.slots[Data.RADIO_NETWORK], Output.RBC_CONTACT),
        rbc=valid(store.rbc_contact, Output.RBC_CONTACT),
        train=None if train is None else as_entered(train),
        axles=None if train is None else train.axles,
        traction_systems=() if train is None else train.traction_systems,
        covers=tuple((cover.country, cover.marker) for cover in covers or ()),
        system_version=store.system_version.value if gives(Output.SYSTEM_VERSION) else None,
    )
