"""Reading scenario files: what is refused and how, and what is taken as people write it."""

import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from etcs_model.errors import InputError
from etcs_model.files import parse_json
from etcs_model.locating import key_lines
from etcs_model.scenario import Simulation, load
from etcs_model.scenario.runner import examples

LINE = "[line]\nlength_m = 3000\n"


def refusal(tmp_path, text):
    (path := tmp_path / "mine.toml").write_text(text)
    with pytest.raises(InputError) as caught:
        load(path)
    assert caught.value.file == path
    return str(caught.value).removeprefix(f"{path}: ")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\nsped_kmh = 5", "line 4, line: has the unknown key 'sped_kmh'; did you mean speed_kmh?"),
        ("speed_kmh = 72", "line 3, line.speed_kmh: is 72, but must be a multiple of 5 from 5 to 600"),
        ("level = 4", "line 3, line.level: is 4, but must be one of"),
        ("level = true", "line 3, line.level: is true, but must be one of"),
        ("level = 1\nlevel = 2\n", "line 4, column"),
        ("level = 1\nlevel = 2", "line 4, at the end of the file"),
        ("signals = [\n{ at_m = 200 },\n{ at_m = 9000 }]", "line 5, line.signals[1].at_m: "),
        (
            "[[trains]]\n[[trains]]\nlength_m = nan",
            "line 5, trains[1].length_m: is nan, but must be a number",
        ),
        ("[[trains]]\ndriver = 'obediant'", "but must be one of obedient, reckless; did you mean obedient?"),
        ("[[trains]]\nname = '../x'", "line 4, trains[0].name: is '../x', but must be text of the form"),
        ("[[trains]]\n[[trains]]\nname = 'a'", "line 5, trains[1].name: another train is called a"),
        (
            "[[trains]]\n[[trains]]\nconfig.nid_engine = 1",
            "line 5, trains[1].config.nid_engine: another train",
        ),
        ("[[trains]]\nlength_m = 1000", "line 3, trains[0]: length_m is over 900"),
        ("[[trains]]\nfront_m = 4000", "line 4, trains[0].front_m: is not on the track"),
        (
            "[[trains]]\n[trains.config.brakes]\ncylinder_constant = 0",
            "line 4, trains[0].config.brakes: cylinder_",
        ),
        ("[[trains]]\n" * 101, "trains: has 101 entries, but must have 1 to 100"),
        ("[[events]]\nat_m = 5", "line 3, events[0].do: is missing, and must be one of set_route, "),
        (
            "[[events]]\ndo = 'loose_message'",
            "line 4, events[0].do: is 'loose_message', which is unknown; did you mean lose_message?",
        ),
        (
            "[[events]]\ndo = 'cancel_route'\nsignal = 'S22'",
            "line 5, events[0].signal: there is no signal 'S22'; did you mean 'S2'?",
        ),
        (
            "[[events]]\ndo = 'miss_balise'\ngroup = 'B51'",
            "line 5, events[0].group: there is no balise group",
        ),
        ("[[events]]\ndo = 'stop'\ntrain = 'B'", "line 5, events[0].train: there is no train 'B'"),
        ("[[events]]\ndo = 'stop'\nthen = true", "line 5, events[0].then: needs an event before it"),
        ("[[events]]\ndo = 'stop'\nwhen = {}", "line 5, events[0].when: needs at least one of mode, "),
        (
            "[[events]]\ndo = 'inject'\nbalises = ['A0', 'XY']",
            "line 5, events[0].balises[1]: must be hexadecimal",
        ),
        (
            "[[events]]\ndo = 'lose_integrity'\nparted_m = 200",
            "line 5, events[0].parted_m: must be less than",
        ),
        ("[[expect]]\nby_m = 5", "line 3, expect[0]: needs at least one of"),
        ("[[expect]]\nmode = 'FS'\nto_m = 5", "line 5, expect[0].to_m: does not go with holds = 'once'"),
        ("[[expect]]\nmode = 'FS'\nfrom_m = 9\nby_m = 5", "line 6, expect[0].by_m: must be at least from_m"),
        ("[[expect]]\nspeed_kmh = [9, 5]", "line 4, expect[0].speed_kmh: must give the lower value first"),
        ("[[expect]]\nsent = 1\nreceived = 2", "has sent and received, but may have one of them"),
        (
            "[[expect]]\nsent = 1\nfields.Q_INFIL = 0",
            "line 5, expect[0].fields.Q_INFIL: is no variable of the SRS; did you mean Q_INFILL?",
        ),
        ("[[expect]]\nmode = 'FS'\nthen = true", "line 5, expect[0].then: needs an expectation above it"),
        (
            "tsrs = [{ name = 'bridge', from_m = 5, to_m = 9, speed_kmh = 5 }]\n"
            "[[events]]\ndo = 'revoke_tsr'\nname = 'brigde'",
            "line 6, events[0].name: there is no TSR 'brigde'; did you mean 'bridge'?",
        ),
        ("[[trains]]\nlength_m = -200", "line 4, trains[0].length_m: is -200, but must be a number from 1"),
        (
            "speeds = [{ from_m = 900, speed_kmh = 50 },\n{ from_m = 800, speed_kmh = 60 }]",
            "line 4, line.speeds[1].from_m: must be greater than that of the step before it, 900",
        ),
        (
            "gradients = [{ from_m = 9, permille = 5 }, { from_m = 9, permille = 6 }]",
            "line.gradients[1].from_m: must be greater",
        ),
        (
            "tsrs = [{ from_m = 9, to_m = 5, speed_kmh = 5 }]",
            "line.tsrs[0].to_m: must be greater than from_m",
        ),
        (
            "mode_areas = [{ from_m = 1, to_m = 9, mode = 'OS' }, { from_m = 8, to_m = 20, mode = 'OS' }]",
            "line.mode_areas[1].from_m: lies within another",
        ),
        ("a = " + "[" * 40 + "]" * 40, "is nested deeper than the limit of 32 levels"),
        ("expect = []", "line 3, line: has the key expect, which belongs at the top of the file"),
        ("[misplaced_m]\nS9 = 3", "line 4, misplaced_m.S9: there is no balise group 'S9'"),
        ("# " + "x" * 2**20, "is larger than the limit"),
    ],
    ids=lambda value: value[:30],
)
def test_a_fault_is_named_with_its_line(tmp_path, text, message):
    assert message in refusal(tmp_path, LINE + text)


