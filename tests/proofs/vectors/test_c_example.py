"""The manual's C program passes its vectors, and each fault put into it fails the right ones."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from etcs_proofs.vectors.api import check, load

SOURCE = Path(__file__).parents[3] / "docs" / "examples" / "small_evc.c"


def built(text, folder):
    if (compiler := shutil.which("gcc")) is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("gcc is not installed")
    (folder / "small_evc.c").write_text(text)
    flags = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"]
    subprocess.run([compiler, *flags, "-o", "small_evc", "small_evc.c"], cwd=folder, check=True)
    return [str(folder / "small_evc")]


@pytest.fixture(scope="module")
def vectors(small):
    return load(small)


def test_it_passes_what_it_declares_and_the_rest_is_skipped(vectors, tmp_path):
    report = check(vectors, built(SOURCE.read_text(), tmp_path))
    summary = report.summary()
    assert report.passed
    assert summary["passed_by_suite"] == {"codec": 10, "curves": 4}
    assert summary["skipped"] == len(vectors) - 14
    assert summary["passed_in_part"] == 2, "it does not name the variable at fault"


@pytest.mark.parametrize(
    ("right", "wrong", "failing"),
    [
        ("7.5, 15, 110, 210", "7.5, 15, 110, 200", {"curves/ceiling/rising", "curves/ceiling/high"}),
        ("grown < dv_max ? grown : dv_max", "grown", {"curves/ceiling/high", "curves/ceiling/top"}),
        ("speed <= v_min ? dv_min : ", "", {"curves/ceiling/low"}),
        ('{"NID_LOOP", 14}', '{"NID_LOOP", 13}', {"codec/header/V/loop", "codec/header/V/loop/cut"}),
        ("*values == 3", "*values == 4", {"codec/header/V/balise/spare/M_DUP"}),
    ],
)
def test_a_fault_fails_the_vectors_that_hunt_it(vectors, tmp_path, right, wrong, failing):
    text = SOURCE.read_text()
    assert text.count(right) == 1
    failures = check(vectors, built(text.replace(right, wrong), tmp_path)).summary()["failures"]
    assert {failure.id for failure in failures} == {
        name.replace("V", v) for name in failing for v in ("1.1", "2.0")
    }
