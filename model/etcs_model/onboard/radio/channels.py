"""The sessions that the EVC holds or wants, and the part that each peer plays."""

from etcs_model.onboard.radio.channel import Channel, Surroundings
from etcs_spec.notation import implements
from etcs_spec.radio.contact import RbcContact
from etcs_spec.radio.session import SessionFacts, SessionState
from etcs_spec.vocabulary import EtcsId, Medium


class Channels:
    """There is always one for the supervising RBC. Others come and go, and wait their turn for a terminal."""

    def __init__(self, around: Surroundings) -> None:
        self._around, self._link, self._euroradio = around, around.link, around.euroradio
        self.supervising = Channel(Medium.RBC, around)
        self.accepting: Channel | None = None
        self.rbcs = [self.supervising]
        """The supervising RBC first."""
        self.units: list[Channel] = []
        """The radio infill units."""
        self.all = [self.supervising]
        """In the order of their claim to a terminal."""
        self._publish()

    @property
    def formers(self) -> list[Channel]:
        """The RBCs that have handed the train over, or whose handover is off."""
        return [each for each in self.rbcs[1:] if each is not self.accepting]

    def find(self, peer: Medium, identity: EtcsId | None) -> Channel | None:
        """The channel that has or wants a session with somebody, or that is set aside for one."""
        for each in self.all:
            session = each.session
            in_use = not session.idle or each is self.accepting
            if in_use and session.peer == peer and session.wanted.identity == identity:
                return each
        return None

    def speaking(self, peer: Medium, identity: EtcsId | None) -> Channel | None:
        """The channel over which a sender's message came."""
        for each in self.all:
            session = each.session
            if session.state != SessionState.IDLE and (session.peer, session.contact.identity) == (
                peer,
                identity,
            ):
                return each
        return None

    def reserve(self, peer: Medium, contact: RbcContact) -> Channel:
        """The channel for somebody: the one there is, or a new one."""
        channel = self.find(peer, contact.identity)
        if channel is None:
            channel = Channel(peer, self._around)
            channel.session.contact, channel.session.unsettled = contact, True
            (self.rbcs if peer == Medium.RBC else self.units).append(channel)
            self.all = [*self.rbcs, *self.units]
        return channel

    def expect(self, accepting: Channel | None) -> None:
        """Name the accepting RBC, or have none."""
        self.accepting, self.supervising.session.unsettled = accepting, True
        self._publish()

    def promote(self, channel: Channel) -> None:
        """Make another RBC the supervising one."""
        former, self.supervising = self.supervising, channel
        channel.reminders.in_post_trip, former.reminders.in_post_trip = former.reminders.in_post_trip, False
        channel.reminders.stay()
        self.rbcs = [channel, *(each for each in self.rbcs if each is not channel)]
        if channel.session.established:
            self._around.store.rbc_version.set(channel.transmitter.version)
        self.expect(None)

    @implements("3.5.3.7")
    def close_and_time(self) -> None:
        """Carry out the wishes to close, and run the timers. A former RBC is not called for a new session."""
        formers = self.formers
        for each in self.all:
            if each.introduced and each.session.state == SessionState.ANSWERING:
                each.session.close()
            each.introduced = False
            each.session.close_and_time(each in formers or each.reminders.parting)
        for each in formers:
            if each.session.state == SessionState.CALLING:
                each.session.give_up(SessionFacts(abandoned=True))

    @implements("3.15.1.3.2", "5.15.3.2.5.1")
    def open_and_call(self, in_radio_hole: bool) -> None:
        """Hand the free terminals to those who wait, and make the calls. An infill unit yields to an RBC."""
        for each in self.all:
            free = self._euroradio.free_terminal() if each.session.needs_terminal else None
            each.session.open_and_call(free, in_radio_hole)
        if self.units and self.supervising.session.needs_terminal:
            self.release_unit(self.units[0])

    @implements("3.5.4.3")
    def release_unit(self, unit: Channel) -> None:
        """End the session with an infill unit. One whose connection is lost is not called again for that."""
        if unit.connection.connected:
            unit.session.close()
        else:
            unit.session.abort()

    def settle(self) -> None:
        """End the cycle, and let go of the channels that are done with."""
        for each in self.all:
            each.session.settle()
        if len(self.all) > 1:
            self._publish()

    def _publish(self) -> None:
        link, kept = self._link, (self.supervising, self.accepting)
        self.rbcs = [each for each in self.rbcs if each in kept or not each.session.idle]
        self.units = [each for each in self.units if not each.session.idle]
        self.all = [*self.rbcs, *self.units]
        link.supervising = self.supervising.session.standing
        link.others = {each.session.wanted.identity: each.session.standing for each in self.rbcs[1:]}
        link.accepting = None if self.accepting is None else self.accepting.session.wanted.identity
