"""The other documents, the labels and the printed sizes, against their sources."""

import re

import pytest

from etcs_model.errors import InputError
from etcs_trace import errors, index
from etcs_trace.evidence import pieces
from etcs_trace.show import clause_id
from etcs_trace.srs_text import read_srs
from support import printed

SOURCES = {
    "SUBSET-027": "standards/subset-027/juridical-recording.md",
    "SUBSET-034": "standards/subset-034/train-interface.md",
    "SUBSET-046": "architecture/subset-046-radio-infill.txt",
    "EVC-SIMULATOR": "architecture/evc-simulator-architecture.txt",
    "OPENETCS-API": "architecture/openetcs-api.txt",
    "OPENETCS-ARCHITECTURE": "architecture/openetcs-system-architecture.txt",
    "EURO-INTERLOCKING": "architecture/euro-interlocking-etcs.txt",
}


@pytest.mark.parametrize("document", list(index.DOCUMENTS)[1:])
def test_each_id_of_another_document_is_printed_in_it(shared, document):
    text = (shared / SOURCES[document]).read_text("utf-8")
    numbers = set(re.findall(r"^(?:[-#* ]*|Appendix )([\dA-D][\d.]*)[\s:]", text, re.MULTILINE))
    ours = [clause for clause in index.clauses().values() if clause.document == document]
    assert {clause.id.partition(":")[2] for clause in ours} <= numbers
    assert any(clause.counted for clause in ours)
    assert {clause.classified_by for clause in ours} == {"model"}


@pytest.mark.parametrize("typed", ["SUBSET-027:4.2.3.1", "subset-027 4.2.3.1", "Subset-027: §4.2.3.1."])
def test_a_prefix_may_be_typed_loosely(typed):
    assert clause_id(typed) == "SUBSET-027:4.2.3.1"


def test_each_label_has_its_own_reason_and_none_is_stale():
    labels = index.not_applicable()
    assert len(set(labels.values())) == len(labels)
    assert sum(clause in index.srs() for clause in labels) < 0.15 * 1566
    assert errors.errors(pieces.by_clause(pieces.code()), []) == []


@pytest.mark.parametrize("clause", [clause for clause, size in index.printed().items() if size.steps])
def test_the_steps_of_a_procedure_are_the_printed_ones(shared, clause):
    rows = printed.tables(shared, f"5.{int(clause.split('.')[1]):02}")[0][1:]
    of_the_rbc = {"D22", "A23", "A38"} if clause == "5.4.3.2" else set()
    misprints = {"D80": "D080"}  # Step S060 of the same table leads to D080.
    steps = [misprints.get(row[0], row[0]) for row in rows if row[0] not in of_the_rbc]
    assert list(index.printed()[clause].steps) == steps


def test_the_pdfs_give_every_clause_the_text_that_the_transcription_has(shared):
    def letters(text):
        return re.sub(r"[^a-z]", "", text.lower())

    folder = shared / "standards/subset-026-v3.3.0"
    texts = read_srs([folder])
    assert texts.keys() == index.srs().keys()
    for name in ("3.08-movement-authority.md", "4.04-mode-definitions.md", "5.10-level-transitions.md"):
        openings = re.findall(r"^(\d(?:\.\d+)+) (.{40})", (folder / name).read_text("utf-8"), re.MULTILINE)
        assert len(openings) > 50
        assert [c for c, opening in openings if not letters(texts[c]).startswith(letters(opening))] == []
    assert not any("UNISIG * EEIG" in text for text in texts.values())


def test_other_files_are_not_taken_for_the_srs(shared, tmp_path):
    (tmp_path / "notes.PDF").write_text("no PDF at all")
    for path, cause in (
        (tmp_path, "notes.PDF: cannot be read as a PDF"),
        (tmp_path / "absent", "does not exist"),
        (shared / "standards/dmi-v3.3.0", "holds no PDF chapter"),
    ):
        with pytest.raises(InputError, match=cause):
            read_srs([path])


def test_another_version_of_the_srs_is_refused(tmp_path):
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    cover = Figure()
    cover.text(0.1, 0.5, "REF : SUBSET-026-3\nISSUE : 3.6.0")
    with rc_context({"pdf.use14corefonts": True}):
        cover.savefig(tmp_path / "later.pdf")
    with pytest.raises(InputError, match=r"is version '3\.6\.0' of the SRS, not 3\.3\.0"):
        read_srs([tmp_path])
