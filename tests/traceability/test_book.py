"""The specification as a book."""

import re
from html import escape

import pytest

from etcs_proofs.statements import ours
from etcs_spec.acceptance.tables import BY_LEVEL
from etcs_spec.modes.transitions import MODES
from etcs_trace import catalogue
from etcs_trace.book.diagram import diagram
from etcs_trace.book.entries import item_entry
from etcs_trace.book.pages import pages


@pytest.fixture(scope="module")
def book():
    finding = next(claim for claim in ours() if claim.is_finding)
    return pages([finding, *(claim for claim in ours() if claim.name == "permitted_speed_within_mrsp")])


def test_every_item_of_the_specification_and_every_reading_has_an_entry(book):
    whole = "".join(book.values())
    names = set(re.findall(r"<strong>(.*?)</strong>", whole))
    written = [item for item in catalogue.items() if item.module.startswith("etcs_spec.")]
    assert {escape(item.name) for item in written} <= names
    assert all(escape(reading.choice) in book["readings"] for reading in catalogue.readings())


def test_a_theorem_is_shown_as_proved_and_a_finding_with_its_counterexample(book):
    assert '"book-kind">proved</span> <strong>permitted_speed_within_mrsp' in book["theorems"]
    assert '"book-kind">refuted</span>' in book["findings"]
    assert "<summary>Counterexample" in book["findings"]


def test_every_link_leads_to_an_anchor(book):
    anchors = {(page, anchor) for page, text in book.items() for anchor in re.findall(r' id="(.*?)"', text)}
    links = {link for text in book.values() for link in re.findall(r'href="([\w-]+)\.html#(.*?)"', text)}
    assert len(links) > 2000
    assert links <= anchors


def test_the_diagram_of_the_modes_has_each_state_and_transition():
    drawn = diagram(MODES)
    assert (drawn.count("<rect"), drawn.count('class="arc"')) == (17, 129)
    assert "<title>NP → SB: 4</title>" in drawn


def test_a_changed_cell_changes_the_book(monkeypatch):
    [item] = [item for item in catalogue.items() if item.subject is BY_LEVEL]
    monkeypatch.setitem(BY_LEVEL.texts, ("linking/rbc", "L2"), "<b>")
    assert "<td>&lt;b&gt;</td>" in item_entry(item, "entry")
