"""Train trip: from the emergency brake, through Post Trip, to the next mode."""

from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.driver.dialogue import Acknowledgement
from etcs_spec.notation import automaton, reading, rule


class TripStep(StrEnum):
    """The steps, named as in the flowchart of the SRS.

    The mode automaton changes the mode (A025, A105, A140 to A150), and this procedure follows it. The report
    of A030 and the deletion of A035 come with any change of mode.
    """

    S010 = "S010"
    A025 = "A025"
    D020 = "D020"
    A030 = "A030"
    A035 = "A035"
    S050 = "S050"
    S060 = "S060"
    D080 = "D080"
    D085 = "D085"
    A140 = "A140"
    D090 = "D090"
    A145 = "A145"
    A150 = "A150"
    A105 = "A105"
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
    shunting: bool
    unfitted: bool
    national_system: bool
    standstill: bool
    radio_level: bool
    unequipped_level: bool
    """Level 0 or NTC."""
    exit_recognised: bool
    stops_pending: bool
    area_proposed: bool
    start_selected: bool = False
    sr_authorised: bool = False
    session_lost: bool = False


TRAIN_TRIP = automaton(
    ("5.11.2.2", "4.4.14.1.6"),
    """
    from            to    when                          priority  do
    S010            A025  trip                          2         -
    A025            D020  -                             2         -
    D020            A030  radio_level                   2         -
    D020            A035  -                             3         -
    A030            A035  -                             2         -
    A035            S050  -                             2         -
    S050            S060  standstill                    3         -
    S060            S050  !standstill                   3         -
    S050,S060       D080  post_trip,shunting            1         -
    S050,S060       D080  unfitted,national_system      1         -
    S050,S060       S010  !trip                         2         -
    D080            A105  post_trip                     2         -
    D080            D085  -                             3         -
    D085            A140  shunting                      2         -
    D085            D090  -                             3         -
    D090            A145  unfitted                      2         -
    D090            A150  -                             3         -
    A140,A145,A150  S010  -                             2         -
    A105            D110  -                             2         -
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

    S120,S130,S140  S010  !post_trip                    1         -
    S150,S160,S170  S010  !post_trip                    1         -
    S150            S140  session_lost                  4         -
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
    problem="The table leads from A025 straight to A030, and so never to D020. It also writes D080 as D80.",
    choice="The flowchart holds: A025 leads to D020.",
    why="A030 is for levels 2 and 3 only, which is what D020 decides.",
)
reading(
    "5.11.4.2",
    problem="An MA request ends with its session, but S150 goes on waiting for the answer.",
    choice="The procedure goes back to S140. Override is offered as before.",
    why="In a new session the driver can select Start or Shunting again, and need not override.",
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
