"""Decides whom a session is wanted with, and takes the RBC's part in opening and closing it."""

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.radio.channel import Channel, Surroundings
from etcs_model.onboard.radio.channels import Channels
from etcs_model.onboard.radio.handover import Handover
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.driver.dialogue import Notice
from etcs_spec.language.record import Record
from etcs_spec.language.values import system_version
from etcs_spec.notation import implements
from etcs_spec.radio import orders
from etcs_spec.radio.contact import RbcContact
from etcs_spec.radio.orders import Compliance
from etcs_spec.radio.session import (
    SessionFacts,
    SessionState,
    postponed_call_is_made,
    tells_of_incompatibility,
    version_of_caller,
)
from etcs_spec.vocabulary import EtcsId, Medium, SystemVersion


class Dialler:
    """The owner of the RBC's contact data and system version."""

    takes = (
        Info.SESSION_MANAGEMENT,
        Info.SYSTEM_VERSION,
        Info.SESSION_INITIATION,
        Info.TERMINATION_ACKNOWLEDGED,
        Info.TRAIN_DATA_ACKNOWLEDGED,
    )

    def __init__(self, around: Surroundings, channels: Channels, handover: Handover, mail: Mail) -> None:
        self._store, self._status, self._recorder = around.store, around.status, around.recorder
        self._euroradio, self._channels, self._handover, self._mail = (
            around.euroradio,
            channels,
            handover,
            mail,
        )
        self._unreached: RbcContact | None = None
        """The driver's choice, until a session proves it right."""
        self._last_met: tuple[EtcsId | None, SystemVersion] | None = None

    def receive(self, information: Information) -> None:
        """Act on an order, or on a message that belongs to the session that carried it."""
        kind, sender = information.kind, self._channels.speaking(information.medium, information.sender)
        if kind == Info.SESSION_MANAGEMENT:
            self._obey(information, sender)
        elif sender is None:
            return
        elif kind == Info.TRAIN_DATA_ACKNOWLEDGED:
            sender.train.receive(information)
        elif kind == Info.TERMINATION_ACKNOWLEDGED:
            sender.session.fire(SessionFacts(acknowledged=True))
        elif kind == Info.SYSTEM_VERSION and sender.session.state == SessionState.INITIATING:
            self._meet(sender, system_version(information.packet["M_VERSION"]))
        elif kind == Info.SESSION_INITIATION and sender.session.state == SessionState.ANSWERING:
            self._recognise_caller(sender)

    @implements("3.5.3.4", "5.10.3.15.2")
    def call_chosen(self, entered: RbcContact | None) -> None:
        """Call the RBC that the driver has entered, or the stored one whatever its status."""
        if entered is not None and entered.identity is not None:
            self._store.rbc_contact.set(entered)
        self._unreached = entered or self._store.rbc_contact.value
        if self._unreached is not None:
            self._turn_to(self._unreached)

    @implements("3.5.3.4", "3.5.3.4.1")
    def call_known(self, or_chosen: bool = False) -> None:
        """Unless a session is there, call the RBC that is known to be right, or that the driver chose."""
        slot, session = self._store.rbc_contact, self._channels.supervising.session
        contact = slot.value if slot.valid else self._unreached if or_chosen else None
        free = session.state in (SessionState.IDLE, SessionState.TERMINATING) and not session.next_contact
        if contact is None or not free:
            return
        if not self._euroradio.registered:
            session.awaits_network = True
        elif self._channels.find(Medium.RBC, contact.identity) in (None, self._channels.supervising):
            session.open(contact)

    @implements("3.5.3.4")
    def call_postponed(self) -> None:
        """Make the call that has waited for a network, if there is one now."""
        session = self._channels.supervising.session
        if session.awaits_network and self._euroradio.registered:
            session.awaits_network = False
            if postponed_call_is_made(self._status.in_start_of_mission):
                self.call_known(or_chosen=True)

    @implements("3.5.6.1")
    def forget_contact(self) -> None:
        """The RBC of one network is none of another's, and calls to it must not hold the terminal."""
        self._store.rbc_contact.delete()
        self._unreached = None
        for each in self._channels.rbcs:
            if not each.session.established:
                each.session.close()

    def forget(self) -> None:
        """Lose what does not outlast the power."""
        self._unreached = self._last_met = None

    @implements("3.5.3.4", "3.5.3.13.1", "3.5.5.1", "3.5.6.7", "4.4.8.1.5.1", "4.4.20.1.12")
    def _obey(self, information: Information, sender: Channel | None) -> None:
        order = information.packet
        if not orders.orders_contact(order):
            self._hang_up(order, sender)
            return
        if sender in self._channels.formers:
            self._recorder.note(EventKind.REJECTED, "3.15.1.3.5", "order to contact an RBC")
            return
        contact = orders.ordered_contact(order, self._store.rbc_contact.value)
        compliance = orders.compliance(order, self._status.mode, self._euroradio.registered > 0)
        if contact is None:
            self._recorder.note(EventKind.REJECTED, "3.5.3.13.1", "no RBC is known")
        elif compliance == Compliance.REJECT:
            clause = "3.5.3.5" if self._euroradio.registered else "3.5.6.7"
            self._recorder.note(
                EventKind.REJECTED,
                clause,
                "order to contact an RBC",
                {"mode": self._status.mode, "registered_terminals": self._euroradio.registered},
            )
        elif (named := self._channels.accepting) and orders.same_rbc(contact, named.session.wanted):
            named.session.open(contact)
        else:
            self._store.rbc_contact.set(contact)
            if compliance == Compliance.CALL:
                self._turn_to(contact)

    def _hang_up(self, order: Record, sender: Channel | None) -> None:
        for each in self._channels.rbcs:
            wanted = each.session.wanted.identity
            from_wanted = each is sender and wanted == each.session.contact.identity
            bystander = sender is not None and each is not sender
            if not bystander and orders.terminates(order, from_wanted, wanted):
                each.session.close()

    @implements("3.5.3.5.2")
    def _turn_to(self, contact: RbcContact) -> None:
        """Have this RBC supervise. If that is a change, it ends a handover and every other RBC's session."""
        channels = self._channels
        if not orders.same_rbc(contact, channels.supervising.session.wanted):
            if known := channels.find(Medium.RBC, contact.identity):
                channels.promote(known)
            self._handover.call_off()
            for other in channels.formers:
                other.session.close()
        channels.supervising.session.open(contact)

    @implements("3.5.3.8", "3.18.4.3.4", "4.4.6.1.13")
    def _meet(self, channel: Channel, version: SystemVersion) -> None:
        session = channel.session
        session.learn_version(version)
        if not session.established:
            if tells_of_incompatibility(self._status.mode):
                self._mail.driver.append(Notice.TRACKSIDE_NOT_COMPATIBLE)
        elif session.peer == Medium.RBC:
            self._last_met, self._unreached = (session.contact.identity, version), None
            if channel is self._channels.supervising and not self._handover.crossed:
                self._store.rbc_version.set(version)
                if session.next_contact is None:
                    self._store.rbc_contact.set(session.contact)

    @implements("3.5.3.10")
    def _recognise_caller(self, channel: Channel) -> None:
        session, stored = channel.session, self._store.rbc_contact.value
        if stored is not None and orders.same_rbc(stored, session.contact):
            session.contact = stored
        version = version_of_caller(
            session.contact.identity, self._last_met, self._store.system_version.value
        )
        channel.transmitter.version = version
        self._store.rbc_version.set(version)
        session.fire(SessionFacts(initiated=True))
