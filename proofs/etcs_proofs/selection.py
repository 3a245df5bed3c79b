"""Which theorems to prove: ours or those of a user's file, all of them or some by name."""

import difflib
import linecache
import sys
import traceback
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from types import ModuleType

from etcs_model.errors import InputError
from etcs_model.files import read_text
from etcs_proofs.statements import THEOREMS, Theorem, ours
from etcs_proofs.symbolic.paths import DeadEnd
from etcs_spec.notation.registry import ITEMS

MAX_FILE_BYTES = 2**20
_OURS = "etcs_proofs.theorems."


def _execute(text: str, path: str) -> None:
    module = ModuleType(f"etcs_theorem_file_{len(sys.modules)}")
    module.__file__ = path
    sys.modules[module.__name__] = module
    # `inspect` reads the units of the parameters from the source, which it could not decode by itself.
    linecache.cache[path] = (len(text), None, text.splitlines(keepends=True), path)
    folder = str(Path(path).resolve().parent)
    sys.path.append(folder)
    try:
        exec(compile(text, path, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit, DeadEnd) as error:
        lines = [
            frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == path
        ]
        cause = str(error)
        if isinstance(error, SyntaxError) and error.filename == path:
            lines, cause = [error.lineno], error.msg
        place = f"line {lines[-1]}" if lines and lines[-1] else None
        raise InputError(f"{type(error).__name__}: {cause}", file=path, place=place) from error
    finally:
        sys.path.remove(folder)


def _from_file(path: str | Path) -> list[Theorem]:
    text = read_text(path, MAX_FILE_BYTES)
    # Ours come first, so that a file which imports some of them is not taken for their author.
    ours()
    theorems_before, items_before = len(THEOREMS), len(ITEMS)
    try:
        _execute(text, str(path))
        claims = THEOREMS[theorems_before:]
    finally:
        del THEOREMS[theorems_before:]
        ITEMS[items_before:] = [
            item for item in ITEMS[items_before:] if item.kind not in ("theorem", "finding")
        ]
    if not claims:
        raise InputError("holds no theorem: mark a function with @theorem()", file=path)
    if twice := [name for name, count in Counter(claim.name for claim in claims).items() if count > 1]:
        raise InputError(f"holds more than one theorem named {twice[0]}", file=path)
    return claims


def subject_of(claim: Theorem) -> str:
    """The module or package of `etcs_proofs.theorems` that holds a theorem. Empty for a user's."""
    module = claim.statement.__module__
    return module.removeprefix(_OURS).partition(".")[0] if module.startswith(_OURS) else ""


def _names(claim: Theorem) -> set[str]:
    subjects = claim.statement.__module__.removeprefix(_OURS).split(".") if subject_of(claim) else []
    return {name.lower() for name in (claim.name, *subjects)}


def theorems(names: Iterable[str] = (), file: str | Path | None = None) -> list[Theorem]:
    """Our theorems and findings, or those of a Python file, which is run. A name may be a subject's."""
    claims = ours() if file is None else _from_file(file)
    wanted = {name.lower().replace("-", "_"): name for name in ([names] if isinstance(names, str) else names)}
    known = sorted(set[str]().union(*map(_names, claims)))
    for name, written in wanted.items():
        if name not in known:
            near = difflib.get_close_matches(name, known) + [each for each in known if name in each]
            hint = (
                f"did you mean {', '.join(list(dict.fromkeys(near))[:5])}?" if near else "--list shows them"
            )
            raise InputError(f"there is no theorem or subject named {written!r}; {hint}", file=file)
    return [claim for claim in claims if not wanted or _names(claim) & wanted.keys()]
