"""Expectation windows, linking reactions and repositioning.

Group 1 has the default accuracy of 12 m and the odometer is exact. So the window of a group that is
announced at 500 m within 1 m reaches from 487 m to 513 m.
"""

import pytest

from etcs_spec.driver.dialogue import Notice
from etcs_spec.vocabulary import Level, Mode
from support.balises import (
    NO_REACTION,
    SERVICE_BRAKE,
    TRIP,
    UNKNOWN,
    accepted,
    doubts,
    errors,
    group,
    linked,
    lrbg,
    pair,
    pass_balises,
    to_eoa,
    with_link,
)
from support.bench import Bench, full_supervision, telegram
from support.packets import END, balise_authority, linking, packet, scaled, static_speed, tsr

REPOSITIONING = scaled(16, Q_DIR=1, L_SECTION=4000)


@pytest.mark.clauses("3.4.4.4.3", "3.4.4.4.6", "3.4.4.2.1")
@pytest.mark.parametrize("at", [487, 500, 513])
@pytest.mark.parametrize("reverse", [False, True])
def test_location_reference_is_accepted_anywhere_in_its_window(at, reverse):
    bench = linked((500, 2), Q_LINKORIENTATION=int(not reverse))
    bench.pass_group(2, at=at, reverse=reverse)
    bench.run_to(600)
    assert (lrbg(bench), bench.mode) == (2, Mode.FS)


@pytest.mark.clauses(
    "3.16.2.3.1", "3.16.2.3.1.1", "3.16.1.1", "3.16.4.2", "EVC-SIMULATOR:4.3.5", "EVC-SIMULATOR:4.3.4"
)
@pytest.mark.parametrize("at", [486.9, 513.1])
def test_group_outside_its_window_is_ignored_and_reported_once(at):
    bench = linked((500, 2), (900, 3), reaction=NO_REACTION, level=Level.L2)
    bench.pass_group(2, tsr(100, 100, 40), at=at)
    bench.run_to(600)
    assert (lrbg(bench), accepted(bench, "tsr"), errors(bench), bench.braking) == (1, 0, [0], False)


@pytest.mark.clauses("3.16.2.3.1", "3.4.4.4.3", "3.16.2.6.1")
def test_missed_group_trips_when_the_min_safe_antenna_leaves_the_window():
    bench = linked((500, 2), reaction=TRIP, doubt=0.05)
    bench.run_to(539.9)  # 0.95 x - 12 = 501 at 540 m
    assert bench.mode == Mode.FS
    bench.run_to(540.1)
    assert bench.mode == Mode.TR
    assert Notice.BALISE_READ_ERROR in bench.out.dmi.notices


@pytest.mark.clauses("3.16.2.6.1", "3.16.2.6.2", "EVC-SIMULATOR:4.3.6", "EVC-SIMULATOR:4.3.5")
def test_service_brake_reaction_cuts_the_authority_at_standstill():
    bench = linked((500, 2), reaction=SERVICE_BRAKE)
    bench.run_to(520)
    assert bench.out.train.service_brake
    assert Notice.BALISE_READ_ERROR in bench.out.dmi.notices
    assert to_eoa(bench) == pytest.approx(4480)
    bench.stop()
    bench.wait()
    assert to_eoa(bench) == pytest.approx(0)


@pytest.mark.clauses("3.16.2.3.1", "3.4.4.4.6.1", "3.4.4.4.5", "EVC-SIMULATOR:4.3.3")
def test_next_group_in_the_window_of_the_expected_one_is_an_error_but_is_taken():
    bench = linked((500, 2), (510, 3), (900, 4), reaction=NO_REACTION, level=Level.L2)
    bench.pass_group(3, at=505)
    assert (lrbg(bench), errors(bench)) == (3, [0])
    bench.pass_group(4, at=895)
    assert (lrbg(bench), errors(bench)) == (4, [0])


@pytest.mark.clauses("3.16.2.3.1", "3.16.2.3.1.1", "3.4.4.4.5")
def test_group_two_ahead_in_the_window_is_an_error_and_is_ignored():
    bench = linked((500, 2), (700, 3), (900, 4), reaction=NO_REACTION, level=Level.L2)
    bench.pass_group(4, at=500)
    assert (lrbg(bench), errors(bench)) == (1, [0])
    bench.pass_group(3, at=700)
    assert lrbg(bench) == 3


@pytest.mark.clauses("3.16.2.3.2")
def test_wrong_direction_trips_whatever_the_reaction():
    bench = linked((500, 2), reaction=NO_REACTION)
    bench.pass_group(2, tsr(100, 100, 40), at=500, reverse=True)
    assert (bench.mode, lrbg(bench), accepted(bench, "tsr")) == (Mode.TR, 1, 0)


