"""The Amsterdam-Utrecht line and user story 13, against what the reference data say a run must show."""

import json
from itertools import pairwise

import pytest

from etcs_model.codec import Kind, decode
from etcs_model.scenario import load, replay, run
from etcs_spec.acceptance.information import Info
from etcs_spec.driver.dialogue import Acknowledgement
from etcs_spec.track.national_values import Reaction
from etcs_spec.units import UNLIMITED, in_kmh
from etcs_spec.vocabulary import VERSION_1_0, Direction, Level, Mode, etcs_id
from support.logbook import Logbook

COUNTRY = 426
ANTENNA = 3.0
TRAIN_LENGTH = 200.0
CYCLE = 4.5
"""How far the train runs in one cycle at 160 km/h."""
SURVEY = 0.25
"""The data's links and positions agree to 0.1 m each, and the expectations are rounded to 0.1 m."""
UNLINKED_DOUBT = 12.0
"""The default Q_NVLOCACC: by this much the max safe front end is ahead before any linking."""


class Reference:
    def __init__(self, path, expected):
        self.line = load(path)
        self.recorded = json.loads(path.read_text())
        self.expected = {name: entry["items"] for name, entry in expected.items()}
        self.log = Logbook(self.line, VERSION_1_0)
        self.summary = self.log.summary


@pytest.fixture(scope="module")
def folder(shared):
    return shared / "reference" / "amsterdam-utrecht"


@pytest.fixture(scope="module")
def line(folder):
    return Reference(folder / "line.json", json.loads((folder / "expected.json").read_text()))


@pytest.fixture(scope="module")
def story(folder):
    path = folder / "user-story-13.json"
    return Reference(path, json.loads(path.read_text())["expected"])


@pytest.fixture(params=["line", "story"])
def both(request):
    return request.getfixturevalue(request.param)


def name(level):
    return f"NTC {level.nid_ntc}" if level.level is Level.NTC else level.level.value


def on_receipt(item):
    """Where the front end is when something arrives: the antenna is there, or a cycle or two on."""
    return pytest.approx(item["received_m"] + ANTENNA + CYCLE, abs=CYCLE + 0.01)


def test_every_expectation_is_checked(line, story):
    checked = {
        "modes_and_levels",
        "balise_groups",
        "level_transition_orders",
        "conditional_level_orders",
        "movement_authorities",
        "static_speed_profile",
        "gradient_profile",
        "national_values",
        "rbc_contact_orders",
    }
    assert set(story.expected) == checked | {"story"}
    assert set(line.expected) == checked | {
        "temporary_speed_restrictions",
        "mode_profiles",
        "text_messages",
        "conditional_emergency_stops",
        "packets_for_the_other_direction",
        "train_to_track_opening",
        "train_to_track_answers",
    }


@pytest.mark.clauses("5.10.1.5")
def test_modes_and_levels(both):
    start, *borders = both.expected["modes_and_levels"]
    first, *changes = [state for state in both.summary.states if state.mode is not Mode.SB]
    assert (name(first), first.mode) == (start["level"], start["mode"])
    assert first.position_m == both.line.balises[0].position_m - 50
    assert [(name(state), state.mode) for state in changes] == [(b["level"], b["mode"]) for b in borders]
    for state, border in zip(changes, borders, strict=True):
        assert -SURVEY <= state.position_m - border["from_m"] <= CYCLE


@pytest.mark.clauses("5.10.4.1")
def test_each_level_transition_is_acknowledged_from_its_place(both):
    requests = both.log.requests(Acknowledgement.LEVEL_TRANSITION)
    borders = both.expected["modes_and_levels"][1:]
    for asked, border in zip(requests, borders, strict=True):
        assert -UNLINKED_DOUBT - SURVEY <= asked.truth.front_m - border["ack_from_m"] <= CYCLE
        doubt = asked.outputs.position.max_front_m - asked.outputs.position.front_m
        assert -SURVEY <= asked.truth.front_m + doubt - border["ack_from_m"] <= CYCLE


