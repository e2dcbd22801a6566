"""Small runs of the study of size and power, held to the figures in the docs."""

import re
from dataclasses import replace

import pytest

from benchmarks._pages import DOCS
from benchmarks.studies.__main__ import find_studies


def documented(table):
    text = (DOCS / "tests.md").read_text("utf-8").partition(f"<!-- table: {table} -->")[2]
    lines = re.findall(r"^\| (.*) \|$", text.partition("<!-- end -->")[0], re.M)
    header, _, *rows = (line.split(" | ") for line in lines)
    return {
        (table, row[0], column): float(cell.partition("±")[0])
        for row in rows
        for column, cell in zip(header[1:], row[1:], strict=True)
    }


@pytest.mark.parametrize(
    ("name", "step", "scale", "tolerance"),
    [
        ("tests-forms", 4, 0.2, 0.04),
        ("tests-independent-size", 11, 0.2, 0.025),
        ("tests-dependent-size", 11, 0.2, 0.025),
        ("tests-dependent-power", 6, 0.2, 0.06),
        ("tests-clusters-size", 8, 0.1, 0.1),
        ("tests-clusters-power", 4, 0.15, 0.15),
    ],
)
def test_other_random_numbers_give_the_documented_rates(name, step, scale, tolerance):
    [study] = find_studies((name,))
    found = replace(study, experiments=study.experiments[::step]).run(seed=2, scale=scale)
    expected = documented(name)
    assert len(found) >= 3
    for cell, estimate in found.items():
        assert estimate.mean == pytest.approx(expected[cell], abs=tolerance), cell


def test_the_mixture_study_tells_the_two_fits_apart():
    [study] = find_studies(("tests-mixture",))
    found = replace(study, experiments=study.experiments[2:3]).run(scale=0.01)
    assert [estimate.mean for estimate in found.values()] == [0, 1, 1]
