"""Lets the driver choose a radio network and an RBC."""

from etcs_model.interfaces.driver import DriverAction, EnterRadioNetwork, EnterRbcContact, Select
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.radio.link import Link
from etcs_model.onboard.radio.requests import RegisterNetwork
from etcs_spec.driver.dialogue import Choice, Entry, Notice
from etcs_spec.notation import implements
from etcs_spec.procedures.happenings import Happening
from etcs_spec.procedures.start_of_mission import contact_requested
from etcs_spec.radio.contact import RbcContact
from etcs_spec.vocabulary import etcs_id


def _contact(entry: EnterRbcContact) -> RbcContact:
    if entry.nid_c is None or entry.nid_rbc is None:
        return RbcContact(None, None)
    return RbcContact(etcs_id(entry.nid_c, entry.nid_rbc), entry.number)


class ContactEntry:
    """Step S3 of the Start of Mission, which also follows a change of level by the driver."""

    def __init__(self, link: Link, mail: Mail) -> None:
        self._link, self._mail = link, mail
        self.entered: RbcContact | None = None
        """The RBC that was entered in this cycle. None stands for the stored one."""
        self._choosing_network = False
        self._registering = False

    @implements("5.4.3.2", "3.18.4.3.2", "3.5.6.1")
    def take(self, actions: list[DriverAction], happened: set[Happening]) -> None:
        """Follow this cycle's actions."""
        self.entered, self._registering = None, False
        for action in actions:
            match action:
                case EnterRbcContact():
                    self.entered = _contact(action)
                    happened.add(Happening.CONTACT_CHOSEN)
                case Select(Choice.LAST_RBC):
                    happened.add(Happening.CONTACT_CHOSEN)
                case Select(Choice.RADIO_NETWORK) if self._link.networks:
                    self._choosing_network = True
                case Select(Choice.RADIO_NETWORK):
                    happened.add(Happening.NO_NETWORKS)
                case Select(Choice.CANCEL_ENTRY):
                    self._choosing_network = False
                case EnterRadioNetwork() if action.nid_mn in self._link.networks:
                    self._mail.radio.append(RegisterNetwork(action.nid_mn))
                    self._choosing_network, self._registering = False, True
                case EnterRadioNetwork():
                    self._mail.driver.append(Notice.ENTRY_REFUSED)

    def request(self, wanted: bool) -> Entry | None:
        """What to ask for while a procedure wants a contact."""
        self._choosing_network &= wanted
        registered = self._link.registered and not self._registering
        return contact_requested(self._choosing_network, registered) if wanted else None