@pytest.mark.clauses("3.4.4.4.2", "3.16.2.4.3", "3.16.4.3", "EVC-SIMULATOR:4.3.3")
def test_unannounced_linked_group_is_rejected_in_silence_even_if_damaged():
    bench = linked((500, 2), level=Level.L2)
    bench.pass_group(8, tsr(100, 100, 40), at=200)
    pass_balises(bench, 300, group(9)[0], None)
    bench.run_to(400)
    assert (lrbg(bench), accepted(bench, "tsr"), errors(bench), bench.braking) == (1, 0, [], False)


@pytest.mark.clauses("3.4.4.2.1.1", "3.4.4.4.1")
def test_linking_ends_with_its_last_window():
    bench = linked((500, 2), reaction=NO_REACTION)
    bench.pass_group(8, at=505)
    assert lrbg(bench) == 1
    bench.pass_group(9, at=520)
    assert lrbg(bench) == 9


@pytest.mark.clauses("3.4.4.2.1")
def test_country_carries_on_from_link_to_link():
    bench = full_supervision(
        Level.L1, with_link(linking((300, 2), (500, 3), (700, 4)), 1, Q_NEWCOUNTRY=1, NID_C=5)
    )
    bench.pass_group(2, at=300)
    bench.pass_group(3, at=500, NID_C=5)
    bench.pass_group(4, at=700, NID_C=5)
    assert (lrbg(bench), bench.mode) == (4, Mode.FS)


@pytest.mark.clauses("3.4.2.3.2.1", "3.4.2.3.2.2", "3.4.2.3.2.3")
@pytest.mark.parametrize("orientation", [0, 1])
@pytest.mark.parametrize("q_dir", [0, 1])
def test_linking_orients_a_single_balise(orientation, q_dir):
    bench = linked((500, 2), Q_LINKORIENTATION=orientation)
    pass_balises(bench, 500, telegram(2, tsr(100, 100, 40, Q_DIR=q_dir)))
    assert accepted(bench, "tsr") == (q_dir == orientation)


@pytest.mark.clauses("3.16.2.3.3", "3.16.2.3.4", "3.16.2.4.2")
@pytest.mark.parametrize("first", [..., None])
def test_duplicate_stands_in_for_the_location_reference(first):
    bench = linked((500, 2), accuracy=4)
    pass_balises(bench, 500, first, pair(2, tsr(100, 100, 40, Q_DIR=1))[1])
    bench.run_to(550)
    assert (lrbg(bench), bench.mode, accepted(bench, "tsr")) == (2, Mode.FS, 1)
    assert to_eoa(bench) == pytest.approx(5000 - 500 - 47)


@pytest.mark.clauses("3.16.4.2", "3.16.2.4.1")
@pytest.mark.parametrize(
    "bits",
    [
        (group(2)[0], ...),
        (..., group(2)[1]),
        (group(2)[0], None),
        group(2, tsr(100, 100, 40, Q_SCALE=3)),
        group(2, M_MCOUNT=254),
    ],
    ids=["second missed", "reference missed", "not decoded", "spare value", "counter"],
)
def test_damaged_expected_group_gets_its_linking_reaction(bits):
    bench = linked((500, 2), reaction=TRIP, level=Level.L2)
    pass_balises(bench, 500, *bits)
    bench.run_to(550)
    assert (bench.mode, errors(bench)) == (Mode.TR, [1])


@pytest.mark.clauses("3.16.4.2", "3.16.2.7.1.1")
def test_two_groups_missed_in_a_row_brake_the_train():
    bench = linked((200, 2), (300, 3), (400, 4), (500, 5), reaction=NO_REACTION, level=Level.L2)
    bench.pass_group(3, at=300)
    bench.run_to(501)
    assert not bench.braking
    bench.run_to(503)
    assert bench.out.train.service_brake
    assert Notice.BALISE_READ_ERROR in bench.out.dmi.notices
    bench.stop()
    bench.wait()
    assert errors(bench) == [0, 0, 0, 7]
    assert to_eoa(bench) == pytest.approx(0)


@pytest.mark.clauses("3.7.3.1")
def test_new_linking_replaces_the_old_from_the_lrbg():
    bench = linked((300, 2), (500, 3))
    bench.pass_group(2, linking((400, 7)), at=300)
    bench.pass_group(7, at=700)
    assert (lrbg(bench), bench.mode) == (7, Mode.FS)


@pytest.mark.clauses("3.7.3.1")
def test_repeated_linking_does_not_miss_a_group_twice():
    bench = linked((300, 2), (500, 3), reaction=NO_REACTION, level=Level.L2)
    bench.run_to(350)
    bench.send(24, linking((300, 2), (500, 3), reaction=NO_REACTION))
    bench.run_to(400)
    assert (errors(bench), bench.braking) == ([0], False)


