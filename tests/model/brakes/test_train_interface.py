"""The signals of SUBSET-034, each in all its states."""

import pytest

from etcs_model.interfaces.inputs import Cab
from etcs_spec.driver.dialogue import Choice
from etcs_spec.train.signals import Controller
from etcs_spec.vocabulary import Mode
from support.bench import Bench, full_supervision

pytestmark = pytest.mark.clauses("EVC-SIMULATOR:3.3.3")


@pytest.mark.clauses(
    "SUBSET-034:2.2.1.1", "SUBSET-034:2.5.1.1", "OPENETCS-ARCHITECTURE:4.2.1.7", "OPENETCS-ARCHITECTURE:4.2.4"
)
@pytest.mark.parametrize(
    ("cab", "requested", "mode"), [(None, True, "SL"), (None, False, "SB"), (Cab.A, True, "SB")]
)
def test_sleeping_needs_the_request_and_no_active_cab(cab, requested, mode):
    bench = Bench()
    bench.signal(cab=cab, sleeping=requested)
    assert bench.wait().mode == mode


@pytest.mark.clauses("SUBSET-034:2.2.2.1", "OPENETCS-ARCHITECTURE:4.2.4")
@pytest.mark.parametrize(("permitted", "mode"), [(True, Mode.PS), (False, Mode.SB)])
def test_passive_shunting_needs_its_permission(permitted, mode):
    bench = Bench().prepare()
    bench.select(Choice.SHUNTING), bench.wait(), bench.select(Choice.CONTINUE_SHUNTING)
    bench.signal(cab=None, passive_shunting=permitted)
    assert bench.wait().mode == mode


@pytest.mark.clauses("SUBSET-034:2.2.3.1")
@pytest.mark.parametrize(("permitted", "mode"), [(True, Mode.NL), (False, Mode.SB)])
def test_non_leading_needs_its_permission(permitted, mode):
    bench = Bench().prepare()
    bench.signal(non_leading=permitted), bench.select(Choice.NON_LEADING)
    assert bench.wait().mode == mode


@pytest.mark.clauses("SUBSET-034:2.2.4.1")
def test_the_vehicle_is_told_of_isolation():
    bench = Bench()
    assert not bench.step().train.isolated
    assert bench.select(Choice.ISOLATE).train.isolated


@pytest.mark.clauses("SUBSET-034:2.3.1.1", "SUBSET-034:2.3.3.1", "SUBSET-034:2.4.9.1")
def test_each_command_is_given_on_the_way_past_the_end_of_authority():
    bench = full_supervision(eoa=2000)
    states = [bench.run_to(place, kmh=100).train for place in range(20, 2000, 10)]
    for command in ("traction_cut_off", "service_brake", "emergency_brake"):
        assert list(dict.fromkeys(getattr(state, command) for state in states)) == [False, True]


@pytest.mark.clauses(
    "SUBSET-034:2.5.1.3",
    "SUBSET-034:2.5.2.1",
    "SUBSET-034:2.5.2.2",
    "EVC-SIMULATOR:3.3.2",
    "OPENETCS-ARCHITECTURE:4.2.1.6",
)
@pytest.mark.parametrize("controller", Controller)
@pytest.mark.parametrize(("cab", "ahead"), [(Cab.A, 1), (Cab.B, -1)])
def test_forward_is_the_way_that_the_active_cab_faces(cab, ahead, controller):
    bench = Bench()
    bench.signal(cab=cab, controller=controller)
    start = bench.start().out.position.front_m
    bench.run_to(bench.position + 20 * ahead, kmh=10)
    assert bench.out.position.front_m == pytest.approx(start + 20)
    assert bench.braking == (controller != Controller.FORWARD)


@pytest.mark.clauses("SUBSET-034:2.5.2.3")
@pytest.mark.parametrize("controller", Controller)
def test_without_an_active_cab_the_controller_means_nothing(controller):
    bench = Bench()
    bench.signal(cab=None, controller=controller)
    bench.run_to(bench.position + 20, kmh=10)
    assert bench.braking
