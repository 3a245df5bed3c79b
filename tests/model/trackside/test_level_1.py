"""LEUs and what they switch."""

import pytest

from etcs_model.codec import Kind, decode, encode
from etcs_model.interfaces.euroradio import ConnectRequest, DataRequest, DisconnectRequest
from etcs_model.trackside.commands import SetLeu
from etcs_spec.language.record import Message, record
from etcs_spec.vocabulary import etcs_id
from support.railway import Railway, world_of

REPORT = "EURO-INTERLOCKING:"


def line(**second):
    return {"length_m": 3000, "signals": [{"at_m": 200}, {"at_m": 1200, "automatic": False, **second}]}


def packets_of(balises, group):
    telegrams = (decode(Kind.BALISE, each.hex) for each in balises if each.group == group)
    return {packet["NID_PACKET"]: packet for telegram in telegrams for packet in telegram.packets}


@pytest.mark.clauses(
    "3.8.3.7", "3.7.2.2", *(REPORT + each for each in ("5.1.4", "5.1.4.1", "5.1.4.3", "5.1.5.1"))
)
@pytest.mark.parametrize("version", ["1.0", "1.1", "2.0"])
def test_a_train_waits_at_a_signal_and_draws_up_when_it_clears(version):
    railway = Railway(
        **line(),
        system_version=version,
        speeds=[{"from_m": 600, "speed_kmh": 60}],
        gradients=[{"from_m": 500, "permille": -8}],
        conditions=[{"from_m": 700, "to_m": 800, "kind": "powerless_lower_pantograph"}],
        reversing_areas=[{"from_m": 1000, "to_m": 1200}],
        texts=[{"from_m": 900, "to_m": 1300, "text": "Halt <ahead>"}],
        national_values={"v_nvstff": 50},
    )
    train = railway.add()
    railway.until(lambda: train.front > 150)
    assert train.out.supervision.mrsp_kmh == 50
    railway.until_stopped(train, 1100)
    assert (train.eoa, train.out.supervision.mrsp_kmh, train.out.dmi.reversing_allowed) == (1200, 60, True)
    assert "Halt <ahead>" in str(train.out.dmi.texts)
    railway.do("set_route", signal="S2")
    railway.until(lambda: train.front > 1300)
    assert (train.eoa, train.states, train.braked) == (3000, ["1 SR", "1 FS"], [])


@pytest.mark.clauses("3.8.3.7")
def test_a_signal_at_stop_orders_a_trip_and_gives_the_distance_to_itself():
    world = world_of(**line())
    world.add_train("A", 1100)
    balises = world.move("A", 1300)
    told = packets_of(balises, "S2")
    first = next(each.position_m for each in balises if each.group == "S2")
    assert (told[12]["V_MAIN"], first + told[12]["L_ENDSECTION"]) == (0, 1200)
    assert (told[137]["Q_SRSTOP"], told[132]["Q_ASPECT"]) == (0, 0)


@pytest.mark.clauses(
    *(REPORT + each for each in ("4.2.2.3", "5.1.5.2")), *(f"{REPORT}4.2.2.3.{part}" for part in range(1, 7))
)
@pytest.mark.parametrize(
    "states",
    [
        ("faulty",),
        ("not_activated",),
        ("not_activated", "faulty"),
        ("faulty", "not_activated"),
        ("faulty", "activated"),
    ],
)
def test_only_an_activated_leu_gives_an_authority(states):
    world = world_of(**line(automatic=True, infill_at_m=[800], loop_from_m=900))
    world.add_train("A", 700)
    world.step(0)
    for state in states:
        world.command(SetLeu(signal="S2", state=state))
    infill = packets_of(world.move("A", 1000), "B800")
    loop = {packet["NID_PACKET"] for packet in decode(Kind.LOOP, world.loop_message("A")).packets}
    main = packets_of(world.move("A", 1300), "S2")
    working = states[-1] == "activated"
    assert world.snapshot().signals[1].leu == states[-1]
    for told in (infill, loop, main):
        assert (12 in told, 254 in told) == (working, not working)


@pytest.mark.clauses(REPORT + "5.1.4.2")
@pytest.mark.parametrize(("kind", "mode"), [("on_sight", "OS"), ("shunting", "SH")])
def test_the_kind_of_a_route_sets_the_mode(kind, mode):
    railway = Railway(**line())
    train = railway.add()
    railway.do("set_route", signal="S2", kind=kind)
    railway.until(lambda: train.front > 1300)
    assert train.states == ["1 SR", "1 FS", f"1 {mode}"]


@pytest.mark.parametrize("infill", [{"infill_at_m": [700]}, {"loop_from_m": 600}, {"riu": 4}])
def test_infill_extends_the_authority_before_the_signal(infill):
    railway = Railway(**line(**infill))
    train = railway.add()
    railway.until(lambda: train.front > 500)
    assert train.eoa == 1200
    railway.do("set_route", signal="S2")
    railway.until(lambda: train.front > 800)
    assert train.eoa == 3000
    railway.until(lambda: train.front > 1500)
    assert (train.eoa, train.braked) == (3000, [])


def test_a_diverging_route_brings_its_own_speed_and_linking():
    railway = Railway(
        **line(automatic=True), tracks=[{"name": "spur", "from_m": 1400, "to_m": 1900, "rejoins": False}]
    )
    train = railway.add(via=("spur",))
    railway.until_stopped(train, 1800)
    assert (train.eoa, train.out.supervision.mrsp_kmh, train.braked) == (1900, 40, [])


