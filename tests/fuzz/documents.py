"""Targets that take files."""

import hashlib
import io
import json
import re
import tomllib
from contextlib import suppress
from functools import cache

import msgspec
from click.testing import CliRunner

from etcs_model.cli.curves import curves
from etcs_model.cli.decode import decode
from etcs_model.cli.encode import encode
from etcs_model.cli.jru import jru
from etcs_model.codec import Kind
from etcs_model.codec.pasted import decode_text
from etcs_model.curves import calculate, sources
from etcs_model.errors import InputError
from etcs_model.scenario import runner
from etcs_model.scenario.simulation import Simulation
from etcs_model.soak.running import journey
from etcs_proofs.vectors import folder
from etcs_proofs.vectors.adapter import serve
from etcs_proofs.vectors.checking import judge
from etcs_proofs.vectors.format import Step, Vector
from etcs_proofs.vectors.stamps import questions
from fuzz.choices import Choices
from fuzz.samples import as_json, as_json_lines, as_toml, content_of, saved, seeds_of
from support.recorded import work_site

TELEGRAM, MESSAGE = "A0027FB540B0D05023A0607D0064067FFF", "18028000000020080020"
_CYCLES = 15


def _command(command, *arguments):
    """It may refuse, with an error that can be printed."""
    error = CliRunner().invoke(command, [str(each) for each in arguments]).exception
    if error is not None and not isinstance(error, InputError):
        raise error


def _begin(path):
    """A file that is taken must run."""
    try:
        simulation = Simulation(runner.load(path))
    except InputError:
        return
    for _ in range(_CYCLES):
        simulation.step()
    msgspec.json.encode([train.name for train in simulation.trains.values()])


def pasted(data):
    choices = Choices(data)
    options = ["--kind", choices.one_of(list(Kind)).value, *choices.one_of(([], ["--json"], ["--packet"]))]
    _command(decode, *options, saved("pasted.txt", choices.rest))


def pasted_seeds(noise):
    octets = bytes.fromhex(TELEGRAM)
    array = "uint8_t t[] = {" + ", ".join(f"0x{each:02x}" for each in octets) + "}; /* a */"
    forms = (TELEGRAM, octets.hex(" ") + " # a\n" + TELEGRAM, array, f"{int(TELEGRAM, 16):b}")
    return [
        *(b"\0\0" + form.encode() for form in (*forms, "oAJ/tUCw0FAjoGB9AGQGf/8=")),
        b"\2\0" + MESSAGE.encode(),
    ]


@cache
def _fields():
    telegram, message = (
        decode_text(*each).listings[0].fields for each in ((Kind.BALISE, TELEGRAM), (Kind.RADIO, MESSAGE))
    )
    item = {"format": 1, "kind": "balise", "system_version": "2.0", "fields": telegram}
    return json.loads(
        as_json(
            [item, {"items": [item, {"fields": telegram[10:]}]}, {"system_version": "1.0", "fields": message}]
        )
    )


def fields(data):
    path = saved("fields.json", content_of(data, _fields(), as_json))
    _command(encode, "--kind", "balise", path)
    _command(encode, "--kind", "radio", "--unchecked", "--json", path)
    _command(encode, "--kind", "radio", path)


@cache
def _scenarios():
    """The examples and some of the soak's journeys, with events that do not wait."""
    samples = [*map(tomllib.loads, runner.examples().values()), *(journey(0, number) for number in range(8))]
    for event in (event for sample in samples for event in sample.get("events", ())):
        for key in ("when", "after_s", "then"):
            event.pop(key, None)
    return samples


def scenarios(data):
    _begin(saved("scenario.toml", content_of(data, _scenarios(), as_toml)))


@cache
def _lines():
    line = work_site()
    train = {"length_m": 200, "max_speed_kmh": 160, "brake_percentage": 120, "brake_position": "freight_P"}
    return [
        {
            "start": {"level": "NTC", "nid_ntc": 1, "train": train},
            "balises": [{"position_m": each.position_m, "hex": each.hex} for each in line.balises[:2]],
            "radio": [{"trigger": {"position_m": 20.0}, "hex": MESSAGE}],
        }
    ]


def lines(data):
    _begin(saved("line.json", content_of(data, _lines(), as_json)))


@cache
def _cases():
    return [sources.load(name) | {"speeds_kmh": [0, 40, 100]} for name in sources.examples()]


def curve_cases(data):
    """Figures are finite."""
    path = saved("case", content_of(data, _cases(), as_json if len(data) % 2 else as_toml))
    with suppress(InputError):
        json.dumps(calculate(path).figures, allow_nan=False)
        _command(curves, path, "--csv")


