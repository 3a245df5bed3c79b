"""`etcs report` and its formats."""

import csv
import json
import subprocess
import sys

import pytest
from click.testing import CliRunner
from msgspec import structs
from playwright.sync_api import expect
from reqif.parser import ReqIFParser

from etcs_model.cli.main import main
from etcs_trace.changes import Change
from etcs_trace.evidence import pieces, scenarios
from etcs_trace.evidence.gather import Evidence
from etcs_trace.evidence.records import Outcome, Trial
from etcs_trace.formats import folder
from etcs_trace.report import build
from etcs_trace.selection import Selection
from etcs_trace.status import Status

TESTED, SECTION = "3.13.9.3.3.2", "3.13.9.3"
SCRIPT = '</li></script><script>document.title = "broken"</script><img src=x onerror="alert(1)">'
FORMULA = '=1+1,"&\x00'


@pytest.fixture(scope="module")
def report():
    used = {pieces.key(item): [] for item in pieces.by_clause(pieces.code())[TESTED]}
    trials = [Trial("test", name, (TESTED,), Outcome.PASSED, True, used) for name in (FORMULA, SCRIPT)]
    return build(Evidence(trials, [], [], {"etcs_spec": "0123456789abcdef"}))


@pytest.fixture(scope="module")
def written(report, tmp_path_factory):
    """The files of a few sections, with markup and formulas in every text that comes from outside."""
    out = tmp_path_factory.mktemp("report")
    changes = [Change(SCRIPT, Status.TESTED, Status.MISSING, lost=True)]
    sections = Selection([SECTION, "3.4.4", "4.4.3", "SUBSET-046"]).of(report)
    folder.write(structs.replace(sections, errors=[SCRIPT]), out, {TESTED: f" @SUM(1) {SCRIPT}"}, changes)
    return out


def test_the_denominator_is_fixed_and_the_other_documents_are_apart(report):
    assert len(report.clauses) == report.documents[0].requirements == 1566
    assert [total.requirements for total in report.chapters] == [744, 27, 173, 241, 14, 295, 72]
    assert sum(total.requirements for total in report.documents[1:]) == len(report.other_documents)
    assert all(sum(total.statuses.values()) == total.requirements for total in report.documents)
    assert any(line.startswith("kmh (etcs_spec/units.py:") for line in report.uncited)


def test_the_json_has_the_promised_keys(written):
    document = json.loads((written / "report.json").read_text())
    [entry] = [entry for entry in document["clauses"] if entry["id"] == TESTED]
    assert (document["version"], entry["status"]) == (1, "tested")
    assert (entry["tests"], entry["theorems"]) == ([FORMULA, SCRIPT], [])
    assert "sbi2_location" in [code["name"] for code in entry["code"]]


def test_no_cell_of_the_csv_is_a_formula(written):
    with (written / "report.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = {row["id"]: row for row in csv.DictReader(file)}
    assert rows[TESTED]["tests"] == f"'=1+1,\"& ; {SCRIPT}"
    assert rows[TESTED]["text"].startswith("' @SUM(1)")
    assert rows["4.4.3.3.1"]["reason"].endswith("(model-labelled)")


def test_the_reqif_is_valid_and_reads_back(written):
    path = str(written / "report.reqif")
    validate = "from reqif.cli.main import main; main()"
    command = [sys.executable, "-c", validate, "validate", "--use-reqif-schema", path]
    assert "0 errors, 0 schema issues found, 0 semantic" in subprocess.check_output(command, text=True)
    bundle = ReqIFParser.parse(path)
    specifications = bundle.core_content.req_if_content.specifications
    assert [each.long_name for each in specifications] == ["SUBSET-026", "SUBSET-046"]
    objects = [bundle.get_spec_object_by_ref(child.spec_object) for child in specifications[0].children]
    [clause] = [each for each in objects if each.long_name == TESTED]
    values = {each.definition_ref.removeprefix("etcs-attribute-"): each.value for each in clause.attributes}
    assert (values["id"], values["status"]) == (TESTED, ["etcs-status-tested"])
    assert values["tests"].endswith(SCRIPT)


@pytest.fixture
def page(browser):
    context = browser.new_context(offline=True)
    yield context.new_page()
    context.close()


def test_the_page_works_offline_in_a_browser_and_text_stays_text(written, page):
    address, requests, trouble = (written / "index.html").as_uri(), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: trouble.append(error))
    page.goto(address)
    shown, clause = page.locator(".clause:visible"), page.locator(f'[id="{TESTED}"]')
    expect(page.locator("#coverage .whole")).to_contain_text("1566")

    page.get_by_label("Status").select_option("tested")
    expect(shown).to_have_count(1)
    clause.locator("summary").click()
    expect(clause.locator("pre", has_text="def sbi2_location(")).to_be_visible()
    expect(clause.locator("blockquote")).to_contain_text(SCRIPT)
    expect(clause.locator(".names li").last).to_have_text(SCRIPT)

    page.locator('button[data-part="4"][data-status="not-applicable"]').click()
    expect(shown.first).to_have_id("4.4.3.1.3")
    page.locator(".whole th button").click()
    for words, found in (("SBI2_location 3.13.9.3.3.2", 1), ("3.1", 0), ("3.4.4.1", 1)):
        page.get_by_label("Search").fill(words)
        expect(shown).to_have_count(found)

    page.get_by_label("Search").fill(TESTED)
    clause.get_by_role("link", name="sbi2_location").click()
    expect(page.locator(".piece[open]").get_by_role("link", name=TESTED)).to_be_visible()
    assert (page.title().split()[0], page.locator("img").count()) == ("Traceability", 0)
    assert (requests, trouble) == ([address], [])


