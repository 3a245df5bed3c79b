"""What the trackside's orders to call, to hang up and to register mean."""

from enum import StrEnum, auto

from etcs_spec.language.record import Record
from etcs_spec.language.values import special
from etcs_spec.notation import reading, rule
from etcs_spec.radio.contact import RbcContact
from etcs_spec.radio.numbers import RADIO_DIGITS, digits
from etcs_spec.vocabulary import EtcsId, Mode, etcs_id

SHORT_NUMBER = "1500"

reading(
    "3.5.3.15",
    problem="The short number is left to EIRENE.",
    choice=f"It is {SHORT_NUMBER}: our own choice, not checked against EIRENE.",
    why="The number only routes the call: EuroRadio checks who answers.",
)


@rule("3.5.3.5")
def orders_contact(order: Record) -> bool:
    """Whether a session management order is to establish the session, and not to terminate it."""
    return special("Q_RBC", order["Q_RBC"]) == "establish"


@rule("3.5.3.5", "3.5.3.13", "3.5.3.13.1", "3.5.3.15", "3.5.3.16")
def ordered_contact(order: Record, stored: RbcContact | None) -> RbcContact | None:
    """Whom an order names. None if that is the last known RBC and there is none."""
    if special("NID_RBC", order["NID_RBC"]) == "last_known":
        return stored
    number = digits(order["NID_RADIO"], RADIO_DIGITS)
    return RbcContact(etcs_id(order["NID_C"], order["NID_RBC"]), number or None)


@rule("3.5.3.15")
def number_to_dial(contact: RbcContact) -> str:
    """The number of an RBC, or else the short number."""
    return contact.number or SHORT_NUMBER


class Compliance(StrEnum):
    """What becomes of an order to contact an RBC."""

    CALL = auto()
    STORE_ONLY = auto()
    REJECT = auto()


reading(
    "3.5.6.7",
    problem="Nothing says how the on-board knows that a mobile terminal is duly registered.",
    choice="The terminal counts as registered until it reports otherwise, and then as it last reported.",
    why="A call from a terminal that is not registered only fails, and is tried again.",
)


@rule("3.5.3.5", "3.5.6.7", "4.4.8.1.5.1", "4.4.20.1.12")
def compliance(order: Record, mode: Mode, registered: bool) -> Compliance:
    """No network, no call. A shunting engine only notes the RBC; a sleeping one calls if it is meant."""
    for_sleepers = special("Q_SLEEPSESSION", order["Q_SLEEPSESSION"]) == "execute"
    if not registered or (mode == Mode.SL and not for_sleepers):
        return Compliance.REJECT
    return Compliance.STORE_ONLY if mode in (Mode.SH, Mode.PS) else Compliance.CALL


reading(
    "3.5.5.1",
    problem="An order to terminate names an RBC, which need not be the one in session.",
    choice="From a balise group it ends only a session with the RBC that it names, or with any if it names "
    "the last known one. From an RBC it ends the session that carried it.",
    why="A group on a neighbouring route cannot cut the train off, and an RBC can always let it go.",
)


@rule("3.5.5.1")
def terminates(order: Record, from_that_rbc: bool, rbc: EtcsId | None) -> bool:
    """Whether an order to terminate is meant for the session with this RBC."""
    if from_that_rbc or special("NID_RBC", order["NID_RBC"]) == "last_known" or rbc is None:
        return True
    return etcs_id(order["NID_C"], order["NID_RBC"]) == rbc


@rule("3.5.3.4.1")
def same_rbc(contact: RbcContact, other: RbcContact) -> bool:
    """Whether two calls are for one RBC, so that the second is not made."""
    return contact.identity == other.identity


@rule("3.5.6.5", "3.5.6.6")
def must_register(on_ordered_network: bool, terminal_busy: bool) -> bool:
    """A terminal changes network as soon as no session and no call needs it."""
    return not on_ordered_network and not terminal_busy
