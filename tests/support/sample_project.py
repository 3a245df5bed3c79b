"""A copy of the packages with a small specification and suite of its own, to run pytest and the report on.

The sample cites chapter 2, which has no requirements and so no other code.
"""

import json
import os
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from textwrap import dedent

SPECIFICATION = '''
from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.notation import automaton, partial, rule, table


@rule("2.4.1.1")
def doubled(x: float) -> float:
    """<script>document.title = "broken"</script>"""
    return 2 * x


@rule("2.4.1.2")
def halved(x: float) -> float:
    return x / 2


@rule("2.4.1.3")
def negated(x: float) -> float:
    return -x


@rule("2.5.1.1")
def squared(x: float) -> float:
    return x * x


@rule("2.5.2.1")
def tripled(x: float) -> float:
    return 3 * x


@rule("2.5.1.2")
def inverse(x: float) -> float:
    return 1 / x


@rule("2.5.1.3", partial("2.5.1.4", "the other half"))
def shifted(x: float) -> float:
    return x + 1


GRID = """
    row  a  b
    one  1  2
    two  3  4
"""
WHOLE = table("2.5.1.5", GRID, title="All of it is looked up", cell=int)
HALF = table("2.5.1.6", GRID, title="Half of it is looked up", cell=int)


class Door(StrEnum):
    OPEN = auto()
    SHUT = auto()


class Push(Struct, frozen=True):
    pushed: bool


DOOR = automaton(
    "2.5.1.7",
    """
    from  to    when    priority  clause
    open  shut  pushed  1         -
    shut  open  pushed  1         2.5.1.8
    """,
    name="sample_door",
    title="A door",
    initial=Door.OPEN,
    facts=Push,
)
'''

THEOREMS = '''
from etcs_proofs import theorem
from etcs_spec.sample import squared


@theorem("2.5.1.1")
def sample_square_is_not_negative(x: float) -> bool:
    """A sample."""
    return squared(x) >= 0
'''

_CONFIGURATION = """
[pytest]
enable_assertion_pass_hook = true
markers = clauses
"""

_CONFTEST = """
from etcs_trace.evidence import plugin


def pytest_configure(config):
    plugin.register(config)
"""

_ETCS = """
from etcs_model.cli.main import main
from etcs_spec.sample import tripled
from etcs_trace.evidence import scenarios, theorems

sample = scenarios.Scenario("sample", ("2.5.2.1",), 1, lambda: [] if tripled(1) == 3 else ["wrong"])
scenarios.bundled = lambda: [sample]
every_claim = theorems.claims
theorems.claims = lambda: [claim for claim in every_claim() if claim.name == "sample_square_is_not_negative"]
main()
"""


class Project:
    """The packages as if installed in `site`, and a checkout beside them."""

    def __init__(self, folder):
        self.site, self.checkout = folder / "site", folder / "checkout"
        for name in ("etcs_spec", "etcs_model", "etcs_proofs", "etcs_trace"):
            shutil.copytree(import_module(name).__path__[0], self.site / name)
        self.specification = self.site / "etcs_spec/sample.py"
        self.specification.write_text(SPECIFICATION)
        (self.site / "etcs_proofs/theorems/sample.py").write_text(THEOREMS)
        (self.checkout / "traceability").mkdir(parents=True)
        self.write("pytest.ini", _CONFIGURATION)
        self.write("tests/conftest.py", _CONFTEST)

    def write(self, name, text):
        path = self.checkout / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(dedent(text))

    def _python(self, arguments, folder=None):
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}
        return subprocess.run(
            [sys.executable, *arguments],
            cwd=folder or self.checkout,
            env=inherited | {"PYTHONPATH": str(self.site)},
            capture_output=True,
            text=True,
        )

    def pytest(self, *arguments):
        return self._python(["-m", "pytest", "-q", "-p", "no:hypothesispytest", *arguments])

    def report(self, *arguments, folder: Path | None = None):
        """The exit status and the JSON of `etcs report`, with `by_id` for the entries."""
        result = self._python(["-c", _ETCS, "report", "--json", *arguments], folder)
        assert result.stdout, result.stderr
        report = json.loads(result.stdout)
        report["by_id"] = {entry["id"]: entry for entry in (*report["clauses"], *report["uncounted"])}
        return result.returncode, report
