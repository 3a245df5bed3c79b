"""What the page draws for a given display of the EVC, against the DMI specification 3.3.0."""

import re
from pathlib import Path

import msgspec
import pytest

import etcs_model.cab
from etcs_model.interfaces import driver
from etcs_spec.driver.dialogue import Acknowledgement, Choice, Entry
from etcs_spec.driver.languages import Language
from etcs_spec.juridical.display import CONDITION_SYMBOL, STATUS_MESSAGE, SYMBOL
from support.cab import DARK_GREY, GREY, LISTEN, ORANGE, RED, WHITE, YELLOW
from support.live import Served

_SET_UP = """async () => {
    const { createDisplay } = await import("/dmi/display.js");
    const parent = document.createElement("div");
    parent.style.width = "640px";
    document.body.replaceChildren(parent);
    window.actions = [];
    window.display = createDisplay(parent, (action) => actions.push(action));
    await new Promise((loaded) => (parent.querySelector("link").onload = loaded));
}"""

_TOUCH = """(names) => {
    for (const name of names) {
        const buttons = [...document.querySelectorAll("button")];
        buttons.find((each) => (each.ariaLabel ?? each.textContent) === name).click();
    }
    display.draw({ answered: 1 });
    return actions.splice(0);
}"""


@pytest.fixture(scope="module")
def bare_page(browser):
    """With a display that is connected to nothing."""
    with Served("demo", paused=True) as live, browser.new_context(reduced_motion="reduce") as context:
        page = context.new_page()
        page.goto(f"{live.url}shell.css")
        page.evaluate(_SET_UP)
        page.evaluate(f"() => {{ {LISTEN} }}")
        yield page


@pytest.fixture
def draw(bare_page):
    def drawn(look="null", monitoring=None, **dmi):
        """Gives the value of a script, in which `one` and `all` find elements."""
        dmi = {"mode": "FS", "speed_kmh": 0} | dmi
        script = f"""(frame) => {{
            display.draw(frame);
            const all = (what) => [...document.querySelectorAll(what)], one = (what) => all(what)[0];
            return {look};
        }}"""
        return bare_page.evaluate(script, {"dmi": dmi, "supervision": dmi | {"monitoring": monitoring}})

    drawn(mode=None)
    return drawn


def fill(what):
    return f"one('{what}')?.getAttribute('fill') ?? null"


@pytest.mark.parametrize(
    ("monitoring", "status", "speed", "pointer", "braking", "excess"),
    [
        ("CSM", "normal", 90, GREY, None, None),
        ("CSM", "overspeed", 102, ORANGE, None, ORANGE),
        ("CSM", "warning", 105, ORANGE, None, ORANGE),
        ("CSM", "intervention", 108, RED, None, RED),
        ("CSM", "intervention", 90, GREY, None, RED),
        ("PIM", "normal", 50, GREY, WHITE, None),
        ("PIM", "normal", 90, WHITE, WHITE, None),
        ("PIM", "warning", 105, ORANGE, WHITE, ORANGE),
        ("TSM", "indication", 90, YELLOW, YELLOW, None),
        ("TSM", "overspeed", 102, ORANGE, YELLOW, ORANGE),
        ("TSM", "intervention", 108, RED, YELLOW, RED),
        ("TSM", "intervention", 90, YELLOW, YELLOW, RED),
        ("TSM", "intervention", 50, GREY, YELLOW, RED),
        ("RSM", "indication", 20, YELLOW, YELLOW, None),
        ("RSM", "intervention", 20, YELLOW, YELLOW, None),
        ("RSM", "intervention", 30, RED, YELLOW, None),
    ],
)
def test_colours_follow_tables_8_and_9(draw, monitoring, status, speed, pointer, braking, excess):
    limits = {
        "CSM": {},
        "PIM": {"target_kmh": 60, "pre_indication": True},
        "TSM": {"target_kmh": 60},
        "RSM": {"target_kmh": 0, "release_kmh": 25, "permitted_kmh": 10, "floi_kmh": 25},
    }[monitoring]
    parts = ", ".join(map(fill, ("#pointer", "#gauge .braking", "#gauge .excess", "#gauge .steady")))
    dmi = {"status": status, "speed_kmh": speed, "permitted_kmh": 100, "floi_kmh": 106} | limits
    assert draw(f"[{parts}]", monitoring.replace("PIM", "TSM"), **dmi) == [
        pointer,
        braking,
        excess,
        DARK_GREY,
    ]


