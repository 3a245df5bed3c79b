"""Our EVC, codec, tables and curves behind the line protocol."""

import sys
from importlib.metadata import version
from typing import IO

import msgspec

from etcs_model.errors import InputError
from etcs_model.files import parse_json
from etcs_model.interfaces.outputs import EventKind
from etcs_proofs.vectors.comparison import compared, first_difference
from etcs_proofs.vectors.format import (
    SUITES,
    VERSION,
    Answer,
    Declaration,
    Document,
    End,
    Hello,
    Question,
    Ready,
    Start,
    Support,
    Vector,
)
from etcs_proofs.vectors.program import MAX_LINE_BYTES
from etcs_proofs.vectors.stamps import questions
from etcs_proofs.vectors.subjects import Respond, begin


class _Conversation:
    def __init__(self) -> None:
        self._respond: Respond | None = None
        self._steps = 0

    def reply(self, line: Document) -> object:
        if "format" in line:
            msgspec.convert(line, Hello)
            return Declaration(f"etcs-spec {version('etcs-spec')}", VERSION, dict.fromkeys(SUITES, Support()))
        if "vector" in line:
            self._respond, self._steps = begin(msgspec.convert(line, Start)), 0
            return Ready(True) if self._respond else Ready(False, "this release has no such subject")
        if self._respond is None:
            raise ValueError("no vector has begun")
        if "end" in line:
            self._respond = None
            return End(self._steps)
        self._steps += 1
        return Answer(self._respond(msgspec.convert(line, Question)))


def serve(source: IO[bytes], sink: IO[bytes]) -> None:
    """Answer each line until the input ends. A line that cannot be answered raises `InputError`.

    An internal error of the EVC ends the process, after the answer that shows it.
    """
    conversation = _Conversation()
    for number, data in enumerate(iter(lambda: source.readline(MAX_LINE_BYTES + 1), b""), start=1):
        try:
            if len(data) > MAX_LINE_BYTES:
                raise ValueError(f"is longer than the limit of {MAX_LINE_BYTES:,} bytes")
            if not (text := data.decode("utf-8-sig").strip()):
                continue
            if not isinstance(line := parse_json(text, None), dict):
                raise ValueError("must be a JSON object")
            reply = conversation.reply(line)
        except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError) as error:
            cause = f"{error} is missing or unknown" if isinstance(error, KeyError) else str(error)
            raise InputError(cause, file="standard input", place=f"line {number}") from error
        sink.write(msgspec.json.encode(reply) + b"\n")
        sink.flush()
        for event in reply.outputs.get("events", ()) if isinstance(reply, Answer) else ():
            if event["kind"] == EventKind.INTERNAL_ERROR:
                print(f"Error: the EVC has failed: {event['detail']}", file=sys.stderr)
                sys.exit(1)


def answers_of(vector: Vector, respond: Respond) -> list[Document]:
    """What something in this process answers to each step of a vector."""
    answers: list[Document] = []
    for batch in questions(vector, answers):
        answers += map(respond, batch)
    return answers


def meets(vector: Vector) -> bool:
    """Whether the specification, as it is in this process, meets a vector."""
    respond = begin(Start(vector.id, vector.suite, vector.subject, vector.config))
    if respond is None:
        return False
    return first_difference(vector, answers_of(vector, respond), compared(vector, None)[0]) is None


if __name__ == "__main__":
    serve(sys.stdin.buffer, sys.stdout.buffer)
