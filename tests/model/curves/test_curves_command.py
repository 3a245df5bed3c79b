"""`etcs curves` as a user meets it."""

import csv
import io
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from etcs_model.cli.main import main
from etcs_model.curves import calculate, load, plot
from etcs_model.curves.sources import examples
from etcs_model.files import parse_toml
from support.cases import case, conversion, eoa, figures, locations
from support.supervision import commands, place, towards_stop

MANUAL = Path(__file__).parents[3] / "docs" / "curves.md"
AT_72 = {"EBD": 4800, "SBD": 4800, "EBI": 4760, "SBI1": 4740, "SBI2": 4700, "FLOI": 4700, "W": 4660}


def etcs(*arguments, **options):
    return CliRunner().invoke(main, ["curves", *map(str, arguments)], catch_exceptions=False, **options)


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "case.json"
    path.write_text(json.dumps(case(target=eoa(release_speed_kmh=36), initial={"speed_kmh": 72})))
    return path


def test_the_table_for_people(file):
    text = etcs(file, env={"COLUMNS": "40"}).stdout
    assert re.search(r"km/h +EBD +SBD +EBI +SBI1 +SBI2 +FLOI +W +P +I\n", text)
    assert re.search(r"72 +4800.0 +4800.0 +4760.0 +4740.0 +4700.0 +4700.0 +4660.0 +4620.0 +4520.0\n", text)
    assert "Release speed 36.0 km/h, monitored from 4900.0 m." in text
    assert "the permitted speed is 180.0 km/h" in text


def test_json_and_csv_hold_the_same_figures(file, tmp_path):
    printed = json.loads(etcs(file, "--json", "--csv", tmp_path / "out.csv").stdout)
    assert locations(printed).items() >= AT_72.items()
    text = etcs(file, "--csv").stdout
    assert text == (tmp_path / "out.csv").read_text()
    (row,) = csv.DictReader(io.StringIO(text))
    assert {name: float(row[f"{name}_m"]) for name in AT_72} == AT_72


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    ("name", "options"), [("case.toml", ()), ("CASE.JSON", ("--json",)), ("case.txt", ())]
)
def test_a_template_saved_on_windows_is_the_example(tmp_path, encoding, name, options):
    text = etcs("high-speed", "--template", *options).stdout
    (tmp_path / name).write_text(text.replace("passenger_P", "PASSENGER_p"), encoding, newline="\r\n")
    expected = etcs("high-speed", "--json").stdout
    assert etcs(tmp_path / name, "--json").stdout == etcs("-", "--json", input=text).stdout == expected


def test_every_example_is_listed_and_has_its_curves_in_order():
    listed = [each["name"] for each in json.loads(etcs("--list", "--json").stdout)["examples"]]
    assert listed == ["freight", "high-speed", "junction", "passenger"]
    for name in listed:
        assert name in etcs("--list").stdout
        result = calculate(name)
        assert result.figures["notes"] == []
        for row in result.rows()[1:]:
            assert row["I_m"] < row["P_m"] < row["W_m"] < row["FLOI_m"] <= row["EBI_m"] < row["EBD_m"]


def test_a_plot_names_every_curve(tmp_path):
    guided = load("passenger")
    guided["train"]["normal_service"] = load("high-speed")["train"]["normal_service"]
    guided["national_values"]["Q_NVGUIPERM"] = True
    plot(calculate(guided), tmp_path / "plot.svg")
    texts = {node.text for node in ElementTree.parse(tmp_path / "plot.svg").iter()}
    assert texts >= {*AT_72, "GUI", "P", "I", "MRSP", "EOA", "SvL", "Pre-indication", "Gradient (‰)"}
    assert etcs("junction", "--plot", tmp_path / "plot.PNG").exit_code == 0
    assert (tmp_path / "plot.PNG").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (json.dumps(case(train=conversion(20))), "train.lambda.brake_percentage: is 20, but .* 30 to 250"),
        (json.dumps(case(V_MRSP_kmh=float("nan"))), "track.V_MRSP_kmh: is nan, but .* from 1 to 600"),
        ('{"train":\n ,}', "line 2"),
        ('{"train": {}, "train": {}}', "has the key 'train' twice"),
        pytest.param(100_000 * "[", "is nested deeper", id="nested"),
        ("[]", "must be a table of keys"),
        ("{}", "train: is missing"),
    ],
)
def test_a_bad_case_exits_with_2_and_leaves_other_files_alone(tmp_path, text, message):
    (tmp_path / "bad.json").write_text(text)
    (tmp_path / "kept.csv").write_text("kept")
    result = etcs(tmp_path / "bad.json", "--json", "--csv", tmp_path / "kept.csv")
    assert (result.exit_code, result.stdout, (tmp_path / "kept.csv").read_text()) == (2, "", "kept")
    assert re.search(f"bad.json: {message}", result.stderr)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "Missing argument"),
        (("pasenger",), "the bundled examples are freight"),
        (("case.json", "--template"), "none of the bundled examples"),
        (("case.json", "--plot", "plot.pdf"), ".png or .svg"),
        (("case.json", "--csv", "case.json"), "named twice"),
        (("case.json", "--plot", "nowhere/plot.png"), "folder does not exist"),
        (("case.json", "--json", "--csv"), "JSON or CSV"),
    ],
)
def test_bad_usage(file, monkeypatch, arguments, message):
    monkeypatch.chdir(file.parent)
    result = etcs(*arguments)
    assert result.exit_code == 2
    assert message in result.stderr


def test_an_input_without_effect_is_noted():
    found = figures(
        values={"Q_NVGUIPERM": True}, odometry={"V_ura_kmh": 3}, initial={"brake_pipe_drop_kpa": 50}
    )
    assert len(found["notes"]) == 3
    assert found["curves"] == figures()["curves"]


@pytest.mark.parametrize(("limit", "command"), [("W", "TCO"), ("FLOI", "SB"), ("EBI", "EB")])
def test_the_evc_acts_where_the_figures_say(limit, command):
    location = locations(figures(target=eoa(SvL_m=5020, release_speed_kmh=45), speeds=[144]), 144)[limit]
    bench = towards_stop(beyond=20)
    place(bench, location - 0.1, 144)
    assert command not in commands(bench).split()
    place(bench, location + 0.1, 144)
    assert command in commands(bench).split()


def test_the_manual_names_every_key_and_its_code_runs(tmp_path, monkeypatch):
    from etcs_model.curves import case as keys

    text = MANUAL.read_text("utf-8")
    names = {x for kind in vars(keys).values() for x in getattr(kind, "__struct_encode_fields__", ())}
    names |= {*calculate("passenger").figures, *examples()}
    assert {name for name in names if not re.search(rf"\b{name}\b", text)} == set()
    (toml,), (python,) = (re.findall(rf"```{kind}\n(.*?)```", text, re.DOTALL) for kind in ("toml", "python"))
    assert calculate(parse_toml(toml, MANUAL)).figures["release_speed_kmh"] == 30
    monkeypatch.chdir(tmp_path)
    exec(python, {})
    assert (tmp_path / "curves.svg").exists()