@pytest.mark.parametrize(("speed", "degrees"), [(0, -144), (150, 0), (200, 48), (400, 144), (500, 144)])
def test_the_pointer_stands_where_the_400_dial_has_its_speed(draw, speed, degrees):
    assert draw("one('#pointer').style.transform", speed_kmh=speed) == f"rotate({degrees}deg)"


@pytest.mark.parametrize(("distance", "line"), [(0, 185), (100, 152), (500, 45), (1000, -1), (3004, -1)])
def test_the_target_bar_ends_at_the_lines_of_table_12(draw, distance, line):
    look = "[one('#target-bar').height.baseVal.value, one('#A23').textContent]"
    height, number = draw(look, target_distance_m=distance)
    assert height == pytest.approx(185 - line, abs=1)
    assert int(number) == round(distance, -1)


def test_the_speed_profile_narrows_as_in_the_example_of_the_planning_area(draw):
    """From 140 km/h, 70 km/h is a half and 40 km/h a quarter. After an increase only the stop counts."""
    speeds = [[500, 70], [1000, 40], [1200, 120], [1500, 20]]
    overview = {"length_m": 2000, "ceiling_kmh": 140, "speeds": speeds, "stop_m": 2000, "indication_m": None}
    look = "all('#planning .profile').map((each) => [each.width.baseVal.value / 93, each.y.baseVal.value])"
    steps = draw(look, overview=overview | {"gradients": [], "conditions": []})
    assert [share for share, _ in steps] == [1, 0.5, 0.25]
    assert [top for _, top in steps] == pytest.approx([150, 107, 64], abs=1.5)


def test_all_that_the_recorder_takes_for_shown_is_drawn(draw):
    for kind, what in (row.split("/") for row in SYMBOL.rows):
        dmi, place = {
            "level": ({"level": {"level": what}}, "#C8"),
            "announced": ({"announced_level": {"level": what}}, "#C1"),
            "acknowledge": (
                {"acknowledge": what}
                if what in tuple(Acknowledgement)
                else {"acknowledge": "level_transition", "announced_level": {"level": what}},
                ".ack",
            ),
            "mode": ({"mode": what}, "#B7"),
            "connection": ({"connection": what}, "#E1"),
            "status": ({what: True}, ":is(.centred:not(#B7), .question)"),
        }[kind]
        assert draw(f"all('{place} svg').length", **dmi) == 1, (kind, what)


def test_track_conditions_are_yellow_where_the_driver_is_to_act(draw):
    look = "all(':is(#B3, #C234) svg > *').map((each) => each.outerHTML).join()"
    stages = {"announced": "announced", "to_do": "announced", "ended": "ended", "to_undo": "ended"}
    pictures = {}
    for row in CONDITION_SYMBOL.rows:
        voltage = row.removeprefix("voltage_")
        setting = {"condition": "traction_system", "m_voltage": int(voltage)} if voltage != row else {}
        for column in (each for each in CONDITION_SYMBOL.columns if CONDITION_SYMBOL.cell(row, each)):
            by_hand = column.startswith("to_") or row in ("non_stopping_area", "tunnel_stopping_area")
            shown = {"setting": setting or {"condition": row}, "stage": stages.get(column, column)}
            picture = draw(look, track_conditions=[shown | {"automatic": not by_hand}])
            assert (YELLOW if (by_hand and column != "active") or row == "sound_horn" else GREY) in picture
            assert pictures.setdefault(CONDITION_SYMBOL.cell(row, column), picture) == picture
    assert len(set(pictures.values())) == 37  # TC01 to TC37


def test_status_messages_are_those_that_are_recorded(draw):
    wordings = {}
    for row in STATUS_MESSAGE.rows:
        kind, what = row.split("/")
        dmi = {
            "notice": {"notices": [what]},
            "entering": {"entering": True, "mode": what},
            "status": {what: True},
            "brake": {"brake_causes": [what]},
            "trip": {"trip_reason": what.replace("_", " ")},
        }[kind]
        [text] = draw("all('#texts b').map((each) => each.textContent)", **dmi)
        assert wordings.setdefault(STATUS_MESSAGE.cell(row, "message"), text) == text
    assert len(set(wordings.values())) == len(wordings)