def test_each_linked_group_becomes_the_lrbg_at_its_place_and_in_its_direction(both):
    reached = both.summary.end_m - ANTENNA
    passed = [group for group in both.expected["balise_groups"] if group["position_m"] < reached]
    assert both.log.groups == [etcs_id(COUNTRY, group["nid_bg"]) for group in passed]
    assert both.log.lrbgs == [
        (
            etcs_id(COUNTRY, group["nid_bg"]),
            pytest.approx(group["position_m"], abs=SURVEY),
            Direction(group["direction"]),
        )
        for group in passed
        if group["linked"]
    ]


def test_level_transition_orders(both):
    expected = both.expected["level_transition_orders"]
    assert both.log.accepted(Info.LEVEL_ORDER) == [on_receipt(item) for item in expected]
    for item, place in zip(expected, both.log.accepted(Info.LEVEL_ORDER), strict=True):
        if item["location_m"] < place:
            continue  # The train is beyond the border, so the order is carried out and not kept.
        order, offset = both.log.level_orders[place]
        assert order.border + offset == pytest.approx(item["location_m"], abs=SURVEY)
        assert [name(level) for level in order.supported] == item["levels"]
        assert name(order.to) == item["levels"][0]
        if item["ack_from_m"] != item["location_m"]:
            assert order.acknowledgement_length == pytest.approx(item["location_m"] - item["ack_from_m"])


def test_conditional_level_orders_are_taken_and_change_nothing(both):
    expected = both.expected["conditional_level_orders"]
    assert both.log.accepted(Info.CONDITIONAL_LEVEL_ORDER) == [on_receipt(item) for item in expected]
    for item in expected:
        assert name(both.log.at(item["received_m"]).outputs.level) in item["levels"]
        assert not [state for state in both.summary.states if state.position_m == on_receipt(item)]


@pytest.mark.clauses("4.8.5.5")
def test_movement_authorities(both):
    first, *later = expected = both.expected["movement_authorities"]
    rows = both.summary.authorities
    assert [row.eoa_m for row in rows] == [pytest.approx(item["eoa_m"], abs=SURVEY) for item in expected]
    # The first waits in the transition buffer until the border.
    assert both.log.buffered(Info.MOVEMENT_AUTHORITY) == [on_receipt(first)]
    assert rows[0].position_m == next(s.position_m for s in both.summary.states if s.mode is Mode.FS)
    assert [row.position_m for row in rows[1:]] == [on_receipt(item) for item in later]
    lrbgs = [message.header["NID_LRBG"] for _, message in both.log.received(3)]
    assert lrbgs == [etcs_id(COUNTRY, item["lrbg"]) for item in expected]
    for row, item in zip(rows, expected, strict=True):
        supervision = both.log.at(row.position_m).outputs.supervision
        beyond = (item["danger_point_m"] or item["eoa_m"]) - item["eoa_m"]
        assert supervision.svl_m - supervision.eoa_m == pytest.approx(beyond, abs=1e-6)
    national = both.log.history["national_values"][-1][0].v_nvrel
    held = {stored.eoa: stored for stored, _ in both.log.history["authority"] if stored}.values()
    releases = [in_kmh(national if ma.national_release_speed else ma.release_speed) for ma in held]
    assert releases == pytest.approx([item["release_speed_kmh"] or 0 for item in expected])
    shown = {cycle.outputs.dmi.release_kmh or None for cycle in both.log.cycles} - {None}
    assert list(shown) == pytest.approx([first["release_speed_kmh"]] if first["release_speed_kmh"] else [])


def assert_profile(stored, expected, value):
    """Both hold the same just inside each end of each step, and nothing in a step that ends the profile."""
    for step, following in pairwise([*expected, None]):
        end = step["from_m"] + 10 if following is None else following["from_m"]
        for place in (step["from_m"] + SURVEY, (step["from_m"] + end) / 2, end - SURVEY):
            assert stored(place) == value(step), f"at {place} m"


