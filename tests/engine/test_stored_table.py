import contextlib
import errno
import json
import os
import shutil
import signal
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from pytsclust import diss, hclust, set_seed
from pytsclust.engine import _stored_table, _table_files
from pytsclust.engine._prepared import Prepared

X = np.random.default_rng(0).normal(size=(900, 30))

# Stalls for good at its fifth block, and speaks once some work is saved.
STALLING_RUN = """
    import sys, time
    import numpy as np
    from pytsclust import diss
    from pytsclust.engine import _prepared, _stored_table

    _stored_table._LEAST_SECONDS_BETWEEN_CHECKPOINTS = 0
    compare_block, checkpoint = _prepared.Prepared.compare_block, _stored_table._Run._checkpoint

    def stalling(self, block):
        if block.number == 4:
            time.sleep(600)
        return compare_block(self, block)

    def announcing(self):
        checkpoint(self)
        if self.record["blocks_done"]:
            print("midway", flush=True)

    _prepared.Prepared.compare_block, _stored_table._Run._checkpoint = stalling, announcing
    diss(np.random.default_rng(0).normal(size=(900, 30)), "ACF", out=sys.argv[1], n_jobs=1)
"""


@pytest.fixture
def computed_blocks(monkeypatch):
    numbers, compare_block = [], Prepared.compare_block

    def counting(self, block):
        numbers.append(block.number)
        return compare_block(self, block)

    monkeypatch.setattr(Prepared, "compare_block", counting)
    return numbers


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize("signal_name", ["SIGKILL", "SIGINT"])
def test_a_run_owns_its_path_until_it_is_killed_and_then_resumes(
    tmp_path, computed_blocks, signal_name
):
    out = tmp_path / "d.npy"
    with subprocess.Popen(
        [sys.executable, "-c", textwrap.dedent(STALLING_RUN), out],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        assert run.stdout.readline() == b"midway\n"
        with pytest.raises(ValueError, match="A run is under way"):
            diss(X, "ACF", out=out)
        run.send_signal(getattr(signal, signal_name))
        assert run.wait(60) != 0
    assert not out.exists()

    with pytest.raises(ValueError, match="run of ACF on other data"):
        diss(X[::-1], "ACF", out=out)
    with pytest.raises(ValueError, match="run of ACF on other options"):
        diss(X, "ACF", p=0.1, out=out)
    resumed = diss(X, "ACF", out=out)
    assert 0 < min(computed_blocks) <= 4
    assert_array_equal(resumed, diss(X, "ACF"))
    assert_array_equal(np.load(out), resumed)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["d.npy", "d.npy.json"]


def test_a_finished_table_is_reopened_and_never_changed(tmp_path, computed_blocks):
    out = tmp_path / "d.npy"
    first = diss(X, "ACF", out=out)
    computed_blocks.clear()
    again = diss(X, "ACF", lag_max=50, out=str(out))
    assert computed_blocks == []
    assert_array_equal(hclust(again).height, hclust(np.load(out, mmap_mode="r")).height)
    np.asarray(again)[:] = 0
    assert_array_equal(np.load(out), first)


def test_shapes_on_disk(tmp_path):
    table = diss(X[:3], "EUCL", against=X[:5], out=tmp_path / "against.npy")
    assert_array_equal(np.load(tmp_path / "against.npy"), table)
    test = diss(X[:4], "AR.MAH", corrected=True, out=tmp_path / "test.npy")
    assert_array_equal(np.load(tmp_path / "test.npy"), [test.statistic, test.p_value])


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda out, record: record.unlink(), "exists, and no d.npy.json"),
        (lambda out, record: record.write_text("[]"), "not written by pytsclust"),
        (lambda out, record: np.save(out, np.zeros(10)), "has changed"),
        (lambda out, record: out.write_bytes(out.read_bytes()[:-8]), "is damaged"),
        (
            lambda out, record: record.write_text(
                json.dumps(json.loads(record.read_text()) | {"format_version": 99})
            ),
            "later pytsclust",
        ),
    ],
)
def test_a_file_that_is_not_this_table_is_left_alone(tmp_path, spoil, message):
    out = tmp_path / "d.npy"
    diss(X[:5], "EUCL", out=out)
    spoil(out, tmp_path / "d.npy.json")
    before = out.read_bytes()
    with pytest.raises(ValueError, match=message):
        diss(X[:5], "EUCL", out=out)
    assert out.read_bytes() == before


def test_another_function_is_other_options(tmp_path):
    def power(exponent):
        return lambda x, y: np.sum(np.abs(x - y) ** exponent)

    out = tmp_path / "d.npy"
    assert_array_equal(diss(X[:4], power(1), out=out), diss(X[:4], power(1), out=out))
    with pytest.raises(ValueError, match="other options"):
        diss(X[:4], power(2), out=out)


def test_other_random_draws_are_refused(tmp_path):
    def forecast(seed):
        set_seed(seed)
        return diss(X[:4], "PRED", h=1, B=50, corrected=True, out=tmp_path / "d.npy").dist

    assert_array_equal(forecast(1), forecast(1))
    with pytest.raises(ValueError, match="other random draws"):
        forecast(2)


def test_a_run_that_fails_at_once_leaves_nothing(tmp_path):
    with pytest.raises(ValueError, match="No path"):
        diss([X[0], X[1, :3]], "DTW", window_type="sakoe", window_size=1, out=tmp_path / "d.npy")
    assert list(tmp_path.iterdir()) == []


