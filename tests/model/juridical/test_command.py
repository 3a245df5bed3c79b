"""`etcs run --jru`, `etcs jru` and the API under them."""

import json

import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

from etcs_model.cli.jru import jru
from etcs_model.cli.main import main
from etcs_model.cli.run import run
from etcs_model.errors import InputError
from etcs_model.jru import Recording, recording_to
from support.bench import CONFIG
from support.juridical import HEADER_BITS, bits, padded


def message(number, content=""):
    """On 7 March 2012 at 14:05:09.25, at 80 km/h in FS and level 1, 150 m past group 5-17."""
    content = padded(content)
    time = (12, 7), (3, 4), (7, 5), (14, 5), (5, 6), (9, 6), (5, 5)
    place = (1, 2), (5, 10), (17, 14), (150, 15), (1, 2), (1, 2), (3, 15), (4, 15), (80, 10)
    rest = (int.from_bytes(b"A1" + bytes(14)), 128), (77, 24), (32, 7), (2, 3), (0, 4)
    length = (HEADER_BITS + len(content)) // 8
    return int(bits((number, 8), (length, 11), *time, *place, *rest) + content, 2).to_bytes(length)


def read(octets, *options):
    return CliRunner().invoke(main, ["jru", "-", *options], input=octets)


@pytest.mark.clauses("EVC-SIMULATOR:8.3.1", "EVC-SIMULATOR:8.3.4")
def test_a_run_and_its_replay_give_one_recording(tmp_path):
    first, second, trace = (str(tmp_path / name) for name in ("a.jru", "b.jru", "a.jsonl"))
    assert CliRunner().invoke(run, ["demo", "--jru", first, "--trace", trace]).exit_code == 0
    assert CliRunner().invoke(run, [trace, "--jru", second]).exit_code == 0
    records = list(Recording(first))
    assert records == list(Recording(second))
    assert bytes.fromhex(records[0].data) == b"etcs-spec jru 1"
    document = json.loads(CliRunner().invoke(jru, [first, "--json"]).stdout)
    carrying = [record for record in document["records"] if record["nid_message"] in (6, 9, 10)]
    assert {"decoded" in record for record in carrying} == {True}
    assert "NID_BG=" in CliRunner().invoke(jru, [first]).stdout


def test_a_failed_run_keeps_the_earlier_recording(tmp_path):
    path = tmp_path / "a.jru"
    path.write_bytes(b"earlier")
    with pytest.raises(KeyboardInterrupt), recording_to(path, CONFIG):
        raise KeyboardInterrupt
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"earlier"]


def test_the_table_keeps_text_as_text():
    shown = read(message(18, bits((3, 8), (0x1B5B41, 24)))).stdout
    assert "12-03-07 14:05:09.25 80 1 FS 5-17 +150 m 18 Plain text shown" in " ".join(shown.split())
    assert "Engine 77, driver A1, system version 2.0" in shown
    assert 'X_TEXT="\\x1b[A"' in shown


@pytest.mark.clauses("SUBSET-027:4.2.4.14", "SUBSET-027:4.2.4.38", "SUBSET-027:4.2.4.44")
@pytest.mark.parametrize(
    ("number", "content", "last", "data"),
    [
        (38, "1011", ["M_TRAIN_ORIENTATION", 1], None),
        (14, bits((9, 8), (0, 2), (1, 1), (0, 1), (33, 8)), ["M_DISCREASON", 33], None),
        (14, bits((9, 8), (2, 2), (15, 8), (4, 13), (7, 4)), ["L_STMPACKET", 4], "7"),
        (255, bits((0xCAFE, 16)), None, "CAFE"),
    ],
)
def test_messages_that_only_another_on_board_writes(number, content, last, data):
    (record,) = json.loads(read(message(number, content), "--json").stdout)["records"]
    assert ([None, *record["fields"]][-1], record.get("data")) == (last, data)


def test_a_recording_cut_anywhere_gives_its_whole_records():
    whole = message(1) + message(11, bits((19, 8)))
    for size in range(1, len(whole) + 1):
        document = json.loads(read(whole[:size], "--json").stdout)
        ends = [end for end in (0, 39, 79) if end <= size]
        found = len(document["records"]), document["end"], document["cut_bytes"]
        assert found == (len(ends) - 1, ends[-1], size - ends[-1])
    assert "cut off at byte 50, in the record that starts at byte 39" in read(whole[:50]).stdout


def test_damage_is_placed_after_the_records_before_it():
    result = read(message(1) + bytes(50), "--json")
    assert (result.exit_code, len(json.loads(result.stdout)["records"])) == (2, 1)
    assert "byte 39: the recording is damaged" in result.stderr


@pytest.mark.parametrize(
    ("octets", "cause"),
    [
        (b"", "is empty"),
        (b'{"format": 1}', "not a juridical recording"),
        (b"# notes", "not a juridical recording"),
        (message(255, bits(*((octet, 8) for octet in b"etcs-spec jru 2"))), "has format 2"),
    ],
)
def test_what_is_no_recording_is_refused(octets, cause):
    result = read(octets)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.jru: cannot be read"):
        list(Recording(tmp_path / "absent.jru"))


@given(st.sampled_from([*range(1, 44), 255]), st.binary(max_size=40), st.booleans())
def test_any_content_is_shown_or_refused(number, content, as_json):
    result = read(message(number, bits(*((octet, 8) for octet in content))), *["--json"] * as_json)
    assert result.exit_code in (0, 2), result.exception
