"""Train trip: from the emergency brake, through Post Trip, to the next mode."""

from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.driver.dialogue import Acknowledgement
from etcs_spec.notation import automaton, reading, rule


class TripStep(StrEnum):
    """The steps, named as in the SRS.

    Those that change the mode (A025, D80 to A150) are conditions of the mode automaton, whose result is
    read here. The report of A030 and the deletion of A035 follow any change of mode.
    """

    S010 = "S010"
    S050 = "S050"
    S060 = "S060"
    D110 = "D110"
    A115 = "A115"
    S120 = "S120"
    D130 = "D130"
    S130 = "S130"
    S140 = "S140"
    S150 = "S150"
    S160 = "S160"
    S170 = "S170"


class TripAction(StrEnum):
    """What the on-board does on the way from one step to the next."""

    AWAIT_RECOGNITION = auto()
    REQUEST_MA = auto()


class TripFacts(Struct, frozen=True, kw_only=True):
    """What the procedure reads. The fields with a default are the happenings of one cycle."""

    trip: bool
    post_trip: bool
    standstill: bool
    radio_level: bool
    unequipped_level: bool
    """Level 0 or NTC."""
    exit_recognised: bool
    stops_pending: bool
    area_proposed: bool
    start_selected: bool = False
    sr_authorised: bool = False


TRAIN_TRIP = automaton(
    ("5.11.2.2", "4.4.14.1.6"),
    """
    from            to    when                          priority  do
    *               S010  !trip&!post_trip              1         -
    S010            S050  trip                          2         -
    S050            S060  standstill                    3         -
    S060            S050  !standstill                   3         -
    S050,S060       D110  post_trip                     2         -
    D110            A115  radio_level                   2         -
    D110            S140  -                             3         -
    A115            S120  -                             2         await_recognition
    S120            D130  exit_recognised               2         -
    D130            S130  stops_pending                 2         -
    D130            S140  -                             3         -
    S130            S140  !stops_pending                2         -
    S140            S150  start_selected&radio_level    3         request_ma
    S140            S160  start_selected                4         -
    S150            S160  sr_authorised                 2         -
    S150            S170  area_proposed                 3         -
    S170            S150  !area_proposed                3         request_ma

    S140,S160       A115  radio_level&!exit_recognised  2         -
    S120,S130,S150  S140  !radio_level                  4         -
    S170            S140  !radio_level&!area_proposed   2         -
    S160            S140  unequipped_level              3         -
    """,
    name="train_trip",
    title="Train trip",
    initial=TripStep.S010,
    facts=TripFacts,
    actions=TripAction,
)

reading(
    "5.11.2.2",
    problem="Nothing is said of a tripped train that moves again while the acknowledgement is requested.",
    choice="The request is withdrawn until the train stands again.",
    why="Trip is left only at standstill, so the answer would be lost.",
)
reading(
    "5.11.2.2",
    problem="D110 looks at the level once, but it can still change in Post Trip.",
    choice="Leaving levels 2 and 3 leads to S140, and entering them to A115. In levels 0 and NTC there is "
    "no Start.",
    why="Only in levels 2 and 3 can an RBC answer, and there it must. Levels 0 and NTC have no SR.",
)


@rule("5.11.2.2", "4.4.13.1.4")
def acknowledgement_requested(step: TripStep) -> Acknowledgement | None:
    """What a step asks the driver to acknowledge. At S170 the mode profile makes the request."""
    return {
        TripStep.S060: Acknowledgement.TRAIN_TRIP,
        TripStep.S160: Acknowledgement.STAFF_RESPONSIBLE,
    }.get(step)