def test_static_speed_profile(both):
    def stored(place):
        found = both.log.last_stored("static_speed", place)
        return found and (round(in_kmh(found.basic), 6), found.train_length_delay)

    def value(step):
        return None if step["kmh"] is None else (step["kmh"], step["train_length_delay"])

    assert_profile(stored, both.expected["static_speed_profile"], value)


def test_gradient_profile(both):
    expected = both.expected["gradient_profile"]
    assert_profile(lambda place: both.log.last_stored("gradient", place), expected, lambda s: s["permille"])


def test_the_train_runs_on_the_expected_gradients(line):
    steps = line.expected["gradient_profile"]
    for sample in line.summary.samples:
        near = {
            next((s["permille"] for s in reversed(steps) if s["from_m"] <= sample.position_m + off), 0)
            for off in (-SURVEY, SURVEY)
        }
        assert sample.gradient_permille in near


def test_temporary_speed_restrictions(line):
    assert [
        (tsr.nid_tsr, start, end, round(in_kmh(tsr.speed), 6), tsr.train_length_delay)
        for start, end, tsr in line.log.restrictions
    ] == [
        (
            item["nid_tsr"],
            pytest.approx(item["from_m"], abs=SURVEY),
            pytest.approx(item["to_m"], abs=SURVEY),
            item["kmh"],
            item["train_length_delay"],
        )
        for item in line.expected["temporary_speed_restrictions"]
    ]


@pytest.mark.clauses("3.13.7.2", "3.11.3.1.3")
def test_the_mrsp_is_the_lowest_of_the_expected_speeds(line):
    speeds = line.expected["static_speed_profile"]
    limits = [{**step, "to_m": following["from_m"]} for step, following in pairwise(speeds)]
    limits += line.expected["temporary_speed_restrictions"]
    spans = [(i["from_m"], i["to_m"] + TRAIN_LENGTH * i["train_length_delay"], i["kmh"]) for i in limits]
    supervised = [sample for sample in line.summary.samples if sample.mrsp_kmh is not None]
    assert len(supervised) > 600
    for sample in supervised:
        place = sample.position_m
        if all(abs(place - edge) > UNLINKED_DOUBT + 1 for span in spans for edge in span[:2]):
            assert sample.mrsp_kmh == min(kmh for start, end, kmh in spans if start <= place < end), place


def test_there_is_no_mode_profile(line):
    assert line.expected["mode_profiles"] == []
    assert not any(profile.segments for profile, _ in line.log.history["mode_profile"])


def test_national_values(both):
    (item,) = both.expected["national_values"]
    assert both.log.accepted(Info.NATIONAL_VALUES)[0] == on_receipt(item)
    held = both.log.history["national_values"][-1][0]
    assert {
        "D_VALIDNV": 0 if both.log.national_values_changed_at == on_receipt(item) else None,
        "NID_C": held.countries[0],
        "V_NVSHUNT": in_kmh(held.v_nvshunt),
        "V_NVSTFF": in_kmh(held.v_nvstff),
        "V_NVONSIGHT": in_kmh(held.v_nvonsight),
        "V_NVUNFIT": in_kmh(held.v_nvunfit),
        "V_NVREL": in_kmh(held.v_nvrel),
        "D_NVROLL": held.d_nvroll,
        "Q_NVSRBKTRG": int(held.q_nvsbtsmperm),
        "Q_NVEMRRLS": int(held.q_nvemrrls),
        "V_NVALLOWOVTRP": in_kmh(held.v_nvallowovtrp),
        "V_NVSUPOVTRP": in_kmh(held.v_nvsupovtrp),
        "D_NVOVTRP": held.d_nvovtrp,
        "T_NVOVTRP": held.t_nvovtrp,
        "D_NVPOTRP": held.d_nvpotrp,
        "M_NVCONTACT": 0 if held.m_nvcontact is Reaction.TRIP else None,
        "T_NVCONTACT": held.t_nvcontact,
        "M_NVDERUN": int(held.m_nvderun),
        "D_NVSTFF": 32767 if held.d_nvstff == UNLIMITED else None,
        "Q_NVDRIVER_ADHES": int(held.q_nvdriver_adhes),
    } == pytest.approx(item["values"])


