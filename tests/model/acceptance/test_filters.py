"""The filters of 4.8 and their exceptions."""

import pytest
from msgspec import structs

from etcs_model.interfaces.euroradio import DataIndication
from etcs_model.interfaces.inputs import Cab
from etcs_model.interfaces.outputs import EventKind
from etcs_spec.driver.dialogue import Choice
from etcs_spec.vocabulary import Level, Mode, etcs_id
from support.bench import CONNECTION, TRAIN, Bench, full_supervision
from support.missions import post_trip
from support.packets import (
    COUNTRY,
    END,
    balise_authority,
    conditional_level_order,
    gradient,
    level_order,
    linking,
    national_values,
    packet,
    plain_track,
    radio_authority,
    static_speed,
    tsr,
)


def eoa(bench):
    """The end of authority, on the bench's axis."""
    return pytest.approx(bench.out.supervision.eoa_m - bench.out.position.front_m + bench.position)


def mrsp_at(bench, position):
    return pytest.approx(bench.run_to(position, kmh=10).supervision.mrsp_kmh)


@pytest.mark.clauses(
    "4.8.3.1",
    "5.10.1.8",
    "EVC-SIMULATOR:9.3.1",
    "OPENETCS-ARCHITECTURE:4.2.6",
    "OPENETCS-ARCHITECTURE:4.2.12",
)
def test_in_level_2_an_ma_from_a_balise_is_rejected_and_a_tsr_is_not():
    bench = full_supervision(Level.L2, eoa=3000)
    bench.pass_group(2, balise_authority(9000), tsr(100, 100, 30), at=100)
    assert (eoa(bench), mrsp_at(bench, 250)) == (3000, 30)


@pytest.mark.clauses("4.8.3.1")
def test_an_ma_is_rejected_until_new_train_data_is_acknowledged():
    bench = full_supervision(Level.L2, eoa=3000)
    bench.answered.remove(129)
    bench.enter_train_data(structs.replace(TRAIN, length_m=300))
    bench.send(3, radio_authority(4000))
    assert eoa(bench) == 3000
    bench.send(8, T_TRAIN_2=bench.messages(129)[-1].header["T_TRAIN"])
    bench.send(3, radio_authority(4000))
    assert eoa(bench) == 4000


@pytest.mark.clauses("3.7.2.3", "4.8.3.1")
@pytest.mark.parametrize(
    ("speed_end", "gradient_end", "expected"), [(4050, 4050, 4000), (4049, 4050, 3000), (4050, 4049, 3000)]
)
def test_an_ma_needs_both_profiles_up_to_its_svl(speed_end, gradient_end, expected):
    bench = full_supervision(Level.L2, eoa=3000, track=plain_track(length=3000))
    longer = radio_authority(4000, Q_DANGERPOINT=1, D_DP=50, V_RELEASEDP=0)
    bench.send(3, longer, static_speed((0, 160), (speed_end, END)), gradient((0, 0), (gradient_end, END)))
    assert eoa(bench) == expected


@pytest.mark.clauses("3.10.2.4", "4.8.3.1")
def test_no_ma_is_taken_until_an_emergency_stop_is_revoked():
    bench = full_supervision(Level.L2, eoa=3000)
    bench.send(15, NID_EM=1, Q_SCALE=1, D_REF=0, Q_DIR=2, D_EMERGENCYSTOP=2000)
    bench.send(3, radio_authority(4000), *plain_track())
    assert eoa(bench) == 2000
    bench.send(18, NID_EM=1)
    bench.send(3, radio_authority(4000), *plain_track())
    assert eoa(bench) == 4000


@pytest.mark.clauses("3.11.5.13", "4.8.3.1")
def test_the_rbc_can_ban_revocable_tsrs_from_balises_from_now_on():
    bench = full_supervision(Level.L2)
    bench.pass_group(2, tsr(300, 50, 50, NID_TSR=1), at=100)
    bench.send(24, packet(64))
    bench.pass_group(3, tsr(300, 50, 40, NID_TSR=2), tsr(400, 50, 30, NID_TSR=255), at=200)
    assert [mrsp_at(bench, place) for place in (425, 525, 625)] == [50, 160, 30]


@pytest.mark.clauses("4.8.3.1")
@pytest.mark.parametrize("together", [True, False])
def test_a_level_order_overrules_a_conditional_one(together):
    bench = full_supervision(Level.L1)
    announcement, conditional = level_order(2000, Level.L0), conditional_level_order(Level.NTC)
    if together:
        bench.pass_group(2, conditional, announcement, at=100)
    else:
        bench.pass_group(2, announcement, at=100)
        bench.pass_group(3, conditional, at=200)
    assert bench.level == Level.L1
    assert "conditional_level_order [11]" in bench.noted(EventKind.REJECTED)