@pytest.mark.clauses("3.7.3.1")
def test_infill_linking_replaces_only_beyond_the_main_signal():
    bench = linked((300, 2), (400, 3), (500, 4), (600, 5))
    bench.pass_group(2, packet(136, Q_NEWCOUNTRY=0, NID_BG=4), linking((250, 9)), at=300)
    for number, at in ((3, 400), (4, 500), (9, 750)):
        bench.pass_group(number, at=at)
        assert (lrbg(bench), bench.mode) == (number, Mode.FS)


@pytest.mark.clauses("3.4.4.4.1", "3.6.4.2.3")
def test_staff_responsible_keeps_linking_without_checking_it():
    bench = Bench().start(Level.L1)
    bench.pass_group(1, linking((100, 2), (300, 3), accuracy=2), at=0)
    bench.pass_group(8, at=200)
    assert (lrbg(bench), bench.mode) == (8, Mode.SR)
    bench.pass_group(3, at=300)
    assert doubts(bench) == pytest.approx((2, 2))


@pytest.mark.clauses("3.7.3.1")
def test_shortened_authority_takes_the_linking_beyond_it():
    bench = linked((300, 2), (900, 3))
    bench.pass_group(2, balise_authority(300), at=300)
    bench.pass_group(8, balise_authority(2000), static_speed((0, 100), (3000, END)), at=400)
    assert lrbg(bench) == 8


@pytest.mark.clauses("3.4.4.2.2", "3.4.4.4.4", "3.4.4.4.2.1")
def test_repositioning_group_may_lie_anywhere_after_the_group_before():
    bench = linked((900, UNKNOWN), (1100, 3))
    bench.pass_group(77, REPOSITIONING, at=100)
    assert lrbg(bench) == 77
    assert to_eoa(bench) == pytest.approx(4000 - 3)
    bench.pass_group(3, at=300)
    assert (lrbg(bench), bench.mode) == (3, Mode.FS)


@pytest.mark.clauses("3.4.4.4.2.1", "3.16.2.3.2.1")
@pytest.mark.parametrize(
    "bits",
    [
        [telegram(77, scaled(16, L_SECTION=4000))],
        group(77),
        group(77, scaled(16, Q_DIR=0, L_SECTION=4000)),
        group(77, scaled(16, L_SECTION=4000))[::-1],
    ],
    ids=["single", "no repositioning", "for the other direction", "passed in reverse"],
)
def test_other_groups_are_not_the_repositioning_group(bits):
    bench = linked((900, UNKNOWN))
    pass_balises(bench, 100, *bits)
    assert (lrbg(bench), bench.mode, bench.braking) == (1, Mode.FS, False)


@pytest.mark.clauses("3.16.2.7.2.1", "3.16.2.7.2.2", "3.16.4.2")
@pytest.mark.parametrize(
    ("known_between", "second_at", "brakes"), [(False, 400, True), (True, 400, False), (False, 950, False)]
)
def test_second_repositioning_group_brakes_while_it_is_looked_for(known_between, second_at, brakes):
    bench = linked((900, UNKNOWN))
    bench.pass_group(77, REPOSITIONING, linking((200 if known_between else 2000, 3)), at=100)
    if known_between:
        bench.pass_group(3, at=300)
    bench.pass_group(78, REPOSITIONING, at=second_at)
    assert bench.out.train.service_brake == brakes
    assert (Notice.BALISE_READ_ERROR in bench.out.dmi.notices) == brakes


@pytest.mark.clauses("3.4.2.3.2.2")
@pytest.mark.parametrize("orientation", [0, 1])
def test_linking_that_comes_after_a_single_balise_orients_it_too(orientation):
    bench = full_supervision(Level.L2)
    pass_balises(bench, 400, telegram(2))
    bench.send(24, with_link(linking((400, 2), (2000, 3)), 0, Q_LINKORIENTATION=orientation))
    bench.send(24, tsr(0, 900, 40, Q_DIR=orientation), NID_LRBG=bench.out.position.lrbg)
    assert bench.out.supervision.mrsp_kmh == pytest.approx(40)


@pytest.mark.clauses("3.16.4.2")
@pytest.mark.parametrize(("bits", "m_error"), [((), 0), ((group(2)[0], None), 1)], ids=["missed", "damaged"])
def test_an_error_that_only_brakes_is_reported_too(bits, m_error):
    bench = linked((400, 2), (2000, 3), reaction=SERVICE_BRAKE, level=Level.L2)
    pass_balises(bench, 400, *bits)
    bench.run_to(450)
    assert (errors(bench), bench.out.train.service_brake) == ([m_error], True)