def test_a_run_stored_in_format_1_resumes(tmp_path, computed_blocks):
    """The files were written by the first release. They must never be remade."""
    shutil.copytree(Path(__file__).with_name("format_1"), tmp_path, dirs_exist_ok=True)
    series = np.arange(60.0).reshape(6, 10) ** 2 % 17
    resumed = diss(series, "DTWARP", step_pattern="symmetric1", out=tmp_path / "d.npy")
    assert sorted(computed_blocks) == [2, 3, 4, 5]
    assert_array_equal(resumed, diss(series, "DTWARP", step_pattern="symmetric1"))


def test_a_whole_table_of_format_1_opens(tmp_path, computed_blocks):
    """The files were written by the first release. They must never be remade."""
    shutil.copytree(Path(__file__).with_name("format_1_whole"), tmp_path, dirs_exist_ok=True)
    series = np.arange(60.0).reshape(6, 10) ** 2 % 17
    opened = diss(series, "COR", beta=2, out=tmp_path / "d.npy")
    assert computed_blocks == []
    np.testing.assert_allclose(opened, diss(series, "COR", beta=2), rtol=1e-12)
    with pytest.raises(ValueError, match="other options"):
        diss(series, "COR", beta=3, out=tmp_path / "d.npy")


def test_format_1_cannot_vouch_for_all_that_a_function_reads(tmp_path, monkeypatch):
    weights, power = [1.0], 2

    def weighted(x, y):
        return weights[0] * np.abs(x - y).sum()

    def plain(x, y):
        return np.abs(x - y).sum() ** power

    with monkeypatch.context() as patch:  # its digests are of bytecode, so no file can be kept
        patch.setattr(_table_files, "FORMAT_VERSION", 1)
        first = diss(X[:4], weighted, out=tmp_path / "weighted.npy")
        diss(X[:4], plain, out=tmp_path / "plain.npy")
    assert_array_equal(diss(X[:4], plain, out=tmp_path / "plain.npy"), diss(X[:4], plain))
    with pytest.warns(UserWarning, match="cannot be shown to be the same"):
        assert_array_equal(diss(X[:4], weighted, out=tmp_path / "weighted.npy"), first)
    weights[0] = 2.0
    with pytest.raises(ValueError, match="other values than your function gives now"):
        diss(X[:4], weighted, out=tmp_path / "weighted.npy")


@pytest.fixture
def midway(monkeypatch):
    """Arrange for something to happen, once, when a run has saved its first blocks."""
    monkeypatch.setattr(_stored_table, "_LEAST_SECONDS_BETWEEN_CHECKPOINTS", 0)
    events, checkpoint = [], _stored_table._Run._checkpoint

    def eventful(self):
        checkpoint(self)
        if events and self.record["blocks_done"]:
            events.pop()()

    monkeypatch.setattr(_stored_table._Run, "_checkpoint", eventful)
    return events.append


def interrupt():
    raise KeyboardInterrupt


def test_a_second_run_in_the_same_process_is_refused(tmp_path, midway):
    def second():
        with pytest.raises(ValueError, match="A run is under way"):
            diss(X[::-1], "EUCL", out=tmp_path / "d.npy")

    midway(second)
    assert_array_equal(diss(X, "EUCL", out=tmp_path / "d.npy"), diss(X, "EUCL"))


@pytest.mark.skipif(sys.platform == "win32", reason="open files cannot be deleted")
@pytest.mark.parametrize("second_finishes", [True, False])
def test_a_run_whose_files_went_to_another_stops(tmp_path, midway, second_finishes):
    out = tmp_path / "d.npy"

    def take_over():
        for path in tmp_path.iterdir():
            path.unlink()
        if not second_finishes:
            midway(interrupt)
        with contextlib.suppress(KeyboardInterrupt):
            diss(2 * X, "EUCL", out=out)

    midway(take_over)
    with pytest.raises(ValueError, match="removed or replaced"):
        diss(X, "EUCL", out=out)
    assert_array_equal(diss(2 * X, "EUCL", out=out), diss(2 * X, "EUCL"))


def overwrite(partial):
    with partial.open("r+b") as file:
        file.seek(128)
        file.write(bytes(8))


@pytest.mark.skipif(sys.platform == "win32", reason="open files cannot be changed")
@pytest.mark.parametrize("spoil", [Path.unlink, overwrite, lambda path: os.truncate(path, 0)])
def test_spoilt_values_are_never_published(tmp_path, midway, spoil):
    midway(lambda: spoil(tmp_path / "d.npy.partial"))
    with pytest.raises(ValueError, match=r"removed or replaced|changed by something else"):
        diss(X, "EUCL", out=tmp_path / "d.npy", n_jobs=1)
    assert not (tmp_path / "d.npy").exists()


@pytest.mark.skipif(sys.platform != "linux", reason="counts a file's blocks")
@pytest.mark.parametrize("has_fallocate", [True, False])
def test_the_space_is_reserved_before_the_work(tmp_path, midway, monkeypatch, has_fallocate):
    if not has_fallocate:
        monkeypatch.delattr(os, "posix_fallocate")
    midway(interrupt)
    with pytest.raises(KeyboardInterrupt):
        diss(X, "EUCL", out=tmp_path / "d.npy")
    status = (tmp_path / "d.npy.partial").stat()
    assert 512 * status.st_blocks >= status.st_size
    assert_array_equal(diss(X, "EUCL", out=tmp_path / "d.npy"), diss(X, "EUCL"))


def test_a_full_disk_is_an_error_before_the_work(tmp_path, monkeypatch, computed_blocks):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "posix_fallocate", full, raising=False)
    with pytest.raises(ValueError, match="needs 3 MB, and its disk has no room"):
        diss(X, "EUCL", out=tmp_path / "d.npy")
    assert computed_blocks == []
    assert list(tmp_path.iterdir()) == []
