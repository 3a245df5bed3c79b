"""The examples of the manual run as they are printed."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"


def read(page):
    return (DOCS / f"{page}.md").read_text("utf-8")


def blocks(text, languages):
    return re.findall(rf"```({languages})\n(.*?)```", text, re.DOTALL)


TUTORIALS = {each.partition("\n")[0]: each for each in read("tutorials").split("\n## ")[1:]}


@pytest.mark.parametrize("page", ["api", "language", "links", "running", "scenarios", "soak", "trackside"])
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = blocks(read(page), "python")
    assert examples
    for _, example in examples:
        exec(example, {})


@pytest.mark.parametrize("title", TUTORIALS)
def test_a_tutorial_runs_and_prints_what_it_says(title, tmp_path):
    steps = blocks(TUTORIALS[title], "sh|text")
    for tool in ("bash", *re.findall(r"^(cc) ", TUTORIALS[title], re.MULTILINE)):
        if not shutil.which(tool):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{tool} is not installed")
    shutil.copy(DOCS / "examples/small_evc.c", tmp_path)
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    assert {language for language, _ in steps} == {"sh", "text"}
    printed = ""
    for language, text in steps:
        if language == "sh":
            done = subprocess.run(
                ["bash", "-ec", text], cwd=tmp_path, env=environment, capture_output=True, text=True
            )
            assert done.returncode == 0, done.stdout + done.stderr
            printed = " ".join(re.sub(r"\x1b\[[\d;]*m", "", done.stdout).split())
        else:
            assert [line for line in text.splitlines() if line not in printed] == [], printed


def test_the_reading_guide_quotes_the_code_and_its_test_passes():
    guide = read("reading-guide")
    source = "".join(
        path.read_text("utf-8") for folder in ("spec", "proofs") for path in (ROOT / folder).rglob("*.py")
    )
    assert [quoted in source for _, quoted in blocks(guide, "py")] == [True, True]
    assert [
        path for path in re.findall(r"^\| `(.*?)`", guide, re.MULTILINE) if not (ROOT / path).exists()
    ] == []
    [(_, example)] = blocks(guide, "python")
    exec(example, names := {})
    [test] = [value for name, value in names.items() if name.startswith("test_")]
    test()