def test_section_timers_take_back_the_authority_of_a_train_that_lingers():
    railway = Railway(**line(automatic=True), section_timers=True, cancellation_s=60)
    train = railway.add()
    railway.until(lambda: train.mode == "FS")
    train.held = True
    railway.run(55)
    assert train.eoa == 3000
    railway.run(10)
    assert train.eoa == 1200


def test_a_misplaced_group_brings_the_linking_reaction():
    railway = Railway(
        {"X": 60}, **line(), balise_groups=[{"name": "X", "at_m": 600}], linking_reaction="trip"
    )
    train = railway.add()
    railway.until(lambda: train.mode == "TR")
    assert 600 < train.front < 660


class Caller:
    """A train that is nothing but its radio."""

    def __init__(self, world, engine):
        self.world, self.engine, self.name, self.stamp = world, engine, f"T{engine}", 1000 * engine
        world.add_train(self.name, -300 * engine)
        world.exchange(self.name, (ConnectRequest("200004", etcs_id(1, 4), engine),))
        self.connection = engine

    def say(self, nid_message, *packets, age=0, **variables):
        self.stamp += 10
        header = record(
            NID_MESSAGE=nid_message, T_TRAIN=self.stamp - age, NID_ENGINE=self.engine, **variables
        )
        self.world.exchange(
            self.name, (DataRequest(self.connection, encode(Kind.RADIO, Message(header, packets))),)
        )

    def ask(self, group, leaving=False, age=0):
        names = ["D_LRBG", "L_DOUBTOVER", "L_DOUBTUNDER", "Q_LENGTH", "V_TRAIN", "M_MODE", "NID_PACKET"]
        ones = ["Q_SCALE", "Q_DIRLRBG", "Q_DLRBG", "Q_DIRTRAIN"]
        report = record(**dict.fromkeys(names, 0), **dict.fromkeys(ones, 1), NID_LRBG=16385, M_LEVEL=2)
        self.say(153, report, age=age, NID_C=1, NID_BG=group, Q_INFILL=leaving)

    def infill(self):
        messages = [
            decode(Kind.RADIO, each.hex)
            for each in self.world.exchange(self.name, ())
            if hasattr(each, "hex")
        ]
        infill = [each for each in messages if each.header["NID_MESSAGE"] == 37]
        assert all(
            each.header["NID_LRBG"] == 16385 and each.header["T_TRAIN"] > self.stamp - 100 for each in infill
        )
        return [each.packets[0]["NID_BG"] for each in infill]


@pytest.mark.clauses(
    *("3.9.3.7", "3.9.3.12", "3.9.3.13", "3.9.3.14"),
    *(f"SUBSET-046:5.4.1.{each}" for each in (1, 3, 4, 5, 6, 7, 8, 9)),
)
def test_a_radio_infill_unit_serves_each_train_with_the_signal_it_asks_about():
    world = world_of(
        length_m=4000, signals=[{"at_m": 200}, {"at_m": 1200, "riu": 4}, {"at_m": 2200, "riu": 4}]
    )
    second, third = (group.nid_bg for group in world.groups if group.name in ("S2", "S3"))
    one, other = Caller(world, 1), Caller(world, 2)
    clock = iter(range(0, 10**6, 1000))

    def heard(seconds):
        for _ in range(seconds):
            world.step(next(clock))
        return one.infill(), other.infill()

    for caller in (one, other):
        caller.say(155)
        caller.say(159)
    assert heard(10) == ([], [])
    one.ask(second)
    other.ask(third)
    assert heard(10) == ([second] * 2, [third] * 2)
    one.ask(third)
    one.ask(second, leaving=True)
    other.ask(third, leaving=True, age=50)
    assert heard(10) == ([third] * 2, [third] * 2), "a late or out-of-sequence exit ends nothing"
    one.ask(third, leaving=True)
    world.exchange(other.name, (DisconnectRequest(other.connection),))
    assert heard(10) == ([], [])


@pytest.mark.clauses("SUBSET-046:5.1.1.1", "SUBSET-046:5.1.1.2")
def test_signals_order_trains_to_call_and_to_leave_a_radio_infill_unit():
    world = world_of(**line(automatic=True, riu=4, riu_from_m=500, riu_to_m=1400))
    world.add_train("A")
    world.step(0)
    groups = {group.name: group for group in world.groups}
    balises = world.move("A", 1300)
    call, leave = (packets_of(balises, name)[133] for name in ("S1", "S2"))
    assert (call["Q_RIU"], call["NID_RIU"], call["NID_BG"]) == (1, 4, groups["S2"].nid_bg)
    assert (groups["S1"].at + call["D_INFILL"], leave["Q_RIU"], groups["S2"].at + leave["D_INFILL"]) == (
        500,
        0,
        1400,
    )


@pytest.mark.parametrize(("timer", "beyond"), [({}, 100), ({"overlap_release_s": 60}, 20)])
def test_only_an_overlap_that_is_released_is_given_up_at_standstill(timer, beyond):
    railway = Railway(**line(danger_point_m=20, **timer))
    train = railway.add()
    railway.until_stopped(train, 1100)
    railway.run(2)
    assert train.out.supervision.svl_m - train.out.supervision.eoa_m == beyond
