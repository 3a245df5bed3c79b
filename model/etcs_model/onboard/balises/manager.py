"""Turns telegrams into checked group messages, and keeps the position."""

from etcs_model.interfaces.inputs import BaliseTelegram, LoopMessage
from etcs_model.onboard.balises.assembly import Assembly
from etcs_model.onboard.balises.assignment import Assignment
from etcs_model.onboard.balises.covers import Covers
from etcs_model.onboard.balises.groups import GroupJudge
from etcs_model.onboard.balises.linking import LinkingSupervisor
from etcs_model.onboard.balises.loops import Loops
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.balises.reactions import Reactions
from etcs_model.onboard.balises.version import OperatedVersion
from etcs_model.onboard.config import Config
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Store
from etcs_model.onboard.trackside_message import Receiver, TracksideMessage
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.modes.functions import Function
from etcs_spec.position.groups import identity


class BaliseManager:
    """The owner of `Position`, the linking and the operated system version."""

    def __init__(
        self,
        config: Config,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        self._store, self._motion, self._position, self._status = store, motion, position, status
        self._revision, self._mode = store.revision, status.mode
        reactions, covers = Reactions(mail, recorder), Covers(store, motion, recorder)
        self._version = version = OperatedVersion(store, status, mail, recorder)
        self._assembly = Assembly(motion, version, covers, recorder)
        self._linking = linking = LinkingSupervisor(position, status, reactions)
        self._judge = GroupJudge(motion, position, status, linking, version, covers, reactions)
        self._loops = Loops(store, motion, position, version, recorder)
        self.receivers: tuple[Receiver, ...] = (
            linking,
            version,
            covers,
            reactions,
            self._loops,
            Assignment(position),
        )

    def step(
        self, telegrams: tuple[BaliseTelegram, ...], loops: tuple[LoopMessage, ...]
    ) -> tuple[TracksideMessage, ...]:
        """Move the position on. At most one group is finished per cycle; later telegrams wait their turn."""
        position, assembly = self._position, self._assembly
        if not self._status.active[Function.TRAIN_POSITION]:
            assembly.clear()
            position.restart(self._motion.odometer, 0.0)
            position.follow()
            return ()
        position.follow()
        if self._status.mode is not self._mode:
            self._mode = self._status.mode
            position.follow_mode(self._mode)
        if self._store.revision != self._revision:
            self._version.follow_rbc()
            self._revision = self._store.revision
        messages: tuple[TracksideMessage, ...] = ()
        if telegrams or assembly.open or assembly.waiting:
            messages = self._read_group(telegrams)
        else:
            self._linking.close_windows(position.min_front - position.antenna_offset)
        for received in loops:
            messages += self._loops.read(received)
        return messages

    def _read_group(self, telegrams: tuple[BaliseTelegram, ...]) -> tuple[TracksideMessage, ...]:
        position, assembly = self._position, self._assembly
        for received in telegrams:
            assembly.read(received)
        if balises := assembly.next_group():
            message = self._judge.judge(balises)
            return () if message is None else (message,)
        antenna = position.min_front - position.antenna_offset
        self._linking.close_windows(antenna, bool(assembly.open), identity(assembly.open))
        return ()
