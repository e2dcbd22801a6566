"""The size and power of `hsm_test`, as the paper defines it and with ``corrected=True``."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy.signal import lfilter

from benchmarks.studies._designs import as_published
from benchmarks.studies._study import Experiment, Scores, Study, Table
from pytsclust import hsm, hsm_test, simulate

LEVEL = 0.05
#: The fewest with which a bootstrap test can have this level. More would add power, not size.
BOOTSTRAP_SAMPLES = 19
_TABLES = {"tests-hsm-default": False, "tests-hsm-corrected": True}
_WAYS: dict[str, tuple[Any, Any]] = {
    "Single merger": ("single", None),
    "Average merger": ("average", None),
    "Complete linkage": ("average", "complete"),
    "Average linkage": ("average", "average"),
}


class _Design(NamedTuple):
    draw: Callable[[np.random.Generator], Any]
    k: int = 2


def _ar1(coefficients: list[float], count: int, length: int, random: np.random.Generator) -> Any:
    return np.vstack(
        [simulate.arima(length, ar=ar, count=count, seed=random) for ar in coefficients]
    )


def _narrow_peak(random: np.random.Generator) -> Any:
    return simulate.ar2(500, peak=0.1, modulus=1.01, count=12, seed=random)


def _ragged_with_heavy_tails(random: np.random.Generator) -> Any:
    return [lfilter([1, 0.8], 1, random.standard_t(5, n + 1))[1:] for n in [100, 200, 400] * 4]


_DESIGNS = {
    "Size: 30 of AR(1) 0.5, 300 points": _Design(partial(_ar1, [0.5], 30, 300)),
    "Size: 12 of AR(1) 0.95, 100 points": _Design(partial(_ar1, [0.95], 12, 100)),
    "Size: 12 of AR(2) with a narrow peak, 500 points": _Design(_narrow_peak),
    "Size: 12 of MA(1) 0.8 with t(5) noise, 100 to 400 points": _Design(_ragged_with_heavy_tails),
    "Size, 2 against 3: 6 each of AR(1) 0.5 and -0.5, 300 points": _Design(
        partial(_ar1, [0.5, -0.5], 6, 300), 3
    ),
    "Power: 6 each of AR(1) 0.3 and 0.6, 500 points": _Design(partial(_ar1, [0.3, 0.6], 6, 500)),
}


def _rejections(row: str, random: np.random.Generator) -> Scores:
    draw, k = _DESIGNS[row]
    series = draw(random)
    trees = {merger: hsm(series, merger, n_jobs=1) for merger in ("single", "average")}
    test = partial(hsm_test, k=k, n_boot=BOOTSTRAP_SAMPLES, seed=random, n_jobs=1)
    with as_published():
        return {
            (table, row, column): float(
                test(trees[merger], linkage=linkage, corrected=corrected).p_value <= LEVEL
            )
            for table, corrected in _TABLES.items()
            for column, (merger, linkage) in _WAYS.items()
        }


STUDIES = [
    Study(
        "tests-hsm",
        [
            Table(name, "Series", {(row, column): None for row in _DESIGNS for column in _WAYS})
            for name in _TABLES
        ],
        [Experiment(row, partial(_rejections, row), 300) for row in _DESIGNS],
    )
]