def test_text_messages(line):
    expected = line.expected["text_messages"]
    assert line.log.accepted(Info.PLAIN_TEXT) == [on_receipt(item) for item in expected]
    for (text, start, end), item in zip(line.log.texts(), expected, strict=True):
        assert (text.text, text.to_acknowledge) == (item["text"], item["acknowledge"])
        assert -SURVEY <= start - item["from_m"] <= CYCLE
        assert -SURVEY <= end - item["to_m"] <= CYCLE


@pytest.mark.clauses("3.10.2.2")
def test_every_emergency_stop_is_rejected_and_answered(line):
    expected = line.expected["conditional_emergency_stops"]
    orders, answers = line.log.received(15), line.log.sent(147)
    assert len(expected) == 36
    for item, (asked, order), (answered, answer) in zip(expected, orders, answers, strict=True):
        assert item["outcome"] == "rejected"
        assert asked.truth.front_m == on_receipt(item)
        assert 0 <= answered.inputs.time_ms - asked.inputs.time_ms <= 100
        assert (answer.header["NID_EM"], answer.header["Q_EMERGENCYSTOP"]) == (order.header["NID_EM"], 1)
    assert not any(stops for stops, _ in line.log.history["conditional_stops"])


def test_orders_to_contact_the_rbc_give_one_call(both):
    first, *_ = expected = both.expected["rbc_contact_orders"]
    by_balise = [place for place in both.log.accepted(Info.SESSION_MANAGEMENT) if both.log.by_balise(place)]
    assert by_balise == [on_receipt(item) for item in expected]
    assert {(item["order"], item["nid_c"], item["nid_rbc"]) for item in expected} == {("establish", 426, 1)}
    ((cycle, call),) = both.log.calls()
    assert cycle.truth.front_m == on_receipt(first)
    assert (call.called, call.number) == (etcs_id(first["nid_c"], first["nid_rbc"]), "500")


def test_packets_for_the_other_direction_are_passed_over(line):
    kinds = {
        41: Info.LEVEL_ORDER,
        42: Info.SESSION_MANAGEMENT,
        46: Info.CONDITIONAL_LEVEL_ORDER,
        72: Info.PLAIN_TEXT,
        137: Info.STOP_IF_IN_SR,
    }
    directions = {group["nid_bg"]: group["direction"] for group in line.expected["balise_groups"]}
    for item in line.expected["packets_for_the_other_direction"]:
        balises = [balise for balise in line.recorded["balises"] if balise["nid_bg"] == item["nid_bg"]]
        q_dirs = [
            packet["Q_DIR"]
            for packet in decode(Kind.BALISE, balises[0]["hex"]).packets
            if packet["NID_PACKET"] == item["nid_packet"]
        ]
        other = 0 if directions[item["nid_bg"]] == "nominal" else 1
        assert other in q_dirs
        read = on_receipt({"received_m": balises[-1]["position_m"]})
        evaluated = [place for place in line.log.evaluated(kinds[item["nid_packet"]]) if place == read]
        assert len(evaluated) == len(q_dirs) - q_dirs.count(other), item


@pytest.mark.clauses("3.5.3.7")
def test_the_session_opens_in_the_recorded_order(line):
    expected = line.expected["train_to_track_opening"]
    opening = [row for row in line.summary.sent if row.nid_message != 136][: len(expected)]
    assert [row.nid_message for row in opening] == [item["nid_message"] for item in expected]
    causes = {
        "group 353": line.log.at(line.log.accepted(Info.SESSION_MANAGEMENT)[0]),
        "message 32": line.log.received(32)[0][0],
        "message 8": line.log.received(8)[0][0],
    }
    for row, item in zip(opening, expected, strict=True):
        assert 0 <= row.t_s - causes[item["after"]].inputs.time_ms / 1000 < 0.25


