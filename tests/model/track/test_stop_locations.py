"""Level crossings that are not protected, and routes that do not suit the train."""

import pytest
from msgspec import structs

from etcs_spec.driver.dialogue import Notice
from etcs_spec.train.data import TractionSystem
from etcs_spec.vocabulary import Level, Mode
from support.bench import CONFIG, Bench, full_supervision
from support.packets import balise_authority, plain_track
from support.track import (
    DOUBT,
    ceiling,
    crossing,
    danger_point,
    lifted,
    listed,
    mrsp_ahead,
    stop_ahead,
    train,
)

ENGINE = structs.replace(CONFIG, traction_systems=(TractionSystem(2, 19),))


@pytest.mark.clauses("3.12.5.1", "3.12.5.4", "3.12.5.5", "5.16.1.1")
def test_the_start_of_an_unprotected_crossing_is_eoa_and_svl_without_release_speed():
    bench = full_supervision(Level.L2, crossing(1000, stop_within=50), authority=danger_point(100, 40))
    state = bench.run_to(900, kmh=40).supervision
    assert (state.target_kmh, state.release_kmh) == (0, None)
    assert state.target_distance_m == pytest.approx(100 - DOUBT)
    assert bench.run_to(1000 + DOUBT - 1, kmh=5).mode == Mode.FS
    assert bench.run_to(1000 + DOUBT + 1, kmh=5).mode == Mode.TR


@pytest.mark.clauses("3.12.5.2", "3.12.5.3", "3.12.5.5")
def test_information_replaces_the_crossing_of_its_identity_alone():
    bench = full_supervision(Level.L2, crossing(1000, NID_LX=1), crossing(2000, NID_LX=2))
    bench.send(24, crossing(1500, NID_LX=1))
    assert stop_ahead(bench) == (1500, 1500)
    bench.send(24, crossing(1500, protected=True, NID_LX=1))
    assert stop_ahead(bench) == (2000, 2000)


@pytest.mark.clauses(
    "3.11.9.1", "3.12.5.6", "3.12.5.7", "5.16.1.2", "5.16.1.3", "5.16.2.1", "OPENETCS-ARCHITECTURE:4.2.11.3"
)
def test_after_a_stop_in_the_stopping_area_the_crossings_speed_holds_from_the_train_to_its_end():
    bench = full_supervision(Level.L2, crossing(1000, 40, kmh=20, stop_within=50))
    bench.run_to(949, kmh=10)
    bench.stop()
    bench.run_to(960, kmh=10)
    assert (stop_ahead(bench), ceiling(bench)) == ((1000, 1000), 160)
    bench.stop()
    assert (stop_ahead(bench), ceiling(bench), mrsp_ahead(bench)[-1]) == (None, 20, (1040, 160))
    bench.run_to(1020, kmh=10)
    bench.send(24, crossing(1000, 40, kmh=20, stop_within=50))
    bench.run_to(1040 + DOUBT + 1, kmh=10)
    assert (bench.mode, ceiling(bench)) == (Mode.FS, 160)


@pytest.mark.clauses("3.11.9.1", "3.12.5.6", "5.16.1.2", "5.16.1.3", "5.16.3.1", "5.16.3.2")
def test_without_a_stop_the_crossings_speed_takes_over_where_the_permitted_speed_has_fallen_to_it():
    bench = full_supervision(Level.L2, crossing(1000, 40, kmh=40))
    bench.run_to(600, kmh=40)
    permitted = []
    while ceiling(bench) == 160:
        permitted.append(bench.out.supervision.permitted_kmh)
        bench.step()
    assert bench.position < 1000 - DOUBT
    assert permitted[0] > 60
    assert permitted[-1] == pytest.approx(40, abs=3)
    assert (stop_ahead(bench), ceiling(bench), mrsp_ahead(bench)[-1]) == (None, 40, (1040, 160))
    assert bench.run_to(1100, kmh=40).mode == Mode.FS


@pytest.mark.clauses("5.16.1.1")
def test_a_crossing_that_was_passed_in_staff_responsible_does_not_trip_the_train_later():
    bench = Bench().start()
    bench.pass_group(1, crossing(100, stop_within=30), at=0)
    bench.pass_group(2, balise_authority(1000), *plain_track(), at=200)
    assert bench.wait(1).mode == Mode.FS


def gauge(distance, m_linegauge):
    return {"D_SUITABILITY": distance, "Q_SUITABILITY": 0, "M_LINEGAUGE": m_linegauge}


