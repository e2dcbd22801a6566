import json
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

    def announcing(self, values):
        checkpoint(self, values)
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
def test_a_killed_run_resumes(tmp_path, computed_blocks, signal_name):
    out = tmp_path / "d.npy"
    with subprocess.Popen(
        [sys.executable, "-c", textwrap.dedent(STALLING_RUN), out],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        assert run.stdout.readline() == b"midway\n"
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
