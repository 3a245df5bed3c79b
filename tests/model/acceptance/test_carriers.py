"""Every packet and every row of the filters is accounted for."""

import pytest

from etcs_spec.acceptance.contents import CARRIERS
from etcs_spec.acceptance.information import Info
from support import printed


@pytest.mark.clauses("4.8.2.2", "4.8.2.3")
def test_only_markers_escape_the_filters(shared):
    to_train = next(rows for rows in printed.tables(shared, "7.4") if ["254"] in [row[:1] for row in rows])
    companions = {number for row in CARRIERS.rows for number in CARRIERS.cell(row, "with")}
    carriers = {int(row.removeprefix("packet/")) for row in CARRIERS.rows if row.startswith("packet/")}
    assert {int(row[0]) for row in to_train[1:]} - carriers - companions == {0, 136, 145}


@pytest.mark.clauses("4.8.2.2", "4.8.2.3")
def test_each_kind_of_information_has_a_way_to_come():
    carried = {kind for row in CARRIERS.rows for kind in CARRIERS.cell(row, "information")}
    from_national_system = {Info.STM_MAX_SPEED, Info.STM_SYSTEM_SPEED}
    # A telegram's header, packet 136, and packet 15 in message 9.
    by_context = {Info.LOCATION_IDENTITY, Info.INFILL_REFERENCE, Info.REQUEST_TO_SHORTEN}
    assert set(Info) - carried == from_national_system | by_context
