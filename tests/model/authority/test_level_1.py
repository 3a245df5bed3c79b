"""What only level 1 has: the signalling speed and trip order, infill and repositioning."""

import pytest

from etcs_model.bench.packets import COUNTRY, listed
from etcs_spec.driver.dialogue import Choice
from etcs_spec.modes.stored_data import Data
from etcs_spec.vocabulary import Level, Mode, etcs_id
from support.bench import Bench, full_supervision
from support.packets import (
    balise_authority,
    level_order,
    linking,
    packet,
    plain_track,
    radio_authority,
    scaled,
    session,
)
from support.track import (
    SHUNTING,
    ceiling,
    danger_point,
    described_to,
    ends,
    mode_area,
    mode_profile,
    mrsp_ahead,
    section,
    section_timer,
    stored,
    stretches,
)

MAIN_SIGNAL, UNKNOWN_GROUP = 9, 16383


@pytest.mark.clauses("3.11.6.1", "3.11.6.2", "3.11.6.3", "3.8.5.1")
def test_a_signals_speed_holds_at_once_and_until_the_next_signals():
    bench = full_supervision(authority={"V_MAIN": 12})
    assert (ceiling(bench), mrsp_ahead(bench)) == (60, [])
    bench.pass_group(2, at=1000)
    assert ceiling(bench) == 60
    bench.pass_group(3, balise_authority(5000, signal_kmh=100), at=1100)
    assert ceiling(bench) == 100


@pytest.mark.clauses("3.11.6.3.1")
def test_it_outlasts_the_change_to_level_2_until_the_rbc_gives_an_ma():
    bench = full_supervision(Level.L1, session(), authority={"V_MAIN": 12})
    bench.wait(2)
    bench.pass_group(2, level_order(None, Level.L2), at=100)
    bench.wait(1)
    assert (bench.level, bench.mode, ceiling(bench)) == (Level.L2, Mode.FS, 60)
    bench.send(3, radio_authority(6000))
    assert ceiling(bench) == 160


@pytest.mark.clauses("3.11.6.4")
@pytest.mark.parametrize("start", [full_supervision, lambda: Bench().start()], ids=["FS", "SR"])
def test_a_signal_at_danger_trips_the_train(start):
    bench = start()
    assert bench.pass_group(2, balise_authority(50, signal_kmh=0), at=100).mode == Mode.TR


@pytest.mark.clauses("3.8.3.8", "3.11.6.4")
def test_a_train_that_overrides_it_gets_neither_an_authority_nor_a_speed_of_zero():
    bench = Bench().start()
    bench.select(Choice.OVERRIDE)
    bench.pass_group(1, balise_authority(20, signal_kmh=0), *plain_track(), at=0, kmh=20)
    bench.run_to(300, kmh=20)
    assert (bench.mode, ceiling(bench)) == (Mode.SR, 40)


def infill(*content):
    return packet(136, Q_NEWCOUNTRY=0, NID_BG=MAIN_SIGNAL), *content


def approaching(*more, eoa=1020, **authority):
    """In FS, with an infill group at 500 m and that of the main signal at 1000 m."""
    return full_supervision(
        Level.L1, linking((500, 2), (1000, MAIN_SIGNAL)), *more, eoa=eoa, authority=authority
    )


@pytest.mark.clauses("3.8.4.6.3", "3.8.5.1", "3.11.6.2")
def test_infill_extends_the_ma_and_gives_its_speed_from_the_next_main_signal():
    bench = approaching(V_MAIN=20)
    bench.pass_group(2, *infill(balise_authority(1500, signal_kmh=60, **danger_point(40))), at=500)
    assert (ends(bench), ceiling(bench), mrsp_ahead(bench)) == ((2500, 2540), 100, [(1000, 60)])


@pytest.mark.clauses("3.8.3.8", "3.11.6.5", "3.8.5.1.3")
def test_infill_of_a_signal_at_danger_shortens_to_the_signal_and_does_not_trip():
    bench = approaching(eoa=3000, V_MAIN=20)
    bench.pass_group(2, *infill(balise_authority(20, signal_kmh=0)), at=500)
    assert (bench.mode, ends(bench), ceiling(bench)) == (Mode.FS, (1020, 1020), 100)
    assert all(kmh > 0 for _, kmh in mrsp_ahead(bench))
    assert described_to(bench) == {1020}


@pytest.mark.clauses("3.8.4.6.5", "3.8.5.1", "3.8.5.1.2")
def test_infill_starts_a_section_at_the_main_signal_and_leaves_the_timers_in_rear_of_it():
    bench = approaching(eoa=220, L_SECTION_k=[section(800)], **section_timer(15, 50))
    bench.pass_group(2, *infill(balise_authority(1500, **section_timer(3, 100))), at=500)
    bench.stop()
    bench.wait(2.7)
    assert ends(bench) == (2500, 2500)
    bench.wait(0.1)
    assert ends(bench) == (1000, 1000)
    bench.wait(10)
    assert ends(bench) == (800, 800)


