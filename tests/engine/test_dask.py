import os
import time

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from pytsclust import __version__, diss, nearest_neighbors

distributed = pytest.importorskip("distributed")

# Dask leaves sockets for the garbage collector when a worker dies.
pytestmark = pytest.mark.filterwarnings(
    "ignore::ResourceWarning", "ignore::pytest.PytestUnraisableExceptionWarning"
)

X = np.random.default_rng(0).normal(size=(600, 20))


@pytest.fixture(scope="module")
def client(free_dask_port):
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", **free_dask_port
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.mark.parametrize("method", ["DTWARP", "ACF"])
def test_results_equal_those_of_threads(client, method):
    assert_array_equal(diss(X, method, client=client), diss(X, method))


def test_with_two_sets_a_file_and_neighbors(client, tmp_path):
    table = diss(X[:9], "COR", against=X, client=client, out=tmp_path / "d.npy")
    assert_array_equal(table, diss(X[:9], "COR", against=X))
    found = nearest_neighbors(X, "COR", client=client)
    assert_array_equal(found.index, nearest_neighbors(X, "COR").index)


def test_an_error_names_the_pair_and_the_workers_are_left_clean(client):
    with pytest.raises(ValueError, match="series 'a' and series 'b'"):
        diss({"a": [1, 2], "b": [2, 1]}, "COR", beta=1, client=client)
    plugins = client.run(lambda dask_worker: list(dask_worker.plugins))
    assert not any(name.startswith("pytsclust") for names in plugins.values() for name in names)


def test_a_worker_is_killed_midway(client, tmp_path):
    marker, series = tmp_path / "killed", np.arange(40.0)[:, None]

    def gap(x, y):
        if (x[0], y[0]) == (15, 25) and not marker.exists():
            marker.touch()
            os._exit(1)
        time.sleep(0.001)
        return abs(x[0] - y[0])

    assert_array_equal(diss(series, gap, client=client), diss(series, "EUCL"))
    assert marker.exists()


def test_workers_of_another_release_are_refused_before_any_work(client, tmp_path):
    def pretend(release):
        import pytsclust

        pytsclust.__version__ = release

    client.run(pretend, "0.0.1")
    try:
        with pytest.raises(ValueError, match=r"has pytsclust 0\.0\.1, but this is"):
            diss(X, "ACF", client=client, out=tmp_path / "d.npy")
    finally:
        client.run(pretend, __version__)
    assert list(tmp_path.iterdir()) == []


def test_pairs_that_kill_every_worker_get_plain_words(client):
    def allow(failures, dask_scheduler):
        dask_scheduler.allowed_failures = failures

    client.run_on_scheduler(allow, 0)
    try:
        with pytest.raises(ValueError, match="too little memory") as raised:
            diss(X[:2], lambda x, y: os._exit(1), client=client)
    finally:
        client.run_on_scheduler(allow, 3)
    assert isinstance(raised.value, distributed.KilledWorker)
