"""The commands to the train's equipment that follow from track conditions."""

from etcs_spec.notation import reading, rule
from etcs_spec.track.passing import Stage

reading(
    "3.12.1.5",
    problem="A two-state output, such as that for the pantograph, has no place for a distance or a stage.",
    choice="For a condition that the train handles by itself, it is set from the announcement to the end.",
    why="The announcement leaves the time that the action takes. At the start it would come too late.",
)


@rule("3.12.1.5")
def is_commanded(stage: Stage) -> bool:
    """Whether the two-state output of a track condition is set."""
    return stage in (Stage.ANNOUNCED, Stage.ACTIVE)
