"""Small seeded runs of Zhang's, Caiado's and Montero's studies, held to the papers' findings."""

import re
from functools import cache

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist

from benchmarks._pages import DOCS
from benchmarks.studies.__main__ import find_studies
from benchmarks.studies._designs import _NEAR_UNIT_ROOT, tree_success
from pytsclust import Dist
from pytsclust.rstats._arma import integrated, pi_weights

#: The share of the usual replications that is run.
SCALES = {
    "zhang-1": 0.02,
    "zhang-2-shared": 0.06,
    "zhang-3": 0.02,
    "zhang-4": 0.02,
    "zhang-4-raw": 0.05,
    "caiado-correlations": 0.02,
    "caiado-partials": 0.05,
    "caiado-normalising": 0.05,
    "caiado-low-band": 0.08,
    "caiado-long-periodograms": 0.1,
    "montero-maharaj": 0.05,
    "caiado-values": 0.1,
    "caiado-periodograms": 0.04,
    "montero-1": 0.015,
    "montero-2": 0.03,
    "montero-2-small": 0.03,
}
#: The docs mark gaps larger than this.
NEAR = 0.03
#: A few replications can all score alike, so their own spread understates the sampling error.
LEAST_DEVIATION = 0.06


@cache
def reported_gaps(table):
    """Return our figures, from the full runs, that the docs mark as differing from the paper's."""
    pages = "".join(page.read_text("utf-8") for page in DOCS.rglob("*.md"))
    text = pages.partition(f"<!-- table: {table} -->")[2].partition("<!-- end -->")[0]
    header, _, *rows = (line.split(" | ") for line in re.findall(r"^\| (.*) \|$", text, re.M))
    return {
        (row[0], column): float(cell.split("**")[1])
        for row in rows
        for column, cell in zip(header, row, strict=True)
        if cell.startswith("**")
    }


@cache
def run(name, scale):
    """Return a row for each cell: our mean, its standard error and the figures to hold it to."""
    [study] = [study for study in find_studies() if study.name == name]
    ours = study.run(scale=scale)
    cells = pd.DataFrame(
        [
            (
                *place,
                *ours[table.name, *place],
                figure,
                reported_gaps(table.name).get(place, figure),
            )
            for table in study.tables
            for place, figure in table.published.items()
            if figure is not None or (table.name, *place) in ours
        ],
        columns=["row", "column", "ours", "error", "replications", "published", "expected"],
    )
    return cells.assign(
        measure=cells["column" if name.startswith("caiado") else "row"],
        error=np.maximum(cells["error"], LEAST_DEVIATION / np.sqrt(cells["replications"])),
    )


def far_off(cells):
    """Name the measures with a cell, or a mean over cells, that sampling error cannot explain."""
    far = []
    for measure, own in cells.dropna().groupby("measure"):
        gaps, errors = own["ours"] - own["expected"], own["error"]
        if any(gaps.abs() > NEAR + 3 * errors) or abs(gaps.mean()) > NEAR + 2 * errors.mean():
            far.append(measure)
    return far


@pytest.mark.parametrize("name", SCALES)
def test_every_measure_scores_as_published_or_as_the_docs_report(name):
    assert far_off(run(name, SCALES[name])) == []


@pytest.mark.parametrize("name", SCALES)
def test_a_single_measure_that_scores_wrongly_is_noticed(name):
    cells = run(name, SCALES[name])
    for measure in cells.dropna()["measure"].unique():
        spoilt = cells.assign(ours=cells["ours"] - 0.25 * (cells["measure"] == measure))
        assert far_off(spoilt) == [measure]


def test_ks2d_is_best_when_coefficients_vary():
    accuracy = run("zhang-2", 0.1).query("column == 'loo1NN'").set_index("row")["ours"]
    assert accuracy.idxmax() == "KS2D, K=1"
    assert accuracy.max() > 0.9
    assert accuracy.min() > 0.3  # guessing among the four groups scores 0.25


def test_periodograms_of_long_series_show_a_unit_root():
    cells = run("caiado-periodograms", 0.04).query("row in ('1000, high', '1000, all')").dropna()
    assert len(cells) == 6
    assert_allclose(cells["ours"], cells["published"], atol=0.05)


def test_pi_weights_see_only_which_series_are_near_a_random_walk():
    """That scores 0.75, and good fits of long series must end there. Noise scores about 0.6."""
    cells = run("caiado-weights", 0.04)
    assert cells["ours"].max() < 0.85
    best_fitted = cells.query("row in ('500, 5', '500, 10', '1000, 5', '1000, 10')")
    assert best_fitted["ours"].mean() == pytest.approx(0.75, abs=0.02)


@pytest.mark.parametrize("lags", [5, 25, 250])
def test_nor_do_those_of_the_true_models(lags):
    weights = [
        pi_weights(integrated(np.array(ar, float), d), np.array(ma, float), lags)
        for ar, d, ma in _NEAR_UNIT_ROOT
    ]
    assert tree_success(Dist(pdist(weights))) == 0.75


def test_kl_depends_on_the_order_of_the_series():
    first, last, shuffled, symmetric = run("caiado-order", 0.04)["ours"]
    assert first > symmetric > shuffled > last
    assert first > 0.9 > 0.7 > last


@pytest.mark.parametrize("name", ["montero-2", "montero-2-small"])
def test_smoothed_spectra_beat_periodograms_on_nonlinear_series(name):
    similarity = run(name, 0.03).query("column == 'Similarity'").set_index("row")["ours"]
    smoothed = similarity[["W(LS)", "W(LK)", "ISD", "GLK"]].min()
    assert smoothed > similarity[["P", "NP", "LNP"]].max() + 0.05