@cache
def _recorded():
    """The trace and the juridical recording of a Start of Mission in level 2, with a balise group."""
    keys = tomllib.loads(runner.examples()["level-2"])
    scenario = runner.load({"line": keys["line"], "duration_s": 4})
    trace, recording = saved("good.jsonl", b""), saved("good.jru", b"")
    runner.run(scenario, trace=trace, jru=recording)
    header, *steps, _ = map(json.loads, trace.read_text("utf-8").splitlines())
    odometer = {"nominal_m": 0.0, "min_m": 0.0, "max_m": 0.0}
    header |= {"outputs": ["mode"], "config": header["config"] | {"juridical_recording": True}}
    steps = [{"time_ms": step["time_ms"], "inputs": step.get("inputs", {})} for step in steps]
    time_ms = steps[-1]["time_ms"] + 100
    last = {
        "odometry": {
            "odometer": odometer,
            "speed_mps": 1.0,
            "acceleration_mps2": 0.1,
            "speed_error_mps": 0.1,
        },
        "balises": [{"time_ms": time_ms, "odometer": odometer, "hex": TELEGRAM}],
        "loops": [{"time_ms": time_ms, "hex": TELEGRAM}],
        "clock": {"utc_at_zero_ms": 10**12, "local_offset_min": 60},
        "train": {
            "brake_pressure_kpa": 500.0,
            "running_number": "12",
            "isolated_systems": [1],
            "train_data": {"length_m": 300.0, "max_speed_kmh": 100.0, "nc_train": 1, "axles": 8},
        },
    }
    truth = {"front_m": 1.0, "speed_mps": 1.0, "acceleration_mps2": 0.0}
    steps += [{"time_ms": time_ms, "inputs": last, "truth": truth}, {"time_ms": time_ms + 300}]
    return [header, *steps, {"end": len(steps)}], recording.read_bytes()


def _traces():
    return [_recorded()[0]]


def traces(data):
    """A trace may differ from its replay, but must not make the EVC fail."""
    with suppress(InputError):
        summary = runner.replay(saved("trace.jsonl", content_of(data, _traces(), as_json_lines)))
        msgspec.json.encode(summary)


def recordings(data):
    path = saved("recording.jru", data)
    _command(jru, path)
    _command(jru, path, "--json")


def recording_seeds(noise):
    """Each message alone."""
    data, seeds = _recorded()[1], {}
    while data:
        length = int.from_bytes(data[1:3]) >> 5
        seeds[data[0]], data = data[:length], data[length:]
    return list(seeds.values())


@cache
def _vector_folders():
    steps = _recorded()[0][1:4]
    cycles = tuple(Step(**step, expect={"mode": {"any_of": ["SB", "NP"]}}) for step in steps)
    asked = {"kind": "balise", "system_version": "2.0", "hex": TELEGRAM}
    common = {"clauses": ("4.6.2",), "hunts": "", "basis": "own"}
    vectors = (
        Vector(
            id="a",
            suite="evc",
            subject="evc",
            needs=("mode",),
            tolerance_ms=200,
            tolerances={"position": 1.0},
            config={"nid_engine": 1},
            steps=cycles,
            **common,
        ),
        Vector(
            id="b",
            suite="codec",
            subject="message",
            needs=("valid",),
            steps=(Step(inputs=asked, expect={"valid": True, "fields": [["Q_UPDOWN", 1]]}),),
            **common,
        ),
        Vector(
            id="c",
            suite="curves",
            subject="ceiling",
            needs=("ebi_kmh",),
            tolerances={"ebi_kmh": 0.1},
            steps=(Step(inputs={"V_MRSP_kmh": 100}, expect={"ebi_kmh": 107.5}),),
            **common,
        ),
    )
    manifest = {"format": "etcs-vectors", "version": 1, "generator": "", "tools": {}, "seed": 0}
    return [
        [
            manifest | {"suites": {each.suite: {"vectors": 1, "sha256": "-"}}},
            json.loads(msgspec.json.encode(each)),
        ]
        for each in vectors
    ]


def vector_folders(data):
    """The manifest and a suite, with a true hash. What loads is put to our adapter, and judged."""
    manifest, _, suite = content_of(data, _vector_folders(), as_json_lines).partition(b"\n")
    for name in ("evc", "codec", "curves", "tables"):
        saved(f"{name}.jsonl", suite)
    digest = hashlib.sha256(suite).hexdigest().encode()
    path = saved(folder.MANIFEST, re.sub(rb'(?<="sha256": ")-', digest, manifest))
    with suppress(InputError):
        for vector in folder.load(path.parent):
            start = {
                "vector": vector.id,
                "suite": vector.suite,
                "subject": vector.subject,
                "config": vector.config,
            }
            said, answers = [start], []
            for batch in questions(vector, answers):
                said += batch
                serve(io.BytesIO(msgspec.json.Encoder().encode_lines(said)), replies := io.BytesIO())
                answers[:] = [json.loads(line)["outputs"] for line in replies.getvalue().splitlines()[1:]]
            judge(vector, answers)


field_seeds = seeds_of(_fields, as_json)
scenario_seeds = seeds_of(_scenarios, as_toml)
line_seeds = seeds_of(_lines, as_json)
case_seeds = seeds_of(_cases, as_toml)
trace_seeds = seeds_of(_traces, as_json_lines)
vector_seeds = seeds_of(_vector_folders, as_json_lines)
