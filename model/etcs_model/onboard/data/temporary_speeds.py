"""Keeps the temporary speed restrictions."""

from etcs_model.onboard.data.restrictions import Restrictions
from etcs_model.onboard.radio.link import Link
from etcs_model.onboard.store import Store
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.notation import implements
from etcs_spec.track.temporary_speeds import inhibition_ends, revoked, with_temporary_speed


class TemporarySpeeds:
    """The owner of the temporary speed restrictions, and of the RBC's ban on those from balises."""

    takes = (Info.TSR, Info.TSR_REVOCATION, Info.TSR_INHIBITION)

    def __init__(self, store: Store, link: Link, restrictions: Restrictions) -> None:
        self._stored, self._inhibition, self._link = restrictions.temporary_speeds, store.tsr_inhibition, link
        self._session: int | None = None
        self._borders_crossed = 0

    @implements("3.11.5.5", "3.11.5.8", "3.11.5.9", "3.11.5.12", "3.11.5.13")
    def receive(self, information: Information) -> None:
        """Store or revoke a restriction, or store the ban. The ban leaves stored restrictions alone."""
        packet, stored = information.packet, self._stored
        if information.kind == Info.TSR_INHIBITION:
            self._inhibition.set(True)
            self._session, self._borders_crossed = self._link.supervising.session, self._link.borders_crossed
        elif information.kind == Info.TSR_REVOCATION:
            stored.set(revoked(stored.value, packet["NID_TSR"]))
        elif information.origin is not None:
            stored.set(with_temporary_speed(stored.value, packet, information.origin))

    def step(self) -> None:
        """End the ban with the session in which it was ordered, or at the next RBC's border."""
        link = self._link
        if inhibition_ends(
            link.supervising.session != self._session, link.borders_crossed != self._borders_crossed
        ):
            self._inhibition.delete()
