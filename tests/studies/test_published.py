"""Small seeded runs of Zhang's, Caiado's and Montero's studies, held to the papers' findings."""

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from benchmarks.studies.__main__ import find_studies
from benchmarks.studies._designs import _NEAR_UNIT_ROOT, tree_success
from pytsclust import Dist
from pytsclust.rstats._arma import integrated, pi_weights


def run(name, scale):
    """Return our means and the published figures by cell, having checked that none is left out."""
    [study] = [study for study in find_studies() if study.name == name]
    ours = {cell: estimate.mean for cell, estimate in study.run(scale=scale).items()}
    published = {
        (table.name, *place): figure
        for table in study.tables
        for place, figure in table.published.items()
        if figure is not None
    }
    assert published.keys() <= ours.keys()
    return ours, published


@pytest.mark.parametrize(
    ("name", "scale"),
    [
        ("zhang-1", 0.02),
        ("zhang-2-shared", 0.06),
        ("zhang-3", 0.02),
        ("zhang-4", 0.02),
        ("zhang-4-raw", 0.05),
        ("caiado-correlations", 0.02),
        ("caiado-partials", 0.05),
        ("caiado-normalising", 0.05),
        ("caiado-values", 0.1),
        ("montero-1", 0.015),
    ],
)
def test_the_figures_are_near_the_published_ones(name, scale):
    ours, published = run(name, scale)
    assert np.median([abs(ours[cell] - figure) for cell, figure in published.items()]) < 0.05


def test_ks2d_is_best_when_coefficients_vary():
    ours, _ = run("zhang-2", 0.1)
    accuracy = {row: mean for (_, row, score), mean in ours.items() if score == "loo1NN"}
    assert max(accuracy, key=accuracy.get) == "KS2D, K=1"
    assert accuracy["KS2D, K=1"] > 0.9


def test_periodograms_of_long_series_show_a_unit_root():
    ours, published = run("caiado-periodograms", 0.04)
    for cell, figure in published.items():
        if cell[1] in ("1000, high", "1000, all"):
            assert ours[cell] == pytest.approx(figure, abs=0.05)


def test_pi_weights_do_not_show_a_unit_root():
    ours, _ = run("caiado-weights", 0.04)
    assert 0.6 < np.mean(list(ours.values())) <= 0.75


@pytest.mark.parametrize("lags", [5, 25, 250])
def test_nor_do_those_of_the_true_models(lags):
    weights = [
        pi_weights(integrated(np.array(ar, float), d), np.array(ma, float), lags)
        for ar, d, ma in _NEAR_UNIT_ROOT
    ]
    assert tree_success(Dist(pdist(weights))) == 0.75


def test_kl_depends_on_the_order_of_the_series():
    first, last, shuffled, symmetric = run("caiado-order", 0.04)[0].values()
    assert first > symmetric > shuffled > last
    assert first > 0.9 > 0.7 > last


@pytest.mark.parametrize("name", ["montero-2", "montero-2-small"])
def test_smoothed_spectra_beat_periodograms_on_nonlinear_series(name):
    ours, _ = run(name, 0.03)
    similarity = {row: mean for (_, row, score), mean in ours.items() if score == "Similarity"}
    smoothed = min(similarity[row] for row in ("W(LS)", "W(LK)", "ISD", "GLK"))
    assert smoothed > max(similarity[row] for row in ("P", "NP", "LNP"))
