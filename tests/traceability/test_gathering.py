"""From a real run of pytest to the report, on a sample project."""

import pytest

from etcs_trace.evidence.scenarios import bundled
from support.sample_project import Project

HEAD = """
import pytest
from etcs_spec.sample import *

clauses = pytest.mark.clauses
"""

MEASURED = """
from etcs_model.codec import Kind, decode, encode
from etcs_proofs.statements import ours
from etcs_spec.language.record import Message, Record

ACKNOWLEDGEMENT = Message(Record({"NID_MESSAGE": 146, "T_TRAIN": 1, "NID_ENGINE": 2, "T_TRAIN_2": 3}))
MADE_AT_IMPORT = encode(Kind.RADIO, Message(Record({"NID_MESSAGE": 155, "T_TRAIN": 1, "NID_ENGINE": 2})))

@pytest.fixture(scope="session")
def four():
    return doubled(2)

@pytest.fixture(scope="session")
def by_name(request):
    return request.getfixturevalue("four")

@clauses("2.4.1.1")
@pytest.mark.parametrize("turn", range(4))
def test_shares_a_fixture(four, turn):
    assert four == 4

@clauses("2.4.1.1")
@pytest.mark.parametrize("turn", range(4))
def test_shares_it_by_name(by_name, turn):
    assert by_name == 4

@clauses("2.4.1.1", "9.9", "2.6.1.1")
def test_runs_nothing():
    assert True

@clauses("2.4.1.2")
def test_asserts_nothing():
    for wrong in []:
        assert wrong
    halved(2)

@clauses("2.4.1.3")
def test_is_skipped():
    assert negated(1) == -1
    pytest.skip()

@clauses("2.5.1.2")
def test_raises():
    with pytest.raises(ZeroDivisionError):
        inverse(0)

@clauses("2.5.1.3", "2.5.1.4")
def test_does_a_part():
    assert shifted(1) == 2

@clauses("2.5.1.5", "2.5.1.6")
@pytest.mark.parametrize("row", ["one", "two"])
def test_tables(row):
    assert WHOLE.cell(row, "a") + 1 == WHOLE.cell(row, "b")
    assert HALF.cell(row, "a") % 2

@clauses("2.5.1.7", "2.5.1.8")
def test_door():
    assert DOOR.fire(Door.OPEN, Push(True))
    assert not DOOR.fire(Door.SHUT, Push(False))

@clauses("8.6.7")
def test_round_trip():
    assert decode(Kind.RADIO, encode(Kind.RADIO, ACKNOWLEDGEMENT)).header["T_TRAIN_2"] == 3

@clauses("8.6.13")
def test_round_trip_from_import():
    assert decode(Kind.RADIO, MADE_AT_IMPORT).header["NID_ENGINE"] == 2

@clauses("8.6.14")
def test_bits_from_elsewhere():
    bits = f"{156:08b}{10:010b}{1:032b}{2:024b}000000"
    assert decode(Kind.RADIO, f"{int(bits, 2):020X}").header["NID_ENGINE"] == 2

def test_theorem(prove_on_record):
    [claim] = [claim for claim in ours() if claim.name == "sample_square_is_not_negative"]
    assert prove_on_record(claim).status == "proved"
"""

EXPECTED = {
    "2.4.1.1": "tested",
    "2.4.1.2": "implemented",
    "2.4.1.3": "implemented",
    "2.5.1.1": "proved",
    "2.5.1.2": "tested",
    "2.5.1.3": "tested",
    "2.5.1.4": "partial",
    "2.5.1.5": "tested",
    "2.5.1.6": "implemented",
    "2.5.1.7": "tested",
    "2.5.1.8": "implemented",
    "8.6.7": "implemented",
    "8.6.13": "implemented",
    "8.6.14": "tested",
}


def status(report, *clauses):
    return [report["by_id"][clause]["status"] for clause in clauses]


