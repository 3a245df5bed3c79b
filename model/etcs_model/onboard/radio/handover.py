"""Takes the train from one RBC to the next."""

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard import shortcuts
from etcs_model.onboard.balises.position import rear_of
from etcs_model.onboard.radio.channel import Channel, Surroundings
from etcs_model.onboard.radio.channels import Channels
from etcs_model.onboard.radio.position_reports import ReportTriggers
from etcs_model.onboard.store import Slot
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.modes.functions import Function
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.radio import handover as rules
from etcs_spec.radio import orders
from etcs_spec.radio.handover import (
    HANDOVER,
    Border,
    HandoverAction,
    HandoverFacts,
    HandoverState,
    RbcTransition,
)
from etcs_spec.radio.orders import Compliance
from etcs_spec.radio.session import IN_SESSION, SessionFacts, SessionState
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Medium

_NOTHING = HandoverFacts()


class Handover:
    """The owner of the RBC transition order. It runs the handover automaton."""

    takes = (Info.RBC_TRANSITION,)

    def __init__(self, around: Surroundings, channels: Channels, reports: ReportTriggers) -> None:
        self._store, self._position, self._status = around.store, around.position, around.status
        self._link, self._euroradio, self._recorder = around.link, around.euroradio, around.recorder
        self._channels, self._reports = channels, reports
        self._order: Slot[RbcTransition | None] = around.store.add(Data.RBC_TRANSITION, None)
        self._state = HANDOVER.initial
        self._fresh = self._called = False
        self._border = Border(0.0, backwards=False)
        """The one last crossed."""
        self.busy = False
        """Whether `step` has anything to watch."""

    @implements(
        "3.5.3.5.3", "5.15.1.2", "5.15.1.5", "4.4.8.1.5.2", "4.4.20.1.13", "A.3.5.1", "EVC-SIMULATOR:6.3.1"
    )
    def receive(self, information: Information) -> None:
        """Store an order in place of the last. One that has been carried out is not carried out again."""
        packet, channels = information.packet, self._channels
        contact = orders.ordered_contact(packet, self._store.rbc_contact.value)
        border = rules.border_of(packet, information.origin, self._position.max_front, information.backwards)
        compliance = orders.compliance(packet, self._status.mode, self._euroradio.registered > 0)
        if contact is None or border is None:
            clause = "3.5.3.13.1" if contact is None else "3.6.2.2.2"
            self._recorder.note(EventKind.REJECTED, clause, "RBC transition order")
            return
        named, immediate = channels.find(Medium.RBC, contact.identity), not packet["D_RBCTR"]
        if self._state == HandoverState.CROSSED and named is channels.accepting:
            return
        if immediate and not self._status.active[Function.RBC_HANDOVER]:
            self._store.rbc_contact.set(contact)
        if named is channels.supervising and self._state != HandoverState.CROSSED:
            self._order.delete()
        else:
            to_call = compliance == Compliance.CALL
            self._order.set(
                RbcTransition(accepting=contact, border=border, immediate=immediate, to_call=to_call)
            )
            self._fresh = self.busy = True

    def call_off(self) -> None:
        """Forget the handover: a session with one RBC alone is wanted."""
        self._order.delete()
        self._state, self._fresh, self.busy = HANDOVER.initial, False, False
        self._channels.expect(None)

    def step(self) -> None:
        """Go on as far as the facts allow."""
        while (facts := self._facts()) != _NOTHING or shortcuts.OFF:
            if (fired := HANDOVER.fire(self._state, facts)) is None:
                break
            self._state = fired.row.target
            self._recorder.note(EventKind.RADIO, fired.row.clause, f"handover {self._state}")
            for action in fired.row.actions:
                self._act(HandoverAction(action))
        old = self._channels.supervising.session
        if self._state == HandoverState.CROSSED and old.state == SessionState.CALLING:
            old.give_up(SessionFacts(abandoned=True))
        self.busy = self._state != HandoverState.NONE or self._order.value is not None

    @property
    def crossed(self) -> bool:
        """Whether the train is over the border, and the RBC behind it still supervises."""
        return self._state == HandoverState.CROSSED

    @implements("3.5.7.6")
    def indicated(self) -> Channel:
        """The RBC whose connection the driver is told of."""
        old, accepting = self._channels.supervising, self._channels.accepting
        if accepting is None or not self.crossed:
            return old
        return (
            accepting if rules.accepting_is_indicated(old.session.idle, self._border, *self._ends()) else old
        )

    def _ends(self) -> tuple[Metres, Metres]:
        return rear_of(self._store, self._position), self._position.settled_max_front

    def _facts(self) -> HandoverFacts:
        order, accepting = self._order.value, self._channels.accepting
        managed = order is not None and self._status.active[Function.RBC_HANDOVER]
        if self.crossed and accepting is not None:
            session = accepting.session
            return HandoverFacts(
                ordered=managed and self._fresh, in_session=session.established, given_up=session.idle
            )
        if order is None:
            return HandoverFacts(withdrawn=self._state == HandoverState.ANNOUNCED)
        at_border = managed and rules.border_reached(order, *self._ends())
        return HandoverFacts(ordered=managed and self._fresh, at_border=at_border)

    def _act(self, action: HandoverAction) -> None:
        order, accepting = self._order.value, self._channels.accepting
        if action == HandoverAction.PREPARE and order is not None:
            self._prepare(order)
        elif action == HandoverAction.CROSS and order is not None and accepting is not None:
            self._cross(order, accepting)
        elif action == HandoverAction.TAKE_OVER and accepting is not None:
            self._take_over(accepting)
        elif accepting is not None:
            if accepting.session.state not in IN_SESSION:
                accepting.session.close()
            self._channels.expect(None)

    @implements("3.15.1.3.1", "3.15.1.3.2", "3.5.3.4", "3.5.3.5.2", "5.15.2.2.2.1", "EVC-SIMULATOR:6.3.3")
    def _prepare(self, order: RbcTransition) -> None:
        channels = self._channels
        accepting = channels.reserve(Medium.RBC, order.accepting)
        if accepting is channels.supervising:
            self.call_off()
            return
        if channels.accepting not in (None, accepting):
            channels.accepting.session.close()
        accepting.reminders.stay()
        self._fresh = False
        self._called = order.to_call and rules.holds_two_sessions(self._euroradio.registered)
        if self._called:
            accepting.session.open(order.accepting)
        channels.expect(accepting)

    @implements("3.15.1.3.1", "3.6.5.1.4", "3.5.3.7", "3.17.2.8", "5.15.2.2.4.1", "5.15.3.2.3.1", "A.3.5.1")
    def _cross(self, order: RbcTransition, accepting: Channel) -> None:
        """The order is used up here, so no later movement or relocation undoes or repeats this."""
        old, active = self._channels.supervising, self._status.active
        self._order.delete()
        self._border = order.border
        self._link.borders_crossed += 1
        self._store.rbc_contact.set(order.accepting)
        self._store.rbc_version.delete()
        if rules.border_is_reported(active[Function.REPORT_RBC_BORDER], active[Function.RBC_HANDOVER]):
            self._reports.cause = "3.15.1.3.1"
        if old.session.established:
            old.reminders.rbc_border = order.border
        else:
            old.session.close()
        if order.to_call and not self._called:
            accepting.session.open(order.accepting)

    @implements("3.15.1.3.5", "3.17.2.8", "5.15.2.2.5.1", "5.15.3.2.6.1", "EVC-SIMULATOR:6.3.3")
    def _take_over(self, accepting: Channel) -> None:
        accepting.report_cause = "3.15.1.3.5"
        self._channels.promote(accepting)