def test_another_version_is_refused_before_its_keys(tmp_path):
    assert (
        refusal(tmp_path, "novelty = 1\nversion = 2")
        == "line 2, version: is 2, but this program reads version 1"
    )


def test_a_file_may_be_written_as_people_write_it(tmp_path):
    text = "[LINE]\nLength_M = 3000.0\nlevel = ' 2'\nsystem_version = 1.0\n"
    text += "[[Events]]\nDO = 'Stop'\ntrain = 'a'\nwhen.mode = 'fs'"
    (path := tmp_path / "MINE.TOML").write_text(text, "utf-16", newline="\r\n")
    scenario = load(path)
    [event] = scenario.events
    assert (scenario.line.length_m, str(scenario.line.level), scenario.line.system_version) == (
        3000,
        "2",
        "1.0",
    )
    assert (event.train, event.when.mode, scenario.lines) == ("A", "FS", {"events[0]": 5})


def test_names_may_be_in_any_letter_case_and_text_in_a_windows_code_page(tmp_path):
    def read(text, encoding):
        (path := tmp_path / "mine.toml").write_text(text, encoding)
        return load(path)

    text = """
        description = "Köln to Liège"
        misplaced_m = {{ "{0}" = 3 }}
        trains = [{{ via = ["{1}"] }}]
        events = [{{ do = "set_route", signal = "{0}", via = "{1}" }}, {{ do = "revoke_tsr", name = "{2}" }}]
        [line]
        length_m = 3000
        tracks = [{{ name = "Loop", from_m = 500, to_m = 1500 }}]
        signals = [{{ name = "Süd", at_m = 200 }}, {{ at_m = 1000, track = "{1}" }}]
        tsrs = [{{ name = "Works", from_m = 5, to_m = 9, speed_kmh = 5 }}]
    """
    clean = read(text.format("Süd", "Loop", "Works"), "utf-8")
    assert read(text.format("SÜD", "loop", "works"), "cp1252") == clean


def test_lines_are_found_past_strings_comments_and_nested_lists():
    text = 'a = """\n[x]\n\\""" """ # ]\n"b.c" = [1.5, [\n{ d = \'#\' }]]\n'
    text += "[[e]]\n[[e.f]]\n[[e]]\n[[e.f]]\n[[e.f]]\ng.h = 1979-05-27 07:32:00\n"
    assert tomllib.loads(text)
    lines = key_lines(text)
    assert [lines.get(place) for place in ("a", "x", "b.c[0]", "b.c[1][0].d", "e[1].f[1].g.h")] == [
        1,
        None,
        4,
        5,
        11,
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"a": {"b": 1, "b": 2}}', "has the key 'b' twice"),
        ('{"a":\n NaN}', "line 2, .*must be finite"),
        ("[1e999]", "range"),
    ],
)
def test_json_with_a_repeated_key_or_without_a_finite_number_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse_json(text, Path("line.json"))


def leaves(node):
    for key, value in node.items() if isinstance(node, dict) else enumerate(node):
        yield node, key
        if isinstance(value, dict | list):
            yield from leaves(value)


@settings(max_examples=150, deadline=None)
@given(st.sampled_from(sorted(examples())), st.data())
def test_any_value_anywhere_is_run_or_refused(name, data):
    document = tomllib.loads(examples()[name])
    table, key = data.draw(st.sampled_from(list(leaves(document))))
    table[key] = data.draw(
        st.sampled_from([0, -1, 1, 0.5, 999, 10**50, float("inf"), True, "", "NTC", [], [0], {}, [{}]])
    )
    try:
        scenario = load(document)
    except InputError as error:
        place = error.place
    else:
        place = Simulation(scenario).step() is not None
    assert place
