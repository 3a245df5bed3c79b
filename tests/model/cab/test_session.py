"""The live session, paced by a clock of the test's own."""

import json

import pytest

from etcs_model.cab import LiveSession
from etcs_model.cab.cab_page import CabView
from etcs_model.errors import InputError
from etcs_model.interfaces.driver import EnterDriverId, EnterLevel
from etcs_model.jru import Recording
from etcs_model.scenario import load, replay
from etcs_spec.vocabulary import Level, Mode

SHORT = {"version": 1, "line": {"length_m": 500, "level": 1, "signals": [{"at_m": 250}]}}


@pytest.fixture
def session():
    with LiveSession(load("demo")) as opened:
        yield opened


def run_for(session, start_s, end_s):
    """Tick whenever the session asks for it, and give the simulated seconds that have passed."""
    before_ms, now = session.simulation.time_ms, start_s
    while now is not None and now < end_s:
        now = session.tick(now)
    return (session.simulation.time_ms - before_ms) / 1000


def command(view, **keys):
    view.receive(json.dumps(keys))


def test_simulated_time_follows_the_clock_at_the_chosen_speed(session):
    assert run_for(session, 50.0, 51.95) == 2
    session.set_speed(10)
    assert run_for(session, 51.91, 52.905) == 10


def test_a_late_tick_is_made_up_for_and_a_long_stall_is_not(session):
    session.tick(0.0)
    assert session.tick(0.35) == pytest.approx(0.2)
    assert session.tick(3600.0) == pytest.approx(3600.1)


def test_a_paused_session_obeys_and_steps_but_does_not_run(session):
    view = CabView(session, {})
    session.submit(lambda: command(view, do="pause", paused=True))
    assert run_for(session, 0.0, 10.0) == 0
    session.submit(lambda: command(view, do="step"))
    assert run_for(session, 10.0, 20.0) == 0.1
    session.submit(lambda: command(view, do="pause", paused=False))
    assert run_for(session, 20.0, 20.95) == 1


def test_a_command_that_fails_gives_its_error_to_the_sender_alone(session):
    failing, following = session.submit(lambda: session.set_speed(0)), session.submit(lambda: 7)
    session.tick(0.0)
    assert str(failing.exception(0)) == "speed: must be from 0.1 to 100"
    assert following.result(0) == 7


def test_actions_reach_the_evc_one_in_a_cycle_and_do_not_pile_up(session):
    seat = session.seats["A"]
    for _ in range(3):
        session.step()
    seat.act(EnterDriverId("7"))
    seat.act(EnterLevel(Level.L1))
    session.step()
    session.step()
    assert (seat.answered, seat.refusal, seat.train.last.outputs.level.level) == (2, None, Level.L1)
    for _ in range(8):
        seat.act(EnterDriverId(""))
    with pytest.raises(InputError, match="8 actions already wait"):
        seat.act(EnterDriverId(""))
    session.step()
    assert "1 to 16 printable characters" in seat.refusal


def test_nobody_touches_the_train_of_a_person(session):
    for _ in range(200):
        session.step()
    assert session.seats["A"].train.last.outputs.dmi.enter == "driver_id"


def test_the_automatic_driver_takes_a_train_to_the_end_of_the_line_where_the_session_ends():
    with LiveSession(load(SHORT), speed=100) as session:
        view = CabView(session, {})
        command(view, do="automatic", on=True)
        assert run_for(session, 0.0, 10.0) < 300
        frame = view.frame()
    assert (frame["presence"], frame["pace"].ended) == ("left", True)
    assert frame["truth"].front_m > 300


def test_the_automatic_driver_stops_a_train_that_sets_back_before_he_changes_direction():
    level_0 = {"version": 1, "line": {"length_m": 2000, "level": 0}, "trains": [{"front_m": 500}]}
    with LiveSession(load(level_0), driver="obedient", speed=100) as session:
        view, train = CabView(session, {}), session.seats["A"].train
        while not (train.last and train.last.outputs.mode is Mode.UN):
            session.step()
        command(view, do="direction", controller="backward")
        command(view, do="lever", position=1)
        run_for(session, 0.0, 0.05)
        assert train.last.truth.speed_mps < -1
        command(view, do="automatic", on=True)
        brakes = []
        session.watchers.append(lambda cycles: brakes.append(cycles["A"].outputs.dmi.braking))
        run_for(session, 0.05, 0.25)
    assert train.last.truth.speed_mps > 1
    assert not any(brakes)


def test_a_recorded_line_can_be_driven(shared):
    with LiveSession(load(shared / "reference/amsterdam-utrecht/line.json")) as session:
        view = CabView(session, {})
        command(view, do="automatic", on=True)
        for _ in range(200):
            session.step()
        command(view, do="lever", position=-1)
        assert view.frame()["truth"].speed_mps > 0
        for _ in range(100):
            session.step()
        frame = view.frame()
    assert (frame["dmi"].mode, frame["truth"].speed_mps, frame["sight"]) == (Mode.SN, 0, None)


def test_a_copy_of_the_trace_is_whole_while_the_session_goes_on(tmp_path):
    early, final = tmp_path / "early.jsonl", tmp_path / "final.jsonl"
    with LiveSession(load("demo"), driver="obedient", trace=final) as session:
        run_for(session, 0.0, 9.95)
        pieces = session.records.traces["A"].whole()
        first = next(pieces)
        run_for(session, 10.0, 19.95)
        early.write_bytes(first + b"".join(pieces))
        run_for(session, 20.0, 29.95)
        assert not final.exists()
    assert [(each.cycles, each.violations) for each in map(replay, (early, final))] == [(100, []), (300, [])]


def test_an_error_that_ends_the_session_leaves_its_files_whole(tmp_path):
    trace, jru = tmp_path / "run.jsonl", tmp_path / "run.jru"

    def break_down():
        with LiveSession(load("demo"), trace=trace, jru=jru) as session:
            session.step()
            session.watchers.append(lambda cycles: 1 / 0)
            session.step()

    with pytest.raises(ZeroDivisionError):
        break_down()
    recording = Recording(jru)
    assert replay(trace).cycles == 2
    assert list(recording)
    assert not recording.cut_bytes
    assert sorted(tmp_path.iterdir()) == [jru, trace]
