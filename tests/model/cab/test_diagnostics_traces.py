"""Saved traces in the diagnostic view: uploaded, and given to `etcs serve`."""

import json
import re
import signal
import subprocess
import sys
from http.client import HTTPConnection
from urllib.parse import urlencode, urlsplit

import pytest
from click.testing import CliRunner

from etcs_model.cab.diagnostics import saved
from etcs_model.cli.main import main
from etcs_model.scenario import load, run
from support.live import PATIENCE_S, Served

TRIPPED = {
    "version": 1,
    "duration_s": 50,
    "line": {"length_m": 3000, "level": 2},
    "events": [{"at_m": 120, "do": "emergency_stop", "train": "A"}],
}


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    path = tmp_path_factory.mktemp("traces") / "tripped.jsonl"
    return path, run(load(TRIPPED), trace=path)


@pytest.fixture(scope="module")
def live():
    with Served("demo", paused=True) as served:
        yield served


def ask(url, path, body=None, headers=(), **query):
    connection = HTTPConnection("127.0.0.1", urlsplit(url).port, timeout=PATIENCE_S)
    try:
        connection.request(
            "GET" if body is None else "POST", f"{path}?{urlencode(query)}", body, dict(headers)
        )
        response = connection.getresponse()
        content = response.read()
        return json.loads(content) if response.headers.get_content_type() == "application/json" else response
    finally:
        connection.close()


def upload(live, body, **options):
    answer = ask(live.url, "/diagnostics/traces", body, name="mine.jsonl", **options)
    return answer.get("error") or f"/diagnostics/traces/{answer['key']}"


def test_any_cycle_of_an_upload_is_shown_with_only_what_was_known_then(live, recorded):
    path, summary = recorded
    trace = upload(live, path.read_bytes())
    overview = ask(live.url, trace)
    assert (overview["cycles"], overview["to_s"], overview["difference"]) == (summary.cycles, 50, None)
    trip = next(state for state in summary.states if state.mode == "TR")
    trip_ms = round(1000 * trip.t_s)
    assert {"time_s": trip.t_s, "topic": "mode", "text": "FS -> TR [20]"} in overview["marks"]

    at = ask(live.url, f"{trace}/frame", time_ms=trip_ms + 50)
    before = ask(live.url, f"{trace}/frame", cycle=at["cycle"] - 1)
    assert (at["trains"][0]["mode"], at["causes"]["mode"]["time_s"]) == ("TR", trip.t_s)
    assert at["trains"][0]["at_m"] == pytest.approx(trip.position_m, abs=0.01)
    assert (before["trains"][0]["mode"], before["time_s"]) == ("FS", pytest.approx(trip.t_s - 0.1))
    assert max(row["time_s"] for row in before["log"]) < trip.t_s == at["log"][-1]["time_s"]
    assert {"EOA", "SvL"} <= {target["kind"] for target in before["onboard"]["curves"]["targets"]}
    ends = (ask(live.url, f"{trace}/frame", time_ms=-5), ask(live.url, f"{trace}/frame", cycle=10**12))
    assert [frame["cycle"] for frame in ends] == [1, summary.cycles]
    assert "time_ms" in ask(live.url, f"{trace}/frame", time_ms="soon")["error"]


def test_a_trace_that_this_evc_does_not_bear_out_says_where(live, recorded):
    text = recorded[0].read_text("utf-8").replace('"mode":"TR"', '"mode":"OS"')
    trace = upload(live, text.replace("\n", "\r\n").encode("utf-16"))
    difference = ask(live.url, trace)["difference"]
    assert 'is "OS" in the trace and "TR" in the replay' in difference["text"]
    time_ms = round(1000 * difference["time_s"])
    told = [ask(live.url, f"{trace}/frame", time_ms=time_ms - ago)["difference"] for ago in (1, 0)]
    assert told == [None, difference["text"]]


def test_a_bad_upload_is_refused_by_name_place_and_cause(live, recorded):
    lines = recorded[0].read_bytes().splitlines(keepends=True)
    assert upload(live, b"") == "mine.jsonl: is empty"
    assert upload(live, b"\x89PNG\r\n\x1a\n\xff") == "mine.jsonl: is not UTF-8 or UTF-16 text"
    assert upload(live, b'{"version": 1}\n').startswith("mine.jsonl: line 1: is not the header of a trace")
    assert upload(live, b"".join(lines[:5])).startswith("mine.jsonl: line 5: the trace is cut off")
    assert "mine.jsonl: line 2: " in upload(live, lines[0] + b'{"end": 0}\n')


def test_an_oversized_upload_is_refused_before_it_is_read(live, recorded, monkeypatch):
    too_large = "mine.jsonl: is larger than the view's limit of 64 MiB"
    assert upload(live, b"", headers={"Content-Length": str(2**26 + 1)}).startswith(too_large)
    monkeypatch.setattr(saved, "MAX_CYCLES", 20)
    assert "more than the view's limit of 20 cycles" in upload(live, recorded[0].read_bytes())
    monkeypatch.setattr(saved, "MAX_BYTES", 1000)
    assert "is larger than" in upload(live, iter([b" " * 600] * 2))


def test_the_server_holds_the_two_latest_uploads(live, recorded):
    header, step = recorded[0].read_bytes().splitlines(keepends=True)[:2]
    first, *latest = (upload(live, header + step + b'{"end": 1}\n') for _ in range(3))
    assert "Open its file again" in ask(live.url, first)["error"]
    assert [ask(live.url, trace)["cycles"] for trace in latest] == [1, 1]


def test_the_session_runs_on_while_an_upload_is_replayed(recorded, monkeypatch):
    read, times = saved.SavedTrace.read, set()

    def noting(trace, path):
        for _ in read(trace, path):
            yield times.add(running.session.simulation.time_ms)

    monkeypatch.setattr(saved.SavedTrace, "read", noting)
    with Served("demo", speed=100) as running:
        upload(running, recorded[0].read_bytes())
    assert len(times) > 2


def test_serve_shows_a_trace_until_ctrl_c(recorded):
    command = [
        sys.executable,
        "-c",
        "from etcs_model.cli.main import main; main()",
        "serve",
        recorded[0],
        "--port",
        "0",
    ]
    with subprocess.Popen(command, text=True, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as server:
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
            assert ask(url, "/").headers["Location"] == "/diagnostics/?trace=served"
            assert ask(url, "/diagnostics/", trace="served").status == 200
            assert [ask(url, file).status for file in ("/diagnostics/main.js", "/dmi/display.js")] == [
                200,
                200,
            ]
            assert ask(url, "/diagnostics/traces/served", headers={"Host": "site.example"}).status == 403
            overview = ask(url, "/diagnostics/traces/served")
            assert (overview["name"], overview["live"]) == ("tripped.jsonl", False)
            server.send_signal(signal.SIGINT)
            errors = server.communicate(timeout=PATIENCE_S)[1]
        finally:
            server.kill()
    assert (server.returncode, errors) == (0, "")


def test_serve_refuses_a_bad_trace_and_the_options_of_a_live_session(recorded, tmp_path):
    def refusal(*arguments):
        result = CliRunner().invoke(main, ["serve", *map(str, arguments)], catch_exceptions=False)
        assert (result.exit_code, result.stdout) == (2, "")
        return result.stderr

    (tmp_path / "bad.jsonl").write_text("[]\n")
    assert "bad.jsonl: line 1: the trace is damaged" in refusal(tmp_path / "bad.jsonl")
    assert "cannot be read" in refusal(tmp_path / "absent.jsonl")
    assert "--driver is for a live session" in refusal(recorded[0], "--driver", "obedient")
