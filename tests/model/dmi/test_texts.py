"""Text messages, from the bits of packets 72 and 76 to the display, the brakes and the RBC."""

import copy

import pytest
from msgspec import structs

from etcs_model.interfaces import driver
from etcs_model.interfaces.display import Text
from etcs_spec.driver.dialogue import Acknowledgement, Choice
from etcs_spec.vocabulary import VERSION_1_0, Level, Mode
from support import packets
from support.bench import TRAIN, Bench, full_supervision
from support.peers import handover_order, under_way
from support.states import in_mode
from support.texts import NO_EVENTS, confirmed, plain, reported

FS, SR = 0, 2  # M_MODETEXTDISPLAY
LEVEL_0, LEVEL_NTC, LEVEL_1 = 0, 1, 2  # M_LEVELTEXTDISPLAY


def shown(bench):
    return [text.text for text in bench.out.dmi.texts]


def shown_at(bench, *places):
    return [bool(bench.run_to(place).dmi.texts) for place in places]


@pytest.mark.clauses(
    "3.12.3.1.3", "3.12.3.1.1", "3.12.3.1.4", "3.12.3.1.9", "EVC-SIMULATOR:5.3.3", "EVC-SIMULATOR:5.3.5"
)
def test_a_plain_text_without_events_is_shown_at_once_and_stays():
    bench = full_supervision(Level.L1, plain("Überholung à 5°"))
    assert bench.run_to(2000, stride=200).dmi.texts == (Text("Überholung à 5°", False, False),)


@pytest.mark.clauses("3.12.3.3.1", "3.12.3.1.4")
@pytest.mark.parametrize(("number", "words"), [(0, "Level crossing not protected"), (1, "Acknowledgement")])
def test_fixed_texts(number, words):
    assert shown(full_supervision(Level.L1, packets.scaled(76, **NO_EVENTS, Q_TEXT=number))) == [words]


@pytest.mark.clauses("3.12.3.1.2", "3.12.3.4.1", "3.12.3.4.2", "3.12.3.4.3")
@pytest.mark.parametrize(("q_scale", "per_100_m"), [(0, 1000), (1, 100), (2, 10)])
def test_from_a_location_over_a_length(q_scale, per_100_m):
    text = plain(Q_SCALE=q_scale, D_TEXTDISPLAY=per_100_m, L_TEXTDISPLAY=2 * per_100_m)
    assert shown_at(full_supervision(Level.L1, text), 99, 101, 299, 301) == [False, True, True, False]


@pytest.mark.clauses("3.12.3.4.3")
def test_the_time_counts_from_the_start_of_the_display():
    bench = full_supervision(Level.L1, plain(D_TEXTDISPLAY=50, T_TEXTDISPLAY=2))
    bench.wait(5)
    bench.run_to(51, stride=50)
    assert bench.wait(1.9).dmi.texts
    assert not bench.wait(0.1).dmi.texts


@pytest.mark.clauses("3.12.3.4.2", "3.12.3.4.3", "3.12.3.4.5")
def test_from_entering_a_mode_to_leaving_it_and_never_again():
    bench = full_supervision(Level.L1, plain(M_MODETEXTDISPLAY=SR, M_MODETEXTDISPLAY_2=SR))
    assert not shown(bench)
    assert bench.select(Choice.OVERRIDE).dmi.texts
    bench.pass_group(2, packets.balise_authority(900), *packets.plain_track(), at=20)
    assert (bench.stop().mode, shown(bench)) == (Mode.FS, [])
    assert (bench.select(Choice.OVERRIDE).mode, shown(bench)) == (Mode.SR, [])


@pytest.mark.clauses("3.12.3.4.2", "3.12.3.4.3")
def test_entering_one_level_and_leaving_another():
    bench = full_supervision(Level.L2)
    bench.send(24, plain("there", M_LEVELTEXTDISPLAY=LEVEL_0))
    bench.send(24, plain("here", M_LEVELTEXTDISPLAY_2=3))
    bench.send(24, plain("never", M_LEVELTEXTDISPLAY=LEVEL_NTC, NID_NTC=1))
    assert shown(bench) == ["here"]
    bench.step(driver.EnterLevel(Level.L0))
    assert shown(bench) == ["there"]


