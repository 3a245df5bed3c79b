"""Infill in level 1, with main signals' groups 2, 3 and 4 at 1000, 2000 and 3000 m."""

import pytest

from etcs_model.codec import Kind, encode
from etcs_model.interfaces import euroradio
from etcs_model.interfaces.inputs import LoopMessage
from etcs_model.interfaces.outputs import EventKind
from etcs_spec.driver.dialogue import Choice
from etcs_spec.language.record import Message, record
from etcs_spec.radio.contact import ConnectionIndication
from etcs_spec.vocabulary import VERSION_1_0, VERSION_2_0, Level, Mode
from support import packets
from support.packets import COUNTRY, RBC
from support.peers import PeersBench, infill_area, infill_of, neighbour, under_way

U, V, W = 31, 32, 33
ENTER, EXIT = 0, 1
LINKING = packets.linking((100, 9), (1000, 2), (2000, 3), (3000, 4), reaction=2)


def fffs(*numbers):
    return (f"SUBSET-046:{number}" for number in numbers)


def past_group(terminals, *content, **options):
    """Standing just past a group at 100 m that has these packets."""
    bench = under_way(Level.L1, terminals, LINKING, eoa=3500, **options)
    bench.pass_group(9, *content, at=100)
    bench.stop()
    bench.wait(0.8)
    return bench


def requests(bench, unit=U):
    return [(m.header["NID_BG"], m.header["Q_INFILL"]) for m in bench.told(unit, 153)]


def marker(loop=4):
    return packets.scaled(134, NID_LOOP=loop, D_LOOP=500, L_LOOP=100, Q_LOOPDIR=1, Q_SSCODE=11)


def from_loop(bench, *content, loop=4):
    header = record(Q_UPDOWN=1, M_VERSION=0x20, Q_MEDIA=1, NID_C=COUNTRY, NID_LOOP=loop)
    bench.step(loops=(LoopMessage(bench.time_ms, encode(Kind.LOOP, Message(header, content))),), move=0.0)


@pytest.mark.clauses("3.9.1.1", "3.9.1.2", *fffs("5.5.1.1"))
@pytest.mark.parametrize("medium", ["balise", "loop", "radio"])
def test_infill_is_the_same_by_each_medium(medium):
    infill = infill_of(2, 4000)
    bench = past_group(1, *{"balise": infill, "loop": [marker()], "radio": [infill_area(U, 2)]}[medium])
    if medium == "loop":
        from_loop(bench, *infill)
    elif medium == "radio":
        bench.says(U, 37, *infill)
    assert bench.eoa == 5000


@pytest.mark.clauses("3.8.4.6.4")
def test_no_infill_at_all_counts_for_a_group_that_is_not_announced():
    bench = past_group(1, infill_of(77, 1)[0], packets.level_order(None, Level.L0))
    bench.run_to(200)
    assert (bench.level, "level_order" in bench.noted(EventKind.REJECTED)) == (Level.L1, True)


@pytest.mark.clauses(
    *("3.9.3.1", "3.9.3.4", "3.9.3.8", "3.9.3.9", "3.9.3.10", "3.9.3.11", "3.5.3.4", "3.5.3.6"),
    *fffs("5.1.1.3", "5.1.1.4", "5.2.1.1", "5.3.1.1", "5.3.1.2", "5.3.1.3"),
    "EVC-SIMULATOR:9.3.4",
)
def test_the_unit_is_called_and_asked_where_the_area_begins():
    bench = past_group(1, infill_area(U, 2, distance=300))
    bench.run_to(399)
    assert bench.calls == []
    bench.run_to(401)
    bench.stop()
    bench.wait()
    assert (bench.dialogue, bench.calls[0].number) == ([(U, 155), (U, 159), (U, 153)], "456")
    (request,) = bench.told(U, 153)
    assert [request.header[name] for name in ("NID_ENGINE", "NID_C", "NID_BG", "Q_INFILL")] == [
        1,
        COUNTRY,
        2,
        0,
    ]
    assert (request.packets[0]["NID_LRBG"], bench.level, bench.told(U, 136)) == (bench.lrbg, Level.L1, [])


