"""Follows the radio infill areas, and asks their units for infill."""

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.radio.channel import Channel, Surroundings
from etcs_model.onboard.radio.channels import Channels
from etcs_model.onboard.store import Slot, current_level
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.language.message_numbers import FromTrain
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements, partial
from etcs_spec.radio import infill as rules
from etcs_spec.radio.contact import RbcContact
from etcs_spec.radio.handover import holds_two_sessions
from etcs_spec.radio.infill import InfillAreas, InfillOrder
from etcs_spec.units import Seconds
from etcs_spec.vocabulary import EtcsId, Medium

_NONE = InfillAreas()


class RadioInfill:
    """The owner of the radio infill area information."""

    takes = (Info.RADIO_INFILL_AREA, Info.NEIGHBOURING_RIU)

    def __init__(self, around: Surroundings, channels: Channels) -> None:
        self._store, self._motion, self._position = around.store, around.motion, around.position
        self._link, self._euroradio, self._recorder = around.link, around.euroradio, around.recorder
        self._channels, self._cycle = channels, around.config.infill_request_cycle_s
        self._areas: Slot[InfillAreas] = around.store.add(Data.RADIO_INFILL_AREA, _NONE)
        self._left: InfillOrder | None = None
        """The area that has ended in this cycle."""
        self._unit: EtcsId | None = None
        """That of the current area, or else of the last."""
        self._asked_at: Seconds | None = None
        self._answered = False
        self.busy = False
        """Whether there is an order, an area or a session to look after."""

    @implements("3.9.3.1", "3.9.3.2", "3.9.3.3", "3.9.3.9", "3.5.6.7", "EVC-SIMULATOR:9.3.4")
    def receive(self, information: Information) -> None:
        """Store a balise group's order, or carry out a unit's. Neither touches the level."""
        packet = information.packet
        if rules.orders_infill(packet) and not rules.can_call_unit(self._euroradio.registered):
            clause = "3.5.6.7" if self._euroradio.terminals else "3.9.3.3"
            self._recorder.note(
                EventKind.REJECTED,
                clause,
                "order to contact a radio infill unit",
                {"registered_terminals": self._euroradio.registered},
            )
        elif information.kind == Info.NEIGHBOURING_RIU:
            self._obey_unit(information)
        elif information.origin is not None:
            origin = (
                information.origin
                if packet["D_INFILL"]
                else min(information.origin, self._position.settled_front)
            )
            self._areas.set(rules.with_order(self._areas.value, rules.infill_order(packet, origin)))
            self.busy = True

    @implements("3.9.3.10", "3.9.3.15", "SUBSET-046:5.3.1.6", "A.3.5.1")
    def watch_main_signal(self) -> None:
        """End the area, for good, when its main signal's group is read or missed."""
        areas, passed = self._areas.value, self._position.groups_left
        if passed:
            ahead = tuple(each for each in areas.ahead if each.main_signal not in passed)
            ended = areas.current is not None and areas.current.main_signal in passed
            self._left = areas.current if ended else None
            self._areas.set(InfillAreas(None if ended else areas.current, ahead))
        self._publish()

    def answered(self, unit: Channel) -> None:
        """An infill MA has come, whatever it holds."""
        self._answered |= unit.session.contact.identity == self._unit

    @implements(
        "SUBSET-046:5.2.1.4",
        partial(
            "SUBSET-046:5.3.1.7",
            "gives way to 3.5.4.3 and 3.9.3.5 of the SRS: the calls go on past the signal, and an order ends "
            "them at its location, not on receipt",
        ),
    )
    def connection_is_back(self, unit: Channel) -> None:
        """A unit stops sending when the connection goes down, so it is asked again."""
        if unit.session.contact.identity == self._unit:
            self._asked_at, self._answered = None, False

    @implements("3.5.7.7")
    def indicated(self) -> Channel | None:
        """The unit whose connection the driver is told of."""
        return self._channels.find(Medium.RIU, self._unit)

    @implements("3.5.5.1", "5.5.3.1.2")
    def step(self, mission_ended: bool) -> None:
        """Tell the units what has happened in this cycle, and carry out the orders that are due."""
        if self._left is not None:
            self._tell(self._left, entering=False)
            self._left = None
        if rules.infill_ends(current_level(self._store), mission_ended):
            self._areas.delete()
            for unit in self._channels.units:
                self._channels.release_unit(unit)
        while (ahead := self._areas.value.ahead) and rules.is_due(ahead[0], self._position.settled_front):
            self._carry_out(ahead[0], ahead[1:])
        area, now = self._areas.value.current, self._motion.now
        due = area is not None and rules.request_is_due(self._asked_at, self._answered, now, self._cycle)
        if area is not None and due and self._tell(area, entering=True):
            self._asked_at = now
        self._publish()
        self.busy = area is not None or bool(ahead or self._channels.units)

    def _publish(self) -> None:
        area = self._areas.value.current
        self._link.infill_signal = None if area is None else area.main_signal

    @implements("3.9.3.5.1", "3.9.3.5.2", "3.9.3.10", "A.3.5.1")
    def _carry_out(self, order: InfillOrder, further: tuple[InfillOrder, ...]) -> None:
        """The order is used up here, so no later movement or relocation undoes or repeats it."""
        if order.main_signal is None:
            self._areas.set(InfillAreas(self._areas.value.current, further))
            self._hang_up(order.unit.identity)
        else:
            self._areas.set(InfillAreas(order, further))
            self._unit, self._asked_at, self._answered = order.unit.identity, None, False
            self._call(order.unit, spared=None)

    @implements("3.9.3.6")
    def _obey_unit(self, information: Information) -> None:
        unit = rules.ordered_unit(information.packet)
        if not rules.orders_infill(information.packet):
            self._hang_up(unit.identity)
        elif holds_two_sessions(self._euroradio.registered):
            current = self._unit if self.indicated() else information.sender
            self._call(unit, spared=current)
        else:
            self._recorder.note(
                EventKind.REJECTED,
                "3.9.3.6",
                "order to contact a second radio infill unit",
                {"registered_terminals": self._euroradio.registered},
            )

    @implements("3.9.3.4", "3.5.3.4", "SUBSET-046:5.2.1.1")
    def _call(self, unit: RbcContact, spared: EtcsId | None) -> None:
        for other in self._channels.units:
            if not rules.session_stays(other.session.wanted.identity, unit.identity, spared):
                self._channels.release_unit(other)
        session = self._channels.reserve(Medium.RIU, unit).session
        session.open(unit)
        session.unsettled = True

    @implements("3.9.3.16", "3.5.5.1", "SUBSET-046:5.6.1.1", "SUBSET-046:5.6.1.2")
    def _hang_up(self, unit: EtcsId | None) -> None:
        if channel := self._channels.find(Medium.RIU, unit):
            self._channels.release_unit(channel)

    @implements("3.9.3.10", "3.9.3.11", "EVC-SIMULATOR:9.3.4")
    def _tell(self, area: InfillOrder, entering: bool) -> bool:
        unit = self._channels.find(Medium.RIU, area.unit.identity)
        if unit is None or area.main_signal is None:
            return False
        variables = rules.request_variables(area.main_signal, entering)
        return unit.voice.say("3.9.3.10", FromTrain.INFILL_REQUEST, **variables) is not None
