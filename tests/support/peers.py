"""A bench with several RBCs and radio infill units, each on a connection of its own."""

from msgspec import structs

from etcs_model.codec import Kind, decode, encode
from etcs_model.interfaces import euroradio
from etcs_spec.language.record import Message, record
from etcs_spec.vocabulary import Level, Mode, split_id
from support import packets
from support.bench import CONFIG
from support.packets import COUNTRY, RBC
from support.radio import RadioBench

NUMBER = 0x456F_FFFF_FFFF_FFFF


class PeersBench(RadioBench):
    """A peer goes by its NID_RBC or NID_RIU. `log` has (peer, message) for all that the train has sent."""

    def __init__(self, terminals=1, config=None, **options):
        super().__init__(structs.replace(CONFIG, mobile_terminals=terminals, **config or {}), **options)
        self.connections, self.versions, self.unreachable, self.log = {}, {}, set(), []
        self._count = 0

    @property
    def dialogue(self):
        """(peer, NID_MESSAGE) of all but the position reports."""
        return [(p, m.header["NID_MESSAGE"]) for p, m in self.log if m.header["NID_MESSAGE"] != 136]

    @property
    def called(self):
        return [split_id(call.called)[1] for call in self.calls]

    @property
    def eoa(self):
        """On the bench's axis."""
        return round(self.out.supervision.eoa_m - self.out.position.front_m + self.position)

    def told(self, peer, nid_message):
        return [m for p, m in self.log if (p, m.header["NID_MESSAGE"]) == (peer, nid_message)]

    def forget(self):
        self.log = []
        return super().forget()

    def send(self, nid_message, *content, **variables):
        return self.says(RBC, nid_message, *content, **variables)

    def says(self, peer, nid_message, *content, **variables):
        """One cycle, in which a peer's message arrives."""
        return self.step(radio=(self._data(peer, nid_message, *content, **variables),))

    def dismiss(self, rbc):
        self.says(rbc, 24, packets.session(establish=False, NID_RBC=rbc))
        return self.wait(0.8)

    def lose(self, peer):
        return self.step(radio=(euroradio.DisconnectIndication(self.connections.pop(peer)),))

    def _version(self, peer):
        return self.versions.get(peer, self.version)

    def _data(self, peer, nid_message, *content, **variables):
        self._stamp = max(self._stamp + 1, self.time_ms // 10)
        header = {"NID_MESSAGE": nid_message, "T_TRAIN": self._stamp, "M_ACK": 0, "NID_LRBG": self.lrbg}
        version = self.version if nid_message in (32, 39) else self._version(peer)
        bits = encode(Kind.RADIO, Message(record(**header | variables), content), version)
        return euroradio.DataIndication(self.connections[peer], bits)

    def _serve(self, primitive):
        self.primitives.append((self.now, primitive))
        match primitive:
            case euroradio.ConnectRequest(called=called) if split_id(called)[1] in self.unreachable:
                self._to_train.append(euroradio.DisconnectIndication(None, terminal=primitive.terminal))
            case euroradio.ConnectRequest(called=called):
                self.connections[split_id(called)[1]] = self._count = self._count + 1
                self._to_train.append(euroradio.ConnectConfirm(self._count, called))
            case euroradio.DataRequest(connection, bits):
                peer = next(peer for peer, number in self.connections.items() if number == connection)
                invariant = int(bits[:2], 16) in (154, 155, 156)
                message = decode(Kind.RADIO, bits, self.version if invariant else self._version(peer))
                self.log.append((peer, message))
                self._reply(peer, message.header)

    def _reply(self, peer, header):
        version, number = self._version(peer), header["NID_MESSAGE"]
        answers = {
            129: (8, {"T_TRAIN_2": header["T_TRAIN"]}),
            155: (32, {"M_VERSION": version.x << 4 | version.y}),
            156: (39, {}),
            157: (41, {}),
        }
        if number in self.answered:
            self._to_train.append(self._data(peer, answers[number][0], **answers[number][1]))


def under_way(level, terminals, *more, eoa=5000, **options):
    """In FS, standing at 10 m with group 1 at 0 m. `more` packets came with the MA."""
    bench = PeersBench(terminals, **options).start(level)
    if level == Level.L1:
        bench.pass_group(1, packets.balise_authority(eoa), *packets.plain_track(), *more, at=0)
    else:
        bench.pass_group(1, at=0)
        bench.send(3, packets.radio_authority(eoa), *packets.plain_track(), *more)
    bench.run_to(10)
    bench.stop()
    assert bench.mode == Mode.FS, bench.events
    return bench.forget()


def handover_order(rbc, distance, sleeping=0):
    """Packet 131."""
    contact = {"NID_C": COUNTRY, "NID_RBC": rbc, "NID_RADIO": NUMBER}
    return packets.scaled(131, D_RBCTR=distance, **contact, Q_SLEEPSESSION=sleeping)


def _unit(riu, establish):
    return {"Q_RIU": int(establish), "NID_C": COUNTRY, "NID_RIU": riu, "NID_RADIO": NUMBER}


def infill_area(riu, main_signal=None, distance=0):
    """Packet 133: to establish if there is a main signal, and else to terminate."""
    unit = _unit(riu, main_signal is not None)
    return packets.scaled(133, **unit, D_INFILL=distance, NID_C_2=COUNTRY, NID_BG=main_signal or 0)


def neighbour(riu, establish=True):
    """Packet 143."""
    return packets.packet(143, **_unit(riu, establish))


def infill_of(main_signal, length):
    """Packets 136 and 12."""
    return packets.packet(136, Q_NEWCOUNTRY=0, NID_BG=main_signal), packets.balise_authority(length)