def load(distance, category):
    return {"D_SUITABILITY": distance, "Q_SUITABILITY": 1, "M_AXLELOADCAT": category}


def traction(distance, m_voltage, **system):
    return {"D_SUITABILITY": distance, "Q_SUITABILITY": 2, "M_VOLTAGE": m_voltage, **system}


def route(*demands):
    return listed(70, *demands, Q_TRACKINIT=0)


def on_route(*demands, level=Level.L2, config=ENGINE, m_loadinggauge=3):
    data = train(m_loadinggauge=m_loadinggauge, m_axleloadcat=4)
    return full_supervision(level, route(*demands), train=data, config=config)


@pytest.mark.clauses("3.12.2.2", "3.12.2.3", "3.12.2.4", "3.12.2.10", "EVC-SIMULATOR:9.3.8")
@pytest.mark.parametrize(
    ("demand", "notice"),
    [
        (gauge(1000, 0b0100), None),
        (gauge(1000, 0b1011), Notice.UNSUITABLE_LOADING_GAUGE),
        (load(1000, 4), None),
        (load(1000, 3), Notice.UNSUITABLE_AXLE_LOAD),
        (traction(1000, 2, NID_CTRACTION=19), None),
        (traction(1000, 2, NID_CTRACTION=20), Notice.UNSUITABLE_TRACTION),
        (traction(1000, 1, NID_CTRACTION=19), Notice.UNSUITABLE_TRACTION),
        (traction(1000, 0), Notice.UNSUITABLE_TRACTION),
    ],
)
def test_a_demand_that_the_train_does_not_meet_stops_it_and_is_told_to_the_driver(demand, notice):
    bench = on_route(demand)
    assert bench.out.dmi.notices == ((notice,) if notice else ())
    assert bench.run_to(1100).mode == (Mode.TR if notice else Mode.FS)


@pytest.mark.clauses("3.12.2.3")
def test_a_train_of_no_interoperable_gauge_suits_no_line():
    assert stop_ahead(on_route(gauge(1000, 0b1111), m_loadinggauge=0)) == (1000, 1000)


@pytest.mark.clauses("3.12.2.2", "3.12.2.4", "3.6.3.2.3", "EVC-SIMULATOR:9.3.8")
def test_the_nearest_unsuitability_is_the_target_and_the_driver_is_told_of_all():
    bench = on_route(gauge(500, 0b0100), load(500, 3), traction(500, 0))
    assert set(bench.out.dmi.notices) == {Notice.UNSUITABLE_AXLE_LOAD, Notice.UNSUITABLE_TRACTION}
    state = bench.run_to(900, kmh=40).supervision
    assert (state.target_kmh, state.release_kmh) == (0, None)
    assert state.target_distance_m == pytest.approx(100 - DOUBT)


@pytest.mark.clauses("3.12.2.8")
@pytest.mark.parametrize(("level", "antenna_at_trip"), [(Level.L1, 1000 + DOUBT), (Level.L2, 995 + DOUBT)])
def test_passing_it_trips_the_train_like_passing_an_eoa(level, antenna_at_trip):
    bench = on_route(load(1000, 3), level=level, config=structs.replace(ENGINE, antenna_to_cab_a_m=5.0))
    assert bench.run_to(antenna_at_trip - 1, kmh=5).mode == Mode.FS
    assert bench.run_to(antenna_at_trip + 1, kmh=5).mode == Mode.TR


@pytest.mark.clauses("3.7.3.1", "3.7.3.2", "3.12.2.10")
def test_new_demands_replace_all_of_their_own_kind_and_one_request_lifts_all_kinds():
    bench = on_route(load(1000, 3), gauge(1000, 0b0001), traction(1000, 0))
    bench.send(24, route(load(4000, 3)))
    assert stop_ahead(bench) == (2000, 2000)
    bench.send(24, lifted(70, 2500))
    assert stop_ahead(bench) == (2000, 2000)
    bench.send(24, route(gauge(100, 0b0100)))
    assert stop_ahead(bench) is None


@pytest.mark.clauses("3.12.2.3", "A.3.6.1.1")
def test_a_demand_that_the_train_has_met_and_passed_does_not_trip_it_when_its_data_changes():
    bench = on_route(load(1000, 4))
    bench.run_to(1100)
    bench.stop()
    bench.enter_train_data(train(m_loadinggauge=3, m_axleloadcat=5))
    assert (bench.wait(1).mode, stop_ahead(bench)) == (Mode.FS, None)
