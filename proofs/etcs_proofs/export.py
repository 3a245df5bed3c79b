"""Writes a theorem's obligations as SMT-LIB scripts, for any solver to check."""

import re
from pathlib import Path

from etcs_model.errors import InputError
from etcs_model.writing import replace_together
from etcs_proofs.prover import pose
from etcs_proofs.solvers import LOGIC
from etcs_proofs.statements import Theorem
from etcs_proofs.symbolic.paths import Refusal
from etcs_proofs.symbolic.terms import Term, and_, or_, smtlib


def _scripts(claim: Theorem, timeout_s: float) -> dict[str, tuple[str, tuple[Term, ...]]]:
    problem = pose(claim, timeout_s)
    expected = "sat, for this or another obligation" if claim.is_finding else "unsat"
    scripts = {
        f"obligation-{number}": (f"Asserts: {what}. Expected: {expected}.", terms)
        for number, (what, terms) in enumerate(problem.obligations, start=1)
    }
    for number, (text, condition) in enumerate(problem.possibilities.items(), start=1):
        scripts[f"possible-{number}"] = f"Asserts that an input lets {text}. Expected: sat.", (condition,)
    met = or_(map(and_, problem.witnesses))
    return scripts | {"assumptions": ("Asserts the assumptions. Expected: sat.", (met,))}


def export(claim: Theorem, folder: str | Path, timeout_s: float) -> None:
    """Write `NAME.KIND.smt2` for each query, in place of those of an earlier export of this theorem."""
    name = re.sub(r"\W", "_", claim.name)
    try:
        scripts = _scripts(claim, timeout_s)
    except Refusal:
        scripts = {}  # The proof reports the reason.
    contents = {}
    for kind, (comment, terms) in scripts.items():
        heading = " ".join(f"; {claim.name}. {comment}".split())
        script = f"{heading}\n{LOGIC}{smtlib(terms)}(check-sat)\n"
        contents[Path(folder, f"{name}.{kind}.smt2")] = script.encode()
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
        replace_together(contents)
        for stale in set(Path(folder).glob(f"{name}.*.smt2")) - contents.keys():
            if re.fullmatch(r"assumptions|(obligation|possible)-\d+", stale.stem.removeprefix(f"{name}.")):
                stale.unlink()
    except OSError as error:
        raise InputError(f"cannot be used as a folder: {error.strerror or error}", file=folder) from error
