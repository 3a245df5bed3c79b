"""Train data that is changed by the train's own devices."""

from collections.abc import Collection
from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.acceptance.information import Info
from etcs_spec.notation import automaton, reading, rule
from etcs_spec.train.outside import TrainItem
from etcs_spec.vocabulary import Mode


class ChangeStep(StrEnum):
    """The steps, named as in the SRS."""

    S0 = "S0"
    D0 = "D0"
    D1 = "D1"
    D3 = "D3"
    D5 = "D5"
    D7 = "D7"
    A1 = "A1"
    S2 = "S2"
    S3 = "S3"
    A5 = "A5"
    D2 = "D2"
    S1 = "S1"
    D4 = "D4"
    D9 = "D9"
    S4 = "S4"
    S5 = "S5"
    A6 = "A6"
    S6 = "S6"
    A7 = "A7"


class ChangeAction(StrEnum):
    """What the on-board does on the way from one step to the next."""

    TAKE_UP = auto()
    TELL = auto()
    BRAKE = auto()
    APPLY = auto()
    DROP = auto()


class ChangeFacts(Struct, frozen=True, kw_only=True):
    """What the procedure reads. The fields with a default are the happenings of one cycle."""

    mode: Mode
    applicable: bool
    """The mode has this function, and valid train data is stored."""
    input_changed: bool
    needs_validation: bool
    bears_on_route: bool
    route_buffered: bool
    """An MA and its track description from an RBC wait for a transition."""
    standstill: bool
    brake_acknowledged: bool = False
    train_data_entered: bool = False


@rule("5.17.2.2")
def under_authority(f: ChangeFacts) -> bool:
    """The train runs on an MA."""
    return f.mode in (Mode.FS, Mode.LS, Mode.OS)


@rule("5.17.2.2")
def waiting_to_start(f: ChangeFacts) -> bool:
    """The train is not to run forwards."""
    return f.mode in (Mode.SB, Mode.PT)


@rule("5.17.2.2")
def in_trip(f: ChangeFacts) -> bool:
    """The train trip procedure is under way."""
    return f.mode in (Mode.TR, Mode.PT)


# The brake is released by the rules of 3.14, on the acknowledgement that leads to A5 and A6.
TRAIN_DATA_CHANGE = automaton(
    ("5.17.2.2", "5.17.1.1", "5.17.1.3", "3.18.3.6"),
    """
    from            to  when                           priority  do
    S0              D0  applicable&input_changed       1         take_up
    D0              D2  needs_validation               1         -
    D0              D1  -                              2         -
    D1              D3  bears_on_route                 1         -
    D1              A1  -                              2         -
    D3              D7  under_authority                1         -
    D3              A1  waiting_to_start               2         -
    D3              D5  -                              3         -
    D5              D7  route_buffered                 1         -
    D5              A1  -                              2         -
    D7              A1  standstill                     1         -
    D7              S2  -                              2         brake
    A1              A7  -                              1         tell
    S2              S3  standstill                     2         -
    S3              A5  brake_acknowledged&standstill  2         -
    A5              A7  -                              1         -
    D2              S1  in_trip                        1         -
    D2              D9  -                              2         -
    S1              D4  !in_trip                       1         -
    D4              S6  applicable                     1         tell
    D4              S0  -                              2         drop
    D9              S6  standstill                     1         tell
    D9              S4  -                              2         brake
    S4              S5  standstill                     2         -
    S5              A6  brake_acknowledged&standstill  2         -
    A6              S6  -                              1         tell
    S6              A7  train_data_entered             2         -
    A7              S0  -                              1         apply
    S2,S3,S4,S5,S6  S0  !applicable                    1         drop
    """,
    name="train_data_change",
    title="Changing train data from sources other than the driver",
    initial=ChangeStep.S0,
    facts=ChangeFacts,
    guards=(under_authority, waiting_to_start, in_trip),
    actions=ChangeAction,
)

reading(
    "5.17.2.2",
    problem="Nothing is said of a change of mode while the procedure waits, of a second change of input, or "
    "of a value that the EVC cannot use.",
    choice="A mode without this function or without valid train data ends the procedure. A second change "
    "waits for the end of the first. An unusable value has the driver validate the train data.",
    why="Each way out of those modes has the train data entered again, and that entry sees the inputs. A "
    "train that has changed in an unknown way must not run on.",
)


@rule("5.17.2.2", "3.18.3.2.2")
def needs_validation(changed: Collection[str], validated: Collection[TrainItem], usable: bool) -> bool:
    """Which data needs the driver is up to the installation, but never axles or traction systems."""
    return not usable or any(item in changed for item in validated)


@rule("3.18.3.2.1")
def prevails_over_driver(item: str, validated: Collection[TrainItem]) -> bool:
    """What a device gives and the driver need not validate, the driver cannot overrule."""
    return item not in validated


@rule("5.17.2.2")
def is_route(kinds: Collection[Info]) -> bool:
    """Whether this information is an MA with the track description that it needs."""
    return all(kind in kinds for kind in (Info.MOVEMENT_AUTHORITY, Info.STATIC_SPEED, Info.GRADIENT))
