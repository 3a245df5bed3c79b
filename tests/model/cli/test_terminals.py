"""Whatever standard output is, a command ends without a traceback."""

import os
import subprocess
import sys

import pytest

from etcs_model.curves.sources import examples

ETCS = [sys.executable, "-c", "from etcs_model.cli.main import main; main()"]
DECODE = [*ETCS, "decode", "--kind", "balise", "A0027FB540B0D05023A0607D0064067FFF"]


def ended(command, **options):
    return subprocess.run(command, stderr=subprocess.PIPE, timeout=120, check=False, **options)


def test_a_closed_pipe_ends_it_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "wb") as pipe:
        assert ended(DECODE, stdout=pipe).stderr == b""


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="this system has no device that is always full")
def test_a_full_disk_is_told_in_one_line():
    with open("/dev/full", "wb") as full:
        result = ended(DECODE, stdout=full)
    assert (result.returncode, result.stderr) == (2, b"Error: [Errno 28] No space left on device\n")


def test_what_a_terminal_cannot_show_is_spelled_out(tmp_path):
    (case := tmp_path / "Омск.toml").write_text(examples()["passenger"], "utf-8")
    result = ended(
        [*ETCS, "curves", case], stdout=subprocess.PIPE, env=os.environ | {"PYTHONIOENCODING": "cp1252"}
    )
    assert (result.returncode, result.stderr) == (0, b"")
    assert result.stdout.startswith(rb"\u041e\u043c")