def test_whatever_the_evc_may_ask_for_has_a_window_or_a_button(draw):
    for entry in set(Entry) - {Entry.COVER}:
        asked = {"enter": entry, "editable": [entry], "levels": [{"level": "1"}], "networks": [0x20421F]}
        assert draw("all('[role=dialog] button:enabled').length", **asked) >= 2, entry
    text = {"text": "x", "important": False, "to_acknowledge": True}
    for what in Acknowledgement:
        assert draw("all('.ack').length", acknowledge=what, texts=[text]) == 1, what


@pytest.mark.parametrize(
    ("dmi", "touches", "action"),
    [
        (
            {"enter": "sr_limits"},
            "2,5,Field SR speed (km/h),9,9,Del,0,Field SR distance (m),Entry complete",
            driver.EnterSrLimits(25, 90),
        ),
        (
            {"enter": "radio_network", "networks": [0x20421F]},
            "20421,Field Radio network ID",
            driver.EnterRadioNetwork(0x20421F),
        ),
        ({"enter": "rbc_contact"}, "Use short number", driver.EnterRbcContact()),
        ({"enter": "driver_id"}, "2,2,2,3,3,0,Field Driver ID", driver.EnterDriverId("bd0")),
        (
            {"enter": "running_number", "to_revalidate": [{"action": "running_number", "number": "4711"}]},
            "Field Train running number",
            driver.EnterRunningNumber("4711"),
        ),
        ({}, "Special,Adhesion,Slippery rail,Field Adhesion", driver.EnterAdhesion(True)),
        ({}, "Settings,Language,Nederlands,Field Language", driver.EnterLanguage(Language("nl"))),
        (  # 321456 is 4 days, country 926 and marker 48, in 8, 10 and 6 bits.
            {},
            "Settings,Set VBC,3,2,1,4,5,6,Field VBC code,Entry complete,Field Validation",
            driver.EnterCover(926, 48, 4),
        ),
        (
            {},
            "Settings,Remove VBC,5,0,0,7,8,Field VBC code,Entry complete,Field Validation",
            driver.EnterCover(926, 48, None),
        ),
        (
            {"track_ahead_free": True, "offered": ["track_ahead_free"]},
            "Yes",
            driver.Select(Choice.TRACK_AHEAD_FREE),
        ),
    ],
)
def test_touches_become_the_action_that_they_spell(draw, bare_page, dmi, touches, action):
    draw(editable=list(Entry), **dmi)
    made = bare_page.evaluate(_TOUCH, touches.split(","))
    assert msgspec.convert(made, list[driver.DriverAction]) == [action]


def test_important_texts_come_first_and_the_newest_first(draw):
    texts = []
    for text, important, time in ("a", True, "08:00"), ("b", False, "08:01"), ("c", True, "08:02"):
        texts.append({"text": text, "important": important})
        shown = draw(
            "all('#texts p').map((p) => p.textContent)", texts=texts, local_time=f"2020-01-01T{time}:30"
        )
    assert shown == ["08:02c", "08:00a", "08:01b"]


def test_sounds_follow_the_supervision(draw):
    def heard(monitoring, status, **dmi):
        return set(draw("sounds.splice(0)", monitoring, status=status, permitted_kmh=50, **dmi))

    heard("CSM", "normal")
    assert heard("CSM", "overspeed") == set()
    assert heard("TSM", "normal") == {"info"}
    assert heard("TSM", "indication") == set()
    assert heard("TSM", "overspeed") == {"overspeed"}
    assert heard("TSM", "warning") == {"warning"}
    heard("TSM", "intervention", braking=True)
    assert heard("TSM", "indication") == {"info"}


def test_no_script_can_turn_text_into_markup():
    scripts = list(Path(etcs_model.cab.__file__).parent.rglob("*.js"))
    sinks = re.compile(r"innerHTML|outerHTML|insertAdjacentHTML|document\.write|\beval\(")
    assert scripts
    assert [script.name for script in scripts if sinks.search(script.read_text("utf-8"))] == []
