"""Files as people save them, and the limits of size and nesting."""

import json
import math
import unicodedata

import pytest

from etcs_model.curves import calculate, load
from etcs_model.errors import InputError
from etcs_model.files import MAX_NESTING, parse_json, parse_toml, read_text, title_of
from etcs_model.scenario import runner
from etcs_proofs.vectors import folder
from etcs_proofs.vectors.format import Step, Vector

TEXT = 'name = "Zürich, 5 €"\nsize = 1\n'


def read(tmp_path, data, **options):
    (tmp_path / "file").write_bytes(data)
    return read_text(tmp_path / "file", **options)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encoding_and_line_ends_do_not_matter(tmp_path, encoding, end):
    assert read(tmp_path, TEXT.replace("\n", end).encode(encoding)) == TEXT


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig"])
def test_one_letter_in_the_code_page_does_not_spoil_the_others(tmp_path, encoding):
    assert read(tmp_path, TEXT.encode(encoding).replace("ü".encode(), b"\xfc")) == TEXT


def test_a_declared_code_page_is_heeded_if_there_is_such_a_one(tmp_path):
    assert read(tmp_path, "# coding: cp1251\n# Омск".encode("cp1251")).endswith("Омск")
    assert read(tmp_path, b"# coding: none\n# \xfc").endswith("ü")


def test_toml_from_a_web_page_or_a_mac_reads_as_typed():
    pasted = unicodedata.normalize("NFD", TEXT).replace(" ", "\xa0")
    assert parse_toml(pasted, "f") == {"name": "Zürich, 5 €", "size": 1}


def test_an_error_behind_no_break_spaces_has_its_line(tmp_path):
    (tmp_path / "s.toml").write_text("[line]\nlevel\xa0=\xa01\nlength_m\xa0=\xa0-1\n", "utf-8")
    with pytest.raises(InputError, match=r"line 3, line\.length_m"):
        runner.load(tmp_path / "s.toml")


@pytest.mark.parametrize(
    ("parse", "text", "cause"),
    [
        (parse_json, "```json\n{}\n```", "line 1, column 1: .* remove the ```"),
        (parse_toml, "```toml\na = 1\n```", "line 1, column 1: .* remove the ```"),
        (parse_json, '{\n// a\n"a": 1}', "line 2, column 1: .* no such comments"),
        (parse_json, '{"a":\xa01}', "U\\+00A0 NO-BREAK SPACE"),
        (parse_toml, "a = \u201cb\u201d", "U\\+201C LEFT DOUBLE QUOTATION MARK"),
        (parse_toml, 'a = "表示"'.encode("cp932").decode("cp1252"), "save it as UTF-8"),
        (parse_json, " \n", "is empty"),
    ],
)
def test_a_slip_that_is_hard_to_see_is_named(parse, text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text, "f")


def test_half_a_character_is_refused_and_a_whole_one_is_not():
    with pytest.raises(InputError, match="line 1"):
        parse_json('{"a": "\\ud800"}', "f", finite=False)
    assert parse_json('["\\ud83d\\ude84", NaN]', "f", finite=False)[0] == "\N{HIGH-SPEED TRAIN}"


def test_a_name_that_is_not_text_can_be_stored():
    assert title_of("a/Z\udcfcrich.toml").encode() == b"Z?rich"


@pytest.mark.parametrize("depth", [MAX_NESTING + 1, 400_000])
@pytest.mark.parametrize(
    ("parse", "nested"),
    [
        (parse_json, lambda depth: "[" * depth + "]" * depth),
        (parse_toml, lambda depth: "a = " + "[" * depth + "]" * depth),
        (parse_toml, lambda depth: "a." * depth + "a = 1"),
        (parse_toml, lambda depth: "[" + "'a' . " * depth + '"a"]'),
    ],
)
def test_deep_nesting_is_refused(parse, nested, depth):
    assert parse(nested(MAX_NESTING - 2), "f")
    with pytest.raises(InputError, match="deeper than the limit of 32"):
        parse(nested(depth), "f")


def test_a_file_over_its_limit_is_refused(tmp_path):
    assert read(tmp_path, b"1234", limit=4) == "1234"
    with pytest.raises(InputError, match="larger than the limit of 4 bytes"):
        read(tmp_path, b"12345", limit=4)


def numbers(node, place=""):
    for key, value in node.items() if isinstance(node, dict) else enumerate(node):
        here = f"{place}[{key}]" if isinstance(node, list) else f"{place}.{key}".lstrip(".")
        if isinstance(value, dict | list):
            yield from numbers(value, here)
        elif type(value) in (int, float):
            yield node, key, here


@pytest.mark.parametrize("name", ["freight", "junction", "high-speed"])
def test_nan_and_negative_lengths_in_a_curve_case_name_their_key(tmp_path, name):
    case, path = load(name), tmp_path / "case.json"
    for node, key, place in list(numbers(case)):
        good = node[key]
        for node[key] in (math.nan, -1) if place.endswith("_m") else (math.nan,):
            path.write_text(json.dumps(case))
            with pytest.raises(InputError) as refusal:
                calculate(path)
            assert refusal.value.place == place
        node[key] = good


def test_a_number_of_endless_digits_is_refused_in_plain_words():
    with pytest.raises(InputError, match="f: has a number of too many digits"):
        parse_toml("a = " + "1" * 5000, "f")


def test_a_deeply_nested_vector_is_refused(tmp_path):
    expect = json.loads('{"a":' * 40 + "1" + "}" * 40)
    keys = {"subject": "s", "clauses": (), "hunts": "", "basis": "own", "needs": ()}
    folder.write(
        tmp_path, 0, {"codec": [Vector(id="a", suite="codec", steps=(Step(expect=expect),), **keys)]}
    )
    with pytest.raises(InputError, match="line 1: is nested deeper"):
        folder.load(tmp_path)
