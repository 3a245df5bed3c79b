"""Carries out level transitions."""

from etcs_model.interfaces.driver import Acknowledge, DriverAction, EnterLevel
from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.config import Config
from etcs_model.onboard.dmi.actions import level_entered
from etcs_model.onboard.dmi.prompts import Prompts
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.owed import OwedAcknowledgement
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.requests import LevelChanged
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.retention import Retention
from etcs_model.onboard.shortcuts import Seen
from etcs_model.onboard.store import Slot, Store
from etcs_model.onboard.trackside_message import Receiver
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.acceptance.contents import LEVEL_ORDERS
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.driver.dialogue import Acknowledgement
from etcs_spec.modes import levels
from etcs_spec.modes.functions import Function
from etcs_spec.modes.level_order import LevelOrder
from etcs_spec.modes.levels import LEVELS, LevelFacts, OperatedLevel
from etcs_spec.modes.national import out_of_use
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.radio.handover import Border
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.units import UNLIMITED
from etcs_spec.vocabulary import LevelChoice

_ACKNOWLEDGE = Acknowledge(Acknowledgement.LEVEL_TRANSITION)


def _name(choice: LevelChoice | None) -> str:
    if choice is None:
        return "unknown"
    return choice.level.value if choice.nid_ntc is None else f"{choice.level} {choice.nid_ntc}"