@pytest.mark.clauses("3.12.4.3.1")
def test_infill_replaces_the_mode_profile_only_beyond_the_main_signal():
    bench = approaching(mode_profile(mode_area(900, 300), mode_area(600, 100)), eoa=2000)
    bench.pass_group(2, *infill(balise_authority(1500), mode_profile(mode_area(700, 50))), at=500)
    assert stretches(bench, Data.MODE_PROFILE) == [(900, 1000), (1700, 1750)]


@pytest.mark.clauses("3.8.4.6.4")
def test_infill_for_a_group_that_linking_has_not_announced_is_not_used():
    bench = full_supervision(Level.L1, linking((500, 2)), eoa=1020)
    bench.pass_group(2, *infill(balise_authority(1500)), at=500)
    assert ends(bench) == (1020, 1020)


@pytest.mark.clauses("3.8.4.6.2")
@pytest.mark.parametrize(("code", "mode", "eoa"), [(0, Mode.OS, 1020), (2, Mode.LS, 2500)])
def test_infill_is_used_in_limited_supervision_but_not_in_on_sight(code, mode, eoa):
    bench = approaching(mode_profile(mode_area(100, 800, code)))
    bench.run_to(100, kmh=20)
    bench.acknowledge()
    bench.pass_group(2, *infill(balise_authority(1500)), at=500, kmh=20)
    assert (bench.mode, ends(bench)[0]) == (mode, eoa)


@pytest.mark.clauses("3.8.5.1")
def test_infill_does_not_bridge_track_that_no_ma_covers():
    bench = approaching(eoa=800)
    bench.pass_group(2, *infill(balise_authority(1500)), at=500)
    assert ends(bench) == (800, 800)


@pytest.mark.clauses("3.8.5.2", "3.8.5.2.2", "3.8.5.2.4", "7.5.1.129")
@pytest.mark.parametrize(("q_scale", "raw", "eoa"), [(1, 900, 1300), (0, 5000, 900), (2, 90, 1300)])
def test_repositioning_moves_the_end_of_the_end_section_and_deletes_nothing(q_scale, raw, eoa):
    bench = full_supervision(Level.L1, linking((450, UNKNOWN_GROUP)), eoa=1000, authority=danger_point(50))
    bench.pass_group(2, scaled(16, Q_SCALE=q_scale, L_SECTION=raw), at=400)
    assert (ends(bench), described_to(bench)) == ((eoa, eoa + 50), {30000})


@pytest.mark.clauses("3.8.5.2")
def test_the_sections_after_a_repositioned_one_keep_their_lengths_and_timers():
    sections = {"L_SECTION_k": [section(200), section(800)], **section_timer(10, 50)}
    bench = full_supervision(Level.L1, linking((450, UNKNOWN_GROUP)), eoa=500, authority=sections)
    bench.pass_group(2, scaled(16, L_SECTION=900), at=400)
    assert ends(bench) == (1800, 1800)
    bench.stop()
    bench.wait(10)
    assert ends(bench) == (1300, 1300)


@pytest.mark.clauses("3.8.5.2.2")
@pytest.mark.parametrize("links", [(), (linking((400, 2)),)])
def test_repositioning_that_linking_has_not_announced_is_not_used(links):
    bench = full_supervision(Level.L1, *links, eoa=1000)
    bench.pass_group(2, scaled(16, L_SECTION=900), at=400)
    assert ends(bench) == (1000, 1000)


@pytest.mark.clauses("3.8.5.2", "3.7.2.3")
@pytest.mark.parametrize(
    ("length", "track", "eoa"), [(900, (), 1000), (900, plain_track(length=950), 1300), (500, (), 900)]
)
def test_repositioning_does_not_lengthen_the_ma_over_undescribed_track(length, track, eoa):
    short = {"eoa": 1000, "authority": danger_point(50), "track": plain_track(length=1349)}
    bench = full_supervision(Level.L1, linking((450, UNKNOWN_GROUP)), **short)
    bench.pass_group(2, scaled(16, L_SECTION=length), *track, at=400)
    assert ends(bench) == (eoa, eoa + 50)


@pytest.mark.clauses("3.12.4.4")
def test_a_list_in_infill_starts_in_the_country_of_its_sender_not_of_the_main_signal():
    abroad = {"Q_NEWCOUNTRY": 1, "NID_C": 2}
    bench = full_supervision(Level.L1, linking((1000, MAIN_SIGNAL), **abroad), eoa=1020)
    area, groups = mode_profile(mode_area(500, 0, SHUNTING)), packet(49, **listed(30))
    reference = packet(136, **abroad, NID_BG=MAIN_SIGNAL)
    bench.pass_group(2, reference, balise_authority(1500), area, groups, at=500, linked=False)
    assert stored(bench, Data.SHUNTING_BALISES) == (etcs_id(COUNTRY, 30),)