@pytest.mark.clauses(*fffs("5.3.1.4", "5.3.1.5"))
@pytest.mark.parametrize(("config", "count"), [({}, 3), ({"infill_request_cycle_s": 4}, 7)])
def test_the_request_is_repeated_until_an_infill_ma_comes(config, count):
    bench = past_group(1, infill_area(U, 2), config=config)
    bench.says(U, 24)
    bench.wait(25)
    bench.says(U, 37, *infill_of(77, 100))
    bench.skip(30)
    assert requests(bench) == [(2, ENTER)] * count


@pytest.mark.clauses("3.9.3.10", "3.9.3.15", "A.3.5.1", *fffs("5.3.1.6", "5.5.1.2"), "EVC-SIMULATOR:9.3.4")
@pytest.mark.parametrize("read", [True, False])
def test_the_area_ends_for_good_when_the_main_signal_is_read_or_missed(read):
    bench = past_group(1, infill_area(U, 2))
    bench.says(U, 37, *infill_of(2, 3000))
    if read:
        bench.pass_group(2, at=1000)
    bench.run_to(1020)
    assert requests(bench) == [(2, ENTER), (2, EXIT)]
    bench.run_to(990)
    for signal in (2, 3):
        bench.says(U, 37, *infill_of(signal, 5000))
    assert (bench.eoa, len(requests(bench))) == (4000, 2)


@pytest.mark.clauses(
    "3.9.3.5", "3.9.3.5.1.1", "3.5.3.4.1", "3.9.3.16", *fffs("5.2.1.3", "5.6.1.1", "5.6.1.2")
)
def test_one_unit_serves_two_signals_in_one_session_which_ends_where_ordered():
    bench = past_group(1, infill_area(U, 2))
    bench.pass_group(2, infill_area(U, 3), at=1000)
    bench.says(U, 37, *infill_of(3, 3000))
    bench.pass_group(3, infill_area(U, distance=200), at=2000)
    bench.run_to(2199)
    assert (requests(bench), bench.called) == ([(2, ENTER), (2, EXIT), (3, ENTER), (3, EXIT)], [U])
    bench.forget().run_to(2250)
    assert (bench.dialogue, len(bench.hang_ups)) == ([(U, 156)], 1)


@pytest.mark.clauses("3.9.3.5", "3.9.3.5.1", "3.9.3.5.2", *fffs("5.2.1.2"))
@pytest.mark.parametrize(("terminals", "called_early"), [(1, []), (2, [V])])
def test_the_next_unit_replaces_the_last(terminals, called_early):
    bench = past_group(terminals, infill_area(U, 2))
    bench.says(U, 37, *infill_of(2, 3000))
    bench.answered.remove(156)
    bench.forget().pass_group(2, infill_area(V, 3, distance=50), at=1000)
    assert bench.dialogue == [(U, 153)]
    bench.run_to(1100)
    assert (bench.dialogue[1], bench.called) == ((U, 156), called_early)
    bench.says(U, 39)
    bench.wait(0.8)
    assert (bench.called, requests(bench, V)) == ([V], [(3, ENTER)])


@pytest.mark.clauses("3.9.3.2", "3.9.3.6", "3.9.3.16", "3.5.5.1")
def test_a_unit_may_name_its_neighbour_to_a_train_with_two_radios():
    single, bench = past_group(1, infill_area(U, 2)), past_group(2, infill_area(U, 2))
    for each in (single, bench):
        each.forget().says(U, 24, neighbour(V))
        each.wait(0.8)
    assert (single.dialogue, bench.dialogue) == ([], [(V, 155), (V, 159)])
    bench.forget().says(V, 24, neighbour(W))
    bench.wait(0.8)
    assert bench.dialogue == [(V, 156), (W, 155), (W, 159)]
    bench.forget().says(U, 24, neighbour(W, establish=False))
    assert bench.dialogue == [(W, 156)]


