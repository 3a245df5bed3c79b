"""Entering data after the Start of Mission."""

from etcs_spec.driver.dialogue import Entry
from etcs_spec.notation import rule
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.vocabulary import Mode


def entry_may_stay_open(mode: Mode) -> bool:
    """In Stand By it is the Start of Mission that asks for data."""
    return mode not in (Mode.SB, Mode.NP)


@rule("4.4.11.1.6")
def start_asks_for_authority(mode: Mode) -> bool:
    """In Staff Responsible, Start asks the RBC for more without any procedure."""
    return mode == Mode.SR


@rule("3.18.3.3.1", "4.4.11.1.5.1")
def brake_for_moving(entry: Entry | None) -> BrakeCause | None:
    """The brake that a movement calls for while this data is being entered."""
    if entry == Entry.TRAIN_DATA:
        return BrakeCause.MOVED_DURING_TRAIN_DATA_ENTRY
    return BrakeCause.MOVED_DURING_SR_ENTRY if entry == Entry.SR_LIMITS else None


@rule("3.18.4.3.3", "5.10.3.15.2")
def contact_needed(radio_level: bool, registered: bool, contact_valid: bool) -> bool:
    """Whether a driver who has changed the level must also say whom to call."""
    return radio_level and not (registered and contact_valid)
