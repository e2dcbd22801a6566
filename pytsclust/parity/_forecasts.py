"""PRED worked out again: its distances from its densities, and its densities from the series."""

from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np

from pytsclust.core._typing import FloatArray
from pytsclust.parity._call import Call
from pytsclust.parity._outcome import Outcome
from pytsclust.rstats._bandwidth import bw_sj, dpik, or_rule_of_thumb
from pytsclust.rstats._density import density
from pytsclust.rstats._dpill import dpill_scattered
from pytsclust.rstats._random import Stream

_GRID_POINTS = 20_000


def integrated_exactly(outcome: Outcome) -> Outcome:
    """Return the outcome with its distances replaced by careful integrals."""
    distances = np.array([_l1(*pair) for pair in combinations(_densities(outcome), 2)])
    name = "dist" if "dist" in outcome.parts else "L1dist"
    return replace(outcome, parts={**outcome.parts, name: distances})


def moved_throughout(ours: Outcome, theirs: Outcome) -> bool:
    """Whether some density differs in most of its numbers, as it does for another fit."""
    pairs = zip(_densities(ours), _densities(theirs), strict=True)
    return any(np.mean(~np.isclose(*pair, rtol=1e-10, atol=0)) > 0.5 for pair in pairs)


def density_gap(ours: Outcome, theirs: Outcome) -> float:
    """Return the largest area between a series' two densities, or log ratio of its bandwidths."""
    areas = map(_l1, _densities(ours), _densities(theirs))
    widths = (ours.parts[name] / theirs.parts[name] for name in theirs.parts if "bw_" in name)
    return max(*areas, *(float(abs(np.log(ratio.clip(1e-300))).max()) for ratio in widths))


def forecast_outcome(call: Call, densities: list[FloatArray], bandwidths: list[float]) -> Outcome:
    """Arrange densities, and the distances between them, as the call's result."""
    if call.takes_a_set:
        return integrated_exactly(Outcome.of({"dist": [], "densities": densities}))
    names = ["L1dist", "dens_x", "dens_y", "bw_x", "bw_y"]
    fields = dict(zip(names, [[], *densities, *bandwidths], strict=True))
    return integrated_exactly(Outcome.of(fields))


def forecast_twin(call: Call) -> Outcome:
    """PRED without models, step by step and in the series' own unit. See `_twins`."""
    given, series = call.arguments, call.series
    logarithms = call.per_series("logarithms", "logarithm")
    differences = [count or 0 for count in call.per_series("differences")]
    stream, found = Stream(call.seed), {}
    for start in range(0, len(series), 2):
        pair = [min(start, len(series) - 2) + side for side in (0, 1)]
        one_length = len(series[pair[0]]) == len(series[pair[1]])
        for at in pair:
            lost = max(differences[each] for each in pair) if one_length else differences[at]
            x = np.log(series[at]) if logarithms[at] else np.asarray(series[at])
            changes = [np.diff(x - x.mean(), order) for order in range(differences[at] + 1)]
            paths = _paths(changes[-1][lost - len(x) :], given.get("B", 500), given["h"], stream)
            for earlier in reversed(changes[:-1]):
                paths = earlier[-1] + paths.cumsum(axis=1)
            ends = paths[:, -1] + x.mean()
            found[at] = np.exp(ends) if logarithms[at] else ends
    bandwidths = [or_rule_of_thumb(bw_sj(ends), ends) for ends in found.values()]
    estimate = partial(density, old_coords=call.python_only.get("old_coords", True))
    return forecast_outcome(call, list(map(estimate, found.values(), bandwidths)), bandwidths)


def _paths(x: FloatArray, count: int, horizon: int, stream: Stream) -> FloatArray:
    def predict(points: FloatArray, bandwidth: float) -> FloatArray:
        fits = []
        for point in points:
            weights = np.exp(-(((x[:-1] - point) / bandwidth) ** 2) / 2)
            fits.append(weights @ x[1:] / weights.sum() if weights.any() else 0)
        return np.clip(fits, -3 * x.std(ddof=1), 3 * x.std(ddof=1))

    def residuals(bandwidth: float) -> FloatArray:
        errors = x[1:] - predict(x[:-1], bandwidth)
        return errors - errors.mean()

    bandwidth = 1.0
    if not dpik(residuals(bandwidth)) > 0:
        bandwidth = or_rule_of_thumb(dpill_scattered(x[:-1], x[1:]), x)
    errors = residuals(bandwidth)
    jitter = or_rule_of_thumb(dpik(errors), errors)
    for size in (count * (len(errors) + 100), count * horizon):  # R discards the first block
        draws = errors[stream.indices(len(errors), size)] + jitter * stream.normal(size)
    paths, latest = draws.reshape(count, horizon), np.full(count, x[-1])
    for step in range(horizon):
        latest = paths[:, step] = predict(latest, 2 * bandwidth) + paths[:, step]
    return paths


def _densities(outcome: Outcome) -> list[FloatArray]:
    parts = outcome.parts
    return list(parts["densities"]) if "densities" in parts else [parts["dens_x"], parts["dens_y"]]


def _l1(first: FloatArray, second: FloatArray) -> float:
    """Integrate by brute force, so as to share nothing with the code on trial."""
    spans = [np.linspace(each[0, 0], each[-1, 0], _GRID_POINTS) for each in (first, second)]
    grid = np.sort(np.concatenate(spans))
    middles = (grid[1:] + grid[:-1]) / 2
    f, g = (np.interp(middles, each[:, 0], each[:, 1], 0, 0) for each in (first, second))
    return float(np.abs(f - g) @ np.diff(grid))
