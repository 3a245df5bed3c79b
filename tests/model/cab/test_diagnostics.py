"""The diagnostic view of a running session, through its WebSocket."""

import asyncio
from contextlib import contextmanager

import aiohttp
import pytest

from etcs_model.cab.diagnostics import journal
from etcs_model.cab.diagnostics import live as live_view
from etcs_model.onboard.evc import Evc
from etcs_model.scenario import replay
from support.live import PATIENCE_S, Served

SHORT_RUN = {
    "version": 1,
    "line": {"length_m": 3000, "level": 2, "speed_kmh": 80, "signals": [{"at_m": 200}, {"at_m": 1500}]},
}


class Visitor:
    """A page's side of the WebSocket. It keeps what the page keeps."""

    def __init__(self, live, run, client, link):
        self._live, self._run, self._client, self._link = live, run, client, link
        self.log, self.samples, self.causes, self._speed = [], [], {}, 1.0
        self.look()

    def look(self):
        """The state as it is now. A change of speed marks the frame that has it."""
        self._speed += 1
        self.send(do="speed", speed=self._speed)
        errors = []
        while True:
            message = self._run(self._link.receive_json(timeout=PATIENCE_S))
            errors += [message["error"]] if "error" in message else []
            if frame := message.get("frame"):
                if frame["plan"]:
                    self.plan, self.log, self.samples = frame["plan"], [], []
                self.log += frame["log"]
                self.samples += frame["samples"]
                self.causes = self.causes if frame["causes"] is None else frame["causes"]
                if frame["pace"]["speed"] == self._speed:
                    self.frame, self.errors = frame, errors
                    return frame

    def send(self, **command):
        self._run(self._link.send_json(command))

    def operate(self, **order):
        self.send(do="operate", order=order)
        self.look()
        return self.errors

    def after(self, condition):
        self._live.run_until(condition)
        return self.look()

    def get(self, path, **query):
        async def fetch():
            async with self._client.get(f"{self._live.url}diagnostics/{path}", params=query) as response:
                await response.read()
                return response

        return self._run(fetch())

    def json(self, path, **query):
        return self._run(self.get(path, **query).json())

    def download(self, file, **query):
        response = self.get("download", **query)
        file.write_text(self._run(response.text("utf-8")), "utf-8")
        return response


@contextmanager
def visiting(live):
    async def connect():
        client = aiohttp.ClientSession()
        return client, await client.ws_connect(f"{live.url}diagnostics/ws", max_msg_size=0)

    with asyncio.Runner() as runner:

        async def awaited(awaitable):
            return await awaitable

        client, link = runner.run(connect())
        try:
            yield Visitor(live, lambda awaitable: runner.run(awaited(awaitable)), client, link)
        finally:
            runner.run(client.close())


@contextmanager
def watching(scenario, driver="obedient"):
    with Served(scenario, paused=True, driver=driver) as live, visiting(live) as page:
        yield page


def in_mode(mode):
    return lambda cycle: cycle.outputs.mode == mode


def beyond(place):
    return lambda cycle: cycle.truth.front_m > place


def aspects(frame):
    return {signal["name"]: signal["aspect"] for signal in frame["trackside"]["signals"]}


def test_the_line_shows_its_areas_signals_trains_and_authorities():
    with watching("rbc-handover") as page:
        frame = page.after(beyond(100))
        assert page.plan["zones"] == [
            {"from_m": 0, "level": "2", "rbc": 1},
            {"from_m": 3000, "level": "2", "rbc": 2},
        ]
        [train], [granted] = frame["trains"], frame["trackside"]["authorities"]
        assert (train["name"], train["mode"], aspects(frame)["S1"]) == ("two", "FS", "proceed")
        assert train["eoa_m"] == pytest.approx(granted["eoa_m"], abs=3)
        assert train["min_front_m"] < train["at_m"] < train["max_front_m"]
        times = [sample["time_s"] for sample in page.samples]
        assert times == sorted(set(times))
        assert len({row["key"] for row in page.log}) == len(page.log)

        page.send(do="watch", train="one")
        assert (page.look()["presence"], page.log, page.causes) == ("waiting", [], {})
        assert page.operate(do="fail_evc") == ["train one is not on the line"]
        assert page.get("download", train="one").status == 404
        page.send(do="watch", train="three")
        page.look()
        assert page.errors == ["there is no train three; the trains are two, one"]


def test_the_train_is_braked_in_the_cycle_in_which_it_crosses_the_drawn_limit():
    def limit_ahead_m(frame):
        speed, [train] = frame["onboard"]["estimated_kmh"], frame["trains"]
        targets = frame["onboard"]["curves"]["targets"]
        return (
            min(each["limits_at_m"]["sbi"][each["speeds_kmh"].index(speed)] for each in targets)
            - train["at_m"]
        )

    with watching("level-1", "reckless") as page:
        frame = page.after(
            lambda cycle: (
                cycle.outputs.mode == "FS"
                and cycle.outputs.dmi.status == "warning"
                and cycle.truth.front_m > 500
            )
        )
        while frame["trains"][0]["brake"] is None:
            assert limit_ahead_m(frame) >= 0
            page.send(do="step")
            frame = page.look()
        assert -3 < limit_ahead_m(frame) < 0
        brake, values = page.causes["brake"], dict(page.causes["brake"]["values"])
        assert (brake["kind"], brake["clause"], values["condition"]) == (
            "service_brake",
            "3.13.10.4.10",
            "t10",
        )
        assert values["sbi_at_m"] - values["max_safe_front_at_m"] == pytest.approx(
            limit_ahead_m(frame), abs=0.03
        )
        signal = frame["trackside"]["signals"][1]["at_m"]
        assert (values["target"], values["target_at_m"]) == ("SvL", pytest.approx(signal + 100, abs=1))


