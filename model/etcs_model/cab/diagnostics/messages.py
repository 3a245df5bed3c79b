"""Telegrams and messages, decoded for the page."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby

from etcs_model.codec import Kind, Malformed, decode
from etcs_model.codec.frame import hex_to_bits
from etcs_model.codec.listing import Section, list_message
from etcs_model.codec.meanings import meaning
from etcs_spec.language.layout import OTHER_BIT, OTHER_DATA
from etcs_spec.language.values import system_version
from etcs_spec.language.versions import CURRENT, Language, language_of
from etcs_spec.vocabulary import VERSION_2_0, SystemVersion

_TEXT = "X_TEXT"
_REMEMBERED = 1024


@lru_cache(_REMEMBERED)
def version_told(announcement: str | None) -> SystemVersion:
    """The version in which a connection's messages are read, given its message 32 if that has come."""
    try:
        raw = decode(Kind.RADIO, announcement or "").header.get("M_VERSION")
    except Malformed:
        return VERSION_2_0
    version = VERSION_2_0 if raw is None else system_version(raw)
    return version if language_of(version) else VERSION_2_0


@lru_cache(_REMEMBERED)
def headline(kind: Kind, digits: str, version: SystemVersion) -> tuple[str, tuple[int, ...] | None]:
    """A title for some bits, and the numbers of their packets, which are None if they are malformed."""
    try:
        message = decode(kind, digits, version)
    except Malformed as error:
        return f"Malformed: {error}", None
    header = message.header
    if kind == Kind.RADIO:
        layout = (language_of(version) or CURRENT).messages.get(header["NID_MESSAGE"])
        title = layout.title if layout else f"Message {header['NID_MESSAGE']}"
    elif kind == Kind.BALISE:
        title = f"Group {header['NID_C']}-{header['NID_BG']}, balise {header['N_PIG'] + 1}"
    else:
        title = f"Loop {header['NID_C']}-{header['NID_LOOP']}"
    return title, tuple(packet["NID_PACKET"] for packet in message.packets)


def listing(kind: Kind, digits: str, version: SystemVersion) -> dict[str, object]:
    """Each field as its depth, name, raw value and meaning, or else why the bits cannot be read."""
    try:
        found = list_message(kind, hex_to_bits(digits), version)
    except Malformed as error:
        return {"sections": [], "warnings": [f"Malformed: {error}"]}
    except ValueError:
        return {"sections": [], "warnings": ["Malformed: these are not hexadecimal digits"]}
    language = language_of(found.version) or CURRENT
    sections = [
        {"title": each.title, "clause": each.clause, "rows": list(_rows(each, language))}
        for each in found.sections
    ]
    return {"sections": sections, "warnings": found.warnings}


def _rows(section: Section, language: Language) -> Iterator[tuple[int, str, int | None, str]]:
    q_scale = next((entry.raw for entry in section.entries if entry.name == "Q_SCALE"), 1)
    for name, run in groupby(section.entries, key=lambda entry: entry.name):
        entries = list(run)
        if name == _TEXT:
            yield entries[0].depth, name, None, bytes(entry.raw for entry in entries).decode("latin-1")
        elif name in (OTHER_DATA, OTHER_BIT):
            yield 0, name, None, " ".join(f"{entry.raw:X}" for entry in entries)
        else:
            for entry in entries:
                label = f"{name} ({entry.turn})" if entry.turn else name
                yield entry.depth, label, entry.raw, meaning(language.variables[name], entry.raw, q_scale)
