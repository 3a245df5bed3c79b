"""`etcs jru`."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, groupby, islice

import click
import msgspec

from etcs_model.cli.output import json_option, printable
from etcs_model.codec import Kind, Malformed
from etcs_model.codec.frame import hex_to_bits
from etcs_model.codec.listing import Listing, list_message
from etcs_model.codec.meanings import meaning
from etcs_model.errors import InputError
from etcs_model.jru import FORMAT, JuridicalRecord, Recording
from etcs_spec.juridical.header import CLOCK, DRIVER_ID_CHARACTERS, UNKNOWN_DRIVER
from etcs_spec.juridical.messages import CARRIED, PROPRIETARY
from etcs_spec.juridical.variables import KNOWN
from etcs_spec.language.values import scale, system_version
from etcs_spec.language.variable import Variable
from etcs_spec.language.variables import OLDER_VARIABLES, VARIABLES
from etcs_spec.vocabulary import VERSION_1_1, VERSION_2_0, written_id

_ROW = "{:<22}  {:>4}  {:<5}  {:<4}  {:<20}  {}"
_INDENT = " " * 4


@click.command()
@click.argument("file")
@json_option
def jru(file: str, as_json: bool) -> None:
    """Decode a juridical recording (SUBSET-027), such as `etcs run --jru` writes.

    FILE may be - for standard input. A recording that is cut off gives every whole record.
    """
    recording = Recording(file)
    records = iter(recording)
    first = list(islice(records, 1))
    (_print_json if as_json else _print_for_people)(chain(first, records), recording)


def _carried(record: JuridicalRecord) -> Listing | str:
    """What a record carries, or why that cannot be decoded. An RBC need not have the operated version."""
    kind, faults = Kind(CARRIED[record.nid_message]), []
    bits = hex_to_bits(record.data)
    older = system_version(record.header["M_VERSION"]) < VERSION_2_0
    for version in (VERSION_1_1, VERSION_2_0) if older else (VERSION_2_0, VERSION_1_1):
        try:
            return list_message(kind, bits, version)
        except Malformed as error:
            faults.append(str(error))
    return faults[0]


def _time(header: dict[str, int]) -> str | None:
    if any(header[name] in KNOWN[name].special for name in CLOCK):
        return None
    *whole, twentieths = (header[name] for name in CLOCK)
    return "{:02}-{:02}-{:02} {:02}:{:02}:{:02}.{:02}".format(*whole, 5 * twentieths)


def _driver(header: dict[str, int]) -> str | None:
    text = header["DRIVER_ID"].to_bytes(DRIVER_ID_CHARACTERS).decode("latin-1").rstrip("\0")
    return None if text == UNKNOWN_DRIVER else text


def _document(record: JuridicalRecord) -> dict[str, object]:
    """Values too wide for a JSON number are given as what they stand for."""
    document: dict[str, object] = {
        "offset": record.offset,
        "nid_message": record.nid_message,
        "name": record.name,
        "time": _time(record.header),
        "header": record.header | {"DRIVER_ID": _driver(record.header)},
        "fields": _json_fields(record.fields),
    }
    if record.data:
        document["data"] = record.data
    if record.nid_message in CARRIED:
        carried = _carried(record)
        if isinstance(carried, str):
            document["malformed"] = carried
        else:
            document["decoded"] = _json_fields(carried.fields)
    return document


def _json_fields(fields: list[tuple[str, int]]) -> list[tuple[str, int | str]]:
    wide = {name for name, _ in fields if name in KNOWN and KNOWN[name].bits > 53}
    return [(name, f"{raw:X}" if name in wide else raw) for name, raw in fields]


def _print_json(records: Iterable[JuridicalRecord], recording: Recording) -> None:
    click.echo(f'{{"format":{FORMAT},"records":[', nl=False)
    damage = None
    try:
        for count, record in enumerate(records):
            click.echo((b",\n" if count else b"\n") + msgspec.json.encode(_document(record)), nl=False)
    except InputError as error:
        damage = error
    ending = {"end": recording.end, "cut_bytes": recording.cut_bytes, "damage": damage and damage.cause}
    click.echo(b"\n]," + msgspec.json.encode(ending)[1:])
    if damage:
        raise damage


def _in_words(fields: Iterable[tuple[str, int]], variables: Mapping[str, Variable]) -> str:
    words, q_scale = [], 1
    for name, run in groupby(fields, key=lambda field: field[0]):
        raws = [raw for _, raw in run]
        if name == "X_TEXT":
            words.append(f'X_TEXT="{bytes(raws).decode("latin-1")}"')
            continue
        for raw in raws:
            q_scale = raw if name == "Q_SCALE" else q_scale
            variable = variables.get(name)
            said = variable and (meaning(variable, raw, q_scale) if variable.is_valid(raw) else "spare")
            wide = variable is not None and variable.bits > 53
            words.append(f"{name}=({said})" if wide else f"{name}={raw}" + (f" ({said})" if said else ""))
    return "  ".join(words)


def _details(record: JuridicalRecord) -> Iterator[str]:
    if record.fields:
        yield _in_words(record.fields, KNOWN)
    if record.nid_message in CARRIED:
        carried = _carried(record)
        if isinstance(carried, str):
            yield f"{record.data} cannot be decoded: {carried}"
            return
        variables = OLDER_VARIABLES if carried.version < VERSION_2_0 else VARIABLES
        for section in carried.sections:
            yield f"{section.title}: " + _in_words(((e.name, e.raw) for e in section.entries), variables)
    elif record.data:
        yield (
            bytes.fromhex(record.data).decode("latin-1") if record.nid_message == PROPRIETARY else record.data
        )


def _position(header: dict[str, int]) -> str:
    if header["NID_LRBG"] in KNOWN["NID_LRBG"].special:
        return "unknown"
    group = written_id(header["NID_LRBG"])
    if header["D_LRBG"] in KNOWN["D_LRBG"].special:
        return group
    side = {"reverse": "-", "nominal": "+"}.get(KNOWN["Q_DLRBG"].special[header["Q_DLRBG"]], "?")
    return f"{group} {side}{header['D_LRBG'] * scale(header['Q_SCALE']):g} m"


def _row(record: JuridicalRecord) -> str:
    header = record.header
    return _ROW.format(
        _time(header) or "unknown",
        "-" if header["V_TRAIN"] in KNOWN["V_TRAIN"].special else header["V_TRAIN"],
        KNOWN["M_LEVEL"].special[header["M_LEVEL"]].removeprefix("level_").upper(),
        KNOWN["M_MODE"].special[header["M_MODE"]],
        _position(header),
        f"{record.nid_message} {record.name}",
    )


def _print_for_people(records: Iterable[JuridicalRecord], recording: Recording) -> None:
    click.echo(_ROW.format("Time (UTC)", "km/h", "Level", "Mode", "From the LRBG", "Message"))
    count, identities = 0, ""
    for record in records:
        count, header = count + 1, record.header
        lines = [_row(record), *(_INDENT + detail for detail in _details(record))]
        driver, version = _driver(header) or "unknown", system_version(header["M_VERSION"])
        if (now := f"Engine {header['NID_ENGINE']}, driver {driver}, system version {version}") != identities:
            lines.insert(0, identities := now)
        click.echo("\n".join(map(printable, lines)))
    click.echo(f"\nWhole records: {count:,}, in {recording.end:,} bytes.")
    if recording.cut_bytes:
        size = recording.end + recording.cut_bytes
        click.echo(
            f"The recording is cut off at byte {size}, in the record that starts at byte {recording.end}."
        )
