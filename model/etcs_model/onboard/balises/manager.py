"""Turns telegrams into checked group messages, and keeps the position."""

from etcs_model.interfaces.inputs import BaliseTelegram, LoopMessage
from etcs_model.onboard import shortcuts
from etcs_model.onboard.balises.assembly import Assembly
from etcs_model.onboard.balises.assignment import Assignment
from etcs_model.onboard.balises.covers import Covers
from etcs_model.onboard.balises.groups import GroupJudge
from etcs_model.onboard.balises.hindsight import Hindsight
from etcs_model.onboard.balises.linking import LinkingSupervisor
from etcs_model.onboard.balises.loop_distance import LoopDistance
from etcs_model.onboard.balises.loops import Loops
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.balises.reactions import Reactions
from etcs_model.onboard.balises.version import OperatedVersion
from etcs_model.onboard.capacity import exhausted
from etcs_model.onboard.config import Config
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.shortcuts import Seen
from etcs_model.onboard.store import Store
from etcs_model.onboard.trackside_message import Receiver, TracksideMessage
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.modes.functions import Function
from etcs_spec.notation import implements
from etcs_spec.position.confidence import Counters, travel
from etcs_spec.position.groups import Balise, Balises, identity
from etcs_spec.track.capacity import overflows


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
        self._revision, self._mode = Seen(), status.mode
        reactions, covers = Reactions(mail, recorder), Covers(store, motion, recorder)
        self._covers = covers
        self._version = version = OperatedVersion(store, status, mail, recorder)
        self._assembly = Assembly(motion, version, covers, recorder)
        self._linking = linking = LinkingSupervisor(position, status, reactions)
        self._judge = GroupJudge(motion, position, status, linking, version, covers, reactions)
        self._hindsight, self._recorder = Hindsight(config.balise_delay_ms, motion), recorder
        self._latest: Balise | None = None
        """The last balise of the last group that was finished."""
        self._sr_distance = LoopDistance(store, position, recorder)
        self.loops = Loops(config, store, motion, position, version, recorder)
        self.receivers: tuple[Receiver, ...] = (
            linking,
            version,
            covers,
            reactions,
            self.loops,
            self._sr_distance,
            Assignment(position),
        )

    def step(
        self, telegrams: tuple[BaliseTelegram, ...], loops: tuple[LoopMessage, ...]
    ) -> tuple[TracksideMessage, ...]:
        """Move the position on. At most one group is finished per cycle; later telegrams wait their turn."""
        position, assembly = self._position, self._assembly
        position.groups_left = ()
        if not self._status.active[Function.TRAIN_POSITION]:
            assembly.clear()
            self._hindsight.clear()
            self._latest, position.unread = None, 0.0
            self._linking.start_afresh()
            position.restart(self._motion.odometer, 0.0)
            position.follow()
            return ()
        position.follow()
        if self._status.mode is not self._mode:
            self._mode = self._status.mode
            position.follow_mode(self._mode)
            self._sr_distance.forget()
        if self._revision.changed(self._store.revision) or self._motion.now >= self._covers.next_end:
            self._covers.expire()
            self._version.follow_rbc()
            self._revision.note(self._store.revision)
        messages: tuple[TracksideMessage, ...] = ()
        if telegrams or assembly.open or assembly.waiting or self._hindsight.delay_ms or shortcuts.OFF:
            messages = self._read_group(telegrams)
            self._sr_distance.watch_main_signal()
        else:
            position.unread = 0.0
            self._linking.close_windows(position.min_front - position.antenna_offset)
        for received in loops:
            messages += self.loops.read(received)
        return messages

    @implements("6.6.3.2.2")
    def follow_version(self) -> None:
        """Operate the version of the area just entered, before what was kept for it is translated."""
        self._version.follow_rbc()

    @implements("A.3.5.2")
    def _wait_at(self, settled: Counters, finished: Balises) -> None:
        """Telegrams come in order, so one that is early settles the track up to its own place."""
        waiting, motion = self._assembly.waiting, self._motion
        self._latest = finished[-1] if finished else self._latest
        if self._latest is not None and not self._hindsight.covers(self._latest.time):
            settled = self._latest.at
        since = travel(waiting[0].at if waiting else settled, motion.odometer, motion.facing)
        self._position.unread = max(0.0, since.distance)

    def _read_group(self, telegrams: tuple[BaliseTelegram, ...]) -> tuple[TracksideMessage, ...]:
        position, assembly = self._position, self._assembly
        for received in telegrams:
            assembly.read(received)
        if overflows(len(assembly.waiting)):
            assembly.clear()
            exhausted("balises", self._status, self._recorder)
        settled = self._hindsight.settled()
        latest = assembly.waiting or assembly.open
        balises = assembly.next_group(settled if latest and self._hindsight.covers(latest[-1].time) else None)
        self._wait_at(settled, balises)
        if balises:
            message = self._judge.judge(balises)
            if message is not None and message.location is not None:
                position.last_location = message.location
            return () if message is None else (message,)
        antenna = position.interval(settled).min_safe
        self._linking.close_windows(antenna, bool(assembly.open), identity(assembly.open))
        return ()