@pytest.mark.clauses("3.9.1.3", "3.9.3.3", "3.5.6.7", *fffs("5.1.1.5"))
@pytest.mark.parametrize("terminals", [0, 1])
def test_a_train_without_the_means_ignores_the_announcements(terminals):
    bench = under_way(Level.L1, terminals, LINKING, eoa=3500, config={"euroloop": False})
    bench.step(radio=(euroradio.RegisterIndication(False),))
    bench.pass_group(9, marker(), infill_area(U, 2), at=100)
    from_loop(bench, *infill_of(2, 4000))
    assert (bench.calls, bench.out.loop_key, bench.eoa, bench.braking) == ([], None, 3500, False)


@pytest.mark.clauses("3.5.4.3", *fffs("5.2.1.4", "5.3.1.7"))
def test_a_lost_unit_is_called_and_asked_again_until_the_order_to_terminate():
    bench = past_group(1, infill_area(U, 2))
    bench.says(U, 37, *infill_of(2, 3000))
    bench.forget().lose(U)
    bench.wait()
    assert bench.dialogue == [(U, 153)]
    bench.unreachable.add(U)
    bench.lose(U)
    bench.pass_group(2, infill_area(U, distance=100), at=1000)
    bench.forget().run_to(1099)
    assert bench.calls
    bench.run_to(1101)
    bench.forget().wait(1)
    assert bench.calls == []


@pytest.mark.clauses("3.5.5.1", "3.5.3.7", "5.5.3.1.2")
@pytest.mark.parametrize("reachable", [True, False])
@pytest.mark.parametrize("cause", ["level", "mission"])
def test_sessions_and_calls_end_with_level_1_and_with_the_mission(cause, reachable):
    bench = under_way(Level.L1, 1, LINKING)
    bench.unreachable = set() if reachable else {U}
    bench.pass_group(9, infill_area(U, 2), at=100)
    bench.run_to(200)
    bench.stop()
    bench.forget()
    if cause == "level":
        bench.pass_group(2, packets.level_order(None, Level.L0), at=1000)
    else:
        bench.signal(cab=None)
    bench.wait()
    assert (bench.dialogue[-1:], bench.told(U, 150)) == ([(U, 156)] * reachable, [])
    bench.forget().wait(1)
    assert bench.calls == []


@pytest.mark.parametrize(("terminals", "first"), [(1, [(U, 156)]), (2, [])])
def test_a_unit_gives_its_terminal_up_to_an_rbc(terminals, first):
    bench = past_group(terminals, infill_area(U, 3))
    bench.says(U, 37, *infill_of(3, 3000))
    bench.forget().pass_group(2, packets.session(), at=1000)
    bench.wait(1)
    assert bench.dialogue == [*first, (RBC, 155), (RBC, 159), (RBC, 129)]


@pytest.mark.clauses("3.9.3.14")
def test_an_inconsistent_message_of_a_unit_is_not_used_and_not_reported():
    bench = past_group(1, infill_area(U, 2)).forget()
    bench.says(U, 37, *infill_of(2, 4000), T_TRAIN=1)
    bench.says(U, 16, NID_EM=1)
    bench.says(U, 24, M_ACK=1)
    assert (bench.eoa, bench.mode, [m.header["NID_MESSAGE"] for _, m in bench.log]) == (3500, Mode.FS, [146])


@pytest.mark.clauses("3.5.7.7")
def test_the_driver_sees_the_connection_of_the_current_area():
    bench = past_group(2, infill_area(U, 2))
    bench.unreachable.add(V)
    bench.says(U, 24, neighbour(V))
    bench.skip(50)
    assert bench.out.dmi.connection == ConnectionIndication.CONNECTION_UP
    bench.pass_group(2, infill_area(V, 3), at=1000)
    assert bench.out.dmi.connection == ConnectionIndication.CONNECTION_LOST


