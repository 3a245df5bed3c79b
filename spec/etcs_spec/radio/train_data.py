"""When the RBC is told of the train."""

from etcs_spec.notation import reading, rule
from etcs_spec.vocabulary import VERSION_2_0, Mode, SystemVersion

reading(
    "6.6.3.4.5",
    problem="Note [3a] puts the running number into the train data, which can be valid without one.",
    choice="An RBC of version 1 gets the train data only once there is a running number.",
    why="NID_OPERATIONAL has no value for an unknown number, and a spare one voids the message.",
)


@rule("3.18.3.4", "5.10.3.1.3", "5.10.3.2.2", "5.10.3.7.2")
def may_send_train_data(
    mode: Mode, in_start_of_mission: bool, number_valid: bool, number_needed: bool
) -> bool:
    """A leading engine sends its train data. A Start of Mission first asks for the running number."""
    return mode not in (Mode.SL, Mode.NL) and (number_valid or not (in_start_of_mission or number_needed))


@rule("6.6.3.4.2")
def number_travels_in_train_data(version: SystemVersion) -> bool:
    """An RBC of version 1 has no packet for the running number alone."""
    return version.x < VERSION_2_0.x
