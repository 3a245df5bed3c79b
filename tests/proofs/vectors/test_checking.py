"""The checker against programs that are right, partial, wrong and ill-behaved."""

import io
import json
import shutil
import sys
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import msgspec
import pytest
from click.testing import CliRunner

from etcs_model.cli.main import main
from etcs_model.errors import InputError
from etcs_proofs.vectors.api import check, junit, load, serve
from etcs_proofs.vectors.format import Reading, Step, Vector
from etcs_proofs.vectors.schema import schemas

SCHEMAS = Path(__file__).parents[3] / "docs" / "schemas"

MOCK = """
import json, os, sys, time
def say(line): print(json.dumps(line), flush=True)
for text in sys.stdin:
    line = json.loads(text)
    if "format" in line: say({"implementation": "mock", "version": 1, **json.loads(sys.argv[1])})
    elif "vector" in line: say({"ready": line["subject"] != "declined", "reason": "not today"})
    elif "end" in line: say(line)
    else:
        exec(line["inputs"]["do"])
        say({"outputs": {"a": 1, "b": 2}})
"""


def vector(name, do="", subject="case", expect=None):
    step = Step(inputs={"do": do}, expect=expect or {"a": 1, "b": 2})
    common = {"clauses": ("3.13.9.2.3",), "hunts": "A <fault>.", "basis": "own", "needs": ("a",)}
    return Vector(id=name, suite="curves", subject=subject, steps=(step,), **common)


def mock(*reads_otherwise, **suites):
    return [
        sys.executable,
        "-S",
        "-c",
        MOCK,
        json.dumps({"suites": suites, "reads_otherwise": reads_otherwise}),
    ]


def etcs(*arguments, **options):
    return CliRunner().invoke(main, ["vectors", *map(str, arguments)], **options)


@pytest.mark.parametrize(
    ("do", "told"),
    [
        ("time.sleep(600)", "no answer in 2 s"),
        ("sys.exit('out of memory')", "ended with status 1: out of memory"),
        ("os.abort()", "was ended by signal 6"),
        ("print('hello')", "printed `hello`"),
        ("say([1])", "printed `[1]`"),
        ("say({'outputs': {'a': float('nan')}})", "NaN"),
        ("os.write(1, b'\\xff\\x00\\n')", "in place of its Answer"),
        ("print('[' * 100000)", "nested deeper"),
        ("while True: print('x' * 4096, end='')", "more than 1,048,576 bytes"),
        ("while True: say({'outputs': {'a': 1, 'b': 2}})", "in place of its End"),
    ],
)
def test_misbehaviour_fails_that_vector_and_the_rest_go_on(do, told):
    vectors = [vector("before"), vector("bad", do), vector("after")]
    report = check(vectors, mock(curves={}), timeout_s=2 if "sleep" in do else 20)
    assert [result.status for result in report.results] == ["passed", "failed", "passed"]
    assert told in report.results[1].reason
    assert not report.passed


def test_a_talkative_standard_error_does_not_block():
    assert check([vector("loud", "sys.stderr.write('x' * 1000000)")], mock(curves={})).passed


@pytest.mark.parametrize(
    ("suites", "subject"),
    [
        ({"codec": {}}, "case"),
        ({"curves": {"subjects": ["cas"]}}, "case"),
        ({"curves": {"outputs": ["b"]}}, "case"),
        ({"curves": {}}, "declined"),
    ],
)
def test_skipped_is_never_passed(suites, subject):
    report = check([vector("one", subject=subject)], mock(**suites))
    assert (report.summary()["passed"], report.summary()["skipped"], report.passed) == (0, 1, False)


def test_only_declared_outputs_are_compared_and_that_is_told():
    summary = check([vector("one", expect={"a": 1, "b": 3})], mock(curves={"outputs": ["a"]})).summary()
    assert (summary["passed"], summary["passed_in_part"]) == (1, 1)


@pytest.mark.parametrize(
    ("declared", "b", "status"), [("3.1.1", 2, "passed"), ("3.1.1", 3, "skipped"), ("3.1.2", 3, "failed")]
)
def test_a_declared_reading_excuses_only_the_vectors_that_rest_on_it(declared, b, status):
    resting = msgspec.structs.replace(vector("one", expect={"b": b}), readings=(Reading("3.1.1", "Ours."),))
    assert check([resting], mock(declared, curves={})).results[0].status == status


def test_a_failure_has_the_step_both_values_and_the_clauses_also_in_junit():
    vectors = [
        vector("good"),
        vector("b\x1bad", expect={"a": 1, "b": 3}),
        vector("other", subject="declined"),
    ]
    report = check(vectors, mock(curves={}), jobs=2)
    (failure,) = report.summary()["failures"]
    assert (failure.step, failure.output, failure.expected, failure.got) == (1, "b", 3, 2)
    root = ElementTree.fromstring(junit(report))
    assert [root.get(key) for key in ("tests", "failures", "skipped")] == ["3", "1", "1"]
    assert "b should be 3, and is 2\nClauses: 3.13.9.2.3\nHunts: A <fault>." in root.find(".//failure").text


