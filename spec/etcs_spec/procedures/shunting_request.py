"""Asking the RBC for Shunting. In the other levels the mode automaton grants it at once."""

from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.notation import automaton, partial, reading


class ShuntingStep(StrEnum):
    """The steps, named as in the SRS: before the driver's selection, and awaiting the reply."""

    E015 = "E015"
    S050 = "S050"


class ShuntingAction(StrEnum):
    """What the on-board does on the way from one step to the next."""

    ASK = auto()
    ASK_AGAIN = auto()
    HANG_UP = auto()
    TELL_REFUSED = auto()
    TELL_UNANSWERED = auto()


class ShuntingFacts(Struct, frozen=True, kw_only=True):
    """What the procedure reads. The fields with a default are the happenings of one cycle."""

    radio_level: bool
    session_open: bool
    mode_changed: bool
    repeat: bool
    give_up: bool
    shunting_selected: bool = False
    shunting_authorised: bool = False
    shunting_refused: bool = False


SHUNTING_REQUEST = automaton(
    (
        partial("5.6.2.2", "D030: no STM reports a national trip"),
        "5.6.4.1.1",
        "5.6.4.1.2",
    ),
    """
    from  to    when                                        priority  do                       clause
    E015  S050  shunting_selected&radio_level&session_open  1         ask                      -
    E015  E015  shunting_selected&radio_level               2         tell_unanswered          -
    S050  E015  shunting_authorised,!radio_level            1         -                        -
    S050  E015  shunting_refused                            2         tell_refused             -
    S050  E015  mode_changed                                3         -                        -
    S050  E015  !session_open                               4         tell_unanswered          -
    S050  E015  give_up                                     5         tell_unanswered,hang_up  5.6.4.1.2
    S050  S050  repeat                                      6         ask_again                5.6.4.1.1
    """,
    name="shunting_request",
    title="Shunting initiated by the driver",
    initial=ShuntingStep.E015,
    facts=ShuntingFacts,
    actions=ShuntingAction,
)

reading(
    "5.6.2.2",
    problem="Nothing is said of a request without a session, or of a reply that comes when the mode has "
    "changed or the train moves.",
    choice="Without a session the driver is told at once that there is no answer. A change of mode ends the "
    "request, and an authorisation that finds the train moving lapses.",
    why="Shunting then begins only in the situation in which the driver asked for it.",
)