@pytest.mark.clauses("4.8.3.1")
@pytest.mark.parametrize("announced", [True, False])
def test_track_ahead_free_needs_an_order_to_level_2(announced):
    bench = full_supervision(Level.L1)
    order = [level_order(2000, Level.L2)] * announced
    bench.pass_group(2, packet(90, Q_NEWCOUNTRY=0, NID_BG=9), *order, at=100)
    assert ("track_free_to_border [9]" in bench.noted(EventKind.REJECTED)) != announced


@pytest.mark.clauses("4.8.3.1")
@pytest.mark.parametrize(("order", "by_level"), [((), True), ((level_order(None, Level.L1),), False)])
def test_in_level_0_danger_for_shunting_needs_an_immediate_order(order, by_level):
    bench = Bench().start(Level.L0)
    bench.pass_group(1, packet(132, Q_ASPECT=0), *order, at=0)
    assert ("danger_for_shunting [13]" in bench.noted(EventKind.REJECTED)) == by_level


@pytest.mark.clauses("4.8.4")
def test_in_trip_an_ma_is_rejected_and_after_it_only_once_the_rbc_has_recognised_the_exit():
    bench = full_supervision(Level.L2)
    bench.send(16, NID_EM=1)
    bench.send(24, national_values())
    bench.send(24, *plain_track())
    assert (bench.mode, bench.noted(EventKind.REJECTED)) == (Mode.TR, ["static_speed", "gradient"])
    bench.acknowledge()
    bench.send(18, NID_EM=1)
    assert (bench.mode, bench.noted(EventKind.REJECTED)[-1]) == (Mode.PT, "stop_revocation [1]")
    bench.send(6)
    bench.send(18, NID_EM=1)
    bench.send(3, radio_authority(4000), *plain_track())
    assert bench.mode == Mode.FS


@pytest.mark.clauses("4.8.4")
def test_in_standby_a_tsr_needs_train_data_and_an_open_desk():
    bench = Bench(position=0)
    bench.wait()
    bench.step(balises=bench.group(1, tsr(100, 100, 30)))
    bench.signal(cab=None)
    bench.step(balises=bench.group(2, tsr(100, 100, 30)))
    assert bench.noted(EventKind.REJECTED) == ["tsr [4]", "tsr [2]"]


@pytest.mark.clauses("4.8.4.1.1", "4.8.1.5", "3.8.4.6.4", "3.6.2.3.1", "8.4.1.3.1")
@pytest.mark.parametrize(("linked", "expected"), [(True, 1000 + 2000), (False, 1000)])
def test_infill_counts_from_the_announced_signal(linked, expected):
    bench = full_supervision(Level.L1, eoa=1000)
    infill = packet(136, Q_NEWCOUNTRY=0, NID_BG=3), balise_authority(2000)
    bench.pass_group(2, *[linking((900, 3))] * linked, *infill, at=100)
    assert eoa(bench) == expected


@pytest.mark.clauses("4.8.4.1.1")
def test_infill_is_rejected_outside_fs_and_ls():
    bench = Bench().start(Level.L1)
    infill = packet(136, Q_NEWCOUNTRY=0, NID_BG=3), tsr(0, 100, 10)
    bench.pass_group(1, linking((900, 3)), *infill, at=0)
    assert [event.clause for event in bench.events if event.kind == EventKind.REJECTED] == ["4.8.4.1.1"]


@pytest.mark.clauses("3.6.3.1.1", "3.6.3.1.2", "3.6.3.1.3")
@pytest.mark.parametrize("by_radio", [False, True])
@pytest.mark.parametrize(("reverse", "expected"), [(False, 50), (True, 40)])
def test_only_data_for_the_direction_of_the_train_counts(by_radio, reverse, expected):
    bench = full_supervision(Level.L2)
    both = tsr(100, 100, 50, Q_DIR=1), tsr(100, 100, 40, Q_DIR=0, NID_TSR=2)
    bench.pass_group(2, *both * (not by_radio), at=100, reverse=reverse)
    bench.send(24, *both * by_radio)
    assert mrsp_at(bench, 250) == expected


@pytest.mark.clauses("3.6.3.1.4")
def test_a_single_balise_without_co_ordinates_gives_only_data_for_both_directions():
    bench = full_supervision(Level.L1)
    bench.run_to(100)
    content = tsr(100, 50, 30, Q_DIR=1), tsr(100, 50, 20, Q_DIR=0, NID_TSR=2), tsr(100, 50, 50, NID_TSR=3)
    bench.step(balises=bench.group(2, *content, balises=1), move=0)
    assert mrsp_at(bench, 225) == 50


@pytest.mark.clauses("3.6.3.1.3.1")
@pytest.mark.parametrize(("q_dir", "expected"), [(1, 40), (2, 25)])
def test_without_a_position_only_data_for_both_directions_counts(q_dir, expected):
    bench = Bench().prepare(Level.L2)
    bench.send(24, national_values(V_NVSTFF=5, Q_DIR=q_dir))
    assert bench.begin().out.supervision.mrsp_kmh == pytest.approx(expected)


