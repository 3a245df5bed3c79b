"""The web server's guards, on a server of the test's own on the loopback."""

import asyncio
import json
import socket
from contextlib import AsyncExitStack, closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import aiohttp
import pytest

from etcs_model.cab import LiveSession, serving
from etcs_model.cab.cab_page import CabView
from etcs_model.cab.guards import Allowance
from etcs_model.scenario import load
from support.live import PATIENCE_S, Served

UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}


@pytest.fixture
def live():
    with Served("demo", paused=True) as served:
        yield served


def get(live, path, **headers):
    with closing(HTTPConnection("127.0.0.1", urlsplit(live.url).port, timeout=PATIENCE_S)) as connection:
        connection.request("GET", path, headers=headers)
        return connection.getresponse()


def converse(live, talk, path="ws"):
    async def run():
        async with (
            asyncio.timeout(PATIENCE_S),
            aiohttp.ClientSession() as client,
            client.ws_connect(live.url + path, max_msg_size=0) as link,
        ):
            return await talk(link)

    return asyncio.run(run())


async def next_of(link, key, wanted=lambda value: True):
    async for message in link:
        if (value := message.json().get(key)) and wanted(value):
            return value
    return None


def test_it_listens_on_the_loopback_and_its_pages_may_load_nothing_from_elsewhere(live):
    assert urlsplit(live.url).hostname == "127.0.0.1"
    for path, kind in ("/", "text/html"), ("/dmi/dial.js", "text/javascript"), ("/cab.css", "text/css"):
        response = get(live, path)
        assert (response.status, response.headers.get_content_type()) == (200, kind)
        assert "default-src 'self'" in response.headers["Content-Security-Policy"]


@pytest.mark.parametrize("path", ["/../server.py", "/%2e%2e/server.py", "/dmi/", "/missing.js"])
def test_only_the_pages_own_files_are_served(live, path):
    assert get(live, path).status == 404


def test_a_host_header_must_name_this_server(live):
    own = ["localhost:9000", "LOCALHOST", "127.0.0.1:9000", "[::1]:9000"]
    foreign = ["site.example", "localhost.site.example", "127.0.0.1.site.example", "a@localhost", "[", ""]
    assert [get(live, "/", Host=host).status for host in own] == [200] * len(own)
    assert [get(live, "/", Host=host).status for host in foreign] == [403] * len(foreign)


def test_a_page_of_another_origin_gets_no_websocket(live):
    own = live.url.rstrip("/")
    assert get(live, "/ws", Origin=own, **UPGRADE).status == 101
    for origin in "http://site.example", "null", "http://127.0.0.1:1", own.replace("http", "https"):
        assert get(live, "/ws", Origin=origin, **UPGRADE).status == 403


def test_a_bad_command_is_answered_and_changes_nothing(live):
    causes = {
        "{": "not a command",
        "[" * 4000: "not a command",
        '{"do": "fly"}': "Invalid value 'fly'",
        '{"do": "lever", "position": 2}': "<= 1.0",
        '{"do": "lever", "position": NaN}': "malformed",
        '{"do": "speed", "speed": 1e9}': "from 0.1 to 100",
        '{"do": "switch", "signal": "cab", "on": true}': "Invalid enum value 'cab'",
        '{"do": "act", "action": {"action": "select", "choice": "start", "x": 1}}': "unknown field `x`",
        b"\x00": "JSON text",
    }

    async def talk(link):
        for text, cause in causes.items():
            await (link.send_bytes if isinstance(text, bytes) else link.send_str)(text)
            assert cause in await next_of(link, "error")
        await link.send_json({"do": "step"})
        return await next_of(link, "frame", lambda frame: frame["pace"]["time_s"])

    frame = converse(live, talk)
    assert (frame["desk"]["lever"], frame["pace"]["speed"]) == (-1, 1)


def test_an_unknown_train_is_named_with_those_that_there_are(live):
    error = converse(live, lambda link: next_of(link, "error"), "ws?train=Z")
    assert error == "there is no train Z; the trains are A"


