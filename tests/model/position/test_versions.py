"""The system version of balises, virtual balise covers and loops."""

import pytest

from etcs_model.codec import Kind, encode
from etcs_model.interfaces.inputs import LoopMessage
from etcs_model.interfaces.outputs import EventKind
from etcs_spec.driver.dialogue import Choice, Notice
from etcs_spec.language.record import Message, record
from etcs_spec.vocabulary import VERSION_1_0, VERSION_1_1, VERSION_2_0, Level, Mode
from support.balises import group, linked, lrbg, pass_balises, to_eoa, unfitted
from support.bench import Bench, full_supervision, telegram
from support.packets import COUNTRY, balise_authority, national_values, packet, scaled, session, tsr

MARKER = record(NID_PACKET=0, NID_VBCMK=9)


def operated(bench):
    """The version that the EVC last said it operates."""
    changes = [d.split()[-1] for d in bench.noted(EventKind.ACCEPTED) if d.startswith("operated")]
    return changes[-1] if changes else "2.0"


def of_version(m_version):
    """A single balise with any M_VERSION."""
    bits = telegram(2)
    return f"{0x80 | m_version:02X}{bits[2:]}"


@pytest.mark.clauses("3.17.3.3", "3.17.3.5")
@pytest.mark.parametrize(
    ("level", "m_version", "mode", "read"),
    [
        (Level.L1, 0x01, Mode.SR, False),
        (Level.L1, 0x10, Mode.SR, True),
        (Level.L1, 0x21, Mode.SR, True),
        (Level.L1, 0x30, Mode.TR, False),
        (Level.L2, 0x7F, Mode.TR, False),
        (Level.L0, 0x30, Mode.UN, False),
        (Level.NTC, 0x30, Mode.SN, False),
    ],
)
def test_version_of_a_balise_is_checked_first(level, m_version, mode, read):
    bench = Bench().start(level)
    pass_balises(bench, 0, of_version(m_version))
    bench.run_to(50)
    assert (bench.mode, lrbg(bench) == 2, bench.braking) == (mode, read, mode == Mode.TR)
    assert (Notice.TRACKSIDE_NOT_COMPATIBLE in bench.out.dmi.notices) == (mode == Mode.TR)


@pytest.mark.clauses("3.17.2.1", "3.17.2.2", "3.17.2.3", "3.17.2.4", "3.17.2.5", "3.17.2.7")
def test_version_falls_by_order_and_rises_by_itself():
    bench = unfitted()
    steps = [
        (VERSION_1_0, (), "2.0"),
        (VERSION_2_0, (packet(2, M_VERSION=0x10),), "1.0"),
        (VERSION_1_1, (packet(2, M_VERSION=0x30),), "1.0"),
        (VERSION_2_0, (), "2.0"),
    ]
    for number, (version, content, expected) in enumerate(steps, 1):
        bench.pass_group(number, *content, at=100 * number, version=version)
        assert operated(bench) == expected


@pytest.mark.clauses("3.17.2.6")
def test_another_country_brings_its_version():
    bench = unfitted()
    bench.pass_group(1, national_values(), at=0)
    bench.pass_group(2, at=100, version=VERSION_1_0)
    assert operated(bench) == "2.0"
    bench.pass_group(3, at=200, version=VERSION_1_0, NID_C=5)
    assert operated(bench) == "1.0"


@pytest.mark.clauses("3.17.2.9", "3.17.2.9.1")
def test_version_outlasts_no_power():
    bench = unfitted()
    bench.pass_group(1, packet(2, M_VERSION=0x10), at=0)
    bench.stop()
    bench.signal(powered=False)
    bench.signal(powered=True)
    bench.events.clear()
    bench.pass_group(2, at=10)
    assert "operated system version 2.0" in bench.noted(EventKind.ACCEPTED)


@pytest.mark.clauses("3.17.2.8")
def test_rbc_prevails_in_level_2_only():
    bench = Bench(version=VERSION_1_0).start(Level.L2)
    bench.pass_group(1, packet(2, M_VERSION=0x20), at=0, version=VERSION_2_0)
    assert operated(bench) == "1.0"

    bench = unfitted(version=VERSION_1_0)
    bench.pass_group(1, session(), at=0)
    bench.wait(2)
    assert bench.messages(159)
    assert operated(bench) == "2.0"


def cover(set_it=True, days=1):
    return packet(6, Q_VBCO=int(set_it), NID_VBCMK=9, NID_C=COUNTRY, **({"T_VBC": days} if set_it else {}))


