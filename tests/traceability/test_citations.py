"""Every clause ID in the project is one that the SRS, or another document of the index, has."""

import csv
from collections import Counter

from etcs_spec.notation import Claim, Item, Reading
from etcs_trace import catalogue
from etcs_trace.index import clauses, srs


def test_the_index_has_every_clause_with_its_kind_and_scope(shared):
    with (shared / "standards/subset-026-v3.3.0/clauses.csv").open() as file:
        expected = [(row["id"], row["kind"], row["scope"]) for row in csv.DictReader(file)]
    assert [(clause.id, clause.kind, clause.scope) for clause in srs().values()] == expected
    assert sum(clause.on_board for clause in srs().values()) == 1566


def test_the_code_cites_only_clauses_that_exist():
    assert Counter(item.kind for item in catalogue.items()).keys() >= {"rule", "table", "implementation"}
    assert catalogue.unknown_citations([*catalogue.items(), *catalogue.readings()]) == []


def test_an_unknown_id_is_found_with_its_place():
    item = Item("rule", "made_up", (Claim("3.8.4.3.2"), Claim("3.8.99")), "", None, "etcs_spec.units", 7)
    reading = Reading("9.1", "", "", "", "etcs_spec.units", 9)
    assert catalogue.unknown_citations([item, reading]) == [
        "3.8.99 at etcs_spec/units.py:7",
        "9.1 at etcs_spec/units.py:9",
    ]


def test_the_tests_name_only_clauses_that_exist(request):
    named = {
        (clause, test.nodeid)
        for test in request.session.items
        for mark in test.iter_markers("clauses")
        for clause in mark.args
    }
    assert sorted(pair for pair in named if pair[0] not in clauses()) == []
