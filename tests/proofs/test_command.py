"""`etcs prove`, as a user meets it."""

import json
import os
import re
import time
from contextlib import suppress
from pathlib import Path

import pytest
import z3
from click.testing import CliRunner

from etcs_model.cli.main import main
from etcs_proofs import solvers
from etcs_proofs.api import theorems
from etcs_proofs.mutation.changes import Change, attribute_set
from etcs_proofs.mutation.hunt import changes, refutes
from etcs_proofs.prover import pose
from etcs_proofs.workers import run_all
from etcs_spec.fixed_values import FIXED_VALUES
from etcs_spec.supervision import ceiling

MANUAL = (Path(__file__).parents[2] / "docs" / "proofs.md").read_text(encoding="utf-8")
EXAMPLE, API_EXAMPLE = re.findall(r"```python\n(.*?)```", MANUAL, flags=re.DOTALL)
HEAD = "from etcs_proofs import *\nfrom etcs_spec.units import *\n"
FIRST = "permitted_speed_within_mrsp"


def prove(*arguments):
    return CliRunner().invoke(main, ["prove", *map(str, arguments)], catch_exceptions=False)


@pytest.fixture
def prove_text(tmp_path):
    def call(text, *arguments, encoding="utf-8"):
        (tmp_path / "mine.py").write_bytes(text.encode(encoding))
        return prove("--file", tmp_path / "mine.py", *arguments)

    return call


@pytest.mark.parametrize("solver", solvers.SOLVERS)
def test_json(solver):
    pytest.importorskip(solver)
    result = prove(FIRST.upper(), "--json", "--solver", solver)
    document = json.loads(result.stdout)
    [theorem] = document["theorems"]
    assert (result.exit_code, document["findings"]) == (0, [])
    assert (theorem["name"], theorem["status"]) == (FIRST, "proved")
    assert theorem.keys() == {"name", "status", "clauses", "why", "assumptions", "seconds"}


def test_people_are_shown_the_assumptions_of_a_theorem_that_they_name():
    assert re.search(rf"proved .* {FIRST}\n.*assumes: .*Theorems: 1 proved", prove(FIRST).stdout, re.DOTALL)


def test_list_of_a_subject():
    listed = json.loads(prove("--list", "position", "--json").stdout)
    assert {entry["subject"] for kind in ("theorems", "findings") for entry in listed[kind]} == {"position"}
    assert f"  {FIRST}\n" in prove("--list").stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["permited_speed_within_mrsp"], f"did you mean {FIRST}"),
        (["qqq"], "--list"),
        (["--file", "no-such-file.py"], "no-such-file.py: cannot be read"),
        ([FIRST, "--timeout", "nan"], "timeout: must be above 0"),
        ([FIRST, "--smt2", __file__], "cannot be used as a folder"),
    ],
)
def test_bad_usage(arguments, message):
    result = prove(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_a_missing_solver_is_named_with_its_package(monkeypatch):
    monkeypatch.setattr(solvers, "find_spec", lambda _: None)
    result = prove(FIRST, "--solver", "cvc5")
    assert result.exit_code == 2
    assert "pip install cvc5" in result.stderr


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_manuals_example(prove_text, encoding):
    result = prove_text(EXAMPLE.replace("\n", "\r\n") + "print('noise')", "--json", encoding=encoding)
    [theorem], [finding] = json.loads(result.stdout).values()
    assert (result.exit_code, theorem["status"], finding["status"]) == (0, "proved", "refuted")
    assert finding["replayed"]
    assert float(finding["counterexample"]["v_mrsp"].removesuffix(" km/h")) > 170


def test_the_manuals_python_calls():
    names = {}
    exec(API_EXAMPLE, names)
    assert names["report"].passed


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no theorem"),
        ("from etcs_proofs.theorems.mrsp import *", "holds no theorem"),
        ("\n\ndef broken(:\n", "line 3: SyntaxError"),
        ("\nimport no_such_module", "line 2: ModuleNotFoundError"),
        ("raise SystemExit(0)", "line 1: SystemExit"),
        (HEAD + "@theorem\ndef bare(): return True", "@theorem()"),
        (HEAD + "@theorem()\ndef twin(): return True\n" * 2, "more than one theorem named twin"),
        (HEAD + "needs(len, 'a', name='b', why='c')", "not a theorem"),
    ],
)
def test_bad_file(prove_text, text, message):
    result = prove_text(text)
    assert result.exit_code == 2
    assert "mine.py" in result.stderr
    assert message in result.stderr


