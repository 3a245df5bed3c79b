"""`etcs serve` as a user starts and stops it."""

import asyncio
import re
import signal
import socket
import subprocess
import sys

import aiohttp
import pytest
from click.testing import CliRunner

from etcs_model.cli.main import main
from etcs_model.jru import Recording
from etcs_model.scenario import replay
from support.live import PATIENCE_S

ETCS = [sys.executable, "-c", "from etcs_model.cli.main import main; main()"]


def refusal(*arguments):
    result = CliRunner().invoke(main, ["serve", *map(str, arguments)], catch_exceptions=False)
    assert (result.exit_code, result.stdout) == (2, "")
    return result.stderr


def test_ctrl_c_on_the_move_leaves_trace_and_recording_whole(tmp_path):
    async def stop_on_the_move(url):
        async with aiohttp.ClientSession() as client, client.ws_connect(f"{url}ws") as link:
            async for message in link:
                if (frame := message.json().get("frame")) and frame["truth"]["speed_mps"]:
                    break
            server.send_signal(signal.SIGINT)
            async for _ in link:
                pass
            return link.close_code

    options = ["--port", "0", "--driver", "obedient", "--speed", "30", "--trace", "t.jsonl", "--jru", "t.jru"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*ETCS, "serve", *options], cwd=tmp_path, text=True, **pipes) as server:
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
            leave = asyncio.run(asyncio.wait_for(stop_on_the_move(url), PATIENCE_S))
            out, errors = server.communicate(timeout=PATIENCE_S)
        finally:
            server.kill()
    assert (server.returncode, errors, leave) == (0, "", aiohttp.WSCloseCode.GOING_AWAY)
    assert sorted(file.name for file in tmp_path.iterdir()) == ["t.jru", "t.jsonl"]
    summary, recording = replay(tmp_path / "t.jsonl"), Recording(tmp_path / "t.jru")
    assert (summary.violations, summary.states[-1].mode) == ([], "UN")
    assert out == f"Stopped after {summary.simulated_s} simulated seconds.\nWrote t.jsonl\nWrote t.jru\n"
    assert len(list(recording)) > 10
    assert not recording.cut_bytes


def test_a_port_in_use_is_a_clear_error_that_spares_an_earlier_trace(tmp_path):
    trace = tmp_path / "t.jsonl"
    trace.write_text("earlier")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        error = refusal("--port", port, "--trace", trace)
    assert f"cannot listen on 127.0.0.1, port {port}: the port is in use" in error
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["demp"], "is not a scenario"),
        (["missing.toml"], "cannot be read"),
        (["--speed", "nan"], "speed: must be from 0.1 to 100"),
        (["--port", "70000"], "0<=x<=65535"),
        (["--host", ""], "must not be empty"),
        (["--trace", "missing/t.jsonl"], "its folder does not exist"),
        (["--trace", "t", "--jru", "t"], "is named twice"),
    ],
)
def test_bad_usage_is_refused_before_anything_listens(arguments, cause):
    assert cause in refusal("--port", 0, *arguments)


def test_etcs_run_does_not_import_the_web_server():
    script = "import sys, etcs_model.cli.main, etcs_model.cli.run; sys.exit('aiohttp' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
