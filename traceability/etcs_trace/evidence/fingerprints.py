"""Which code a run is evidence of.

What a test shows depends on untagged functions and on constants as much as on the code that it names,
so a package counts as a whole. Only a test file stands alone: nothing else depends on it.
"""

import hashlib
import importlib
from collections.abc import Iterable, Mapping
from pathlib import Path

PRODUCT = ("etcs_spec", "etcs_model")
PROOFS = "etcs_proofs"
SUPPORT = "the tests' support"


def _digest(root: Path, files: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for name in sorted(file.relative_to(root).as_posix() for file in files):
        content = (root / name).read_bytes().replace(b"\r\n", b"\n")
        digest.update(f"{name}\0{len(content)}\0".encode() + content)
    return digest.hexdigest()[:16]


def _files(folder: Path) -> list[Path]:
    return [
        path
        for path in folder.rglob("*")
        if path.is_file()
        and not any(part.startswith((".", "__pycache__")) for part in path.relative_to(folder).parts)
    ]


def of_packages() -> dict[str, str]:
    """A fingerprint of each package that evidence is about, wherever it is installed."""
    folders = {name: Path(importlib.import_module(name).__path__[0]) for name in (*PRODUCT, PROOFS)}
    return {name: _digest(folder, _files(folder)) for name, folder in folders.items()}


def of_tests(checkout: Path) -> dict[str, str]:
    """A fingerprint of each test file, and one of all else under `tests`."""
    files = set(_files(checkout / "tests"))
    tests = {path for path in files if path.match("test_*.py")}
    each = {path.relative_to(checkout).as_posix(): _digest(checkout, [path]) for path in sorted(tests)}
    return {SUPPORT: _digest(checkout, files - tests), **each}


def changed(then: Mapping[str, str], now: Mapping[str, str], names: Iterable[str]) -> list[str]:
    """Those of some packages or files that are not as they were."""
    return [name for name in names if then.get(name) != now.get(name)]