@pytest.mark.parametrize(
    ("kind", "body", "exit_code", "shown"),
    [
        ("theorem", "return v != kmh(72)", 1, "v = 72 km/h"),
        ("theorem", "assume(v < v, '\\x1b[2J[red]'); return True", 1, "assumes: \\x1b[2J[red]"),
        ("theorem", "return round(v) > 0", 1, "unknown: cannot model"),
        ("finding", "return v > 0", 0, "Findings: 1 refuted"),
        ("finding", "return v * v >= 0", 1, "lost its counterexample"),
    ],
)
def test_exit_status(prove_text, kind, body, exit_code, shown):
    result = prove_text(f"{HEAD}@{kind}()\ndef claim(v: Speed): {body}")
    assert result.exit_code == exit_code
    assert shown in result.stdout


def test_exported_scripts_stand_alone_and_replace_only_their_own(prove_text, tmp_path):
    kept, stale = tmp_path / "notes.smt2", tmp_path / "ebi_is_near_the_line_speed.obligation-99.smt2"
    kept.touch()
    stale.touch()
    assert prove_text(EXAMPLE, "--smt2", tmp_path).exit_code == 0
    assert (kept.exists(), stale.exists()) == (True, False)

    def answers(pattern):
        found = set()
        for path in tmp_path.glob(pattern):
            solver = z3.Solver()
            solver.from_file(str(path))
            found.add(str(solver.check()))
        return found

    assert answers("ebi_*.obligation-*") == {"unsat"}
    assert answers("*.assumptions.smt2") == {"sat"}
    assert "sat" in answers("faster_*.obligation-*")


def test_a_job_that_hangs_or_dies_does_not_stop_the_others():
    jobs = [lambda: time.sleep(600), lambda: os._exit(3), lambda: 1 / 0, lambda: "done"]
    ends = {index: result or trouble for index, result, trouble in run_all(jobs, 2, 4)}
    for index, expected in enumerate(["timed out", "without an answer", "ZeroDivisionError", "done"]):
        assert expected in ends[index]


def test_mutation_names_the_line_that_it_changes():
    result = prove(
        FIRST,
        "ceiling_limits_keep_their_order",
        "an_emergency_stop_bars_every_authority",
        "--mutate",
        "--json",
    )
    assert result.exit_code == 0
    for theorem in json.loads(result.stdout)["theorems"]:
        file, line, _ = theorem["killed_by"][0].split(":", 2)
        assert (
            (Path(__file__).parents[2] / file).read_text(encoding="utf-8").splitlines()[int(line) - 1].strip()
        )


def test_a_theorem_that_says_nothing_of_the_specification_survives_and_fails(prove_text):
    text = f"{HEAD}@theorem()\ndef idle(v: Speed): return at_most(in_kmh(v), in_kmh(v))"
    result = prove_text(text, "--mutate", "--json")
    [theorem] = json.loads(result.stdout)["theorems"]
    assert (result.exit_code, theorem["status"], theorem["killed_by"]) == (1, "proved", [])


def test_a_crash_is_no_refutation():
    [claim] = theorems(["ceiling_limits_keep_their_order"])

    def margin_of(replacement):
        return Change("", 0, "", None, lambda: attribute_set(ceiling, "dv_ebi", replacement))

    assert refutes(margin_of(lambda speed: 0.0), claim)
    assert not refutes(margin_of(lambda speed: 1 / 0), claim)


def test_each_change_shows_and_is_taken_back_even_after_an_error():
    [claim] = theorems(["ceiling_limits_keep_their_order"])

    def state():
        return [getattr(value, "__code__", value) for value in vars(ceiling).values()], dict(
            FIXED_VALUES.texts
        )

    before, found = state(), changes(claim, pose(claim).touched)
    assert {type(change.subject).__name__ for change in found} == {"code", "Table"}
    for change in found:
        during = before
        with suppress(KeyError), change.applied():
            during = state()
            raise KeyError
        assert during != before, change
        assert state() == before
