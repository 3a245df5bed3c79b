"""`etcs run`, and reading recorded lines."""

import json
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from etcs_model.cli.main import main
from etcs_model.scenario import load, monitors
from etcs_spec.train.data import BrakePosition
from etcs_spec.vocabulary import Level
from support.recorded import work_site

RECORDED = work_site()


def document(**changes):
    return {
        "start": {"level": "0", "train": {"cycle_ms": 500}},
        "balises": [{"position_m": b.position_m, "hex": b.hex} for b in RECORDED.balises[:8]],
        "radio": [{"trigger": {"position_m": m.position_m}, "hex": m.hex} for m in RECORDED.radio],
    } | changes


@pytest.fixture(autouse=True)
def line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (path := Path("line.json")).write_text(json.dumps(document()))
    return path


def etcs_run(*arguments):
    return CliRunner().invoke(main, ["run", *arguments], catch_exceptions=False)


def test_json_has_the_promised_keys():
    result = etcs_run("line.json", "--json")
    summary = json.loads(result.stdout)
    assert (result.exit_code, result.stderr) == (0, "")
    assert {"end_m", "simulated_s", "cycles", "brakes"} < set(summary)
    assert summary["violations"] == []
    assert 0 < summary["cycle_us"]["median"] <= summary["cycle_us"]["p99"] <= summary["cycle_us"]["max"]
    place = {"t_s", "position_m"}
    assert set(summary["authorities"][0]) == place | {"eoa_m"}
    assert set(summary["sent"][0]) == place | {"nid_message", "hex"}
    assert set(summary["samples"][0]) >= place | {"speed_kmh", "permitted_kmh", "mrsp_kmh"}
    assert summary["states"][-1].items() >= {"level": "2", "mode": "FS"}.items()


def test_people_get_a_short_table():
    result = etcs_run("line.json", "--driver", "Reckless", "--odometry-error", "4")
    assert result.exit_code == 0
    assert "Level 2, mode FS" in result.stdout
    assert len(result.stdout.splitlines()) < 20


def test_the_examples_are_listed():
    assert etcs_run("--list").stdout.startswith("demo ")
    assert json.loads(etcs_run("--list", "--json").stdout)["examples"][0]["name"] == "demo"


def test_a_replay_exits_with_0_if_identical_and_1_if_not():
    assert etcs_run("line.json", "--trace", "run.jsonl").exit_code == 0
    same = etcs_run("run.jsonl")
    assert (same.exit_code, same.stdout.splitlines()[-1]) == (0, "The replay is identical.")
    Path("other.jsonl").write_text(Path("run.jsonl").read_text().replace('"mode":"FS"', '"mode":"OS"'))
    other = etcs_run("other.jsonl")
    assert other.exit_code == 1
    assert "outputs.mode" in other.stdout


def test_installed_monitors_watch_the_run(monkeypatch):
    def never_moves(inputs, outputs, truth):
        return "it moves\x1b[2J" if truth.speed_mps else None

    entry = SimpleNamespace(name="ours", load=lambda: lambda: [never_moves])
    monkeypatch.setattr(monitors, "entry_points", lambda group: [entry] if group == "etcs.monitors" else [])
    result = etcs_run("line.json")
    assert result.exit_code == 1
    assert "never_moves" in result.stdout
    assert "it moves\\x1b[2J" in result.stdout


def test_plots_are_png_or_svg_and_a_name_stays_text(line):
    line.rename(name := "$x^{$ <b>&.json")
    assert etcs_run(name, "--plot", "run.PNG").exit_code == etcs_run(name, "--plot", "run.svg").exit_code == 0
    assert Path("run.PNG").read_bytes().startswith(b"\x89PNG")
    texts = {text.strip() for text in ElementTree.parse("run.svg").getroot().itertext()}
    assert {"$x^{$ <b>&", "Speed", "Permitted speed", "MRSP", "Gradient (‰)", "Level 0, UN"} <= texts


