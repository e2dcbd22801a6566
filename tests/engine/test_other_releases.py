"""Stored matrices whose measure has been corrected since they were written."""

import json

import numpy as np
import pytest

from pytsclust import diss, set_seed
from pytsclust.engine import _stored_table
from pytsclust.measures.lockstep._cid import ComplexityInvariant

X = np.random.default_rng(0).normal(size=(6, 40))


def as_if_by_another_release(path, **changes):
    record = path.with_name(f"{path.name}.json")
    record.write_text(json.dumps(json.loads(record.read_text()) | {"release": "0.0"} | changes))


@pytest.fixture
def flawed(tmp_path, monkeypatch):
    """The path of a matrix that holds twice the right values."""
    path, right = tmp_path / "d.npy", ComplexityInvariant.compare
    with monkeypatch.context() as patch:
        patch.setattr(ComplexityInvariant, "compare", lambda *given: 2 * right(*given))
        diss(X, "CID", out=path)
    as_if_by_another_release(path)
    return path


def test_a_finished_matrix_opens_whole_with_a_warning(flawed):
    with pytest.warns(UserWarning, match="gives other values of CID"):
        stored = diss(X, "CID", out=flawed)
    np.testing.assert_array_equal(stored, 2 * np.asarray(diss(X, "CID")))


def test_an_unfinished_matrix_starts_afresh(flawed):
    flawed.rename(flawed.with_name("d.npy.partial"))
    with pytest.warns(UserWarning, match="none are mixed"):
        resumed = diss(X, "CID", out=flawed)
    np.testing.assert_array_equal(resumed, diss(X, "CID"))
    assert json.loads(flawed.with_name("d.npy.json").read_text())["release"] == (
        _stored_table.__version__
    )


def test_random_draws_are_told_by_the_values(tmp_path):
    path, options = tmp_path / "d.npy", {"h": 1, "B": 50, "corrected": True}
    set_seed(1)
    stored = np.array(diss(X, "PRED", out=path, **options).dist)
    digests = json.loads(path.with_name("d.npy.json").read_text())["belongs_to"]
    as_if_by_another_release(path, belongs_to=digests | {"random draws": "rounded otherwise"})
    set_seed(1)
    np.testing.assert_array_equal(diss(X, "PRED", out=path, **options).dist, stored)
    with pytest.raises(ValueError, match="other random draws"):
        diss(X, "PRED", out=path, **options)
