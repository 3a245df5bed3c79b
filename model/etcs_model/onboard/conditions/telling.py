"""Tells the driver and the train of the track conditions."""

from msgspec import structs

from etcs_model.interfaces.conditions import Indication, TrackOrder
from etcs_model.onboard import shortcuts
from etcs_model.onboard.conditions.passages import Passage, Passages
from etcs_model.onboard.config import Config
from etcs_model.onboard.limitation.manager import Limitation
from etcs_model.onboard.store import Store
from etcs_spec.notation import implements, partial
from etcs_spec.track import passing
from etcs_spec.track.conditions import Condition
from etcs_spec.track.passing import Phase, Stage

_BY_BRAKING = (Condition.NON_STOPPING_AREA, Condition.TUNNEL_STOPPING_AREA)


class Telling:
    """The indications and orders, made anew only when a phase changes."""

    def __init__(self, config: Config, store: Store, passages: Passages, limitation: Limitation) -> None:
        self._automatic, self._store = config.automatic_conditions, store
        self._passages, self._limitation = passages, limitation
        self._open: list[Passage] | None = None
        self._indications: tuple[Indication, ...] = ()
        self._told: list[Passage] = []
        self._orders: tuple[TrackOrder, ...] = ()
        self._non_stopping: list[Passage] = []
        self.tunnels: list[Passage] = []

    def follow(self) -> None:
        """Catch up with the passages."""
        passages = self._passages.open
        if passages is self._open and not shortcuts.OFF:
            return
        self._open = passages
        active = {each.area.value for each in passages if each.phase is Phase.INSIDE}
        current = [p for p in passages if not passing.is_overtaken(p.area.value, p.phase, active)]
        shown = (self._indication(each, each.phase) for each in current if each.condition not in _BY_BRAKING)
        self._indications = tuple(dict.fromkeys(each for each in shown if each is not None))
        stages = [(p, stage) for p in current if (stage := passing.order(p.condition, p.phase)) is not None]
        self._told = [each for each, _ in stages]
        self._orders = tuple(TrackOrder(p.area.value, stage, p.area.start, p.area.end) for p, stage in stages)
        waiting = [each for each in passages if each.phase in (Phase.AHEAD, Phase.INSIDE)]
        self._non_stopping, self.tunnels = ([p for p in waiting if p.condition is c] for c in _BY_BRAKING)

    @implements(
        "3.12.1.1",
        "3.12.1.5",
        "EVC-SIMULATOR:9.3.7",
        partial("OPENETCS-ARCHITECTURE:4.2.11.7", "there is no brake test"),
    )
    def orders(self) -> tuple[TrackOrder, ...]:
        """What the train's equipment is told."""
        if not self._passages.under_way:
            return self._orders
        ends, orders = self._passages.ends(), list(self._orders)
        for index, passage in enumerate(self._told):
            if passage.phase is not Phase.AHEAD:
                to_start, to_end = passing.remaining(passage.area, ends)
                orders[index] = structs.replace(orders[index], to_start_m=to_start, to_end_m=to_end)
        return tuple(orders)

    def indications(self, with_the_drivers: bool, tunnels_wanted: bool) -> tuple[Indication, ...]:
        """What the driver is shown. The horn and the stopping areas have modes of their own."""
        shown = self._indications
        if not with_the_drivers:
            return tuple(each for each in shown if each.setting.condition is not Condition.SOUND_HORN)
        if self._non_stopping:
            shown += self._non_stopping_area()
        if tunnels_wanted:
            shown += self._tunnel_stopping_area()
        return shown

    def _indication(self, passage: Passage, phase: Phase) -> Indication | None:
        stage = passing.indication(passage.condition, phase)
        if stage is None:
            return None
        return Indication(passage.area.value, stage, passing.is_automatic(passage.condition, self._automatic))

    def _stopping_area(self, passage: Passage) -> tuple[Indication, ...]:
        shown = self._indication(passage, Phase.NEAR if passage.phase is Phase.AHEAD else passage.phase)
        return () if shown is None else (shown,)

    @implements("5.18.4.2")
    def _non_stopping_area(self) -> tuple[Indication, ...]:
        ends, limits, train = (
            self._passages.ends(),
            self._limitation.service_limits,
            self._store.train_data.value,
        )
        for passage in self._non_stopping:
            at_start = limits(passage.area.start)
            if train is None or at_start is None or not passing.would_reach(at_start.sbi, ends.max_front):
                break
            beyond = limits(passing.clear_of_area(passage.area.end, train.length))
            if beyond is not None and not passing.would_stop_beyond(beyond.sbi, ends.min_front):
                return self._stopping_area(passage)
        return ()

    @implements("5.18.8.2", "5.18.8.3", "5.18.8.4")
    def _tunnel_stopping_area(self) -> tuple[Indication, ...]:
        ends = self._passages.ends()
        for passage in self.tunnels:
            limits = self._limitation.service_limits(passage.area.end)
            if limits is not None and passing.can_stop_within(limits.permitted, ends.front):
                to_start = passing.remaining(passage.area, ends)[0]
                return tuple(
                    structs.replace(each, distance_m=to_start) if each.stage is Stage.ANNOUNCED else each
                    for each in self._stopping_area(passage)
                )
        return ()