@pytest.fixture
def etcs_report(tmp_path, monkeypatch):
    """The command, in a checkout that has no evidence."""
    monkeypatch.setattr(scenarios, "bundled", list)
    (tmp_path / "traceability/etcs_trace").mkdir(parents=True)
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(main, ["report", "--no-prove", *arguments])


def test_people_get_the_totals_and_what_evidence_is_lacking(etcs_report):
    result = etcs_report()
    assert result.exit_code == 0
    assert ["SUBSET-026", "1566", "0", "0"] in [line.split()[:4] for line in result.stdout.splitlines()]
    assert "The whole test suite has not run" in result.stdout


def test_a_section_lists_its_gaps(etcs_report):
    text = etcs_report("--section", f"{TESTED}, 4.4.3.3", "--status", "Implemented,missing").stdout
    assert f"{TESTED}  implemented\n    no passing test that names the clause reaches rule" in text
    assert "4.4.3.3.1" not in text


def test_a_diff_shows_gains_and_losses(etcs_report, tmp_path):
    earlier = [{"id": TESTED, "status": "proved"}, {"id": "4.4.3.3.1", "status": "missing"}]
    earlier.append({"id": "gone\x1b[2J", "status": "tested"})
    (tmp_path / "old.json").write_text(json.dumps({"clauses": earlier}), encoding="utf-16")
    result = etcs_report("--diff", "old.json")
    assert result.exit_code == 0
    assert f"4.4.3.3.1  missing -> not-applicable\n{TESTED}  proved -> implemented  lost\n" in result.stdout
    assert "gone\\x1b[2J  tested -> missing  lost" in result.stdout


def test_damaged_evidence_is_refused(etcs_report, tmp_path):
    (tmp_path / ".evidence").mkdir()
    (tmp_path / ".evidence/suite.json").write_text('{"version": 2}')
    assert "is not evidence of version 1" in json.loads(etcs_report("--json").stdout)["refused"][0]


@pytest.mark.parametrize(
    ("arguments", "content", "cause"),
    [
        ("--section 3.99", "", "has no clause '3.99'"),
        ("--status done", "", "'done' is not one of missing"),
        ("--diff file", "[1]", "file: is not the JSON of a report"),
        ("--diff file", '{"version": 2}', "not a report of version 1"),
        ("--diff file", "# etcs-spec baseline 1:\n3.1 fine", "file: line 2: is not a clause and its status"),
        ("--check", "", "baseline.txt: cannot be read"),
        ("--check --draft", "", "a draft cannot be checked"),
        ("--save-baseline", "", "is left as it is: The whole test suite has not run"),
        ("--section 3.1 --out file", "", "file: cannot be made a folder"),
        ("--srs file", "", "--out"),
    ],
)
def test_bad_input(etcs_report, tmp_path, arguments, content, cause):
    (tmp_path / "file").write_text(content)
    result = etcs_report(*arguments.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
