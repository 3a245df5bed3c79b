"""Accepted information is `unsupported` only if no module takes its kind."""

from etcs_model.onboard.evc import Evc
from etcs_spec.acceptance.contents import CARRIERS


def test_each_kind_that_a_packet_or_message_carries_has_an_owner():
    carried = {kind for row in CARRIERS.rows for kind in CARRIERS.cell(row, CARRIERS.columns[0])}
    assert len(carried) > 50
    assert carried - set(Evc()._data._owners) == set()
