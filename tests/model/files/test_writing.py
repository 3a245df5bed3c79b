"""An output file is whole or absent, and a run that fails leaves the earlier one."""

import os
import stat

import pytest

from etcs_model.errors import InputError
from etcs_model.writing import replace_together, replacing
from etcs_proofs.vectors import folder
from etcs_proofs.vectors.format import Step, Vector


@pytest.fixture
def earlier(tmp_path):
    (tmp_path / "out").write_bytes(b"earlier")
    return tmp_path / "out"


def contents(path):
    return {file.name: file.read_bytes() for file in path.iterdir() if file.is_file()}


def test_nothing_is_to_be_seen_before_the_end_so_a_kill_leaves_nothing(earlier):
    with replacing(earlier) as file:
        file.write(b"later")
        file.flush()
        assert contents(earlier.parent) == {"out": b"earlier"}
    assert contents(earlier.parent) == {"out": b"later"}


@pytest.mark.parametrize("breaking", ["fsync", "replace"])
def test_a_full_disk_leaves_the_earlier_file(earlier, monkeypatch, breaking):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, breaking, full)
    with pytest.raises(InputError, match="out: cannot be written: No space"), replacing(earlier) as file:
        file.write(b"later")
    assert contents(earlier.parent) == {"out": b"earlier"}


def test_ctrl_c_leaves_the_earlier_file(earlier):
    with pytest.raises(KeyboardInterrupt), replacing(earlier):
        raise KeyboardInterrupt
    assert contents(earlier.parent) == {"out": b"earlier"}


def test_a_link_and_the_permissions_are_kept(earlier):
    earlier.chmod(0o600)
    (link := earlier.with_name("link")).symlink_to(earlier)
    with replacing(link) as file:
        file.write(b"later")
    assert (link.is_symlink(), earlier.read_bytes()) == (True, b"later")
    assert stat.S_IMODE(earlier.stat().st_mode) == 0o600


def test_the_longest_name_can_be_written(tmp_path):
    with replacing(tmp_path / ("n" * 255)) as file:
        file.write(b"later")
    assert contents(tmp_path) == {"n" * 255: b"later"}


@pytest.mark.parametrize("name", ["", "missing/out", "new/", "out/", "out/below"])
def test_a_folder_or_a_missing_one_is_refused_before_the_work(earlier, name):
    with pytest.raises(InputError, match="cannot be written"), replacing(f"{earlier.parent}/{name}"):
        pytest.fail("the work has begun")
    assert contents(earlier.parent) == {"out": b"earlier"}


def test_files_that_belong_together_are_replaced_all_or_none(earlier):
    with pytest.raises(InputError, match="second: cannot be written"):
        replace_together({earlier: b"later", earlier.parent / "missing" / "second": b""})
    assert contents(earlier.parent) == {"out": b"earlier"}


def test_earlier_vectors_still_load_after_a_failure_to_write_new_ones(tmp_path):
    def vectors(name):
        keys = {"subject": "s", "clauses": (), "hunts": "", "basis": "own", "needs": (), "steps": (Step(),)}
        return [Vector(id=name, suite="codec", **keys)]

    folder.write(tmp_path, 0, {"codec": vectors("earlier")})
    (tmp_path / "tables.jsonl").mkdir()
    with pytest.raises(InputError, match="it is a folder"):
        folder.write(tmp_path, 0, {"codec": vectors("later"), "tables": []})
    assert [vector.id for vector in folder.load(tmp_path)] == ["earlier"]
