"""SUBSET-076 test sequence 063, replayed step by step with its own telegrams.

The sequence gives no speeds. The driver crawls from place to place, and there changes speed until the limit
that a step names is crossed; the state that the step expects must not hold before that. The train has a
service brake interface throughout, so in steps 156 to 158 the service brake comes before the emergency brake.
"""

import json

import pytest

from etcs_model.interfaces.inputs import Cab
from etcs_model.interfaces.outputs import EventKind
from etcs_spec.driver.dialogue import Acknowledgement, Choice, Entry
from etcs_spec.supervision.states import Monitoring, SupervisionStatus
from etcs_spec.vocabulary import Level, Mode
from support.bench import Bench, actions

# The highest cant deficiency, to which chapter 6 translates the category speed of group 2.
TRAIN = actions.EnterTrainData(length_m=197, max_speed_kmh=200, brake_percentage=135, nc_cdtrain=10)
CRAWL_KMH = 45
NUDGE_KMH = 0.25
CONFIDENCE_M = 20
"""More than the largest Q_LOCACC. A speed rises only when the min safe rear end has left its restriction."""

# The ceiling speed, from the telegrams, for the steps that name it only by its source.
CEILINGS = {76: 200, 104: 200, 213: 200, 227: 150, 228: 150, 259: 200, 260: 200, 268: 200, 272: 200, 277: 200}
CEILINGS |= {
    280: 200,
    292: 180,
    293: 200,
    294: 200,
    301: 200,
    303: 100,
    304: 100,
    306: 200,
    314: 200,
    322: 200,
}
# A place inside the TSR that a step is about, and the ceiling speed there.
AHEAD = {171: (7600, 50), 213: (10000, 180), 214: (10000, 180), 217: (10000, 180), 223: (10300, 150)}
AHEAD |= {235: (10950, 180), 240: (13000, 100), 241: (13000, 100), 244: (13000, 100), 263: (15200, 150)}
AHEAD |= {266: (15200, 100), 275: (17500, 150), 285: (18900, 180), 291: (19500, 200), 299: (21000, 100)}
AHEAD |= {249: (12300, 150), 309: (24000, 150), 312: (24400, 100)}
# Step 320 revokes both TSRs at 24,500 m, before the train is at the end of either.
AHEAD |= {317: (25950, 100), 318: (26050, 200)}
TARGETS = {121: 100, 175: 50}
# The speed above which a limit is crossed at a ceiling speed: A.3.1 and 3.13.9.2.
LIMITS = {80: 205, 88: 205, 93: 209.55, 111: 157.3, 152: 104, 157: 107.5}

CHANGED = {
    157: "3.13.10.3.3: the emergency brake comes without traction cut-off at a ceiling speed (Table 5)",
}
"""The steps that SRS 3.3.0 changes, each with its clause."""
# The data has 150 km/h for step 317. By the telegrams that TSR ends at 25,897 m, and the one of 100 km/h
# at 25,997 m, so the lower speed holds throughout (3.13.7.2).

STATES = {
    "warning_on": lambda out: out.dmi.status == SupervisionStatus.WARNING,
    "warning_off": lambda out: out.dmi.status in (SupervisionStatus.NORMAL, SupervisionStatus.INDICATION),
    "indication_on": lambda out: out.dmi.status == SupervisionStatus.INDICATION,
    "service_brake_on": lambda out: out.train.service_brake and not out.train.emergency_brake,
    "service_brake_off": lambda out: not out.train.service_brake,
    "emergency_brake_on": lambda out: out.train.emergency_brake,
    "emergency_brake_off": lambda out: not out.train.emergency_brake,
    "intervention_shown": lambda out: out.dmi.status == SupervisionStatus.INTERVENTION,
    "intervention_no_longer_shown": lambda out: out.dmi.status != SupervisionStatus.INTERVENTION,
    "driver_id_requested": lambda out: out.dmi.enter == Entry.DRIVER_ID,
    "override_not_offered": lambda out: Choice.OVERRIDE not in out.dmi.offered,
    "start_offered": lambda out: Choice.START in out.dmi.offered,
    "mode_acknowledgement_requested": lambda out: out.dmi.acknowledge == Acknowledgement.STAFF_RESPONSIBLE,
    "target_distance_shown": lambda out: out.dmi.target_distance_m > 0,
}
FASTER = {
    "exceed_warning_limit",
    "exceed_sbi_limit",
    "exceed_ebi_limit",
    "exceed_ssp",
    "reach_indication_limit",
}
# The steps whose cause is among the rows that the data leaves out.
UNPROMPTED = {99: -1, 115: -1, 145: -1, 163: -1, 183: 1, 192: -1}


