"""An EVC whose stores hold all that the openETCS architecture asks for (4.2.9), and a longest message."""

from etcs_spec.vocabulary import Level, Mode
from support import packets, track
from support.bench import full_supervision
from support.packets import END, packet, scaled
from support.texts import fixed, plain

LONGEST_MESSAGE = 1023
"""In bytes: all that L_MESSAGE can count."""
EOA = 30_000


def _profiles(first, last, shift=0):
    """Some of the 50 steps of speed and of gradient, of which a packet holds no more than 32."""
    speeds, slopes = (160 - 5 * shift, 140, 150, 120), range(shift - 10, 11, 3)
    return [
        make(*[(590 * n, values[n % len(values)]) for n in range(first, last)], (EOA + 500, END))
        for make, values in ((packets.static_speed, speeds), (packets.gradient, slopes))
    ]


def _restrictions(kmh):
    return [packets.tsr(1400 + 950 * n, 100, kmh, NID_TSR=n) for n in range(30)]


def _authority(end):
    """Six sections and six mode areas."""
    sections = [track.section(4000, **track.section_timer(900, 3900))] * 5
    return (
        packets.radio_authority(end - 20_000, L_SECTION_k=sections, **track.danger_point(200, 30)),
        track.mode_profile(track.mode_area(29_000, 50), *[track.mode_area(100, 50)] * 5),
    )


def _description(shift):
    return (
        *_profiles(20, 50, shift),
        packets.linking(*[(900 * n, n + 2) for n in range(1, 31)]),
        track.axle_loads(*[track.axle_load(950, 50, {0: 100})] * 30),
    )


def crowded():
    """A bench in level 2, running at 140 km/h towards the first of about a hundred targets."""
    bench = full_supervision(Level.L2, eoa=EOA, track=packets.plain_track(length=EOA + 500))
    demand = {"D_PBD": 900, "Q_GDIR": 1, "G_PBDSR": 0, "Q_PBDSR": 0, "D_PBDSR": 5300, "L_PBDSR": 50}
    unsuited = {"D_SUITABILITY": 9000, "Q_SUITABILITY": 1, "M_AXLELOADCAT": 12}
    covers = [packet(6, Q_VBCO=1, NID_VBCMK=n, NID_C=1, T_VBC=1) for n in range(10)]
    bench.pass_group(2, track.listed(67, *[{"D_TRACKCOND": 5000, "L_TRACKCOND": 10}] * 5), *covers, at=20)
    for content in (
        _profiles(0, 20),
        _restrictions(80),
        [track.crossing(EOA - 900 + 80 * n, NID_LX=n) for n in range(10)],
        [track.listed(52, *[demand | {"G_PBDSR": n} for n in range(5)], Q_TRACKINIT=0)],
        [track.listed(70, *[unsuited] * 3, Q_TRACKINIT=0), track.adhesion(9000, 1000)],
        [track.conditions(*[(1400, 50, 6)] * 20), scaled(39, D_TRACTION=2500, M_VOLTAGE=0)],
        [scaled(69, Q_TRACKINIT=0, D_TRACKCOND=2600, L_TRACKCOND=100, M_PLATFORM=7, Q_PLATFORM=1)],
        [scaled(40, D_CURRENT=2800, M_CURRENT=9), packets.national_values(D_VALIDNV=20_000)],
        [scaled(58, T_CYCLOC=9, D_CYCLOC=500, M_LOC=1, D_LOC_k=[{"D_LOC": 1500, "Q_LGTLOC": 1}] * 15)],
        [packet(57, T_MAR=30, T_TIMEOUTRQST=30, T_CYCRQST=10), packets.level_order(EOA - 50, Level.L1)],
        [scaled(138, D_STARTREVERSE=9000, L_REVERSEAREA=500), scaled(139, D_REVERSE=500, V_REVERSE=6)],
        *([plain(f"Text {n}"), fixed(T_TEXTDISPLAY=100 + n)] for n in range(5)),
    ):
        bench.send(24, *content)
    bench.send(3, *_authority(EOA - 10), *_description(0))
    bench.run_to(300, kmh=140)
    assert bench.mode == Mode.FS, bench.events
    return bench


def longest_message(bench):
    """An MA that changes every curve, with new national values, filled up with TSRs and a text."""
    content = [*_authority(EOA), *_description(1), packets.national_values(Q_NVINHSMICPERM=1)]
    content += _restrictions(75)[:15]
    room = LONGEST_MESSAGE - len(bench.message(3, *content, plain(""))) // 2
    bits = bench.message(3, *content, plain("x" * room))
    assert len(bits) == 2 * LONGEST_MESSAGE
    return bits


def flood(bench):
    """Far beyond 4.2.9: 480 TSRs, each a target of its own."""
    for n in range(9):
        bench.send(24, *(packets.tsr(1000 + 60 * (50 * n + k), 10, 40, NID_TSR=255) for k in range(50)))
