"""Takes the co-ordinate system that the RBC assigns to a single balise."""

from etcs_model.onboard.balises.position import Position
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.notation import implements
from etcs_spec.vocabulary import Direction


class Assignment:
    """The receiver of message 45."""

    takes = (Info.COORDINATE_ASSIGNMENT,)

    def __init__(self, position: Position) -> None:
        self._position = position

    @implements("3.4.2.3.3.6")
    def receive(self, information: Information) -> None:
        """Orient the group that the message names."""
        passed = Direction.NOMINAL if information.packet["Q_ORIENTATION"] else Direction.REVERSE
        if information.group is not None:
            self._position.assign(information.group, passed)
