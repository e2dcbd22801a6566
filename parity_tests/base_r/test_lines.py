"""`pytsclust.compat` against live R, on data generated from other seeds than the recorded one."""

import shutil

import matplotlib.pyplot as plt
import pytest

from r_reference.scripts.lines import assert_agrees, in_r, read_lines

SEEDS = [1, 2, 3, 4]
LINES = [line for line in read_lines() if line.section != "TSclust"]


@pytest.fixture(scope="module")
def answers(unavailable, r):
    if shutil.which("Rscript") is None:
        unavailable("r", "Rscript is not on the PATH.")
    r("function() is.function(cluster::pam)")
    cases = [(line, seed) for seed in SEEDS for line in LINES]
    # R 4.6 renamed summary's count of missing values.
    texts = [text.replace('"NAs"', '"NA\'s"') for text in in_r(LINES, SEEDS)]
    return dict(zip(cases, texts, strict=True))


@pytest.mark.parametrize("line", LINES, ids=[line.r for line in LINES])
def test_line_agrees_with_r(answers, line):
    for seed in SEEDS:
        assert_agrees(line, seed, answers[line, seed])
    plt.close("all")
