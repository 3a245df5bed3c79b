"""`etcs decode` and `etcs encode`, as people use them."""

import base64
import json

import pytest
from click.testing import CliRunner

from etcs_model.cli.main import main

# Name, raw value and length, after 8.4.2.1, 7.4.2.17 and 7.4.4.1.
HEADER = [("Q_UPDOWN", 1, 1), ("M_VERSION", 32, 7), ("Q_MEDIA", 0, 1), ("N_PIG", 0, 3), ("N_TOTAL", 1, 3)]
HEADER += [("M_DUP", 0, 2), ("M_MCOUNT", 255, 8), ("NID_C", 426, 10), ("NID_BG", 353, 14), ("Q_LINK", 1, 1)]
TSR = [("NID_PACKET", 65, 8), ("Q_DIR", 1, 2), ("L_PACKET", 71, 13), ("Q_SCALE", 2, 2), ("NID_TSR", 3, 8)]
TSR += [("D_TSR", 500, 15), ("L_TSR", 200, 15), ("Q_FRONT", 0, 1), ("V_TSR", 12, 7)]
TELEGRAM = [*HEADER, *TSR, ("NID_PACKET", 255, 8)]
# After 6.5.1.6.7.
OLDER_STOP = [("NID_MESSAGE", 15, 8), ("L_MESSAGE", 13, 10), ("T_TRAIN", 9, 32), ("M_ACK", 0, 1)]
OLDER_STOP += [
    ("NID_LRBG", 5, 24),
    ("NID_EM", 1, 4),
    ("Q_SCALE", 1, 2),
    ("Q_DIR", 1, 2),
    ("D_EMERGENCYSTOP", 7, 15),
]


def binary(rows):
    return "".join(f"{raw:0{bits}b}" for _, raw, bits in rows)


def octets(rows, filler="1"):
    bits = binary(rows)
    return int(bits + filler * (-len(bits) % 8), 2).to_bytes(-(-len(bits) // 8))


def fields(rows):
    return [[name, raw] for name, raw, _ in rows]


DATA = octets(TELEGRAM)
HEX = DATA.hex().upper()
C_BYTES = [f"0x{octet:x}" for octet in DATA]


def etcs(*arguments, text=None):
    return CliRunner().invoke(main, arguments, input=text, catch_exceptions=False)


def answer(*arguments, text=None):
    result = etcs(*arguments, "--json", text=text)
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def refusal(*arguments, text=None):
    result = etcs(*arguments, text=text)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    return result.stderr


FORMS = {
    "upper": HEX,
    "lower": f" 0x{HEX.lower()}\n",
    "odd": HEX[:-1],
    "spaced": DATA.hex(" "),
    "lone digit": DATA.hex(" ")[:-1],
    "colons": DATA.hex(":"),
    "words": DATA.hex(" ", -4),
    "quoted": f'"{HEX}",',
    "bytes": ", ".join(C_BYTES),
    "escapes": "".join(f"\\x{octet:02x}" for octet in DATA),
    "array": f"uint8_t t[17] =\n{{ /* TSR */\n{', '.join(C_BYTES[:9])}, // a\n{', '.join(C_BYTES[9:])},\n}};",
    "wrapped": f"{DATA[:8].hex(' ')}\n{DATA[8:].hex(' ')}",
    "binary": binary(TELEGRAM),
    "binary by field": " ".join(binary([row]) for row in TELEGRAM),
    "base64": base64.b64encode(DATA + b"\xff" * 30).decode(),
    "short telegram": HEX.ljust(52, "F") + "C",
    "long telegram": HEX.ljust(206, "F") + "FC",
    "any padding": HEX + "5A00",
    "with shaped": f"# group 353\n{HEX};{'5A' * 43} # first\n",
}


@pytest.mark.parametrize("text", FORMS.values(), ids=FORMS)
def test_pasted_forms(text):
    assert answer("decode", "--kind", "balise", text)["fields"] == fields(TELEGRAM)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_of_several_goes_back_to_its_bits(tmp_path, encoding):
    path = tmp_path / "groups.txt"
    path.write_bytes(f"# Z\u00fcrich\r\n{HEX}\r\n\r\n{DATA.hex(' ')} # again\r\n".encode(encoding))
    document = answer("decode", "--kind", "balise", str(path))
    assert [(item["line"], item["fields"]) for item in document["items"]] == [
        (line, fields(TELEGRAM)) for line in (2, 4)
    ]
    assert etcs("encode", "--kind", "balise", "-", text=json.dumps(document)).stdout.split() == [HEX, HEX]


def test_bytes_need_no_quotes_and_may_come_on_standard_input():
    assert answer("decode", "--kind", "BALISE", *DATA.hex(" ").split())["fields"] == fields(TELEGRAM)
    assert answer("decode", "--kind", "balise", "-", text=HEX)["fields"] == fields(TELEGRAM)


@pytest.mark.parametrize("kind", ["balise", "radio"])
def test_a_packet_without_a_header(kind):
    document = answer("decode", "--kind", kind, octets(TSR, "0").hex())
    assert document["fields"] == fields(TSR)
    assert answer("encode", "--kind", kind, "-", text=json.dumps(document))["bits"] == 71
    assert "bit 33, D_TSR" in refusal("decode", "--kind", kind, "--packet", octets(TSR).hex()[:10])


def test_people_get_units_and_meanings():
    lines = [line.split() for line in etcs("decode", "--kind", "balise", HEX).stdout.splitlines()]
    for expected in ("D_TSR 500 5000 m", "V_TSR 12 60 km/h", "Q_DIR 1 nominal", "M_VERSION 32 2.0"):
        assert expected.split() in lines


def test_text_from_the_track_cannot_drive_the_terminal():
    names = ["Q_DIR", "Q_SCALE", "Q_TEXTCLASS", "Q_TEXTDISPLAY", "D_TEXTDISPLAY", "M_MODETEXTDISPLAY"]
    names += ["M_LEVELTEXTDISPLAY", "L_TEXTDISPLAY", "T_TEXTDISPLAY", "M_MODETEXTDISPLAY"]
    names += ["M_LEVELTEXTDISPLAY", "Q_TEXTCONFIRM"]
    packet = [["NID_PACKET", 72], *([name, 0] for name in names), ["L_TEXT", 4]]
    packet += [["X_TEXT", octet] for octet in b"\xe9\x1b[m"]
    digits = answer("encode", "--kind", "balise", "-", text=json.dumps(packet))["hex"]
    assert '"\u00e9\\x1b[m"' in etcs("decode", "--kind", "balise", digits).stdout


def test_the_version_of_a_radio_message():
    digits = octets(OLDER_STOP, "0").hex().upper()
    document = answer("decode", "--kind", "radio", "--system-version", "1.0", digits)
    assert document["fields"] == fields(OLDER_STOP)
    assert answer("encode", "--kind", "radio", "-", text=json.dumps(document))["hex"] == digits
    assert "decodes with --system-version 1.0" in refusal("decode", "--kind", "radio", digits)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "no bits"),
        ("# nothing", "no bits"),
        (HEX[:22], "bit 83, D_TSR: the data ends after 88 bits"),
        (HEX.replace("B", "G", 1), "'G' is not a hex digit (digit 7)"),
        ("what is this?", "is not hex"),
        ("missing.txt", "missing.txt: cannot be read"),
        ("00", "bit 1, M_VERSION"),
        (f"{HEX}\n{HEX[:22]}", "line 2, bit 83, D_TSR"),
        ("5A" * 43, "shaped SUBSET-036 telegram of 341 bits"),
        ("A0" * 3000, "limit of 16,384 bits"),
        ("A0A0\n" * 5001, "limit of 5,000"),
    ],
    ids=range(11),
)
def test_decode_refuses(text, words):
    assert words in refusal("decode", "--kind", "balise", text)


