"""Targets that take bits: the decoder, the recordings, the frames of the links, and the EVC."""

import pickle
from contextlib import suppress
from functools import cache

import msgspec
from msgspec.structs import replace

from etcs_model.codec import Kind, Malformed, decode, encode
from etcs_model.codec.fields import encode_fields
from etcs_model.codec.listing import list_message
from etcs_model.interfaces import euroradio
from etcs_model.interfaces.inputs import Inputs, LoopMessage, Odometry, TrainSignals
from etcs_model.links import primitives, tiu_frames
from etcs_model.links.streams import LinkError
from etcs_model.links.tiu_signals import signalled
from etcs_model.scenario.trace.changes import as_document, changed
from etcs_model.scenario.trace.reader import implausibility
from etcs_spec.driver.dialogue import Choice
from etcs_spec.language.composition import is_from_train, optional_packets
from etcs_spec.language.headers import LOOP_HEADER
from etcs_spec.language.record import Message
from etcs_spec.language.values import m_version
from etcs_spec.language.versions import language_of
from etcs_spec.vocabulary import VERSION_1_0, VERSION_1_1, VERSION_2_0, Level, Medium, Mode, SystemVersion
from fuzz.choices import Choices, drawn, drawn_packets, of_type
from support.bench import CONFIG, CONNECTION, Bench, telegram
from support.states import in_mode

VERSIONS = (VERSION_2_0, VERSION_1_0, VERSION_1_1, SystemVersion(2, 1))
STATES = (
    *((Mode.FS, level, VERSION_2_0) for level in (Level.L1, Level.L2, Level.L3)),
    *((Mode.FS, level, VERSION_1_0) for level in (Level.L1, Level.L2)),
    *((mode, Level.L1, VERSION_2_0) for mode in (Mode.SR, Mode.LS, Mode.SH, Mode.SL, Mode.NL, Mode.TR)),
    *((mode, Level.L2, VERSION_2_0) for mode in (Mode.SR, Mode.OS, Mode.SB, Mode.PT, Mode.RV)),
    (Mode.UN, Level.L0, VERSION_2_0),
    (Mode.SN, Level.NTC, VERSION_2_0),
)
_MAX_EVENTS = 12
_FIELDS = {each.name: each for each in msgspec.inspect.type_info(Inputs).fields if each.name != "time_ms"}
_INPUTS = [*_FIELDS.values(), *[_FIELDS["driver"], _FIELDS["train"], _FIELDS["radio"]] * 3]


def _carried_by(medium, language):
    return [number for number, layout in language.track_packets.items() if medium in layout.media]


def _balise(choices, version, number=2, **header):
    language = language_of(version)
    content = drawn_packets(_carried_by(Medium.BALISE, language), language, choices)
    return telegram(number, *content, version=version, **header)


def _loop(choices, version):
    language = language_of(version)
    fixed = {"Q_UPDOWN": 1, "M_VERSION": m_version(version), "Q_MEDIA": 1}
    content = drawn_packets(_carried_by(Medium.LOOP, language), language, choices)
    return encode(Kind.LOOP, Message(drawn(LOOP_HEADER, language, choices, **fixed), tuple(content)))


def _radio(choices, version, **fixed):
    language = language_of(version)
    number = choices.one_of([3, 24, *(each for each in language.messages if not is_from_train(each))])
    layout = language.messages[number]
    header = drawn(layout, language, choices, NID_MESSAGE=number, L_MESSAGE=0, **fixed)
    needed = [language.packet(choices.one_of(each)) for each in layout.packets]
    content = [drawn(each, language, choices, Q_DIR=2) for each in needed]
    content += drawn_packets(optional_packets(number, Medium.RBC, language), language, choices)
    return encode(Kind.RADIO, Message(header, tuple(content)), version)


def _decoded(kind, data, version):
    """What decodes has fields that give the same bits again."""
    with suppress(Malformed):
        decode(kind, data.hex(), version)
    bits = "".join(f"{octet:08b}" for octet in data)
    try:
        listing = list_message(kind, bits, version)
    except Malformed:
        return
    again = encode_fields(kind, listing.fields, version, checked=False)
    assert f"{int(again.hex, 16):0{4 * len(again.hex)}b}"[: again.bits] == bits[: listing.bits]


def telegrams(data):
    _decoded(Kind.BALISE, data, VERSION_2_0)
    _decoded(Kind.LOOP, data, VERSION_2_0)


def telegram_seeds(noise):
    return [bytes.fromhex(make(Choices(n), v)) for make in (_balise, _loop) for v in VERSIONS for n in noise]


def messages(data):
    """Also with a true L_MESSAGE, which few changes would leave."""
    whole = int.from_bytes(data[:3].ljust(3, b"\0")) & ~(1023 << 6) | len(data) % 1024 << 6
    for version in VERSIONS:
        _decoded(Kind.RADIO, data, version)
        _decoded(Kind.RADIO, whole.to_bytes(3) + data[3:], version)


def message_seeds(noise):
    sent = [encode(Kind.RADIO, each) for each in _standing(STATES[1]).sent]
    return [
        bytes.fromhex(each) for each in (*sent, *(_radio(Choices(n), v) for v in VERSIONS for n in noise))
    ]


