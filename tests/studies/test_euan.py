"""A few replications of each study: enough to catch a broken method, not to measure it."""

import numpy as np
import pytest

from benchmarks.studies.euan import STUDIES

BY_NAME = {study.name: study for study in STUDIES}


@pytest.mark.parametrize("name", ["euan-2", "euan-3"])
def test_long_series_are_clustered_as_published(name):
    study = BY_NAME[name]
    estimates = study.run(seed=1, scale=0.04)
    [table] = study.tables
    assert len(estimates) == len(table.published)
    for length in ("1000", "2000"):
        for column in ("NP", "TV", "SKL", "HSM1", "HSM2"):
            found = estimates[name, length, column].mean
            assert found == pytest.approx(table.published[length, column], abs=0.06)


@pytest.mark.parametrize(("name", "k"), [("euan-4", 2), ("euan-5", 3)])
def test_the_bootstrap_finds_the_true_clusters_and_seldom_more(name, k):
    estimates = BY_NAME[name].run(seed=1, scale=0.01)
    enough = [
        estimates[name, f"{k - 1} against {k}, level 0.1", column].mean
        for column in ("Complete", "Average", "HSM")
    ]
    assert np.min(enough) == 1
    assert estimates[name, f"{k} against {k + 1}, level 0.01", "HSM"].mean == 0
