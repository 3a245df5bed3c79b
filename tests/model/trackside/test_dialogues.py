"""Sessions and handover, message by message, with a train that is nothing but its radio."""

import pytest

from etcs_model.codec import Kind, decode, encode
from etcs_model.interfaces.euroradio import ConnectRequest, DataRequest
from etcs_model.trackside.commands import CancelRoute, PermitAuthority, SetRoute
from etcs_spec.language.record import Message, record
from etcs_spec.vocabulary import etcs_id
from support.railway import world_of

OLD, NEW = 1, 2
"""The two RBCs, and the connections to them."""
BORDER = 2500


class Puppet:
    def __init__(self):
        signals = [{"at_m": at, "automatic": at < 4000} for at in (200, BORDER, 4000)]
        areas = [{"from_m": BORDER, "level": 2, "rbc": NEW}]
        self.world = world_of(length_m=6000, level=2, signals=signals, areas=areas)
        self.front, self.time_ms = 1000, 0
        self.world.add_train("A", self.front, length_m=100)
        self.heard = {OLD: [], NEW: []}
        self.send(ConnectRequest("100001", None, 9))

    def send(self, *primitives):
        for _ in range(3):
            self.time_ms += 500
            self.world.step(self.time_ms)
            received, primitives = self.world.exchange("A", primitives), ()
            for each in received:
                if hasattr(each, "hex"):
                    self.heard[each.connection].append(decode(Kind.RADIO, each.hex))

    def say(self, rbc, nid_message, *packets, **variables):
        header = record(NID_MESSAGE=nid_message, T_TRAIN=self.time_ms // 10, NID_ENGINE=9, **variables)
        self.send(DataRequest(rbc, encode(Kind.RADIO, Message(header, packets))))

    def position(self):
        self.lrbg = max((group for group in self.world.groups if group.at < self.front), key=lambda g: g.at)
        nominal = dict.fromkeys(("Q_SCALE", "Q_DIRLRBG", "Q_DLRBG", "Q_DIRTRAIN"), 1)
        zero = dict.fromkeys(("NID_PACKET", "Q_LENGTH", "V_TRAIN", "M_MODE"), 0)
        place = {"NID_LRBG": etcs_id(1, self.lrbg.nid_bg), "D_LRBG": self.front - self.lrbg.at}
        return record(**nominal, **zero, **place, L_DOUBTOVER=10, L_DOUBTUNDER=10, M_LEVEL=3)

    def open(self, rbc, length=100):
        self.say(rbc, 155)
        self.say(rbc, 159)
        names = "NC_CDTRAIN NC_TRAIN V_MAXTRAIN M_LOADINGGAUGE M_AXLELOADCAT M_AIRTIGHT N_AXLE"
        data = record(NID_PACKET=11, L_TRAIN=length, **dict.fromkeys(names.split(), 0))
        self.say(rbc, 129, self.position(), data)
        self.say(rbc, 146, T_TRAIN_2=self.last(rbc, 8).header["T_TRAIN"])
        self.send()

    def call_the_neighbour(self, length=100):
        self.send(ConnectRequest("100002", None, 9))
        self.open(NEW, length)

    def report(self, front, *rbcs):
        self.front = front
        self.world.move("A", front)
        for rbc in rbcs:
            self.say(rbc, 136, self.position())

    def numbers(self, rbc):
        return [message.header["NID_MESSAGE"] for message in self.heard[rbc]]

    def last(self, rbc, number):
        return [message for message in self.heard[rbc] if message.header["NID_MESSAGE"] == number][-1]

    def packets(self, rbc, number):
        return [p for message in self.heard[rbc] for p in message.packets if p["NID_PACKET"] == number]

    def eoa(self, rbc):
        nid_bg = self.last(rbc, 3).header["NID_LRBG"] % 2**14
        origin = next(group.at for group in self.world.groups if group.nid_bg == nid_bg)
        return origin + self.packets(rbc, 15)[-1]["L_ENDSECTION"]


@pytest.mark.clauses("3.5.5.4")
@pytest.mark.parametrize("before", [(), (155,), (155, 155), (155, 159), (155, 159, 155)])
def test_nothing_follows_the_acknowledgement_of_the_end(before):
    train = Puppet()
    for number in (*before, 156):
        train.say(OLD, number)
    for _ in range(10):
        train.say(OLD, 136, train.position())
    assert train.numbers(OLD) == [32] * before.count(155) + [39]


def test_bits_that_are_no_message_of_this_train_get_no_answer():
    train = Puppet()
    stranger = Message(record(NID_MESSAGE=155, T_TRAIN=1, NID_ENGINE=8))
    for bits in ("00", "FF" * 40, "9B", encode(Kind.RADIO, stranger)):
        train.send(DataRequest(OLD, bits))
    assert train.numbers(OLD) == []


@pytest.mark.clauses(*(f"3.15.1.{each}" for each in ("2.1", "2.2", "2.6", "2.7", "2.8", "4.1", "4.2", "4.3")))
def test_responsibility_passes_at_the_front_end_and_the_session_ends_at_the_rear():
    train = Puppet()
    train.open(OLD)
    order = train.packets(OLD, 131)[-1]
    assert (train.eoa(OLD), order["NID_RBC"], train.lrbg.at + order["D_RBCTR"]) == (4000, NEW, BORDER)
    first = train.packets(OLD, 15)[0]["L_ENDSECTION"]
    assert train.lrbg.at + first == BORDER, "before the neighbour has answered"
    train.call_the_neighbour(length=120)
    train.report(BORDER - 10, OLD, NEW)
    assert 3 not in train.numbers(NEW)
    train.report(BORDER - 9, OLD, NEW)
    assert train.world.rbcs[NEW].books.register.positions[9].length == 120
    train.heard[OLD].clear()
    train.world.command(SetRoute(signal="S3"))
    train.report(BORDER + 109, OLD, NEW)
    assert (train.eoa(NEW), train.packets(OLD, 15), train.packets(OLD, 42)) == (6000, [], [])
    train.report(BORDER + 110, OLD)
    assert train.packets(OLD, 42)[-1]["Q_RBC"] == 0


@pytest.mark.clauses("3.15.1.4.1")
def test_the_neighbour_keeps_its_offer_up_to_date():
    train = Puppet()
    train.open(OLD)
    train.world.command(SetRoute(signal="S3"))
    train.report(1000, OLD, OLD)
    assert train.eoa(OLD) == 6000


def test_a_train_that_is_held_stays_held_after_the_handover():
    train = Puppet()
    train.open(OLD)
    train.world.command(PermitAuthority(train="A", permitted=False))
    train.world.command(SetRoute(signal="S3"))
    train.call_the_neighbour()
    train.report(BORDER + 50, OLD, NEW, NEW)
    assert train.eoa(NEW) == 4000


@pytest.mark.clauses("3.15.1.2.9", "3.15.1.4.4")
def test_a_handover_is_cancelled_with_the_route_across_the_border():
    train = Puppet()
    train.open(OLD)
    train.call_the_neighbour()
    train.world.command(CancelRoute(signal="S2"))
    train.send()
    train.say(OLD, 147, train.position(), NID_EM=train.last(OLD, 15).header["NID_EM"], Q_EMERGENCYSTOP=0)
    train.say(OLD, 146, T_TRAIN_2=train.last(OLD, 18).header["T_TRAIN"])
    train.send()
    assert (train.eoa(OLD), train.packets(NEW, 42)[-1]["Q_RBC"]) == (BORDER, 0)
    assert 131 not in [packet["NID_PACKET"] for packet in train.last(OLD, 3).packets]
