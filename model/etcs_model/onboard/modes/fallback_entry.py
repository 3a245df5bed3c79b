"""Asks for data during a mission, when the driver has selected its entry or changed the level."""

from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.link import Link
from etcs_model.onboard.radio.requests import OpenSession
from etcs_model.onboard.store import Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.driver.by_mode import Input, takes_input
from etcs_spec.driver.dialogue import Entry, Notice
from etcs_spec.driver.offers import ENTRY_INPUTS
from etcs_spec.notation import implements
from etcs_spec.procedures.fallback_entry import brake_for_moving, contact_needed
from etcs_spec.procedures.happenings import Happening
from etcs_spec.radio.contact import RbcContact


class FallbackEntry:
    """Holds the entry that is open."""

    def __init__(self, store: Store, motion: Motion, status: Status, link: Link, mail: Mail) -> None:
        self._store, self._motion, self._status, self._link, self._mail = store, motion, status, link, mail
        self.open: Entry | None = None
        self._contact_owed = False
        self._moving = False

    def close(self) -> None:
        """Give up whatever is being asked for."""
        self.open, self._contact_owed = None, False

    @property
    def contact_wanted(self) -> bool:
        """Whether the driver is to choose an RBC. After a trip, that waits for Post Trip."""
        return self._contact_owed and self._admitted(Input.RBC_CONTACT)

    def step(self, happened: set[Happening], contact: RbcContact | None, radio_level: bool) -> None:
        """Follow the mode, the movement and the driver."""
        if self.open is not None and not self._admitted(ENTRY_INPUTS[self.open]):
            self.open = None
        self._supervise_standstill()
        self._follow_level(happened, contact, radio_level)

    def _admitted(self, what: Input) -> bool:
        return takes_input(what, self._status.mode, self._motion.desk_open)

    @implements("3.18.3.3.1", "4.4.11.1.5.1")
    def _supervise_standstill(self) -> None:
        cause = None if self._motion.standstill else brake_for_moving(self.open)
        if cause is not None and not self._moving:
            self._mail.brakes.append((cause, True))
        self._moving = cause is not None

    @implements("3.18.4.3.3", "5.10.3.15.2")
    def _follow_level(self, happened: set[Happening], contact: RbcContact | None, radio_level: bool) -> None:
        link = self._link
        if Happening.LEVEL_ENTERED in happened:
            self._contact_owed = contact_needed(radio_level, link.registered, self._store.rbc_contact.valid)
        elif self._contact_owed and Happening.CONTACT_CHOSEN in happened:
            self._mail.radio.append(OpenSession(contact))
            self._contact_owed = False
        elif self._contact_owed and Happening.NO_NETWORKS in happened:
            self._mail.driver.append(Notice.NETWORK_REGISTRATION_FAILED)
            self._contact_owed = False
        if link.established or not radio_level:
            self._contact_owed = False
