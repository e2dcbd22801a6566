import numpy as np
import pytest

from pytsclust.rstats._dpill import dpill, dpill_scattered

TIME = np.arange(150.0)
WAVE = np.sin(TIME / 12) + 0.3 * np.sin(TIME**2)


def test_the_bandwidth_is_that_of_kernsmooth():
    assert dpill(WAVE[None])[0] == pytest.approx(3.66174359722, rel=1e-9)
    assert dpill_scattered(np.cos(TIME), WAVE) == pytest.approx(0.59229795527, rel=1e-8)


def test_it_is_near_the_best_bandwidth_for_a_known_curve():
    count, noise = 4000, 0.3
    phase = np.linspace(0, 2 * np.pi, count)
    rows = np.sin(phase) + noise * np.random.default_rng(1).normal(size=(10, count))
    best = (noise**2 * 2 * np.pi / (2 * np.sqrt(np.pi) * 0.5 * count)) ** 0.2
    assert np.median(dpill(rows)) * phase[1] == pytest.approx(best, rel=0.1)


def test_level_scale_and_order_do_not_matter():
    bandwidths = dpill(np.array([WAVE, 1e6 + WAVE, 1e200 * WAVE, 1e-200 * WAVE]))
    assert bandwidths == pytest.approx(bandwidths[0], rel=1e-7)
    order = np.random.default_rng(2).permutation(len(TIME))
    assert dpill_scattered(5 + 3 * TIME[order], WAVE[order]) == pytest.approx(3 * bandwidths[0])


def test_nan_where_there_is_none():
    assert np.isnan(dpill(WAVE[None, :5])).all()
    assert np.isnan(dpill(np.ones((1, 50)))).all()
    assert np.isnan(dpill_scattered(np.ones(150), WAVE))
    assert np.isnan(dpill_scattered(TIME % 3, WAVE))
