"""Single balises and damaged groups for the bench, and what the EVC makes of them."""

from msgspec import structs

from etcs_model.interfaces.outputs import EventKind
from etcs_spec.vocabulary import Level, split_id
from support.bench import Bench, full_supervision, telegram
from support.packets import COUNTRY, linking, scaled

TRIP, SERVICE_BRAKE, NO_REACTION = 0, 1, 2
"""The values of Q_LINKREACTION."""
UNKNOWN = 16383
"""The NID_BG that announces a repositioning group."""


def pass_balises(bench, at, *bits, spacing=3):
    """Pass balises from a place on. Each is hex, None if it is not decoded, or ... if it is missed."""
    way = 1 if at >= bench.position else -1
    for n, one in enumerate(bits):
        bench.run_to(at + way * n * spacing)
        if one is not ...:
            bench.step(balises=(one,), move=0.0)
    return bench.out


def pair(number, *content, **header):
    """The two telegrams of a group whose balises duplicate each other."""
    return [telegram(number, *content, n_pig=n, balises=2, M_DUP=n + 1, **header) for n in (0, 1)]


def group(number, *content, balises=2, **header):
    """The telegrams of a group without duplicates. The first has the packets."""
    return [
        telegram(number, *content[: 0 if n else None], n_pig=n, balises=balises, **header)
        for n in range(balises)
    ]


def with_link(packet, index, **variables):
    """Packet 5 with other values for one of its groups."""
    first, *more = (
        structs.replace(e, values=e.values | variables) if n == index else e
        for n, e in enumerate(packet.elements("D_LINK"))
    )
    return structs.replace(first, iterations={"D_LINK": tuple(more)})


def linked(*groups, level=Level.L1, doubt=0.0, **variables):
    """A bench in FS that expects these (location, NID_BG), within 1 m unless `accuracy` says otherwise."""
    return full_supervision(level, linking(*groups, **variables), doubt=doubt)


def unfitted(*options, **named):
    """A bench in level 0, where no linking is checked and any direction may be taken."""
    return Bench(*options, **named).start(Level.L0)


def lrbg(bench):
    """The NID_BG of the LRBG."""
    identity = bench.out.position.lrbg
    return None if identity is None else split_id(identity)[1]


def doubts(bench):
    """How far the confidence interval reaches behind and ahead of the estimated front end."""
    position = bench.out.position
    return position.front_m - position.min_front_m, position.max_front_m - position.front_m


def to_eoa(bench):
    """The estimated distance to the end of authority."""
    return bench.out.supervision.eoa_m - bench.out.position.front_m


def accepted(bench, kind):
    """How many times a kind of information has been accepted."""
    return bench.noted(EventKind.ACCEPTED).count(kind)


def errors(bench):
    """Each M_ERROR that the RBC has been sent."""
    return [p["M_ERROR"] for message in bench.sent for p in message.packets if p["NID_PACKET"] == 4]


def last_report(bench):
    """The last packet 0 or 1 that the RBC has been sent."""
    return [p for message in bench.sent for p in message.packets if p["NID_PACKET"] in (0, 1)][-1]


def infill_area(main_signal=3):
    """Packet 133: the area of unit 9 starts at once, and leads up to a group."""
    unit = {"Q_RIU": 1, "NID_C": COUNTRY, "NID_RIU": 9, "NID_RADIO": 0x29FF_FFFF_FFFF_FFFF}
    return scaled(133, **unit, D_INFILL=0, NID_C_2=COUNTRY, NID_BG=main_signal)
