"""A few replications of each study: enough to catch a broken method, not to measure it."""

import dataclasses

import pytest

from benchmarks.studies.xiong import STUDIES


def run(name, *parts):
    """Run two replications of the experiments whose names hold any of `parts`."""
    [study] = [each for each in STUDIES if each.name == name]
    chosen = [each for each in study.experiments if any(part in each.name for part in parts)]
    estimates = dataclasses.replace(study, experiments=chosen).run(seed=1, scale=0.01)
    return {cell: estimate.mean for cell, estimate in estimates.items()}


def test_mixtures_see_coefficients_and_variances_but_cepstra_only_coefficients():
    found = run("xiong-1", "0.55", "variances")
    for method in ("MAR", "CEP"):
        assert found["xiong-1", "0.30 and 0.55", f"{method} mean"] == pytest.approx(0.99, abs=0.03)
    assert found["xiong-1", "0.30, variances 0.01 and 0.02", "MAR mean"] > 0.99
    assert found["xiong-1", "0.30, variances 0.01 and 0.02", "CEP mean"] < 0.65


def test_bic_finds_three_four_and_six_clusters():
    found = run("xiong-4", "clusters")
    for column, per_value in [("3 clusters", 0.878), ("4 clusters", 0.704), ("6 clusters", 0.703)]:
        assert found["xiong-7", "Right k, 10 starts", column] == 1
        assert found["xiong-bic", "BIC per value", column] == pytest.approx(per_value, abs=0.02)


def test_series_of_100_values_are_placed_rightly_at_any_order():
    found = run("xiong-9", "1, 100", "4, 100")
    assert len(found) == 24
    assert max(found.values()) < 0.03


def test_arma_models_with_equal_variances_are_told_apart():
    assert run("xiong-11", "2:")["xiong-11", "2: equal variances", "mean"] > 0.95