def test_a_message_over_the_limit_ends_its_connection_alone(live, caplog):
    async def talk(link):
        await link.send_str(json.dumps({"do": "lever", "position": 0.5}).ljust(4096))
        await next_of(link, "frame", lambda frame: frame["desk"]["lever"] == 0.5)
        await link.send_str(json.dumps({"do": "lever", "position": 1}).ljust(4097))
        await next_of(link, "nothing")
        return link.close_code

    assert converse(live, talk) == aiohttp.WSCloseCode.MESSAGE_TOO_BIG
    assert converse(live, lambda link: next_of(link, "frame"))["desk"]["lever"] == 0.5
    assert "A page was cut off" in caplog.text


def test_a_flood_of_messages_ends_its_connection_alone(live, monkeypatch):
    monkeypatch.setattr("etcs_model.cab.sockets.MAX_MESSAGES_PER_S", 1)

    async def talk(link):
        for _ in range(200):
            await link.send_json({"do": "step"})
        return await next_of(link, "error")

    assert converse(live, talk) == "more than 1 messages a second"
    assert converse(live, lambda link: next_of(link, "frame"))["pace"]["time_s"] < 10


def test_the_allowance_takes_a_burst_and_a_steady_rate_and_no_more():
    allowance = Allowance(100, 0.0)
    assert all(allowance.take(n / 99) for n in range(1000))
    assert sum(allowance.take(1000.0) for _ in range(1000)) == 200


def test_the_number_of_pages_is_limited(live):
    async def crowd():
        async with aiohttp.ClientSession() as client, AsyncExitStack() as links:
            for _ in range(16):
                await links.enter_async_context(client.ws_connect(f"{live.url}ws"))
            await client.ws_connect(f"{live.url}ws")

    with pytest.raises(aiohttp.WSServerHandshakeError, match="503"):
        asyncio.run(crowd())


def test_a_browser_that_does_not_read_delays_neither_the_cycle_nor_the_end(monkeypatch):
    """One frame is more than the sockets hold, so a second could be made only by heaping them up."""
    made = []
    monkeypatch.setattr(CabView, "frame", lambda view: made.append(view) or "x" * 2**25)
    with socket.socket() as deaf, Served("demo") as live:
        deaf.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        deaf.connect(("127.0.0.1", urlsplit(live.url).port))
        headers = "".join(f"{name}: {value}\r\n" for name, value in UPGRADE.items())
        deaf.sendall(f"GET /ws HTTP/1.1\r\nHost: localhost\r\n{headers}\r\n".encode())
        stuck_ms = live.run_until(lambda cycle: made).inputs.time_ms
        live.run_until(lambda cycle: cycle.inputs.time_ms > stuck_ms + 60_000)
        assert get(live, "/").status == 200
    assert len(made) == 1


def test_an_error_in_a_cycle_ends_the_serving():
    async def serve():
        with LiveSession(load("demo")) as session:
            session.watchers.append(lambda cycles: 1 / 0)
            async with serving(session):
                await asyncio.sleep(PATIENCE_S)

    with pytest.raises(ZeroDivisionError):
        asyncio.run(serve())


@pytest.mark.clauses("EVC-SIMULATOR:5.3.1", "EVC-SIMULATOR:5.3.8")
def test_a_display_gets_frames_once_it_connects_and_is_told_when_the_serving_ends():
    async def serve():
        with LiveSession(load("demo")) as session:
            async with asyncio.timeout(PATIENCE_S), aiohttp.ClientSession() as client:
                async with serving(session) as url:
                    link = await client.ws_connect(f"{url}ws", max_msg_size=0)
                    frame = await next_of(link, "frame")
                    reading = asyncio.create_task(next_of(link, "nothing"))
                await reading
                return frame, link.close_code

    frame, close_code = asyncio.run(serve())
    assert ("desk" in frame, close_code) == (True, aiohttp.WSCloseCode.GOING_AWAY)
