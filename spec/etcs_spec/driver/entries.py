"""The values that the driver may enter: those that the variables of chapter 7 can carry."""

import re

from etcs_spec.notation import reading, rule, table
from etcs_spec.supervision.brake_model import has_brake_model
from etcs_spec.supervision.equipment import BrakeEquipment
from etcs_spec.train.data import TrainData
from etcs_spec.units import in_kmh

MAX_TRACTION_SYSTEMS = 31

RANGES = table(
    ("3.18.3.2", "4.4.11.1.5"),
    """
    value             min  max
    length_m          1    4095      # L_TRAIN
    max_speed_kmh     5    600       # V_MAXTRAIN
    brake_percentage  1    1000
    nc_cdtrain        0    10
    nc_train          0    7
    m_loadinggauge    0    4
    m_axleloadcat     0    12
    axles             0    1023
    nid_c             0    1023
    nid_rbc           0    16382
    nid_vbcmk         0    63
    days              0    255       # T_VBC
    speed_kmh         0    600       # in Staff Responsible
    distance_m        0    327660    # D_SR
    """,
    title="Ranges of the values that the driver enters",
    cell=int,
    label="ranges",
)

reading(
    "3.18.3.2",
    problem="No limits are given for what the driver enters.",
    choice="An entry is refused whole unless the air gap can carry each value, and a train has a length and "
    "a speed. A driver ID has 1 to 16 printable characters.",
    why="The data that is supervised must be the data that the RBC is told.",
)


@rule("3.18.3.2")
def out_of_range(**values: float | None) -> str | None:
    """What is wrong with the first value that lies outside its range."""
    for name, value in values.items():
        low, high = RANGES.cell(name, "min"), RANGES.cell(name, "max")
        if value is not None and not low <= value <= high:
            return f"{name} must be from {low} to {high}"
    return None


@rule("3.18.4.1.1")
def driver_id_fault(driver_id: str) -> str | None:
    """What is wrong with a driver ID."""
    if driver_id.strip() and len(driver_id) <= 16 and driver_id.isprintable():
        return None
    return "a driver ID has 1 to 16 printable characters"


@rule("3.18.4.5.1")
def running_number_fault(number: str) -> str | None:
    """What is wrong with a train running number."""
    return None if re.fullmatch("[0-9]{1,8}", number) else "a running number has 1 to 8 digits"


@rule("3.18.4.3.2")
def contact_fault(nid_c: int | None, nid_rbc: int | None, number: str | None) -> str | None:
    """What is wrong with an RBC's identity and number. With none of them, the short number is meant."""
    if nid_c is None and nid_rbc is None and number is None:
        return None
    if nid_c is None or nid_rbc is None:
        return "an RBC's identity needs both nid_c and nid_rbc"
    if number is not None and not re.fullmatch("[0-9]{1,16}", number):
        return "an RBC's number has 1 to 16 digits"
    return out_of_range(nid_c=nid_c, nid_rbc=nid_rbc)


@rule("3.18.3.2", "3.13.3.2.2")
def braking_fault(train: TrainData, equipment: BrakeEquipment) -> str | None:
    """A train that has no braking models can be supervised only within the range of the conversion model."""
    if has_brake_model(train, equipment):
        return None
    return (
        "without braking models, brake_percentage, max_speed_kmh and length_m must fit the conversion model"
    )


@rule("3.18.3.2")
def train_data_fault(train: TrainData, equipment: BrakeEquipment) -> str | None:
    """What is wrong with train data, from whichever source."""
    if len(train.traction_systems) > MAX_TRACTION_SYSTEMS:
        return f"an engine has at most {MAX_TRACTION_SYSTEMS} traction systems"
    return out_of_range(
        length_m=train.length,
        max_speed_kmh=round(in_kmh(train.max_speed), 9),
        brake_percentage=train.brake_percentage,
        nc_cdtrain=train.nc_cdtrain,
        nc_train=train.nc_train,
        m_loadinggauge=train.m_loadinggauge,
        m_axleloadcat=train.m_axleloadcat,
        axles=train.axles,
    ) or braking_fault(train, equipment)


@rule("3.18.3.7")
def voids_track_data(before: TrainData, after: TrainData) -> bool:
    """Whether the train has changed in a way that the trackside's route was chosen for."""
    return (
        before.nc_cdtrain != after.nc_cdtrain
        or before.nc_train != after.nc_train
        or before.m_axleloadcat != after.m_axleloadcat
        or before.m_loadinggauge != after.m_loadinggauge
        or before.traction_systems != after.traction_systems
    )