def test_a_run_imports_neither_the_solver_nor_matplotlib():
    script = (
        "import sys; from etcs_model.cli.main import main; "
        "main(['run', 'line.json'], standalone_mode=False); "
        "sys.exit(' '.join({'z3', 'matplotlib', 'hypothesis'} & set(sys.modules)) or 0)"
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "SCENARIO"),
        (["dmeo"], "dmeo: is not a scenario; did you mean demo?"),
        (["notes.txt"], "notes.txt: is not a scenario; `etcs run` takes a bundled example (demo"),
        (["line.json", "--template"], "is none of the bundled examples"),
        (["mine.toml"], "mine.toml: cannot be read"),
        (["absent.json"], "absent.json: cannot be read"),
        (["absent.jsonl"], "absent.jsonl: cannot be read"),
        (["run.jsonl", "--driver", "reckless"], "A trace holds its own driver"),
        (["demo", "--driver", "sleepy"], "'sleepy' is not one of"),
        (["demo", "--plot", "run.gif"], "must end in .png or .svg"),
        (["demo", "--trace", "absent/run.jsonl"], "its folder does not exist"),
        (["demo", "--trace", "."], "it is a folder"),
        (["line.json", "--trace", "./line.json"], "would overwrite"),
    ],
)
def test_bad_usage_exits_with_2_and_touches_nothing(line, arguments, message):
    result = etcs_run(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert [json.loads(path.read_text()) for path in Path().iterdir()] == [document()]


def start(**train):
    return document(start={"level": 1, "train": train})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"start": \n{"level": }', "line 2, column"),
        ([], "the line: is a list, but must be a table of keys"),
        ({"balises": []}, "start: is missing"),
        (document(start={"level": "4"}), "start.level: is '4', but must be one of 0, NTC, 1, 2, 3"),
        (document(start={"level": "NTC"}), "start.nid_ntc: is needed"),
        (document(balises=[]), "balises: a line needs at least one balise"),
        (document(balises=[{"position_m": "far", "hex": "A0"}]), "balises[0].position_m: is 'far', but"),
        (document(balises=[{"position_m": "nan", "hex": "A0"}]), "balises[0].position_m"),
        (document(balises=[{"position_m": 0, "hex": "XYZ"}]), "balises[0].hex: must be two or more hex"),
        (document(balises=[{"position_m": at, "hex": "A0"} for at in (0, 2e6)]), "limit of 1,000,000 m"),
        (document(radio=[{"hex": "18"}]), "radio[0].trigger: is missing"),
        (start(lenght_m=100), "start.train: has the unknown key 'lenght_m'; did you mean length_m?"),
        (start(length_m=-1), "start.train.length_m: is -1, but must be a number from 1 to 4095"),
        (start(length_m=float("nan")), "start.train.length_m: is nan, but must be a number"),
        (start(national={"trip_at_m": [float("inf")]}), "start.train.national.trip_at_m[0]: is inf"),
        (start(length_m=1000), "start.train: length_m is over 900"),
        (start(max_speed_kmh=300), "start.train: max_speed_kmh is over 200"),
        (start(brake_position="R"), "start.train.brake_position: is 'R', but must be one of passenger_P, "),
    ],
)
def test_a_bad_line_is_refused_with_file_place_and_cause(line, content, message):
    line.write_text(content if isinstance(content, str) else json.dumps(content))
    result = etcs_run("line.json", "--json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.startswith("Error: line.json: ")
    assert message in result.stderr


def test_a_line_may_be_written_as_people_write_it(line):
    plain = load(line)
    written = document(start={"level": " ntc", "nid_ntc": "20", "train": {"Brake_Position": "FREIGHT_g"}})
    written["balises"] = [
        {"position_m": str(b["position_m"]), "hex": "0x" + " ".join(b["hex"].lower()), "fields": "anything"}
        for b in reversed(written["balises"])
    ]
    line.write_text(json.dumps(written, indent=1), "utf-16", newline="\r\n")
    read = load(line)
    assert (read.balises, read.radio) == (plain.balises, plain.radio)
    assert (read.level.level, read.level.nid_ntc) == (Level.NTC, 20)
    assert read.train.brake_position is BrakePosition.FREIGHT_G