@pytest.mark.clauses("3.12.3.4.3.1", "3.12.3.4.6")
@pytest.mark.parametrize(
    ("all_events", "expected"), [(0, [True, True, False, False]), (1, [False, True, True, True])]
)
def test_one_or_all_events_with_the_length_counted_from_the_start_location(all_events, expected):
    events = {"D_TEXTDISPLAY": 100, "M_MODETEXTDISPLAY": FS, "L_TEXTDISPLAY": 100, "T_TEXTDISPLAY": 10}
    bench = full_supervision(Level.L1, plain(Q_TEXTDISPLAY=all_events, **events))
    assert shown_at(bench, 50, 199, 201, 250) == expected
    assert not bench.wait(10).dmi.texts


@pytest.mark.clauses("3.12.3.4.4")
def test_a_text_whose_end_has_passed_is_never_shown_and_never_brakes():
    bench = full_supervision(Level.L2)
    bench.run_to(100)
    bench.send(24, confirmed(D_TEXTDISPLAY=10, L_TEXTDISPLAY=50, Q_TEXTCONFIRM=3))
    assert not shown(bench)
    assert not bench.step().train.emergency_brake


@pytest.mark.clauses("3.12.3.4.3.2", "3.12.3.4.7.2", "EVC-SIMULATOR:5.3.7", "OPENETCS-ARCHITECTURE:4.2.5")
@pytest.mark.parametrize(("stays", "after"), [(0, ()), (1, (Text("Slow", False, False),))])
def test_an_early_acknowledgement_ends_the_text_or_not_as_ordered(stays, after):
    text = confirmed(D_TEXTDISPLAY=0, L_TEXTDISPLAY=100, Q_CONFTEXTDISPLAY=stays, Q_TEXTCONFIRM=2)
    bench = full_supervision(Level.L1, text)
    assert bench.out.dmi.acknowledge == Acknowledgement.TEXT
    dmi = bench.acknowledge().dmi
    assert (dmi.texts, dmi.acknowledge) == (after, None)
    assert shown_at(bench, 101) == [False]
    assert not bench.braking


@pytest.mark.clauses("6.6.2.1.1")
def test_in_system_version_1_an_acknowledgement_always_ends_the_text():
    bench = Bench(version=VERSION_1_0).start()
    bench.pass_group(1, plain("Let op", D_TEXTDISPLAY=0, L_TEXTDISPLAY=900, Q_TEXTCONFIRM=1), at=0)
    assert shown(bench) == ["Let op"]
    assert not bench.acknowledge().dmi.texts


@pytest.mark.clauses(
    "3.12.3.4.7", "3.12.3.4.7.1", "3.14.1.7.5", "EVC-SIMULATOR:5.3.3", "OPENETCS-ARCHITECTURE:4.2.11.5"
)
@pytest.mark.parametrize(("confirm", "brakes"), [(1, (False, False)), (2, (True, False)), (3, (False, True))])
def test_a_late_acknowledgement_keeps_the_text_and_brakes_as_ordered(confirm, brakes):
    text = confirmed(D_TEXTDISPLAY=0, L_TEXTDISPLAY=100, Q_TEXTCONFIRM=confirm, Q_CONFTEXTDISPLAY=1)
    bench = full_supervision(Level.L1, text)
    bench.run_to(99)
    assert not bench.braking
    out = bench.run_to(101)
    assert (out.train.service_brake, out.train.emergency_brake) == brakes
    assert bench.stop().dmi.texts
    assert bench.braking == any(brakes)
    bench.acknowledge()
    assert (bench.braking, shown(bench)) == (False, [])


@pytest.mark.clauses("3.14.1.7.5")
def test_the_brake_holds_until_the_last_late_text_is_acknowledged():
    bench = full_supervision(Level.L2)
    for words in ("one", "two"):
        bench.send(24, confirmed(words, T_TEXTDISPLAY=1, Q_TEXTCONFIRM=2))
    bench.wait(2)
    bench.step(*[driver.Acknowledge(Acknowledgement.TEXT)] * 2)
    assert (bench.braking, shown(bench)) == (True, ["two"])
    bench.acknowledge()
    assert not bench.braking


