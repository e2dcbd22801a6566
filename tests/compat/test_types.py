"""What R's values in r_reference/scripts cannot show: NumPy's idioms, copies, and bad input."""

import copy
import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import pytsclust
from pytsclust import compat as r

FRAME = pd.DataFrame(np.random.default_rng(1).normal(size=(12, 4)), columns=list("abcd"))
M, X = r.t(FRAME), r.ts(FRAME, 2001, frequency=4)


def keys(size):
    positions = st.integers(-size, size - 1)
    masks = st.lists(st.booleans(), min_size=size, max_size=size)
    return st.slices(size) | st.lists(positions, max_size=5) | masks


@given(keys(4), keys(12))
def test_names_stay_with_their_values(rows, columns):
    table = FRAME.T.set_axis([f"t{at}" for at in range(12)], axis=1)
    part, expected = r.as_matrix(table)[rows, columns], table.iloc[rows].iloc[:, columns]
    assert_array_equal(np.asarray(part), expected)
    assert (part.rownames, part.colnames) == (list(expected.index), list(expected.columns))


@pytest.mark.parametrize(
    "change",
    [
        np.exp,
        copy.deepcopy,
        np.nan_to_num,
        lambda x: pickle.loads(pickle.dumps(x)),
        lambda x: x.astype(np.float32),
        lambda x: x.clip(-1, 1),
        lambda x: np.where(x > 0, x, 0),
        lambda x: np.cumsum(x, axis=0),
        lambda x: np.diff(x, axis=0),
        lambda x: (x - x.mean(axis=0)) / np.std(x, axis=0),
    ],
)
def test_an_mts_keeps_its_series_in_columns(change):
    changed = change(X)
    assert changed.frequency == 4
    d = pytsclust.diss(changed, "EUCL")
    assert d.labels == list("abcd")
    assert_allclose(d, pytsclust.diss(change(FRAME.to_numpy()).T, "EUCL"))


@pytest.mark.parametrize(
    "move",
    [
        np.sort,
        np.flip,
        np.random.default_rng(1).permutation,
        lambda v: v.take([3, 2, 1, 0]),
        lambda v: v.argsort(),
    ],
)
def test_moving_values_leaves_no_wrong_names(move):
    vector = M[:, 0]
    moved = move(vector)
    assert r.names(moved) is None or all(vector[name] == moved[name] for name in moved.names)


def test_sorting_in_place_drops_the_names():
    vector = M[:, 0].copy()
    vector.sort()
    assert vector.names is None


def test_conversions_copy_and_hold_fractions():
    frame = pd.DataFrame({"a": [1, 2], "b": [3, 4]})
    for made in (r.t(frame), r.as_matrix(frame), r.ts(frame), r.matrix(0, 2, 2)):
        made[0, 0] = 0.5
        assert made[0, 0] == 0.5
    assert frame.iloc[0, 0] == 1


def test_a_vector_that_fits_a_square_either_way_is_pointed_out():
    square = r.matrix([1, 2, 3, 4], 2)
    with pytest.warns(UserWarning, match="fits either way"):
        assert (square * [1, 10]).tolist() == [[1, 3], [20, 40]]
    assert (square * np.array([1, 10])[None, :]).tolist() == [[1, 30], [2, 40]]


def test_a_column_keeps_its_frequency_only_while_it_is_whole():
    frame = r.data_frame(u=X[:, 0], v=FRAME.b)
    assert [r.frequency(each) for each in (frame.u, frame.v, frame.u[:5])] == [4, 1, 1]
    assert r.frequency(pickle.loads(pickle.dumps(frame)).u) == 4


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: M["e"], "not among the names"),
        (lambda: setattr(M.copy(), "rownames", ["a"]), "4 names are needed"),
        (lambda: r.t(FRAME.assign(day="Monday")), "column 'day', holds"),
        (lambda: r.diff(FRAME), r"diff\(ts\(frame\)\)"),
        (lambda: r.window(FRAME, 2), r"ts\(frame"),
        (lambda: r.window(X, 2010), "runs from 2001 to 2003.75"),
        (lambda: r.ts([1, 2], 5, 3), "start is after end"),
        (lambda: r.ts([1, 2], 1, 2.5), "no whole number"),
        (lambda: r.ts([1, 2], 1, 10**13), "memory"),
        (lambda: X[:, 0] + r.ts(FRAME.a), "different frequencies, 4 and 1"),
        (lambda: r.ts([1, 2]) + r.ts([1, 2], 5), "no time in common"),
        (lambda: r.cbind(X, v=[1, 2]), "v has 2 values and no times"),
        (lambda: r.rbind(M, r.t(M)), "different numbers of columns"),
        (lambda: r.rbind(FRAME, FRAME[["a", "b", "c"]]), "not all have 'd'"),
        (lambda: r.data_frame(u=[1, 2, 3], v=[1, 2]), "Column 'v' has 2 values"),
        (lambda: r.scale(M, [1, 2]), "12 numbers"),
        (lambda: r.table([1], [1, 2]), "1 and 2 values"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises((KeyError, TypeError, ValueError, MemoryError), match=message):
        call()


@pytest.mark.parametrize(
    "call",
    [
        lambda: r.matrix([1, 2, 3], 2),
        lambda: r.cbind([1, 2, 3], [1, 2]),
        lambda: r.ts([1, 2], 1, 4),
    ],
)
def test_repeating_data_to_fit_is_pointed_out(call):
    with pytest.warns(UserWarning, match="repeated, as in R"):
        call()


def test_a_fraction_is_never_cut_short_in_silence():
    results = r.rep(0, 2)
    results[1] = 3.5
    assert results.tolist() == [0, 3.5]
    counts = r.table([1, 1, 2])
    counts[0] = 4.0
    with pytest.raises(TypeError, match="cut short"):
        counts[1] = 0.5
    assert counts.tolist() == [4, 1]


def test_diag_and_upper_change_what_is_printed():
    def rows(d):
        return [line.split() for line in repr(d).splitlines()[2:]]

    d = r.dist(r.rbind(a=[1], b=[3], c=[7]))
    assert rows(r.as_dist(d, diag=True)) == [["a", "0"], ["b", "2", "0"], ["c", "6", "4", "0"]]
    upper = r.as_dist(d, upper=True)
    assert rows(upper / 2) == [["a", "1", "3"], ["b", "1", "2"], ["c", "3", "2"]]
    assert rows(r.as_dist(upper, diag=True))[0] == ["a", "0", "2", "6"]
    assert rows(d) == [["b", "2"], ["c", "6", "4"]]