@pytest.mark.parametrize("command", ["cat", "true", "yes"])
def test_a_program_that_knows_nothing_passes_none(small, command):
    result = etcs("check", small, "--suite", "curves", "--command", command, "--json")
    summary = json.loads(result.stdout)
    assert (result.exit_code, summary["passed"], summary["failed"]) == (
        1,
        0,
        len(load(small, suites=["curves"])),
    )


def test_our_adapter_passes_through_the_protocol(small, tmp_path):
    result = etcs("check", small, "--json", "--junit", tmp_path / "out.xml")
    summary = json.loads(result.stdout)
    assert (result.exit_code, summary["failures"], summary["skipped"]) == (0, [], 0)
    assert summary["passed"] == len(ElementTree.parse(tmp_path / "out.xml").findall(".//testcase")) > 1000


def test_shards_part_the_vectors_and_filters_take_whole_sections(small):
    every = [each.id for each in load(small, suites=["curves"])]
    shards = [each.id for part in (1, 2, 3) for each in load(small, suites=["curves"], shard=(part, 3))]
    assert sorted(shards) == sorted(every)
    assert {each.subject for each in load(small, clauses=["3.13.9.2"])} == {"ceiling"}
    below = {each.id for each in load(small, clauses=["7.4.2.1"])}
    assert "codec/packet/2.0/track/3" in below, "7.4.2.1.1"
    assert "codec/packet/2.0/track/46" not in below, "7.4.2.11.2"


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        (["--shard", "3/2"], "shard"),
        (["--shard", "half"], "shard"),
        (["--clause", "9.9"], "no vector"),
        (["--jobs", "0"], "jobs"),
        (["--timeout", "nan"], "timeout"),
        (["--command", ""], "command: is empty"),
        (["--command", "'open"], "command"),
        (["--command", "./no-such-program"], "cannot be started"),
        (["--junit", "no/such/folder.xml"], "cannot be written"),
    ],
)
def test_bad_usage_is_refused(small, arguments, told):
    result = etcs("check", small, "--suite", "curves", *arguments)
    assert result.exit_code == 2
    assert told in result.stderr


@pytest.mark.parametrize(
    ("name", "spoil", "told"),
    [
        ("curves.jsonl", lambda text: text[:-200], "SHA-256"),
        ("manifest.json", lambda text: text.replace('"version": 1', '"version": 2'), "upgrade"),
        ("manifest.json", lambda text: text.replace('"curves"', '"../curves"'), "curves"),
        ("manifest.json", lambda _: "[]", "not a manifest"),
    ],
)
def test_a_damaged_folder_is_refused(small, tmp_path, name, spoil, told):
    shutil.copytree(small, tmp_path, dirs_exist_ok=True)
    (tmp_path / name).write_text(spoil((small / name).read_text()))
    with pytest.raises(InputError, match=told):
        load(tmp_path)


def test_windows_line_ends_do_not_spoil_the_hash(small, tmp_path):
    shutil.copytree(small, tmp_path, dirs_exist_ok=True)
    (tmp_path / "curves.jsonl").write_bytes((small / "curves.jsonl").read_bytes().replace(b"\n", b"\r\n"))
    assert load(tmp_path, suites=["curves"]) == load(small, suites=["curves"])


@pytest.mark.parametrize("name", ["manifest.json", "evc.jsonl"])
def test_generation_overwrites_no_foreign_file(tmp_path, name):
    (tmp_path / name).write_text('{"mine": 1}')
    assert etcs("generate", tmp_path).exit_code == 2
    assert (tmp_path / name).read_text() == '{"mine": 1}'


@pytest.mark.parametrize(
    "line", ["rubbish", "[]", '{"inputs":{}}', '{"vector":"x","suite":"other","subject":""}']
)
def test_the_adapter_refuses_a_bad_line(line):
    result = etcs("adapter", input=line + "\n")
    assert result.exit_code == 2
    assert "standard input: line 1" in result.stderr


def test_the_published_schemas_are_current_and_admit_what_is_written(small):
    assert {name: json.loads((SCHEMAS / name).read_text()) for name in schemas()} == json.loads(
        json.dumps(schemas())
    )
    of_vector, of_manifest, of_protocol = map(jsonschema.Draft202012Validator, schemas().values())
    of_manifest.validate(json.loads((small / "manifest.json").read_text()))
    for each in load(small, shard=(1, 50)):
        of_vector.validate(json.loads(msgspec.json.encode(each)))
    asked = [
        '{"format":"etcs-vectors","version":1}',
        '{"vector":"x","suite":"curves","subject":"ceiling"}',
        '{"inputs":{"V_MRSP_kmh":100}}',
        '{"end":1}',
    ]
    serve(io.BytesIO("\n".join(asked).encode()), answered := io.BytesIO())
    lines = [json.loads(line) for line in (*asked, *answered.getvalue().splitlines())]
    assert [of_protocol.is_valid(line) for line in (*lines, {"hello": 1})] == [True] * 8 + [False]
    assert lines[6]["outputs"]["ebi_kmh"] == pytest.approx(107.5)
