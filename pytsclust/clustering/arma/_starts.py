"""Where EM starts: from stochastic EM, or from k-means on a fit to each series."""

import numpy as np

from pytsclust.clustering.arma._em import Mixture, Problem
from pytsclust.clustering.arma._least_squares import Estimates, fit_afresh
from pytsclust.clustering.arma._residuals import Pairs, Residuals
from pytsclust.clustering.centroid._kmeans import kmeans
from pytsclust.core._typing import FloatArray, IntArray

_STOCHASTIC_ITERATIONS = 15
_KMEANS_RESTARTS = 3  # few, so that the starts of EM still differ


class Starts:
    """Draws starting parameters, for any number of components, from one fit to each series."""

    def __init__(self, residuals: Residuals, least_variances: FloatArray) -> None:
        channels = residuals.channels
        each = np.arange(len(channels.levels))
        floors = np.repeat(least_variances, channels.n_series)
        self._own = fit_afresh(residuals, Pairs(each, each), floors)
        self._channels = each.reshape(channels.n_variables, -1).T
        self._features = _features(residuals, self._own)

    def by_kmeans(self, problem: Problem, random: "np.random.Generator") -> Mixture:
        """Group the series by their own coefficients and variances, and fit each group."""
        try:
            groups = kmeans(self._features, problem.k, restarts=_KMEANS_RESTARTS, seed=random)
        except ValueError:  # fewer than k of the fits can be told apart
            return self.by_stochastic_em(problem, random)
        return problem.from_partition(groups.cluster - 1)

    def by_stochastic_em(self, problem: Problem, random: "np.random.Generator") -> Mixture:
        """From the fits of random series, refit to drawn partitions; keep the best on the way."""
        chosen = self._channels[random.choice(problem.n_series, problem.k, replace=False)].ravel()
        estimates = Estimates(self._own.models[chosen], self._own.variances[chosen])
        best = mixture = Mixture(np.full(problem.k, 1 / problem.k), estimates)
        highest, labels = -np.inf, np.full(problem.n_series, -1)
        for _ in range(_STOCHASTIC_ITERATIONS):
            posterior, each = problem.expect(mixture)
            if each.sum() > highest:
                best, highest = mixture, each.sum()
            previous, labels = labels, _draw_partition(posterior, random)
            if np.array_equal(labels, previous):
                break
            mixture = problem.maximise(mixture, problem.membership(labels))
        return best


def _draw_partition(posterior: FloatArray, random: "np.random.Generator") -> IntArray:
    """Draw a component for each series. One that gets none is given a series from a larger one."""
    k, size = posterior.shape
    labels = (posterior[:-1].cumsum(axis=0) <= random.random(size)).sum(axis=0)
    for empty in np.flatnonzero(np.bincount(labels, minlength=k) == 0):
        spare = np.flatnonzero(np.bincount(labels)[labels] > 1)
        labels[random.choice(spare)] = empty
    return labels


def _features(residuals: Residuals, own: Estimates) -> FloatArray:
    """Return a row for each series, scaled so that every column is about as noisy as the next."""
    p, variables = residuals.p, residuals.channels.n_variables
    ar, ma = own.models[:, 1 : 1 + p], own.models[:, 1 + p :]
    # The mean stands for the constant, which mostly mirrors the errors of the AR coefficients.
    precisions = np.abs((1 - ar.sum(axis=1)) / (1 + ma.sum(axis=1))) / np.sqrt(own.variances)
    typical = np.median(precisions.reshape(variables, -1), axis=1, keepdims=True)
    means = (residuals.channels.levels.reshape(variables, -1) * typical).ravel()
    by_channel = np.column_stack([means, ar, ma, np.log(own.variances) / np.sqrt(2)])
    return np.hstack(np.split(by_channel, variables))
