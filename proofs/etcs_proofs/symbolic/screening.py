"""Refuses code that does what a symbol cannot overload, since that would silently give a false proof.

Each function is checked as it is entered. The check reads bytecode, because that is what runs.
"""

import dis
import gc
import operator
import sys
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from functools import cache
from itertools import pairwise, takewhile
from types import CodeType, FrameType
from typing import Any

from etcs_proofs.symbolic.paths import Refusal

TYPE_TESTS = ("isinstance", "type", "id", "hasattr")
"""Built-ins that would tell a symbol from the value that it stands for."""

_TRUSTED = ("etcs_proofs.", "etcs_spec.notation", "msgspec", "namedtuple_")
_INSTRUCTIONS = {
    "MATCH_CLASS": "a class pattern",
    "PUSH_EXC_INFO": "`try` or `with`",
    "STORE_GLOBAL": "`global`",
    "DELETE_GLOBAL": "`global`",
    "IMPORT_NAME": "`import`",
}
_ATTRIBUTES = ("__class__", "isinstance", "is_", "is_not")


class TimeOut(Refusal):
    """The code has run for too long."""


def _harmless_identity(operand: dis.Instruction, test: dis.Instruction) -> bool:
    """`is None`; or the test by which Python 3.14 makes sure that `all` and `any` are the built-ins."""
    constant = (operand.opname, operand.argval) == ("LOAD_CONST", None)
    return (constant or operand.opname == "LOAD_COMMON_CONSTANT") and not test.is_jump_target


@cache
def _objection(code: CodeType, rebound: bool) -> str | None:
    for before, instruction in pairwise(dis.get_instructions(code)):
        name, operand = instruction.opname, instruction.argval
        if name == "IS_OP" and not _harmless_identity(before, instruction):
            return "`is`, other than `is None`"
        if name == "STORE_DEREF" and operand in code.co_freevars:
            return "`nonlocal`"
        if name == "LOAD_GLOBAL" and operand in TYPE_TESTS and not rebound:
            return f"`{operand}`"
        if name in ("LOAD_GLOBAL", "LOAD_ATTR", "LOAD_METHOD") and operand in _ATTRIBUTES:
            if (name, operand) != ("LOAD_GLOBAL", "isinstance"):
                return f"`{operand}`"
        elif name in _INSTRUCTIONS:
            return _INSTRUCTIONS[name]
    return None


def _trusted(frame: FrameType) -> bool:
    module = frame.f_globals.get("__name__", "")
    return module.startswith(_TRUSTED) or module.partition(".")[0] in sys.stdlib_module_names


def _stack(frame: FrameType | None) -> Iterator[FrameType]:
    while frame is not None:
        yield frame
        frame = frame.f_back


def _serves_an_import(frame: FrameType, outside: Collection[FrameType]) -> bool:
    """Python's own library imports some modules on first use, and so runs any hooks that are installed."""
    callers = takewhile(lambda each: each not in outside, _stack(frame.f_back))
    return any(each.f_code.co_filename == "<frozen importlib._bootstrap>" for each in callers)


def _contents(container: Any) -> list[object]:
    return [*container, *container.values()] if isinstance(container, dict) else list(container)


@contextmanager
def time_limit(seconds: float, watch: Callable[[FrameType], bool] = lambda _: True) -> Iterator[None]:
    """Raise `TimeOut` after so much processor time. `watch` sees each call, and says whether to time it."""
    deadline, not_before = time.process_time() + seconds, time.monotonic() + seconds

    def in_time(*_: object) -> Any:
        nonlocal not_before
        # Processor time is far dearer to read than the clock, and runs no faster.
        if time.monotonic() > not_before:
            if (left := deadline - time.process_time()) < 0:
                raise TimeOut(f"code that runs for more than {seconds:g} s")
            not_before = time.monotonic() + left
        return in_time

    def entering(frame: FrameType, *_: object) -> Any:
        return in_time() if watch(frame) else None

    # A collection would run foreign finalisers and callbacks, which swallow what is raised in them.
    tracer, collecting = sys.gettrace(), gc.isenabled()
    gc.disable()
    sys.settrace(entering)
    try:
        yield
        if sys.gettrace() is not entering:
            raise Refusal("code that runs under another tracer")
    finally:
        sys.settrace(tracer)
        if collecting:
            gc.enable()


@contextmanager
def screened(rebound: Collection[int], entered: set[CodeType], timeout_s: float) -> Iterator[None]:
    """Check all code but the runner's own and Python's, and note it in `entered`.

    `rebound` holds the `id` of each namespace in which the `TYPE_TESTS` refuse symbols by themselves.
    """
    checked: dict[int, tuple[CodeType, bool]] = {}
    shared: dict[int, tuple[str, Any, list[object]]] = {}
    outside = set(_stack(sys._getframe()))

    def check(frame: FrameType) -> bool:
        code, ours = frame.f_code, id(frame.f_globals) in rebound
        if not ours and _trusted(frame):
            return False
        entered.add(code)
        if (objection := _objection(code, ours)) is not None:
            raise Refusal(f"{code.co_qualname}, which uses {objection}")
        for name in code.co_names:
            if isinstance(value := frame.f_globals.get(name), list | dict | set):
                shared.setdefault(id(value), (name, value, _contents(value)))
        return True

    def watch(frame: FrameType) -> bool:
        code = frame.f_code
        if (known := checked.get(id(code))) is None:
            if _serves_an_import(frame, outside):
                return False
            known = checked[id(code)] = code, check(frame)
        return known[1]

    with time_limit(timeout_s, watch):
        yield
    for name, value, before in shared.values():
        after = _contents(value)
        if len(after) != len(before) or not all(map(operator.is_, before, after)):
            raise Refusal(f"a change to the global {name}")
