"""`pytsclust.compat` against the recorded values of R's lines. This needs no R."""

import json

import matplotlib.pyplot as plt
import pytest

from r_reference.scripts.lines import RECORDED, RECORDED_SEED, assert_agrees, read_lines

CASES = list(zip(read_lines(), RECORDED.read_text().splitlines(), strict=True))


@pytest.mark.parametrize(("line", "answer"), CASES, ids=[line.r for line, _ in CASES])
def test_line_gives_the_recorded_value(line, answer):
    assert_agrees(line, RECORDED_SEED, answer)
    plt.close("all")


@pytest.mark.parametrize(
    "python",
    [
        "X * (1 + 1e-8)",
        "t(t(X))",
        "ts(X, 2001, frequency=4)",
        "ts(X, (2001, 2), freq=4, names=range(n))",
    ],
)
def test_a_wrong_value_type_time_or_name_is_caught(python):
    line, answer = next(case for case in CASES if json.loads(case[1])["line"] == "as.matrix(X)")
    with pytest.raises(AssertionError):
        assert_agrees(line._replace(python=python), RECORDED_SEED, answer)
