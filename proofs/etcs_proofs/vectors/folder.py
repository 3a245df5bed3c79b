"""A folder of vectors: a manifest, and a file of JSON Lines for each suite."""

import hashlib
import platform
from collections.abc import Iterator, Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from etcs_model.errors import InputError
from etcs_model.files import parse_json, read_text, within_nesting
from etcs_model.writing import make_folder, replace_together
from etcs_proofs.vectors.format import FORMAT, SUITES, VERSION, Listed, Manifest, Suite, Vector, under

MANIFEST = "manifest.json"
_TOOLS = ("z3-solver", "hypothesis")
"""Their versions bear on the bytes."""

T = TypeVar("T")


def prepare(folder: str | Path) -> Path:
    """Make a folder for vectors. One that holds other files under our names is refused."""
    path = Path(folder)
    make_folder(path)
    ours = [path / name for name in (MANIFEST, *(f"{suite}.jsonl" for suite in SUITES))]
    if (path / MANIFEST).exists():
        read_manifest(path)
    elif taken := [file for file in ours if file.exists()]:
        raise InputError("is in the way: no manifest says that it holds vectors", file=taken[0])
    return path


def write(folder: str | Path, seed: int, suites: Mapping[Suite, Sequence[Vector]]) -> Manifest:
    """Write some suites, and then the manifest that lists them."""
    path, listed, contents = prepare(folder), {}, {}
    for suite, vectors in suites.items():
        data = contents[path / f"{suite}.jsonl"] = msgspec.json.Encoder().encode_lines(vectors)
        listed[suite] = Listed(len(vectors), hashlib.sha256(data).hexdigest())
    manifest = Manifest(
        format=FORMAT,
        version=VERSION,
        generator=f"etcs-spec {version('etcs-spec')}",
        tools={"python": platform.python_version()} | {name: version(name) for name in _TOOLS},
        seed=seed,
        suites=listed,
    )
    replace_together(contents | {path / MANIFEST: msgspec.json.format(msgspec.json.encode(manifest)) + b"\n"})
    return manifest


def _converted(document: Any, kind: type[T], file: Path, place: str | None = None) -> T:
    try:
        return msgspec.convert(document, kind)
    except msgspec.ValidationError as error:
        raise InputError(str(error), file=file, place=place) from error


def read_manifest(folder: str | Path) -> Manifest:
    """The manifest of a folder."""
    file = Path(folder) / MANIFEST
    if not file.is_file():
        raise InputError(f"has no {MANIFEST}: `etcs vectors generate` makes one", file=folder)
    document = parse_json(read_text(file), file)
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'is not a manifest of vectors, which has "format": "{FORMAT}"', file=file)
    if isinstance(stated := document.get("version"), int) and stated > VERSION:
        cause = f"has version {stated}, and this release reads up to {VERSION}: upgrade etcs-spec"
        raise InputError(cause, file=file)
    return _converted(document, Manifest, file)


def _read_suite(file: Path, suite: Suite, listed: Listed) -> Iterator[Vector]:
    # The hash is that of the plain text, so that it survives a change of line ends or encoding.
    text = read_text(file)
    if hashlib.sha256(text.encode()).hexdigest() != listed.sha256.lower():
        raise InputError("does not have the SHA-256 that the manifest gives: it is cut or changed", file=file)
    for number, line in enumerate(text.split("\n"), start=1):
        if not line.strip():
            continue
        try:
            vector = msgspec.json.decode(line, type=Vector)
        except (msgspec.DecodeError, RecursionError) as error:
            raise InputError(str(error), file=file, place=f"line {number}") from error
        parts = (part for step in vector.steps for part in (step.inputs, step.expect))
        within_nesting([vector.config, *parts], f"{file}: line {number}")
        times = [step.time_ms for step in vector.steps if step.time_ms is not None]
        if vector.suite != suite:
            raise InputError(f"belongs to the suite {vector.suite}", file=file, place=f"line {number}")
        if suite == "evc" and (len(times) < len(vector.steps) or times != sorted(times)):
            raise InputError("needs a time for each step, in order", file=file, place=f"line {number}")
        yield vector


def load(
    folder: str | Path,
    *,
    suites: Sequence[str] = (),
    clauses: Sequence[str] = (),
    ids: Sequence[str] = (),
    shard: tuple[int, int] = (1, 1),
) -> list[Vector]:
    """The vectors of a folder that meet each filter given. `shard` is (i, n): every nth, from the ith."""
    part, parts = shard
    if not 1 <= part <= parts:
        raise InputError("must be i/n, with i from 1 to n", place="shard")
    chosen = [
        vector
        for suite, listed in read_manifest(folder).suites.items()
        if not suites or suite in suites
        for vector in _read_suite(Path(folder) / f"{suite}.jsonl", suite, listed)
        if under(vector.id, tuple(ids) or None)
        if not clauses or any(under(clause, tuple(clauses)) for clause in vector.clauses)
    ][part - 1 :: parts]
    if not chosen:
        raise InputError("has no vector that meets these filters", file=folder)
    return chosen