def hides(bench, *content):
    """Whether a marked balise just ahead is ignored."""
    before = lrbg(bench)
    pass_balises(bench, bench.position + 20, telegram(50, MARKER, *content))
    bench.run_to(bench.position + 20)
    return lrbg(bench) == before and not bench.braking


@pytest.fixture
def covered():
    bench = unfitted()
    bench.pass_group(1, cover(), at=0)
    return bench


@pytest.mark.clauses("3.15.9.3", "4.8.2.3")
def test_cover_hides_its_marker_only_even_in_a_damaged_telegram(covered):
    assert hides(covered)
    assert hides(covered, tsr(100, 100, 40, Q_SCALE=3))
    pass_balises(covered, 200, telegram(51, record(NID_PACKET=0, NID_VBCMK=8)))
    assert lrbg(covered) == 51


@pytest.mark.clauses("3.15.9.5")
@pytest.mark.parametrize("bits", [group(2, cover(False)), group(2, NID_C=5)], ids=["order", "country"])
def test_cover_is_removed(covered, bits):
    pass_balises(covered, 100, *bits)
    assert not hides(covered)


@pytest.mark.clauses("3.15.9.1", "3.15.9.4", "3.15.9.5")
def test_cover_lasts_as_long_as_its_latest_order_says(covered):
    covered.pass_group(2, cover(days=2), at=100)
    covered.time_ms += 47 * 3_600_000
    assert hides(covered)
    covered.time_ms += 3_600_000
    assert not hides(covered)


@pytest.mark.clauses("3.15.9.5", "3.18.6.2")
def test_cover_whose_period_is_over_leaves_the_data_view(covered):
    covered.pass_group(2, cover(days=2), at=100)
    covered.stop()
    covered.select(Choice.SHOW_DATA)
    assert covered.wait().dmi.data.covers == ((COUNTRY, 9),)
    covered.time_ms += 48 * 3_600_000
    assert covered.wait().dmi.data.covers == ()


def from_loop(bench, *content, number=4, m_version=0x20):
    header = record(Q_UPDOWN=1, M_VERSION=0x20, Q_MEDIA=1, NID_C=COUNTRY, NID_LOOP=number)
    bits = f"{0x80 | m_version:02X}{encode(Kind.LOOP, Message(header, content))[2:]}"
    bench.step(loops=(LoopMessage(bench.time_ms, bits),), move=0.0)


def marker(same=1):
    return scaled(134, NID_LOOP=4, D_LOOP=500, L_LOOP=100, Q_LOOPDIR=same, Q_SSCODE=0)


@pytest.mark.clauses(
    "3.9.2.2", "3.9.2.3", "3.9.2.5", "3.9.2.6", "3.6.2.4.2", "3.17.3.6", "EVC-SIMULATOR:4.3.2"
)
@pytest.mark.parametrize(
    ("same", "q_dir", "loop", "eoa"),
    [
        (1, 1, {}, 7000),
        (0, 0, {}, 7000),
        (0, 1, {}, 5000),
        (1, 1, {"number": 5}, 5000),
        (1, 1, {"m_version": 0x30}, 5000),
    ],
)
def test_announced_loop_gives_infill_in_its_direction(same, q_dir, loop, eoa):
    bench = linked((100, 2), (1000, 3))
    bench.pass_group(2, marker(same), at=100)
    infill = packet(136, Q_DIR=q_dir, Q_NEWCOUNTRY=0, NID_BG=3), balise_authority(6000, Q_DIR=q_dir)
    from_loop(bench, *infill, **loop)
    assert to_eoa(bench) == pytest.approx(eoa - 103)
    assert not bench.braking


@pytest.mark.clauses("3.9.2.6", "3.9.2.10", "3.9.2.12", "EVC-SIMULATOR:4.3.4")
def test_loop_is_heard_only_after_its_marker():
    bench = full_supervision()
    from_loop(bench, packet(254))
    assert Notice.TRACKSIDE_MALFUNCTION not in bench.out.dmi.notices
    bench.pass_group(2, marker(), at=100)
    from_loop(bench, packet(254))
    assert Notice.TRACKSIDE_MALFUNCTION in bench.out.dmi.notices


@pytest.mark.clauses("3.9.2.11")
def test_infill_from_the_loop_ends_at_the_main_signal():
    bench = linked((100, 2), (1000, 3), (2000, 4))
    bench.pass_group(2, marker(), at=100)
    bench.pass_group(3, at=1000)
    from_loop(bench, packet(136, Q_NEWCOUNTRY=0, NID_BG=3), balise_authority(6000))
    assert to_eoa(bench) == pytest.approx(5000 - 1003)