def test_a_deleted_text_lets_go_of_the_brake():
    bench = full_supervision(Level.L1, confirmed(T_TEXTDISPLAY=1, Q_TEXTCONFIRM=2))
    assert bench.wait(2).train.service_brake
    bench.select(Choice.SHUNTING)
    assert not bench.step().train.service_brake


@pytest.mark.clauses("3.12.3.1.10", "3.12.3.2.1")
def test_important_texts_come_first_and_a_repeated_one_once():
    bench = full_supervision(Level.L2)
    for text in (plain("station"), confirmed("workers", Q_TEXTCLASS=1), plain("station"), plain("weather")):
        bench.send(24, text)
    assert shown(bench) == ["workers", "station", "weather"]
    assert bench.out.dmi.texts[0] == Text("workers", important=True, to_acknowledge=True)


@pytest.mark.clauses("3.12.3.1.11", "3.12.3.5.1", "3.12.3.5.2", "OPENETCS-ARCHITECTURE:4.2.11.6")
@pytest.mark.parametrize(("rbc", "reports"), [(packets.RBC, [9]), (packets.RBC + 1, [])])
def test_the_acknowledgement_is_reported_to_the_rbc_that_is_named(rbc, reports):
    bench = full_supervision(Level.L2)
    bench.send(24, reported("Slow", rbc=rbc))
    assert bench.messages(158) == []
    bench.acknowledge()
    bench.wait()
    assert [message.header["NID_TEXTMESSAGE"] for message in bench.messages(158)] == reports


@pytest.mark.clauses("3.12.3.5.2")
@pytest.mark.parametrize(("position", "named"), [(500, 70), (1050, packets.RBC)])
def test_the_report_reaches_an_rbc_that_does_not_supervise_yet_or_any_more(position, named):
    bench = under_way(Level.L2, 2)
    bench.send(24, handover_order(70, 1000), reported("Slow", rbc=named))
    bench.wait(0.8)
    bench.run_to(position)
    bench.acknowledge()
    bench.wait()
    assert [peer for peer, message in bench.log if message.header["NID_MESSAGE"] == 158] == [named]


@pytest.mark.clauses("3.12.3.5.3")
def test_an_identity_is_taken_until_its_text_is_acknowledged():
    bench = full_supervision(Level.L2)
    for text in (reported("first"), reported("twin"), reported("other", identity=10)):
        bench.send(24, text)
    assert shown(bench) == ["first", "other"]
    bench.acknowledge()
    bench.send(24, reported("twin"))
    assert shown(bench) == ["other", "twin"]


@pytest.mark.clauses("A.3.4.1.3")
def test_a_withdrawn_authority_takes_only_the_texts_that_start_beyond_it():
    bench = full_supervision(Level.L2)
    bench.send(24, plain("begun", D_TEXTDISPLAY=0, L_TEXTDISPLAY=500))
    bench.send(24, plain("ahead", D_TEXTDISPLAY=100))
    bench.step(structs.replace(TRAIN, m_axleloadcat=3))
    bench.run_to(150)
    assert shown(bench) == ["begun"]


def test_a_copy_goes_on_with_its_texts():
    bench = full_supervision(Level.L1, confirmed())
    assert not copy.deepcopy(bench).acknowledge().dmi.texts
    assert bench.step().dmi.texts


@pytest.mark.clauses("4.4.15.1.2")
@pytest.mark.parametrize("q_textconfirm", [2, 3])
@pytest.mark.parametrize(("mode", "braking"), [(Mode.FS, True), (Mode.NL, False)])
def test_an_unanswered_text_does_not_brake_a_train_that_another_engine_leads(mode, braking, q_textconfirm):
    bench = in_mode(mode)
    bench.pass_group(2, confirmed(D_TEXTDISPLAY=0, L_TEXTDISPLAY=50, Q_TEXTCONFIRM=q_textconfirm), at=20)
    assert bench.run_to(100).dmi.acknowledge == Acknowledgement.TEXT
    assert bench.braking == braking
