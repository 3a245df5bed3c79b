"""A bench that also keeps what passes between the EVC and EuroRadio, and when."""

from etcs_model.interfaces import euroradio
from etcs_spec.vocabulary import Level, Mode, etcs_id
from support import packets
from support.bench import CONNECTION, TRAIN, Bench
from support.packets import COUNTRY, RBC

RBC_ID = etcs_id(COUNTRY, RBC)
TRIP, SERVICE_BRAKE, NO_REACTION = range(3)
"""The values of M_NVCONTACT."""


class RadioBench(Bench):
    """`primitives` are those that the EVC has given out, each with its time in seconds.

    While `mute`, EuroRadio answers no call at all.
    """

    def __init__(self, *args, **options):
        super().__init__(*args, **options)
        self.primitives, self.mute = [], False

    @property
    def now(self):
        return self.time_ms / 1000

    @property
    def numbers(self):
        """The NID_MESSAGE of everything that was sent."""
        return [message.header["NID_MESSAGE"] for message in self.sent]

    @property
    def calls(self):
        return self.given(euroradio.ConnectRequest)

    @property
    def hang_ups(self):
        return self.given(euroradio.DisconnectRequest)

    @property
    def errors(self):
        """Each M_ERROR that was reported."""
        return [p["M_ERROR"] for message in self.sent for p in message.packets if p["NID_PACKET"] == 4]

    @property
    def reports(self):
        """The position in each message 136."""
        return [message.packets[0] for message in self.messages(136)]

    def given(self, kind):
        return [primitive for _, primitive in self.primitives if isinstance(primitive, kind)]

    def times(self, nid_message, since):
        """When each message of a kind was sent, in whole seconds after a time."""
        return [round(m.header["T_TRAIN"] / 100 - since) for m in self.messages(nid_message)]

    def forget(self):
        """Start the logs afresh."""
        self.primitives, self.sent, self.events = [], [], []
        return self

    def skip(self, seconds):
        """Let time pass in cycles of a second."""
        cycle, self.cycle_ms = self.cycle_ms, 1000
        self.wait(seconds)
        self.cycle_ms = cycle
        return self.out

    def deliver(self, *messages, high_priority=False):
        """One cycle in which these bits arrive."""
        kind = euroradio.HighPriorityDataIndication if high_priority else euroradio.DataIndication
        return self.step(radio=tuple(kind(CONNECTION, bits) for bits in messages))

    def drop(self):
        """One cycle in which the connection is lost."""
        return self.step(radio=(euroradio.DisconnectIndication(CONNECTION),))

    def order(self, *content):
        """Pass a further group with these packets, stop, and let the radio answer."""
        self.pass_group(self.lrbg % 100 + 1, *content)
        self.stop()
        return self.wait()

    def _serve(self, primitive):
        self.primitives.append((self.now, primitive))
        if not (self.mute and isinstance(primitive, euroradio.ConnectRequest)):
            super()._serve(primitive)


def unconnected(level=Level.L0, train=TRAIN, **options):
    """On a mission outside levels 2 and 3, with no session."""
    return RadioBench(**options).start(level, train).forget()


def in_session(level=Level.L0, **options):
    """On a mission outside levels 2 and 3, in session on a balise's order."""
    bench = unconnected(level, **options)
    bench.order(packets.session())
    assert 159 in bench.numbers
    return bench.forget()


def supervised(*more, eoa=5000, authority=None, **options):
    """In level 2 and FS, standing at 10 m with group 1 at 0 m. `more` packets came with the MA just now."""
    bench = RadioBench(**options).start(Level.L2)
    bench.pass_group(1, at=0)
    bench.run_to(10)
    bench.stop()
    bench.send(3, packets.radio_authority(eoa, **authority or {}), *packets.plain_track(), *more)
    assert bench.mode == Mode.FS, bench.events
    return bench.forget()


def contact_time(seconds, reaction):
    """Packet 3 with T_NVCONTACT and M_NVCONTACT."""
    return packets.national_values(T_NVCONTACT=seconds, M_NVCONTACT=reaction)


def radio_hole(start, length):
    """Packet 68."""
    return packets.scaled(68, Q_TRACKINIT=0, D_TRACKCOND=start, L_TRACKCOND=length, M_TRACKCOND=4)
