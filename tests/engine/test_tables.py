import io
import multiprocessing
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.distance import cdist, pdist

from pytsclust import diss, nearest_neighbors
from pytsclust.engine import _progress
from pytsclust.engine._blocks import Grid
from pytsclust.engine._threads import as_completed

X = np.random.default_rng(0).normal(size=(600, 12))


@given(st.integers(2, 30), st.none() | st.integers(1, 20), st.integers(1, 12))
def test_blocks_cover_every_pair_once_and_land_in_place(n_rows, n_against, side):
    grid = Grid(n_rows, n_against, side)
    table = np.zeros((2, grid.n_pairs))
    for block in grid:
        grid.place(block, np.array(block.pairs()), table)
    if n_against is None:
        assert_array_equal(table, np.triu_indices(n_rows, 1))
    else:
        assert_array_equal(table, np.mgrid[:n_rows, n_rows : n_rows + n_against].reshape(2, -1))
    assert [block.number for block in grid] == list(range(len(grid)))
    assert sum(block.n_pairs for block in grid) == grid.n_pairs


@pytest.mark.parametrize("n_jobs", [1, 3, -1])
def test_many_blocks(n_jobs):
    assert_allclose(diss(X, "EUCL", n_jobs=n_jobs), pdist(X), rtol=1e-14)
    table = diss(X[:300], "EUCL", against=X[40:], n_jobs=n_jobs)
    assert_allclose(table, cdist(X[:300], X[40:]), rtol=1e-14)


def test_errors_say_which_set():
    with pytest.raises(ValueError, match="against: series 'b' is padded"):
        diss(X[:2, :2], "EUCL", against={"b": [1, np.nan]})
    with pytest.raises(ValueError, match="series 'b' of the second set is constant"):
        diss(X[:2, :2], "COR", against={"b": [1, 1]})


def test_a_users_function_gets_its_options_and_copies_in_the_callers_thread():
    threads = set()

    def lead(x, y, at, scale):
        threads.add(threading.current_thread())
        value = (x[at] - y[at]) * scale
        x[:] = y[:] = 0
        return value

    first, second = np.triu_indices(20, 1)
    assert_array_equal(diss(X[:20], lead, 3, scale=2), 2 * (X[first, 3] - X[second, 3]))
    assert threads == {threading.current_thread()}


@pytest.mark.parametrize(
    ("function", "error"),
    [
        (lambda x, y: np.nan, ValueError),
        (lambda x, y: x - y, TypeError),
        (lambda x, y: "1", TypeError),
        (lambda x, y: 1 / 0, ZeroDivisionError),
    ],
)
def test_a_users_function_that_fails_names_the_pair(function, error):
    with pytest.raises(error, match=r"series 'a'.*series 'b'"):
        diss({"a": [1, 2], "b": [3, 4]}, function)


def test_the_earliest_error_wins_whichever_comes_first():
    later_has_failed = threading.Event()

    def work(task):
        if task == 0:
            later_has_failed.wait(10)
        later_has_failed.set()
        raise ValueError(f"task {task}")

    with pytest.raises(ValueError, match="task 0"):
        list(as_completed(work, range(100), 2))


def test_a_table_too_large_is_refused_at_once():
    with pytest.raises(ValueError, match=r"3,000,000 series needs 36,000.0 GB.*clara"):
        diss(np.zeros((3_000_000, 2)), "EUCL")


def warp(_=None):
    return np.asarray(diss(X[:300], "DTWARP", n_jobs=2))


def test_calls_from_several_threads():
    with ThreadPoolExecutor(3) as pool:
        assert_array_equal(list(pool.map(warp, range(3))), [warp()] * 3)


@pytest.mark.skipif(sys.platform != "linux", reason="fork is safe on Linux only")
@pytest.mark.filterwarnings("ignore:.*fork.*")
def test_a_call_from_a_forked_worker():
    expected = warp()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert_array_equal(pool.apply_async(warp).get(120), expected)


@pytest.mark.parametrize(
    ("terminal", "progress", "shown"),
    [(True, None, True), (False, None, False), (True, False, False), (False, True, True)],
)
def test_the_bar_shows_in_a_terminal_but_not_in_a_pipe(monkeypatch, terminal, progress, shown):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(_progress, "_QUIET_SECONDS", 0)
    diss(X, "EUCL", progress=progress)
    assert ("EUCL" in stream.getvalue()) == shown


@pytest.mark.parametrize("n_jobs", [1, 3])
def test_neighbors_are_those_of_the_table_with_ties_to_the_earlier(n_jobs):
    tied = X[:, :3].round()
    square = diss(tied, "EUCL").as_matrix().to_numpy() + np.diag(np.full(len(X), np.inf))
    found = nearest_neighbors(tied, "EUCL", n_neighbors=7, n_jobs=n_jobs)
    assert_array_equal(found.index, square.argsort(axis=1, kind="stable")[:, :7])
    assert_array_equal(found.distance, np.sort(square)[:, :7])

    found = nearest_neighbors(tied[:280], "EUCL", against=tied[280:], n_neighbors=2)
    assert_array_equal(found.index, square[:280, 280:].argsort(axis=1, kind="stable")[:, :2])


def test_more_neighbors_than_there_are():
    with pytest.raises(ValueError, match="n_neighbors must be a whole number from 1 to 2"):
        nearest_neighbors(X[:3], "EUCL", n_neighbors=3)
