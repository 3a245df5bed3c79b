"""Listens to the Euroloop that has been announced."""

from etcs_model.codec import Kind, Malformed, decode
from etcs_model.interfaces.inputs import LoopMessage
from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.balises.version import OperatedVersion
from etcs_model.onboard.config import Config
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Slot, Store
from etcs_model.onboard.trackside_message import TracksideMessage
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.language.translation import from_trackside
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.position.groups import relative_to
from etcs_spec.position.loops import Loop, announced_loop, from_loop
from etcs_spec.vocabulary import Medium


class Loops:
    """The owner of the end of loop marker."""

    takes = (Info.END_OF_LOOP_MARKER,)

    def __init__(
        self,
        config: Config,
        store: Store,
        motion: Motion,
        position: Position,
        version: OperatedVersion,
        recorder: Recorder,
    ) -> None:
        self._fitted = config.euroloop
        self._slot: Slot[Loop | None] = store.add(Data.END_OF_LOOP_MARKER, None)
        self._motion, self._position, self._version, self._recorder = motion, position, version, recorder

    @property
    def key(self) -> int | None:
        """The spread spectrum code that the receiver needs for the announced loop."""
        loop = self._slot.value
        return loop.key if loop is not None and self._slot.valid else None

    @implements("3.9.2.10", "3.9.1.3", "EVC-SIMULATOR:4.3.4")
    def receive(self, information: Information) -> None:
        """Expect the loop that the group just passed announces, if there is a receiver for it."""
        if not self._fitted:
            self._recorder.note(EventKind.REJECTED, "3.9.1.3", "no loop receiver is fitted")
        elif information.group is not None:
            self._slot.set(announced_loop(information.packet, information.group, self._position.last_nominal))

    @implements("3.17.3.6", "3.9.2.6", "EVC-SIMULATOR:4.3.2")
    def read(self, received: LoopMessage) -> tuple[TracksideMessage, ...]:
        """The message, if it is sound and from the announced loop. Any other is dropped."""
        try:
            message = decode(Kind.LOOP, received.hex)
        except Malformed as error:
            self._recorder.note(EventKind.REJECTED, "3.16.1.1", f"malformed loop message: {error}")
            return ()
        loop = self._slot.value
        if loop is None or not self._slot.valid or not from_loop(loop, message.header):
            self._recorder.note(
                EventKind.REJECTED,
                "3.9.2.6",
                "message of a loop that is not announced",
                {"NID_LOOP": message.header["NID_LOOP"], "any_announced": loop is not None},
            )
            return ()
        version = self._version.heard(message.header)
        return (
            TracksideMessage(
                medium=Medium.LOOP,
                parts=from_trackside((message,), version, Medium.LOOP),
                group=loop.marker,
                direction=relative_to(loop.nominal, self._motion.facing),
                sent_at=received.time_ms / 1000,
                version=version,
                sender=loop.identity,
            ),
        )
