"""Decides whom a session is wanted with, and takes the RBC's part in opening and closing it."""

from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.euroradio.manager import EuroRadioManager
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.session import Session
from etcs_model.onboard.radio.transmitter import Transmitter
from etcs_model.onboard.recorder import Recorder
from etcs_model.onboard.store import Store
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.driver.dialogue import Notice
from etcs_spec.language.values import system_version
from etcs_spec.notation import implements
from etcs_spec.radio import orders
from etcs_spec.radio.contact import RbcContact
from etcs_spec.radio.orders import Compliance
from etcs_spec.radio.session import SessionFacts, SessionState, tells_of_incompatibility, version_of_caller
from etcs_spec.vocabulary import EtcsId, Medium, SystemVersion


class Dialler:
    """The owner of the RBC's contact data and system version."""

    takes = (
        Info.SESSION_MANAGEMENT,
        Info.SYSTEM_VERSION,
        Info.SESSION_INITIATION,
        Info.TERMINATION_ACKNOWLEDGED,
    )

    def __init__(
        self,
        store: Store,
        status: Status,
        euroradio: EuroRadioManager,
        session: Session,
        transmitter: Transmitter,
        mail: Mail,
        recorder: Recorder,
    ) -> None:
        self._store, self._status, self._mail, self._recorder = store, status, mail, recorder
        self._euroradio, self._session, self._transmitter = euroradio, session, transmitter
        self._unreached: RbcContact | None = None
        """The driver's choice, until a session proves it right."""
        self._last_met: tuple[EtcsId | None, SystemVersion] | None = None

    def receive(self, information: Information) -> None:
        """Act on an order, or on a message that opens or closes the session."""
        state = self._session.state
        if information.kind == Info.SESSION_MANAGEMENT:
            self._obey(information)
        elif information.medium != Medium.RBC:
            return
        elif information.kind == Info.TERMINATION_ACKNOWLEDGED:
            self._session.fire(SessionFacts(acknowledged=True))
        elif information.kind == Info.SYSTEM_VERSION and state == SessionState.INITIATING:
            self._meet(system_version(information.packet["M_VERSION"]))
        elif information.kind == Info.SESSION_INITIATION and state == SessionState.ANSWERING:
            self._recognise_caller()

    @implements("3.5.3.4", "5.10.3.15.2")
    def call_chosen(self, entered: RbcContact | None) -> None:
        """Call the RBC that the driver has entered, or the stored one whatever its status."""
        if entered is not None and entered.identity is not None:
            self._store.rbc_contact.set(entered)
        self._unreached = entered or self._store.rbc_contact.value
        if self._unreached is not None:
            self._session.open(self._unreached)

    @implements("3.5.3.4", "3.5.3.4.1")
    def call_known(self, or_chosen: bool = False) -> None:
        """Unless a session is there, call the RBC that is known to be right, or that the driver chose."""
        slot, session = self._store.rbc_contact, self._session
        contact = slot.value if slot.valid else self._unreached if or_chosen else None
        free = session.state in (SessionState.IDLE, SessionState.TERMINATING) and not session.next_contact
        if contact is not None and free and self._euroradio.registered:
            session.open(contact)

    def forget_contact(self) -> None:
        """The RBC of one network is none of another's."""
        self._store.rbc_contact.delete()
        self._unreached = None

    def forget(self) -> None:
        """Lose what does not outlast the power."""
        self._unreached = self._last_met = None

    @implements("3.5.3.4", "3.5.3.13.1", "3.5.5.1", "3.5.6.7", "4.4.8.1.5.1", "4.4.20.1.12")
    def _obey(self, information: Information) -> None:
        order, session = information.packet, self._session
        if not orders.orders_contact(order):
            wanted = session.next_contact or session.contact
            from_wanted = information.medium == Medium.RBC and information.sender == wanted.identity
            if orders.terminates(order, from_wanted, wanted.identity):
                session.close()
            return
        contact = orders.ordered_contact(order, self._store.rbc_contact.value)
        compliance = orders.compliance(order, self._status.mode, self._euroradio.registered)
        if contact is None:
            self._recorder.note(EventKind.REJECTED, "3.5.3.13.1", "no RBC is known")
        elif compliance == Compliance.REJECT:
            clause = "3.5.3.5" if self._euroradio.registered else "3.5.6.7"
            self._recorder.note(EventKind.REJECTED, clause, "order to contact an RBC")
        else:
            self._store.rbc_contact.set(contact)
            if compliance == Compliance.CALL:
                session.open(contact)

    @implements("3.5.3.8", "3.18.4.3.4", "4.4.6.1.13")
    def _meet(self, version: SystemVersion) -> None:
        session = self._session
        session.learn_version(version)
        if session.established:
            self._store.rbc_version.set(version)
            self._last_met, self._unreached = (session.contact.identity, version), None
            if session.next_contact is None:
                self._store.rbc_contact.set(session.contact)
        elif tells_of_incompatibility(self._status.mode):
            self._mail.driver.append(Notice.TRACKSIDE_NOT_COMPATIBLE)

    @implements("3.5.3.10")
    def _recognise_caller(self) -> None:
        session, stored = self._session, self._store.rbc_contact.value
        if stored is not None and orders.same_rbc(stored, session.contact):
            session.contact = stored
        version = version_of_caller(
            session.contact.identity, self._last_met, self._store.system_version.value
        )
        self._transmitter.version = version
        self._store.rbc_version.set(version)
        session.fire(SessionFacts(initiated=True))
