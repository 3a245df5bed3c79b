"""The frames of the train interface, encoded by the ASN.1 module that comes with the package."""

from functools import cache
from importlib.resources import files
from typing import Any, Final, TypeAlias

from etcs_model.links.streams import LinkError, counted, with_length
from etcs_spec.notation import implements

VERSION: Final = 1
FRAMING: Final = counted(2048)
TO_EVC: Final = "Frame-to-EVC"
TO_TRAIN: Final = "Frame-to-Train-Interface"
VOLTAGES: Final = (
    "line-not-fitted-with-any-traction-system",
    *("ac-25kV-50Hz", "ac-15kV-16-7Hz", "dc-3kV", "dc-1-5kV", "dc-600-750V"),
)
"""By M_VOLTAGE."""

Message: TypeAlias = tuple[str, Any]
"""The name of a choice, and its value as asn1tools has it."""


def asn1_module() -> str:
    """The text of the train interface's ASN.1 module."""
    return files(__package__).joinpath("train-interface.asn").read_text("utf-8")


@cache
def codec() -> Any:
    """The compiled module. Only a run with a train interface pays for asn1tools."""
    import asn1tools

    return asn1tools.compile_string(asn1_module(), "uper")


@implements("OPENETCS-API:5.1")
def encode(kind: str, time_ms: int | None, messages: list[Message]) -> bytes:
    """A frame, length included."""
    stamp = ("on-arrival" if time_ms is None else "ms", time_ms)
    frame = {"version": VERSION, "time-stamp": stamp, "messages": messages}
    return with_length(bytes(codec().encode(kind, frame, check_constraints=True)))


@implements("OPENETCS-API:5.1")
def decode(kind: str, body: bytes) -> tuple[int | None, list[Message]]:
    """The time stamp and the messages of a frame without its two bytes of length."""
    if body[:1] != bytes([VERSION]):
        raise LinkError(f"a frame has version {int.from_bytes(body[:1])}, and this release reads {VERSION}")
    try:
        frame = codec().decode(kind, body, check_constraints=True)
        length = len(codec().encode(kind, frame))
    except Exception as error:  # On some bytes asn1tools raises a built-in error in place of its own.
        raise LinkError(f"a frame cannot be decoded: {error}") from error
    if length != len(body):
        raise LinkError(f"a frame has {len(body)} bytes, but its content ends after {length}")
    return frame["time-stamp"][1], frame["messages"]
