"""Takes the distance to run in Staff Responsible from a Euroloop."""

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Store
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.notation import implements
from etcs_spec.procedures.sr_limits import loop_distances, loop_limits
from etcs_spec.vocabulary import EtcsId, split_id


class LoopDistance:
    """Writes a loop's value to `Store.sr_limits`, until the train has passed that loop's main signal."""

    takes = (Info.SR_DISTANCE_FROM_LOOP,)

    def __init__(self, store: Store, position: Position, recorder: Recorder) -> None:
        self._limits, self._position, self._recorder = store.sr_limits, position, recorder
        self.forget()

    def forget(self) -> None:
        """Start afresh, in another mode."""
        self._loop: EtcsId | None = None
        self._main_signal: EtcsId | None = None
        self._passed = False

    @implements("4.4.11.1.6.7")
    def watch_main_signal(self) -> None:
        """Note whether the group just read is the one that the loop leads up to."""
        self._passed |= self._main_signal in self._position.groups_left

    @implements("4.4.11.1.3.1", "4.4.11.1.6.7")
    def receive(self, information: Information) -> None:
        """Replace the distance by the one that counts from the LRBG."""
        loop, position, limits = information.sender, self._position, self._limits.value
        if loop is None or limits is None:
            return
        if loop == self._loop and self._passed:
            self._recorder.note(EventKind.REJECTED, "4.4.11.1.6.7", "the loop's main signal is passed")
            return
        given = loop_distances(information.packet, split_id(loop)[0])
        self._loop, self._main_signal, self._passed = loop, given.main_signal, False
        if position.lrbg is not None and position.lrbg in given.by_group:
            self._limits.set(loop_limits(limits, position.lrbg_location, given.by_group[position.lrbg]))
        else:
            self._recorder.note(EventKind.REJECTED, "4.4.11.1.3.1", "the LRBG is no reference of the loop")