class LevelManager:
    """The owner of the level, the level order and the table of levels.

    An accepted order is only stored, an immediate one too: `step` makes the transition, after the rest of
    its message has been filtered under the old level.
    """

    takes = LEVEL_ORDERS

    def __init__(
        self,
        config: Config,
        store: Store,
        motion: Motion,
        position: Position,
        status: Status,
        prompts: Prompts,
        retention: Retention,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        self._store, self._motion, self._position, self._status = store, motion, position, status
        self._prompts, self._retention, self._mail, self._recorder = prompts, retention, mail, recorder
        self._config = config
        self._equipped = levels.usable_levels(config.radio_levels, config.national_systems)
        self._table: Slot[tuple[LevelChoice, ...]] = store.add(Data.LEVEL_TABLE, ())
        self._owed = OwedAcknowledgement(BrakeCause.LEVEL_NOT_ACKNOWLEDGED, motion, mail)
        # The acknowledgement of the stored order, ahead of its border.
        self._requested = self._given = False
        self._revision = Seen()
        self._quiet_until = -UNLIMITED
        """Nothing can happen of itself before the max safe front end is here."""
        self.receivers: tuple[Receiver, ...] = (self,)

    @implements("5.10.1.6", "5.10.1.6.1", "EVC-SIMULATOR:12.3.1", "OPENETCS-ARCHITECTURE:4.2.7")
    def receive(self, information: Information) -> None:
        """Store an order in place of any earlier one."""
        usable, front = self._usable(), self._position.front
        order: LevelOrder | None
        if information.kind == Info.CONDITIONAL_LEVEL_ORDER:
            order = levels.conditional_order(information, self._store.level.value, usable, front)
        else:
            order = levels.given_order(information, usable, front)
        if order is None:
            self._recorder.note(EventKind.REJECTED, "5.10.1.2", "level order from an unknown location")
            return
        earlier = self._store.level_order.value
        same_level = earlier is not None and earlier.to == order.to
        if not (same_level and levels.in_acknowledgement_area(order, self._position.settled_max_front)):
            self._requested = self._given = False
        self._store.level_order.set(order)

    @implements("5.10.2.4.1")
    def _usable(self) -> tuple[LevelChoice, ...]:
        config, motion = self._config, self._motion
        return levels.usable_levels(
            config.radio_levels,
            config.national_systems,
            self._config.mobile_terminals > 0 and not motion.health.mobile_terminal_failed,
            out_of_use(
                tuple(each.nid_ntc for each in motion.national.systems if not each.available),
                motion.signals.isolated_systems,
            ),
        )

    def step(self, actions: tuple[DriverAction, ...]) -> bool:
        """Whether the level has switched in this cycle, by order or by the driver's `EnterLevel`."""
        store = self._store
        if not (
            self._revision.changed(store.revision) or actions or self._position.max_front >= self._quiet_until
        ):
            return False
        asked = levels.driver_is_asked(self._status.mode)
        self._take_answer(bool(actions) and _ACKNOWLEDGE in actions, asked)
        switched = False
        if self._status.active[Function.LEVEL]:
            switched = self._follow_order(asked) or self._follow_driver(actions)
        self._prompt(asked)
        self._revision.note(store.revision)
        order = store.level_order.value
        ahead = UNLIMITED if order is None else levels.acknowledgement_start(order)
        watching = self._owed.open or self._requested or (order is not None and order.backwards)
        self._quiet_until = -UNLIMITED if watching else ahead
        return switched

    @implements("5.10.4.3")
    def _take_answer(self, acknowledged: bool, asked: bool) -> None:
        if self._owed.open:
            self._owed.step(acknowledged=acknowledged, lapsed=not asked)
        elif acknowledged and self._requested:
            self._requested, self._given = False, True

    @implements(
        "3.18.4.2.3",
        "5.10.2.8",
        "5.10.3.14.4",
        "5.10.4.1",
        "EVC-SIMULATOR:12.3.5",
        "OPENETCS-ARCHITECTURE:4.2.11.3",
    )
    def _follow_order(self, asked: bool) -> bool:
        store = self._store
        order = store.level_order.value
        if order is None or not levels.follows_orders(self._status.mode):
            return False
        front = self._position.settled_front
        if not (order.immediate or levels.border_reached(order.border, front, order.backwards)):
            return False
        if asked and not self._given and levels.needs_acknowledgement(store.level.value, order.to):
            self._owed.incur()
        self._table.set(order.supported)
        store.level_order.delete()
        return self._switch(order.to, Border(order.border, order.backwards))

    @implements("3.18.4.2.1", "3.18.4.2.5")
    def _follow_driver(self, actions: tuple[DriverAction, ...]) -> bool:
        for action in reversed(actions):
            if isinstance(action, EnterLevel):
                choice = level_entered(action)
                if choice in self._selectable():
                    return self._switch(choice, None)
                self._recorder.note(EventKind.DRIVER, "3.18.4.2.5", f"level {_name(choice)} is not on offer")
        return False

    def _selectable(self) -> tuple[LevelChoice, ...]:
        return levels.selectable(self._table.value if self._table.valid else (), self._equipped)

    @implements("5.10.3.1.4", "5.10.3.3.2", "EVC-SIMULATOR:12.3.5", "OPENETCS-ARCHITECTURE:4.2.11.4")
    def _switch(self, to: LevelChoice, border: Border | None) -> bool:
        """Go to a level: by order at a border, or by the driver where that is None. The MA stays."""
        level = self._store.level
        left = level.value
        facts = LevelFacts(
            wanted=to.level,
            other_system=left is not None and left.nid_ntc != to.nid_ntc,
            at_border=border is not None,
            by_driver=border is None,
            standstill=self._motion.standstill,
        )
        if LEVELS.fire(OperatedLevel(left.level) if left else LEVELS.initial, facts) is None:
            if levels.due(facts):
                level.revalidate()
            return False
        level.set(to)
        self._retention.enter_level(to.level)
        self._mail.radio.append(LevelChanged(left.level if left else None, to.level, border))
        clause = "5.10.3.15.1" if border is None else "5.10.2.5"
        self._recorder.note(EventKind.LEVEL, clause, f"{_name(left)} -> {_name(to)}")
        return True

    @implements("5.10.1.3", "5.10.4.1", "EVC-SIMULATOR:12.3.5")
    def _prompt(self, asked: bool) -> None:
        order, current, prompts = self._store.level_order.value, self._store.level.value, self._prompts
        if order is None or not asked or not levels.needs_acknowledgement(current, order.to):
            self._requested = self._given = False
        elif not self._given and levels.in_acknowledgement_area(order, self._position.settled_max_front):
            self._requested = True
        prompts.announced_level = None if order is None else levels.announced(order, current)
        prompts.acknowledge_level = self._requested or self._owed.open
        prompts.levels = self._selectable()