@pytest.mark.clauses("3.6.2.2.1")
@pytest.mark.parametrize(
    ("reverse", "q_scale", "d_ref", "expected"),
    [(False, 1, 2**16 - 40, 60), (True, 1, 40, 60), (False, 0, 2**16 - 400, 60), (False, 2, 2**16 - 4, 60)],
)
def test_a_shifted_reference_is_signed_in_the_nominal_direction(reverse, q_scale, d_ref, expected):
    bench = full_supervision(Level.L2)
    bench.pass_group(2, at=100, reverse=reverse)
    bench.send(33, radio_authority(1000), Q_SCALE=q_scale, D_REF=d_ref)
    assert eoa(bench) == expected + 1000


@pytest.mark.clauses("3.6.2.2.1")
def test_distances_count_from_the_named_group_and_from_no_other():
    bench = full_supervision(Level.L2)
    bench.pass_group(2, at=100)
    bench.send(3, radio_authority(1000), NID_LRBG=etcs_id(COUNTRY, 1))
    assert eoa(bench) == 1000
    bench.send(3, radio_authority(2000), NID_LRBG=etcs_id(COUNTRY, 99))
    assert eoa(bench) == 1000


@pytest.mark.clauses("8.4.1.3", "4.8.1.6")
def test_profiles_sent_with_a_shorter_ma_outlive_its_cut():
    bench = full_supervision(Level.L2, eoa=5000)
    bench.send(3, radio_authority(1000), *plain_track(length=3000))
    bench.send(3, radio_authority(3000))
    assert eoa(bench) == 3000


@pytest.mark.clauses("4.8.2.2", "4.8.2.3")
def test_markers_are_no_information():
    bench = full_supervision(Level.L1)
    bench.events.clear()
    bench.pass_group(2, packet(0, NID_VBCMK=1), packet(145), tsr(100, 100, 30), at=100)
    verdicts = EventKind.ACCEPTED, EventKind.REJECTED, EventKind.UNSUPPORTED
    assert [event.detail for event in bench.events if event.kind in verdicts] == ["tsr"]


def linked_afterwards(*content):
    """The odometer puts group 2 at 100 m. Linking that counts from group 1 then puts it at 120 m."""
    bench = full_supervision(Level.L2)
    bench.pass_group(2, at=100)
    bench.send(24, *content, linking((120, 2)), NID_LRBG=etcs_id(COUNTRY, 1))
    return bench


@pytest.mark.clauses("4.8.1.6")
def test_a_border_is_relocated_by_the_linking_of_its_own_message():
    bench = linked_afterwards(level_order(500, Level.L1))
    assert [bench.run_to(place).level.level for place in (479, 481)] == [Level.L2, Level.L1]


@pytest.mark.clauses("4.8.1.6")
def test_so_is_the_start_of_national_values():
    bench = linked_afterwards(national_values(D_VALIDNV=500, V_NVALLOWOVTRP=8))
    offered = [Choice.OVERRIDE in bench.run_to(place).dmi.offered for place in (479, 481)]
    assert offered == [False, True]


@pytest.mark.clauses("4.8.4")
@pytest.mark.parametrize(("cab", "lrbg"), [(Cab.A, 2), (None, 1)])
def test_in_standby_a_group_gives_its_location_only_to_an_open_desk(cab, lrbg):
    bench = full_supervision(Level.L1)
    bench.signal(cab=None)
    bench.signal(cab=cab)
    bench.pass_group(2, at=20)
    assert (bench.mode, bench.out.position.lrbg) == (Mode.SB, etcs_id(COUNTRY, lrbg))


def arrive_together(bench, *messages):
    bench.step(radio=tuple(DataIndication(CONNECTION, bits) for bits in messages))
    return bench.step()


@pytest.mark.clauses("4.8.4")
def test_a_conditional_stop_in_the_cycle_of_the_first_ma_is_not_lost():
    bench = Bench().start(Level.L2)
    bench.pass_group(1, at=0)
    arrive_together(
        bench,
        bench.message(3, radio_authority(3000), *plain_track()),
        bench.message(15, NID_EM=1, Q_SCALE=1, D_REF=0, Q_DIR=2, D_EMERGENCYSTOP=2000),
    )
    assert (bench.mode, eoa(bench)) == (Mode.FS, 2000)


@pytest.mark.clauses("4.8.4")
def test_nor_is_an_unconditional_one_after_a_trip():
    bench = post_trip(Level.L2)
    bench.send(6)
    authority = bench.message(3, radio_authority(3000), *plain_track())
    assert arrive_together(bench, authority, bench.message(16, NID_EM=1)).mode == Mode.TR