def test_a_cancelled_route_takes_the_authority_back_and_a_new_one_extends_it():
    with watching(SHORT_RUN) as page:
        page.after(lambda cycle: (cycle.eoa_m or 0) > 2900)
        assert page.operate(do="cancel_route", signal="S2") == []
        frame = page.after(lambda cycle: cycle.eoa_m < 2900)
        assert (aspects(frame)["S2"], frame["trains"][0]["eoa_m"]) == ("stop", pytest.approx(1500, abs=3))
        assert page.operate(do="set_route", signal="S2") == []
        frame = page.after(lambda cycle: cycle.eoa_m > 2900)
        assert aspects(frame)["S2"] == "proceed"
        orders = [row["text"] for row in page.log if row["source"] == "operator"]
        assert orders == ["cancel route: signal S2", "set route: signal S2"]


def test_faults_and_an_emergency_stop_are_explained_and_the_downloaded_trace_replays(tmp_path):
    with watching(SHORT_RUN) as page:
        page.after(beyond(100))
        assert page.operate(do="corrupt_message") == []
        page.after(lambda cycle: cycle.inputs.radio)
        assert page.causes["rejection"]["clause"] == "3.16.3.1.1.1"
        assert any(row["text"].startswith("Malformed") and row["alarming"] for row in page.log)

        assert page.operate(do="emergency_stop", train="A") == []
        page.after(in_mode("TR"))
        mode, brake = page.causes["mode"], page.causes["brake"]
        assert (mode["detail"], mode["clause"], mode["rule"][:4]) == ("FS -> TR [20]", "4.6.2", "[20]")
        assert dict(mode["values"])["unconditional_stop"] is True
        assert (brake["kind"], dict(brake["values"])["trip_reason"]) == ("emergency_brake", "emergency stop")

        stop = next(row for row in page.log if row["text"].startswith("Message 16"))
        [header] = page.json("decode", **stop["bits"])["sections"]
        names = ["NID_MESSAGE", "L_MESSAGE", "T_TRAIN", "M_ACK", "NID_LRBG", "NID_EM"]  # As in 8.7.7.
        assert ([row[1] for row in header["rows"]], header["rows"][0][2]) == (names, 16)

        response = page.download(tmp_path / "run.jsonl")
        assert response.headers["Content-Disposition"] == 'attachment; filename="scenario-A.jsonl"'
    summary = replay(tmp_path / "run.jsonl")
    assert (summary.violations, summary.states[-1].mode) == ([], "TR")


def test_messages_are_decoded_in_the_version_that_their_rbc_has_told():
    with watching({"version": 1, "line": SHORT_RUN["line"] | {"system_version": "1.0"}}) as page:
        page.after(in_mode("FS"))
        authority = next(row for row in page.log if 15 in row.get("packets", ()))
        assert authority["bits"]["version"] == "1.0"
        assert [row["text"] for row in page.log if row["text"].startswith("Malformed")] == []


def test_an_order_that_cannot_be_done_is_refused_with_its_cause():
    refused = [
        ({"do": "set_route", "signal": "S9"}, "S9"),
        ({"do": "emergency_stop", "train": "Z"}, "Z"),
        ({"do": "emergency_stop", "train": "A"}, "no RBC is in session with train A"),
        ({"do": "miss_balise", "group": "nowhere"}, "nowhere"),
        ({"do": "corrupt_message", "hex": "XY"}, "hex"),
        ({"do": "radio_outage", "for_s": -1}, "for_s"),
        ({"do": "drive"}, "not a command"),
    ]
    with watching(SHORT_RUN) as page:
        for order, words in refused:
            [error] = page.operate(**order)
            assert words in error
        assert all(row["source"] != "operator" for row in page.log)
        assert "kind" in page.json("decode", kind="smoke", hex="00", version="2.0")["error"]
        assert page.json("decode", kind="radio", hex="zz", version="2.0")["warnings"]


def test_on_a_recorded_line_only_the_vehicle_can_fail(shared):
    with watching(shared / "reference/amsterdam-utrecht/line.json") as page:
        assert (page.frame["trackside"], bool(page.plan["groups"])) == (None, True)
        assert "recorded line" in page.operate(do="miss_balise")[0]
        assert page.operate(do="fail_evc") == []
        page.after(in_mode("SF"))
        assert dict(page.causes["mode"]["values"]) == {"condition": "13", "safety_fault": True}


def test_nothing_is_worked_out_until_a_page_opens_and_it_is_then_told_the_past(monkeypatch):
    calls = []

    def counted(owner, name):
        original = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *given: calls.append(name) or original(*given))

    work = {"inspect": Evc, "headline": journal, "explained": journal, "sample": live_view}
    for name, owner in work.items():
        counted(owner, name)
    with Served(SHORT_RUN, paused=True, driver="obedient") as live:
        live.run_until(beyond(100))
        assert calls == []
        with visiting(live) as page:
            assert set(calls) == set(work)
            assert page.causes["mode"]["detail"].split()[2] == "FS"
            assert any(15 in row.get("packets", ()) for row in page.log)