class Replay:
    def __init__(self):
        self.bench = Bench(position=0.0)
        self.trend = 0
        self.excess = None
        """By how much the driver stays above the permitted speed on the way to the next place."""
        self.group_events = []

    @property
    def kmh(self):
        return self.bench.speed * 3.6

    def go_to(self, place):
        bench = self.bench
        while bench.position < place:
            kmh = CRAWL_KMH if self.excess is None else bench.out.supervision.permitted_kmh + self.excess
            stride = 100 if self.excess is None else 5
            bench.run_to(min(place, bench.position + stride), kmh if bench.mode == Mode.FS else 30, stride)

    def cross_limit(self, number, reached):
        bench, start = self.bench, self.bench.position
        assert not reached(bench.out), "the state holds before its cause"
        while not reached(bench.out):
            assert 0 < self.kmh < 220
            bench.speed += self.trend * NUDGE_KMH / 3.6
            bench.step(move=0.01)
        assert bench.position < start + 10
        state = bench.out.supervision
        if number in LIMITS:
            assert self.kmh == pytest.approx(LIMITS[number] + NUDGE_KMH / 2, abs=NUDGE_KMH)
        if self.trend < 0:
            assert self.kmh == pytest.approx(state.permitted_kmh, abs=2 * NUDGE_KMH)
        self.excess = self.kmh - state.permitted_kmh if self.kmh > state.permitted_kmh else None
        self.trend = 0

    def do(self, step):
        bench, what = self.bench, step["do"]
        entries = {
            "validate_driver_id": [actions.EnterDriverId("4711")],
            "validate_level": [actions.EnterLevel(Level.L1)],
            "select_train_data_entry": [actions.Select(Choice.TRAIN_DATA)],
            "validate_train_data": [TRAIN, actions.EnterRunningNumber("63")],
            "select_start": [actions.Select(Choice.START)],
            "acknowledge_mode": [actions.Acknowledge(Acknowledgement.STAFF_RESPONSIBLE)],
            "enter_driver_id": [],  # An entry reaches the EVC when it is validated.
            "enter_level": [],
        }
        signals = {"power_on": {"cab": None}, "open_desk": {"cab": "A"}, "power_off": {"powered": False}}
        if what in entries:
            for action in entries[what]:
                bench.step(action)
        elif what in signals:
            bench.signal(**{k: Cab(v) if v == "A" else v for k, v in signals[what].items()})
        elif what == "pass_balise_group":
            seen = len(bench.events)
            for index, balise in enumerate(step["telegrams"]):
                bench.step(balises=(balise["hex"],), move=3.0 if index else 0.0)
            self.group_events = bench.events[seen:]
        elif what == "keep_within_ssp":
            assert not bench.braking
        else:
            if what == "reach_indication_limit":
                bench.run_to(bench.position + 1, CRAWL_KMH)
            self.trend = {"slow_to_permitted_speed": -1, **dict.fromkeys(FASTER, 1)}[what]

    def ceiling_at(self, place):
        out = self.bench.out
        on_axis = place - self.bench.position + out.position.front_m
        return [kmh for start, kmh in out.dmi.planning.mrsp_kmh if start <= on_axis][-1]

    def expect(self, step):
        bench, number, what = self.bench, step["step"], step["expect"]
        if what in STATES:
            self.trend = UNPROMPTED.get(number, self.trend)
            if self.trend:
                self.cross_limit(number, STATES[what])
            assert STATES[what](bench.out)
        elif what == "mode_shown":
            assert bench.out.dmi.mode == step["value"]
        elif what == "level":
            assert bench.level == Level.L1
        elif what == "train_speed_shown":
            assert bench.out.dmi.speed_kmh == pytest.approx(self.kmh)
        elif what == "target_speed_shown":
            assert bench.out.dmi.target_kmh == pytest.approx(TARGETS[number])
        elif what == "national_values_in_use":
            assert self.accepted("national")
        elif number in AHEAD:
            place, kmh = AHEAD[number]
            assert self.ceiling_at(place) == pytest.approx(kmh)
            assert what != "tsr_supervised" or self.accepted("tsr")
        else:
            self.expect_ceiling(step.get("kmh") or CEILINGS[number], step["at_m"])
        if step.get("traction_cut_off"):
            assert bench.out.train.traction_cut_off == (number not in CHANGED)

    def accepted(self, word):
        return any(e.kind == EventKind.ACCEPTED and word in e.detail for e in self.group_events)

    def expect_ceiling(self, kmh, place):
        if place and self.bench.out.supervision.mrsp_kmh < kmh - 1:
            self.go_to(place + CONFIDENCE_M)
        out = self.bench.out
        assert out.supervision.mrsp_kmh == pytest.approx(kmh)
        assert out.dmi.permitted_kmh <= kmh + 1e-6
        if out.supervision.monitoring == Monitoring.CSM:
            assert out.dmi.permitted_kmh == pytest.approx(kmh)

    def play(self, step):
        self.go_to(step["at_m"] or 0)
        self.do(step) if "do" in step else self.expect(step)
        if step["mode"] and step["mode"][0] == step["mode"][1] and "expect" in step:
            assert self.bench.mode == step["mode"][1]


@pytest.mark.clauses("3.11.5.9", "3.13.10.3.3")
def test_sequence_063_replays_in_order(shared):
    steps = json.loads((shared / "reference/subset-076/sequence-063.json").read_text("utf-8"))["steps"]
    assert len(steps) == 151
    replay = Replay()
    for step in steps:
        try:
            replay.play(step)
        except AssertionError as error:
            error.add_note(f"in step {step['step']}, at {replay.bench.position:.0f} m")
            raise
    assert replay.bench.mode == Mode.NP
    assert replay.bench.noted(EventKind.FAULT) == []
