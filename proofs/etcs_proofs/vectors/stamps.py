"""Puts a vector's questions to a program, with the RBC's time stamps fitted to that program's clock."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from etcs_model.trackside.stamps import with_quoted_stamp, with_time_stamp
from etcs_proofs.vectors.format import Document, Question, Vector

_INITIATION = 155
_REQUESTS = {8: 129, 27: 130, 28: 130}
"""The RBC's messages that quote the T_TRAIN of a request, and that request."""
_STAMP_AT, _WIDTH = 18, 32
"""In bits: the first T_TRAIN of any message (8.4.4.6.1, 8.4.4.7.1)."""
_MS_A_TICK, _TICKS_A_SECOND = 10, 100
_MESSAGE = re.compile(r"[0-9A-Fa-f]{14,}")


class Sent(NamedTuple):
    """The start of a message's header."""

    nid_message: int
    t_train: int


def _header(primitive: Any, kind: str) -> Sent | None:
    if not isinstance(primitive, dict) or primitive.get("primitive") != kind:
        return None
    if not isinstance(digits := primitive.get("hex"), str) or not _MESSAGE.fullmatch(digits):
        return None
    start = f"{int(digits[:14], 16):056b}"
    return Sent(int(start[:8], 2), int(start[_STAMP_AT : _STAMP_AT + _WIDTH], 2))


def _primitives(cycle: Document) -> list[Any]:
    return radio if isinstance(radio := cycle.get("radio"), list) else []


def messages_sent(outputs: Document) -> list[Sent]:
    """The messages among one cycle's outputs."""
    return [sent for each in _primitives(outputs) if (sent := _header(each, "data_request"))]


class _Rbc:
    def __init__(self) -> None:
        self._last: dict[int, int] = {}
        self._offset = 0

    def hear(self, time_ms: int, outputs: Document) -> None:
        for number, stamp in messages_sent(outputs):
            self._last[number] = stamp
            if number == _INITIATION:
                # Rounded down, since the RBC's estimate must not be ahead (3.16.3.2.2).
                self._offset = (stamp - time_ms // _MS_A_TICK) // _TICKS_A_SECOND * _TICKS_A_SECOND

    def fitted(self, primitive: Any) -> Any:
        if (header := _header(primitive, "data_indication")) is None:
            return primitive
        digits = with_time_stamp(primitive["hex"], header.t_train + self._offset)
        if (request := _REQUESTS.get(header.nid_message)) in self._last:
            digits = with_quoted_stamp(digits, self._last[request])
        return primitive | {"hex": digits}


def questions(vector: Vector, answers: Sequence[Document]) -> Iterator[list[Question]]:
    """The steps in batches. The caller adds the answers to each batch before it asks for the next."""
    rbc, batch, heard = _Rbc(), list[Question](), 0
    for step in vector.steps:
        inputs = step.inputs
        if vector.suite == "evc" and any(_header(each, "data_indication") for each in _primitives(inputs)):
            yield batch
            for past, answer in zip(vector.steps[heard:], answers[heard:], strict=False):
                rbc.hear(past.time_ms or 0, answer)
            batch, heard = [], len(answers)
            inputs = inputs | {"radio": [rbc.fitted(each) for each in inputs["radio"]]}
        batch.append(Question(time_ms=step.time_ms, inputs=inputs))
    yield batch
