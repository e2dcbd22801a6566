import numpy as np
import pytest

from pytsclust import diss, fuzzy_cmeans, kcentroids, kdba

TINY = np.random.default_rng(0).normal(size=(6, 20)) * 1e-170


@pytest.mark.filterwarnings("ignore:.*squares vanish")
@pytest.mark.parametrize("cluster", [kcentroids, kdba, fuzzy_cmeans])
def test_they_are_not_called_copies(cluster):
    with pytest.raises(ValueError, match="squares vanish in floating point"):
        cluster(TINY, 3)


def test_a_distance_that_vanishes_gets_a_warning():
    with pytest.warns(UserWarning, match="EUCL is 0 for series 4 and series 5, which differ"):
        diss(TINY, "EUCL")
    assert diss(TINY[[0, 0]], "EUCL")[0, 1] == 0
    assert diss(TINY, "COR")[0, 1] == pytest.approx(diss(TINY * 1e170, "COR")[0, 1])
