"""Shunting initiated by the driver. The mode automaton changes the mode; this procedure follows it."""

from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.notation import automaton, reading, rule


class ShuntingStep(StrEnum):
    """The steps, named as in the SRS. E015 is also where the procedure rests."""

    E015 = "E015"
    D020 = "D020"
    D030 = "D030"
    A030 = "A030"
    A045 = "A045"
    S050 = "S050"
    A050 = "A050"
    D040 = "D040"
    A100 = "A100"
    D080 = "D080"
    A095 = "A095"
    S100 = "S100"
    A115 = "A115"
    A220 = "A220"


class ShuntingAction(StrEnum):
    """What the on-board does on the way from one step to the next."""

    ASK = auto()
    ASK_AGAIN = auto()
    KEEP_LIST = auto()
    AWAIT_ORDER = auto()
    REPORT_AGAIN = auto()
    HANG_UP = auto()
    TELL_REFUSED = auto()
    TELL_UNANSWERED = auto()


class ShuntingFacts(Struct, frozen=True, kw_only=True):
    """What the procedure reads. The fields with a default are the happenings of one cycle."""

    radio_level: bool
    level_ntc: bool
    national_trip: bool
    shunting: bool
    """The mode automaton has gone to Shunting."""
    on_mission: bool
    """As it was before that."""
    session_open: bool
    mode_changed: bool
    repeat: bool
    give_up: bool
    shunting_selected: bool = False
    shunting_authorised: bool = False
    shunting_refused: bool = False


# The radio manager reports the mode for A095, and obeys the RBC's order for A115.
SHUNTING_REQUEST = automaton(
    ("5.6.2.2", "5.6.4.1.1", "5.6.4.1.2", "5.6.4.2", "5.6.4.3"),
    """
    from       to    when                              priority  do                       clause
    E015       D020  shunting_selected                 1         -                        -
    D020       A045  radio_level                       1         -                        -
    D020       D030  level_ntc                         2         -                        -
    D030       A030  national_trip                     1         -                        -
    D020,D030  A050  shunting                          3         -                        -
    D020,D030  E015  -                                 4         -                        -
    A045       S050  session_open                      1         ask                      -
    A045       E015  -                                 2         tell_unanswered          -
    S050       A050  shunting_authorised&shunting      1         -                        -
    S050       E015  shunting_authorised,!radio_level  2         -                        -
    S050       A220  shunting_refused                  3         -                        -
    S050       E015  mode_changed                      4         -                        -
    S050       E015  !session_open                     5         tell_unanswered          -
    S050       E015  give_up                           6         tell_unanswered,hang_up  5.6.4.1.2
    S050       S050  repeat                            7         ask_again                5.6.4.1.1
    A220       E015  -                                 1         tell_refused             -
    A050       D040  -                                 1         keep_list                -
    D040       A100  on_mission                        1         -                        -
    D040       D080  -                                 2         -                        -
    D080       A095  radio_level                       1         -                        -
    D080       E015  -                                 2         -                        -
    A095       S100  -                                 1         await_order              -
    S100       A115  !session_open                     1         -                        -
    S100       E015  on_mission                        2         -                        -
    S100       A115  give_up                           3         hang_up                  5.6.4.3
    S100       S100  repeat                            4         report_again             5.6.4.2
    A030,A100  E015  -                                 1         -                        -
    A115       E015  -                                 1         -                        -
    """,
    name="shunting_request",
    title="Shunting initiated by the driver",
    initial=ShuntingStep.E015,
    facts=ShuntingFacts,
    actions=ShuntingAction,
)

reading(
    "5.6.2.2",
    problem="Nothing is said of a request without a session, of a reply that comes when the mode has "
    "changed or the train moves, or of a mission that starts before the RBC has ended the session.",
    choice="Without a session the driver is told at once that there is no answer. A change of mode ends the "
    "request, and an authorisation that finds the train moving lapses. A mission keeps the session.",
    why="Shunting then begins only in the situation in which the driver asked for it.",
)
reading(
    "5.6.2.2",
    problem="A reply carries the time stamp of a request, but nothing asks the on-board to compare it.",
    choice="Any reply counts while S050 waits, and none at another time.",
    why="Each repetition has a stamp of its own, and the RBC may answer any of them.",
)


reading(
    "8.7.11",
    problem="Messages 27 and 28 name the request by its time stamp, and no clause says what is done with it.",
    choice="An answer counts only if it names the pending request or one of its repetitions.",
    why="A late consent to an earlier request may be for another place than the train's.",
)


@rule("8.7.10", "8.7.11")
def answers_request(named: int, requests: tuple[int, ...]) -> bool:
    """Whether the time stamp in an answer is that of a sending of the latest request."""
    return named in requests