@pytest.mark.clauses("3.16.3.5.1")
def test_messages_are_answered_as_recorded(line):
    assert line.expected["train_to_track_answers"] == [
        {"after": "message 3", "nid_message": 146},
        {"after": "message 15", "nid_message": 147},
    ]
    acknowledged = [answer.header["T_TRAIN_2"] for _, answer in line.log.sent(146)]
    assert len(line.log.received(3)) == 12
    assert all(message.header["T_TRAIN"] in acknowledged for _, message in line.log.received(3))
    assert len(line.log.sent(147)) == len(line.log.received(15))


@pytest.mark.clauses("3.5.5.2")
def test_the_session_ends_after_the_exit(line):
    ((ended, _),) = line.log.sent(156)
    assert ended.truth.front_m > line.expected["modes_and_levels"][-1]["from_m"]
    assert len(line.log.received(39)) == 1


def test_the_obedient_driver_reaches_line_speed_without_intervention(line):
    summary = line.summary
    assert summary.brakes == []
    assert summary.end_m > line.line.balises[-1].position_m
    assert 158 < max(sample.speed_kmh for sample in summary.samples) <= 160
    assert all(s.speed_kmh <= s.permitted_kmh for s in summary.samples if s.permitted_kmh is not None)
    # The first authority is extended only 61 m before its end.
    assert min(s.speed_kmh for s in summary.samples if 4900 < s.position_m < 5045) < 30


def test_nothing_on_the_line_is_beyond_the_evc(both):
    assert [event for _, event in both.log.events if event.kind == "unsupported"] == []


def test_the_story_of_the_shortened_authority(story):
    assert len(story.expected["story"]) == 5
    summary, log = story.summary, story.log
    shortened = summary.authorities[1]
    before = [sample for sample in summary.samples if 100 + CYCLE < sample.position_m < 1000]
    assert before
    assert all(sample.speed_kmh < sample.permitted_kmh for sample in before)

    cycle, message = log.received(3)[1]
    assert cycle.truth.front_m == pytest.approx(shortened.position_m, abs=1e-3)
    assert log.sent(146)[-1][1].header["T_TRAIN_2"] == message.header["T_TRAIN"]
    assert log.sent(137) == log.sent(138) == []
    earlier = log.cycles[log.cycles.index(cycle) - 1]
    assert cycle.outputs.supervision.permitted_kmh < earlier.outputs.supervision.permitted_kmh == 140
    assert cycle.outputs.dmi.planning.mrsp_kmh != earlier.outputs.dmi.planning.mrsp_kmh

    assert summary.brakes == []
    assert 1950 < summary.end_m < 2015
    last = log.cycles[-1]
    assert (last.truth.speed_mps, name(last.outputs.level), last.outputs.mode) == (0, "2", Mode.FS)


def test_the_reckless_driver_is_held_by_the_evc_alone(line):
    def within_the_svl(inputs, outputs, truth):
        supervision = outputs.supervision
        if supervision and supervision.svl_m is not None and outputs.position.front_m > supervision.svl_m:
            return "beyond the SvL"
        return None

    summary = run(line.line, driver="reckless", monitors=[within_the_svl])
    assert summary.violations == []
    assert {command.brake for command in summary.brakes} == {"service", "emergency"}
    assert [(s.level, s.mode) for s in summary.states] == [(s.level, s.mode) for s in line.summary.states]
    assert summary.end_m > line.line.balises[-1].position_m
    # The emergency brake is commanded 10.25 km/h over 160 km/h (A.3.1), and traction is cut 1 s later.
    assert 160 < max(s.speed_kmh for s in summary.samples) < 175


def test_the_trace_of_the_line_replays_identically(line, tmp_path):
    traced = run(line.line, trace=tmp_path / "line.jsonl")
    replayed = replay(tmp_path / "line.jsonl")
    assert replayed.violations == []
    for part in ("cycles", "states", "authorities", "sent", "samples"):
        assert getattr(replayed, part) == getattr(traced, part) == getattr(line.summary, part)


def test_a_deep_copy_in_mid_run_goes_on_identically(line):
    index, evc = line.log.copy_at_midway
    assert line.log.cycles[index].outputs.mode is Mode.FS
    for cycle in line.log.cycles[index + 1 :]:
        assert evc.step(cycle.inputs) == cycle.outputs