def test_decode_refuses_a_large_file():
    assert "limit of 1,048,576" in refusal("decode", "--kind", "balise", "-", text="F" * (2**20 + 1))


def edited(name, raw):
    return [[each, raw if each == name else old] for each, old in fields(TELEGRAM)]


@pytest.mark.parametrize(
    "document",
    [
        {"fields": fields(TELEGRAM)},
        fields(TELEGRAM)[:-1],
        edited("L_PACKET", None),
        [field for field in fields(TELEGRAM) if field[0] != "L_PACKET"],
        {"Fields": [[f"{name.lower()} (k)", str(raw)] for name, raw in fields(TELEGRAM)]},
    ],
)
def test_encode(document):
    result = answer("encode", "--kind", "balise", "-", text=json.dumps(document))
    assert (result["hex"], result["bits"]) == (HEX, 129)


@pytest.mark.parametrize(
    ("document", "words"),
    [
        ({}, 'must hold "fields"'),
        ([], "between 1 and"),
        ({"format": 2, "fields": fields(TELEGRAM)}, "only format 1"),
        ({"kind": "radio", "fields": fields(TELEGRAM)}, "--kind is balise"),
        ({"items": [{"fields": fields(TELEGRAM)}], "fields": []}, "differs"),
        ([["Q_UPDOWN"]], "field 1: must be a name and a raw value"),
        (fields(TELEGRAM)[:12], "field 13: Q_SCALE is due"),
        (fields(TELEGRAM)[1:], "field 1: Q_UPDOWN is due, but M_VERSION is given"),
        (fields(TELEGRAM + TSR), "follows packet 255"),
        (edited("V_TSR", 128), "field 19, V_TSR: 128 is not between 0 and 127"),
        (edited("V_TSR", -1), "-1 is not between"),
        (edited("NID_PACKET", 2**64), "more than 64 bits"),
        (edited("V_TSR", 1.5), "whole number"),
        (edited("V_TSR", None), "has no value"),
        (edited("V_TSR", 121), "field 19, bit 114, V_TSR: 121 is a spare value"),
        (edited("L_PACKET", 70), "field 13, bit 60, L_PACKET: is 70, but packet 65 has 71 bits"),
    ],
)
def test_encode_refuses(document, words):
    assert words in refusal("encode", "--kind", "balise", "-", text=json.dumps(document))


def test_encode_refuses_what_is_not_json():
    assert "line 1" in refusal("encode", "--kind", "balise", "-", text=HEX)


def test_encode_writes_faults_on_request():
    digits = answer("encode", "--kind", "balise", "--unchecked", "-", text=json.dumps(edited("V_TSR", 121)))
    assert "121 is a spare value" in refusal("decode", "--kind", "balise", digits["hex"])
