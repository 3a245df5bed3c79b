"""Runs atheris on one target after the other: `python -m fuzz`, in the folder `tests`."""

import hashlib
import multiprocessing
import sys
import tempfile
import traceback
import warnings
from pathlib import Path

import atheris
import click

with atheris.instrument_imports(include=["etcs_model", "etcs_spec", "etcs_proofs"]):
    from etcs_model.onboard.breakdown import InternalErrorWarning
    from fuzz.targets import TARGETS

_SEEDS, _HANG_S = 30, 60


def _fuzz(name, folder, seconds):
    """It goes on after a fault, and keeps the first input for each place that raises."""
    target, corpus, seen = TARGETS[name], folder / "corpus", set()
    corpus.mkdir(parents=True, exist_ok=True)
    tempfile.tempdir = str(folder)  # libFuzzer ends the process without tidying up.

    def check(data):
        try:
            target.check(data)
        except Exception as error:
            cause = error.__context__ if isinstance(error, InternalErrorWarning) else error
            place = tuple(
                (each.filename, each.lineno) for each in traceback.extract_tb(cause.__traceback__)[-3:]
            )
            if place not in seen:
                seen.add(place)
                (folder / f"found-{len(seen)}").write_bytes(data)
                (folder / f"found-{len(seen)}.txt").write_text(
                    "".join(traceback.format_exception(cause)), errors="replace"
                )

    options = {
        "max_total_time": seconds,
        "timeout": _HANG_S,
        "report_slow_units": _HANG_S,
        "artifact_prefix": folder / "found-",
        "print_final_stats": 1,
        "verbosity": 0,
    }
    for seed in target.seeds(_SEEDS):  # What a target builds on first use is not to count as fuzzing.
        check(seed)
        (corpus / hashlib.sha1(seed).hexdigest()).write_bytes(seed)
    atheris.Setup([name, str(corpus), *(f"-{key}={value}" for key, value in options.items())], check)
    atheris.Fuzz()


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(list(TARGETS)))
@click.option("--seconds", default=60, show_default=True, help="For each target.")
@click.option(
    "--out", type=Path, required=True, help="The folder that keeps each target's corpus and findings."
)
def main(names, seconds, out):
    """Fuzz some targets, or all. The exit status is 1 if one of them finds a fault."""
    warnings.simplefilter("error", InternalErrorWarning)
    failed = False
    for name in names or TARGETS:
        for earlier in (out / name).glob("found-*"):
            if not earlier.suffix:
                data = earlier.read_bytes()
                (out / name / "corpus" / hashlib.sha1(data).hexdigest()).write_bytes(data)
            earlier.unlink()
        process = multiprocessing.get_context("fork").Process(target=_fuzz, args=(name, out / name, seconds))
        process.start()
        process.join()
        found = sorted(str(each) for each in (out / name).glob("found-*") if not each.suffix)
        click.echo(f"{name}: {', '.join(found) or 'nothing found'}, exit status {process.exitcode}")
        failed |= bool(found or process.exitcode)
    sys.exit(failed)


main()