def euroradio_frames(data):
    buffer = bytearray(data)
    with suppress(LinkError):
        while (body := primitives.FRAMING(buffer)) is not None:
            primitives.decode(body)
    try:
        primitive = primitives.decode(data[2:])
    except LinkError:
        return
    assert primitives.decode(primitives.encode(primitive)[2:]) == primitive


def euroradio_seeds(noise):
    return [
        primitives.encode(each)
        for each in (
            euroradio.ConnectRequest("123", 5, 7),
            euroradio.ConnectIndication(1, 5),
            euroradio.ConnectConfirm(1, 5),
            euroradio.DataIndication(1, "18028000000020080020"),
            euroradio.DisconnectIndication(1, 2, 3),
        )
    ]


def train_interface_frames(data):
    """The signals of a frame that is taken go on to an EVC."""
    with suppress(LinkError):
        tiu_frames.decode(tiu_frames.TO_TRAIN, data)
    signals: TrainSignals = _standing(STATES[1]).train
    try:
        for message in tiu_frames.decode(tiu_frames.TO_EVC, data)[1]:
            signals = signalled(signals, message)
    except LinkError:
        return
    bench = _standing(STATES[1])
    bench.train = signals
    assert bench.wait().mode != Mode.SF


def train_interface_seeds(noise):
    said = (
        ("brake-pressure", ("pressure", 50)),
        ("national-system-isolation", [1]),
        ("train-data-entry-type", "fixed-entry-type"),
        ("train-data-info", {"l-train": 300, "v-maxtrain": 20, "brake-percentage": 99, "n-axle": 8}),
    )
    return [tiu_frames.encode(tiu_frames.TO_EVC, 100, [each])[2:] for each in said]


@cache
def _pickled(mode, level, version):
    bench = in_mode(mode, level, version=version, config=replace(CONFIG, juridical_recording=True))
    bench.events.clear()
    return pickle.dumps(bench)


def _standing(state) -> Bench:
    return pickle.loads(_pickled(*state))


def _deliver(bench, medium, digits):
    if medium == 0:
        bench.step(balises=(digits,))
    elif medium == 1:
        bench.step(loops=(LoopMessage(bench.time_ms, digits),))
    else:
        kind = euroradio.DataIndication if medium == 2 else euroradio.HighPriorityDataIndication
        bench.step(radio=(kind(CONNECTION, digits),))


def evc_raw_bits(data):
    """The same bits by each way in, and then a short run. The bench raises on an internal error."""
    choices = Choices(data)
    bench = _standing(choices.one_of(STATES))
    for medium in (2, 3, 1, 0):
        _deliver(bench, medium, choices.rest.hex())
    assert bench.run_to(bench.position + 40, stride=20).mode != Mode.SF


def evc_raw_seeds(noise):
    bench = _standing(STATES[1])
    stamp = {"T_TRAIN": bench.time_ms // 10 + 5, "NID_LRBG": bench.lrbg}
    radio = [bytes.fromhex(_radio(Choices(each), VERSION_2_0, **stamp)) for each in noise]
    return [b"\1" + each for each in radio] + [bytes([n]) + t for n, t in enumerate(telegram_seeds(noise))]


def evc_packets(data):
    """Well-formed telegrams and messages with any values, while the train runs and its driver answers."""
    choices = Choices(data)
    bench = _standing(choices.one_of(STATES))
    for number in range(2, 2 + _MAX_EVENTS):
        version = choices.one_of((bench.version,) * 12 + VERSIONS)
        match choices.below(8):
            case 0 | 1:
                language = language_of(version)
                content = drawn_packets(_carried_by(Medium.BALISE, language), language, choices)
                linked, reverse = choices.below(4) < 3, choices.below(4) == 3
                bench.pass_group(number, *content, version=version, linked=linked, reverse=reverse)
            case 2 | 3 | 4:
                bench.step()
                stamp = {"T_TRAIN": bench.time_ms // 10 + 5, "NID_LRBG": bench.lrbg}
                _deliver(bench, 2, _radio(choices, bench.version, **stamp))
            case 5:
                _deliver(bench, 1, _loop(choices, version))
            case 6:
                bench.run_to(bench.position + choices.below(256) - 20, stride=40)
            case _:
                bench.time_ms += 1000 * choices.below(64)
                if bench.stop().dmi.acknowledge:
                    bench.acknowledge()
        assert bench.mode != Mode.SF
        if not choices.rest:
            break
    assert bench.run_to(bench.position + 60, stride=30).mode != Mode.SF


def evc_inputs(data):
    """Whatever else a trace, a vector or a link may give as inputs, while the display asks for data."""
    choices = Choices(data)
    bench = _standing(choices.one_of(STATES))
    for _ in range(_MAX_EVENTS):
        offered = [each for each in bench.out.dmi.offered if each != Choice.ISOLATE]
        if offered and choices.below(2):
            bench.select(choices.one_of(offered))
        bench.time_ms += bench.cycle_ms
        usual = Inputs(time_ms=bench.time_ms, odometry=Odometry(bench.odometer()), train=bench.train)
        field = choices.one_of(_INPUTS)
        document = changed(as_document(usual), {field.name: of_type(field.type, choices)})
        with suppress(msgspec.ValidationError):
            if implausibility(inputs := msgspec.convert(document, Inputs)) is None:
                msgspec.json.encode(bench.evc.step(inputs))
                bench.train = inputs.train
                bench.step()
        if not choices.rest:
            break