def test_what_each_test_does_is_measured_across_workers(tmp_path):
    project = Project(tmp_path)
    project.write("tests/test_sample.py", HEAD + MEASURED)
    run = project.pytest("-n", "2")
    assert run.returncode == 0, run.stdout
    _, report = project.report("--no-prove")
    entries = report["by_id"]

    assert report["refused"] == []
    assert {clause: entries[clause]["status"] for clause in EXPECTED} == EXPECTED
    assert len(entries["2.4.1.1"]["tests"]) == 8
    assert entries["2.5.1.1"]["theorems"] == ["sample_square_is_not_negative"]
    assert entries["2.5.1.4"]["gaps"] == ["not built: the other half"]
    assert entries["2.5.1.6"]["code"][0]["lacking"] == ["one/b", "two/b"]
    assert entries["2.5.1.8"]["code"][0]["lacking"] == ["sample_door/shut/open"]
    assert "a round trip alone" in entries["8.6.7"]["gaps"][-1]
    assert [error.partition("::")[2] for error in report["errors"] if "::" in error] == [
        "test_asserts_nothing names 2.4.1.2, but asserts nothing",
        "test_runs_nothing names 2.4.1.1, but never reaches its code",
        "test_runs_nothing names 2.6.1.1, which no code cites",
        "test_runs_nothing names 9.9, which no document has",
    ]


def checking(clause, expression):
    return f'{HEAD}\n@clauses("{clause}")\ndef test_it():\n    assert {expression}\n'


def test_a_removed_test_a_failing_one_and_code_that_nothing_runs_each_lose_status(tmp_path):
    project = Project(tmp_path)
    three = ("2.4.1.1", "2.4.1.2", "2.4.1.3")
    project.write("tests/test_removed.py", checking("2.4.1.1", "doubled(1) == 2"))
    project.write("tests/test_failing.py", checking("2.4.1.2", "halved(2) == 1"))
    project.write("tests/test_tagged.py", checking("2.4.1.3", "negated(1) == -1"))
    project.write("tests/test_steady.py", checking("2.5.1.2", "inverse(2) == 0.5"))
    assert project.pytest().returncode == 0
    _, report = project.report("--save-baseline")
    assert status(report, *three) == ["tested"] * 3

    # A partial run leaves the evidence of the whole one alone.
    assert project.pytest("-k", "steady").returncode == 0
    code, report = project.report("--check", "--no-prove")
    assert (code, report["changes"], report["errors"]) == (0, [], [])

    # The evidence of a test file that has changed is refused, and that of the others is not.
    (project.checkout / "tests/test_removed.py").unlink()
    project.write("tests/test_failing.py", checking("2.4.1.2", "halved(2) == 100"))
    _, report = project.report()
    assert status(report, *three) == ["implemented", "implemented", "tested"]
    assert [line.split()[0] for line in report["refused"]] == ["tests/test_failing.py"]

    # All evidence of another specification is refused, but for a draft.
    with project.specification.open("a") as file:
        file.write('\n@rule("2.4.1.3")\ndef never_run() -> None: ...\n')
    _, report = project.report("--no-prove")
    assert status(report, "2.5.1.1", "2.5.1.2") == ["implemented", "implemented"]
    assert "before etcs_spec changed" in report["refused"][0]
    project.specification.write_text(project.specification.read_text().replace("3 * x", "30 * x"))
    assert project.report("--no-prove")[1]["by_id"]["2.5.2.1"]["failing"] == ["sample"]
    project.specification.write_text(project.specification.read_text().replace("30 * x", "3 * x"))
    _, report = project.report("--draft")
    assert (report["draft"], status(report, "2.5.1.1", "2.5.1.2")) == (True, ["proved", "tested"])

    assert project.pytest().returncode == 1
    code, report = project.report("--check")
    assert (code, report["refused"], report["errors"]) == (1, [], [])
    assert report["changes"] == [
        {"id": clause, "before": "tested", "after": "implemented", "lost": True} for clause in three
    ]
    assert report["by_id"]["2.4.1.2"]["failing"] == ["tests/test_failing.py::test_it"]


@pytest.mark.parametrize("scenario", [each for each in bundled() if each.clauses], ids=lambda each: each.name)
def test_a_bundled_scenario_reaches_the_clauses_that_it_names(scenario, run_on_record):
    trial = run_on_record(scenario)
    assert (trial.outcome, trial.asserted) == ("passed", True)
    assert trial.used


def test_an_installed_package_proves_its_theorems_and_keeps_nothing(tmp_path):
    project = Project(tmp_path)

    def files():
        return {path for path in tmp_path.rglob("*") if "__pycache__" not in path.parts}

    before = files()
    code, report = project.report(folder=tmp_path)
    assert (code, status(report, "2.5.1.1", "2.5.2.1", "2.4.1.1")) == (0, ["proved", "tested", "implemented"])
    assert (report["refused"], report["evidence"][0]["passed"]) == ([], 0)
    assert files() == before
