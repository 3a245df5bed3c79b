"""Messages that are repeated until the RBC answers."""

from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.fixed_values import fixed
from etcs_spec.notation import rule
from etcs_spec.units import Seconds, outlasts


class Repetition(Struct, frozen=True):
    """When a message was last sent, and how often it has been repeated."""

    sent_at: Seconds
    repeats: int = 0

    def again(self, now: Seconds) -> "Repetition":
        """After one more sending."""
        return Repetition(now, self.repeats + 1)


class Patience(StrEnum):
    """What to do about an answer that has not come."""

    WAIT = auto()
    REPEAT = auto()
    GIVE_UP = auto()


@rule("3.5.5.1", "3.5.5.3.1", "3.5.5.3.2", "5.5.4.1.1", "5.5.4.1.1.1", "5.11.4.1.1", "5.11.4.1.2")
def patience(repetition: Repetition, now: Seconds) -> Patience:
    """Each sending is given the same time to be answered, the last one too."""
    if outlasts(fixed("repetition_wait"), now - repetition.sent_at):
        return Patience.WAIT
    return Patience.REPEAT if repetition.repeats < fixed("message_repetitions") else Patience.GIVE_UP
