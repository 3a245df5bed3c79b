"""The scripted RBC, heard through a real EVC, and what is read from a line's bits."""

from itertools import pairwise

import pytest
from msgspec.structs import replace

from etcs_model.codec import Kind, encode
from etcs_model.scenario import Line
from etcs_model.trackside.recording import Placed
from etcs_model.trackside.survey import survey
from etcs_spec.language.record import Message, record
from etcs_spec.vocabulary import Level, LevelChoice, Mode, etcs_id
from support.composing import Group, call_rbc
from support.logbook import Logbook

CALL, ENTRY, EXIT, LAST = Group(1, 50), Group(2, 150), Group(3, 700), Group(4, 1400)
REAL_CLOCK = 2_794_507
AUTHORITY = ENTRY.message(
    3,
    160,
    ENTRY.authority(2000, 2100),
    ENTRY.level_border(500, Level.L2, acknowledge_from=400),
    ENTRY.speeds({0: 60}, 3000),
    ENTRY.gradients({0: 0}, 3000),
)
LINE = Line(
    name="in and out",
    level=LevelChoice(Level.L0),
    balises=(
        *CALL.balises(call_rbc(5, "123")),
        *ENTRY.balises(),
        *EXIT.balises(EXIT.level_border(900, Level.L0, acknowledge_from=800)),
        *LAST.balises(),
    ),
    radio=(AUTHORITY,),
)


def recorded(place, nid_message, *packets, **variables):
    header = record(NID_MESSAGE=nid_message, T_TRAIN=REAL_CLOCK, M_ACK=0, NID_LRBG=etcs_id(1, 1), **variables)
    return Placed(place, encode(Kind.RADIO, Message(header, packets)))


OPENING = (recorded(100, 32, M_VERSION=32), AUTHORITY, recorded(250, 8, T_TRAIN_2=REAL_CLOCK - 9))


def antenna(log, nid_message):
    return [cycle.truth.front_m - 3 for cycle, _ in log.received(nid_message)]


@pytest.fixture(scope="module")
def supplied():
    return Logbook(LINE)


def test_what_the_recording_lacks_is_supplied_in_the_next_cycle(supplied):
    for asked, answer in ((155, 32), (129, 8), (156, 39)):
        ((question, _),), ((reply, _),) = supplied.sent(asked), supplied.received(answer)
        assert reply.inputs.time_ms - question.inputs.time_ms == 100
    assert [state.mode for state in supplied.summary.states][-3:] == [Mode.UN, Mode.FS, Mode.UN]


def test_time_stamps_follow_the_clock_and_silence_lasts_ten_seconds(supplied):
    messages = [entry for nid in (3, 8, 24, 32, 39) for entry in supplied.received(nid)]
    assert all(message.header["T_TRAIN"] * 10 == cycle.inputs.time_ms for cycle, message in messages)
    gaps = [later - earlier for earlier, later in pairwise(sorted(c.inputs.time_ms for c, _ in messages))]
    assert min(gaps) > 0
    assert max(gaps) == 10_000


def test_the_train_is_told_to_disconnect_when_all_of_it_has_left(supplied):
    ((cycle, order),) = [entry for entry in supplied.received(24) if entry[1].packets]
    assert (order.packets[0]["Q_RBC"], order.packets[0]["NID_RBC"]) == (0, 5)
    assert cycle.truth.front_m == pytest.approx(900 + 200, abs=6)


def test_recorded_answers_come_at_their_places_and_the_authority_waits_for_message_8():
    log = Logbook(replace(LINE, radio=OPENING))
    assert antenna(log, 32) == [pytest.approx(101, abs=1)]
    assert antenna(log, 8) == [pytest.approx(251, abs=1)]
    assert antenna(log, 3) == [pytest.approx(252.5, abs=1.5)]
    assert log.received(8)[0][1].header["T_TRAIN_2"] == log.sent(129)[-1][1].header["T_TRAIN"]
    assert Mode.FS in [state.mode for state in log.summary.states]


def test_a_train_that_starts_in_level_2_does_not_wait_for_answers_that_lie_ahead():
    log = Logbook(replace(LINE, level=LevelChoice(Level.L2), radio=OPENING))
    assert [antenna(log, nid) for nid in (32, 41, 8, 2)] == [[-3]] * 4
    assert log.calls()[0][1].number == "123"
    assert [state.mode for state in log.summary.states][-3:] == [Mode.SR, Mode.FS, Mode.UN]


def test_a_recorded_order_to_disconnect_is_the_only_one():
    order = record(**call_rbc(5, "123").values | {"Q_RBC": 0, "Q_DIR": 2})
    log = Logbook(replace(LINE, radio=(AUTHORITY, recorded(1300, 24, order), recorded(1301, 39))))
    assert [cycle.truth.front_m - 3 for cycle, _ in log.sent(156)] == [pytest.approx(1302, abs=2)]
    assert len(log.received(39)) == 1


def test_later_gradients_replace_earlier_ones_and_those_for_the_other_direction_do_not_count():
    first, second = Group(1, 0), Group(2, 300)
    backwards = record(**second.gradients({300: 30}, 900).values | {"Q_DIR": 0})
    balises = (
        *first.balises(first.gradients({0: 2, 200: -4, 600: 9}, 2000)),
        *second.balises(second.gradients({500: 7}, 1000), backwards),
    )
    assert survey(balises, ()).terrain.steps == ((0, 2), (200, -4), (500, 7), (1000, 0))