@pytest.mark.clauses("3.17.2.3", "3.17.3.7")
@pytest.mark.parametrize(("unit", "raised"), [(VERSION_1_0, False), (VERSION_2_0, True)])
def test_a_unit_of_a_higher_version_raises_the_operated_one(unit, raised):
    bench = under_way(Level.L1, 1, LINKING)
    bench.versions[U] = unit
    bench.pass_group(9, packets.packet(2, M_VERSION=0x10), infill_area(U, 2), at=100)
    bench.wait(0.8)
    assert requests(bench) == [(2, ENTER)]
    assert ("operated system version 2.0" in bench.noted(EventKind.ACCEPTED)) == raised


@pytest.mark.clauses("3.9.2.1", "3.9.2.9", "3.9.2.10")
def test_the_marker_gives_the_receiver_its_key():
    assert (past_group(1).out.loop_key, past_group(1, marker()).out.loop_key) == (None, 11)


def sr_distances(*by_group, main_signal=2, **variables):
    """Packet 13 from (NID_BG, distance)."""
    (group, distance), *more = by_group
    turns = [{"Q_NEWCOUNTRY": 0, "NID_BG": each, "D_SR": length} for each, length in more]
    first = {
        "Q_NEWCOUNTRY": 0,
        "NID_BG": main_signal,
        "Q_NEWCOUNTRY_2": 0,
        "NID_BG_2": group,
        "D_SR": distance,
    }
    return packets.scaled(13, **first | variables, Q_NEWCOUNTRY_k=turns)


def over_a_loop():
    """In SR, 50 m past its LRBG 1 at 0 m, which has announced the loop."""
    bench = PeersBench().start(Level.L1)
    bench.pass_group(1, marker(), at=0)
    bench.run_to(50)
    bench.stop()
    return bench


def trips_at(bench):
    while bench.mode == Mode.SR and bench.position < 1000:
        bench.run_to(bench.position // 10 * 10 + 15, kmh=5)
    return bench.position if bench.mode == Mode.TR else None


@pytest.mark.clauses("4.4.11.1.3.1", "4.4.11.1.6.4")
@pytest.mark.parametrize(
    ("given", "end"),
    [
        (sr_distances((1, 300), (5, 100)), 300),
        (sr_distances((5, 100), (1, 400)), 400),
        (sr_distances((1, 50), Q_SCALE=2), 500),
        (sr_distances((5, 100)), 200),
        (sr_distances((1, 300), Q_NEWCOUNTRY_2=1, NID_C_2=COUNTRY + 1), 200),
        (sr_distances((1, 32767)), None),
    ],
)
def test_the_loops_last_distance_for_the_lrbg_holds(given, end):
    bench = over_a_loop()
    from_loop(bench, sr_distances((1, 200)))
    from_loop(bench, given)
    assert trips_at(bench) == (end and pytest.approx(end + 10, abs=10))


@pytest.mark.clauses("4.4.11.1.6.7")
@pytest.mark.parametrize(("main_signal", "end"), [(2, 300), (3, 700)])
def test_past_its_main_signal_a_loop_gives_no_distance(main_signal, end):
    bench = over_a_loop()
    from_loop(bench, sr_distances((1, 300), main_signal=main_signal))
    bench.pass_group(2, at=100)
    from_loop(bench, sr_distances((2, 600), main_signal=main_signal))
    assert trips_at(bench) == pytest.approx(end + 10, abs=10)


@pytest.mark.clauses("5.8.3.8")
def test_a_loop_gives_no_distance_during_override():
    bench = over_a_loop()
    bench.select(Choice.OVERRIDE)
    from_loop(bench, sr_distances((1, 300)))
    assert trips_at(bench) is None
