"""Well-formed but arbitrary inputs, from the end of a journey into each mode: no failure, no complaint.

ETCS_ARBITRARY_RUNS sets the number of runs for each mode.
"""

import os

import pytest
from hypothesis import Phase, settings
from hypothesis.stateful import run_state_machine_as_test

from etcs_proofs.journeys import journeys
from etcs_spec.vocabulary import Mode
from support.arbitrary import Surroundings

RUNS = int(os.environ.get("ETCS_ARBITRARY_RUNS", "4"))
PHASES = list(Phase) if "ETCS_ARBITRARY_RUNS" in os.environ else [Phase.generate]


@pytest.mark.parametrize("mode", Mode)
def test_no_input_breaks_the_evc(mode):
    starts = {j.id: j for j in journeys() if j.condition and j.path[-1] == mode}
    assert starts
    run_state_machine_as_test(
        lambda: Surroundings(starts),
        settings=settings(max_examples=RUNS, stateful_step_count=25, phases=PHASES),
    )
