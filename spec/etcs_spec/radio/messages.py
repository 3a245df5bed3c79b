"""The content of the messages that the on-board sends, in system version 2."""

from math import ceil

from etcs_spec.language.message_numbers import FromTrain
from etcs_spec.language.record import Record, record
from etcs_spec.language.values import raw_value
from etcs_spec.notation import reading, rule
from etcs_spec.radio.numbers import RADIO_DIGITS, RUNNING_NUMBER_DIGITS, bcd
from etcs_spec.train.data import TrainData
from etcs_spec.units import SPEED_RESOLUTION, Speed, in_kmh
from etcs_spec.vocabulary import EtcsId, Level, LevelChoice, Mode

SPEED_STEP_KMH = 5
HIGHEST_SPEED_STEP = 120
LONGEST_TRAIN = 4095

reading(
    "3.6.5.1.2",
    problem="Speeds are sent in steps of 5 km/h and lengths in metres, with no rule for rounding.",
    choice="Both are rounded up.",
    why="Only a train at rest reports no speed, and no train is reported slower or shorter than it is.",
)


def _speed_step(speed: Speed) -> int:
    return min(ceil(in_kmh(speed - SPEED_RESOLUTION) / SPEED_STEP_KMH), HIGHEST_SPEED_STEP)


@rule("3.6.5.1.2", "3.6.5.1.8")
def position_packet(
    position: Record, integrity: dict[str, int], speed: Speed, mode: Mode, level: LevelChoice | None
) -> Record:
    """Packet 0, or 1 if the position names a previous LRBG. A level that is not known has no code but 0."""
    level = level or LevelChoice(Level.L0)
    values = position.values | integrity
    values["NID_PACKET"] = int("NID_PRVLRBG" in values)
    values["V_TRAIN"] = _speed_step(speed)
    values["M_MODE"] = raw_value("M_MODE", mode)
    values["M_LEVEL"] = raw_value("M_LEVEL", f"level_{level.level.lower()}")
    if level.level == Level.NTC:
        values["NID_NTC"] = level.nid_ntc or 0
    return Record(values)


@rule("8.4.4.7.2")
def carries_position(nid_message: int) -> bool:
    """All messages report the position, but for acknowledgements and those that open or close a session."""
    return nid_message not in (
        FromTrain.ACKNOWLEDGEMENT,
        FromTrain.NO_COMPATIBLE_VERSION,
        FromTrain.INITIATION,
        FromTrain.TERMINATION,
        FromTrain.SESSION_ESTABLISHED,
    )


@rule("3.5.3.8")
def phone_numbers_packet(numbers: tuple[str, ...]) -> Record:
    """The numbers under which an RBC can call the train."""
    return record(NID_PACKET=3, NID_RADIO_k=[{"NID_RADIO": bcd(number, RADIO_DIGITS)} for number in numbers])


@rule("3.16.4.1")
def error_packet(m_error: int) -> Record:
    """One error."""
    return record(NID_PACKET=4, M_ERROR=m_error)


@rule("3.18.4.5.4")
def running_number_packet(number: str) -> Record:
    """The train running number."""
    return record(NID_PACKET=5, NID_OPERATIONAL=bcd(number, RUNNING_NUMBER_DIGITS))


@rule("3.8.2.7.2")
def border_packet(group: EtcsId) -> Record:
    """The group at the border up to which the track is free."""
    return record(NID_PACKET=9, NID_LTRBG=group)


@rule("3.12.2.9", "3.18.3.4")
def train_data_packet(train: TrainData) -> Record:
    """What an RBC is told of the train."""
    return record(
        NID_PACKET=11,
        NC_CDTRAIN=train.nc_cdtrain,
        NC_TRAIN=train.nc_train,
        L_TRAIN=min(ceil(train.length), LONGEST_TRAIN),
        V_MAXTRAIN=_speed_step(train.max_speed),
        M_LOADINGGAUGE=train.m_loadinggauge,
        M_AXLELOADCAT=train.m_axleloadcat,
        M_AIRTIGHT=train.airtight,
        N_AXLE=train.axles,
        M_VOLTAGE_k=[
            {"M_VOLTAGE": system.m_voltage}
            | ({"NID_CTRACTION": system.nid_ctraction} if system.m_voltage else {})
            for system in train.traction_systems
        ],
        NID_NTC_k=[{"NID_NTC": system} for system in train.national_systems],
    )
