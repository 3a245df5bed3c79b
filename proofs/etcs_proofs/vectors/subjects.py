"""Our own answers to the questions of each suite."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, TypeAlias

import msgspec

from etcs_model.codec import Kind, Malformed, decode
from etcs_model.codec.fields import encode_fields
from etcs_model.codec.frame import HEADERS
from etcs_model.codec.listing import list_message, list_packets
from etcs_model.codec.reader import Reader
from etcs_model.curves.result import calculate
from etcs_model.interfaces.inputs import Inputs
from etcs_model.onboard.config import Config
from etcs_model.onboard.evc import Evc
from etcs_model.scenario.trace.changes import as_document, change, changed, lasting
from etcs_proofs.importing import import_all
from etcs_proofs.vectors.format import Document, Question, Start
from etcs_proofs.vectors.plain import plain, typed, typed_fields
from etcs_spec.acceptance.filters import Circumstances, by_level, by_mode
from etcs_spec.acceptance.information import Info
from etcs_spec.notation import Automaton, Item, Table
from etcs_spec.notation.registry import ITEMS
from etcs_spec.supervision.ceiling import ceiling_limits
from etcs_spec.units import in_kmh, kmh
from etcs_spec.vocabulary import Level, Mode, SystemVersion, version_named

Respond: TypeAlias = Callable[[Question], Document]

_NOT_ON_BOARD = "etcs_spec.trackside"


@cache
def on_board() -> dict[str, Item]:
    """The rules, tables and automata of the on-board, by their subject in the suite `tables`."""
    import_all("etcs_spec")
    found = {}
    for item in ITEMS:
        if item.module.startswith("etcs_spec.") and not item.module.startswith(_NOT_ON_BOARD):
            place = item.module.removeprefix("etcs_spec.").replace(".", "/")
            if item.kind in ("rule", "table", "automaton"):
                found[f"rule/{place}/{item.name}" if item.kind == "rule" else f"{item.kind}/{item.name}"] = (
                    item
                )
    return dict(sorted(found.items()))


def _bits(digits: str) -> str:
    return f"{int(digits or '0', 16):0{4 * len(digits)}b}"


def _version(inputs: Document) -> SystemVersion:
    return version_named(inputs["system_version"])


def _header(inputs: Document) -> Document:
    reader = Reader(int(inputs["hex"], 16), 4 * len(inputs["hex"]))
    return {"fields": list(reader.read(HEADERS[Kind(inputs["kind"])]).values.items())}


def _packet(inputs: Document) -> Document:
    from_train = inputs["sender"] == "train"
    return {
        "fields": list_packets(
            Kind.RADIO, _bits(inputs["hex"]), _version(inputs), from_train=from_train
        ).fields
    }


def _message(inputs: Document) -> Document:
    kind, version = Kind(inputs["kind"]), _version(inputs)
    decode(kind, inputs["hex"], version)
    return {"fields": list_message(kind, _bits(inputs["hex"]), version).fields}


def _decoded(read: Callable[[Document], Document], inputs: Document) -> Document:
    try:
        return {"valid": True} | as_document(read(inputs))
    except Malformed as error:
        return {"valid": False, "variable": error.variable, "reason": str(error)}


def _encoded(inputs: Document) -> Document:
    encoded = encode_fields(Kind(inputs["kind"]), inputs["fields"], _version(inputs), checked=False)
    return {"bits": _bits(encoded.hex)[: encoded.bits]}


def _ceiling(inputs: Document) -> Document:
    limits = ceiling_limits(kmh(inputs["V_MRSP_kmh"]))
    return {f"{name}_kmh": in_kmh(speed) for name, speed in msgspec.structs.asdict(limits).items()}


def _fired(machine: Automaton[Any, Any], inputs: Document) -> Document:
    state = typed(type(machine.initial), inputs["state"])
    fired = machine.fire(state, typed(machine.facts, inputs["facts"]))
    return {
        "state": plain(fired.row.target if fired else state),
        "actions": plain(fired.row.actions if fired else ()),
    }


def _by_level(inputs: Document) -> Document:
    kind, level, from_rbc = Info(inputs["information"]), Level(inputs["level"]), inputs["source"] == "rbc"
    return {
        "verdict": plain(
            by_level(kind, from_rbc, level, typed(Circumstances, inputs["circumstances"])).verdict
        )
    }


def _by_mode(inputs: Document) -> Document:
    kind, mode, level = Info(inputs["information"]), Mode(inputs["mode"]), Level(inputs["level"])
    return {
        "verdict": plain(by_mode(kind, mode, level, typed(Circumstances, inputs["circumstances"])).verdict)
    }


def _of_specification(subject: Any, inputs: Document) -> Document:
    if isinstance(subject, Table):
        return {"cell": subject.texts[inputs["row"], inputs["column"]]}
    if isinstance(subject, Automaton):
        return _fired(subject, inputs)
    return {"result": plain(subject(**typed_fields(subject, inputs)))}


_FUNCTIONS: dict[tuple[str, str], Callable[[Document], Document]] = {
    ("codec", "header"): partial(_decoded, _header),
    ("codec", "packet"): partial(_decoded, _packet),
    ("codec", "message"): partial(_decoded, _message),
    ("codec", "encode"): _encoded,
    ("tables", "filter/level"): _by_level,
    ("tables", "filter/mode"): _by_mode,
    ("curves", "ceiling"): _ceiling,
    ("curves", "case"): lambda inputs: as_document(calculate(inputs).figures),
}


def function_for(suite: str, subject: str) -> Callable[[Document], Document]:
    """What gives the outputs for some inputs, in a suite without state. `KeyError` if there is none."""
    if suite == "tables" and subject in on_board():
        return partial(_of_specification, on_board()[subject].subject)
    return _FUNCTIONS[suite, subject]


class _Cycles:
    """An EVC that takes and gives the merge patches of a trace."""

    def __init__(self, config: Document) -> None:
        self._evc = Evc(msgspec.convert(config, Config))
        self._inputs: Document = {}
        self._outputs: Document = {}

    def __call__(self, question: Question) -> Document:
        self._inputs = changed(lasting(self._inputs), question.inputs)
        outputs = self._evc.step(msgspec.convert({**self._inputs, "time_ms": question.time_ms}, Inputs))
        before, self._outputs = lasting(self._outputs), as_document(outputs)
        return change(before, self._outputs)


def begin(start: Start) -> Respond | None:
    """What answers the steps of a vector, or None if its subject is unknown."""
    if start.suite == "evc":
        return _Cycles(start.config or {})
    try:
        function = function_for(start.suite, start.subject)
    except KeyError:
        return None
    return lambda question: function(question.inputs)
