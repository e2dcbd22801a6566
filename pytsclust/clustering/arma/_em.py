"""The EM algorithm for a mixture of ARMA models."""

from typing import NamedTuple

import numpy as np

from pytsclust.clustering.arma._least_squares import Estimates, fit_afresh, improve
from pytsclust.clustering.arma._residuals import Pairs, Residuals
from pytsclust.core._typing import FloatArray, IntArray

_NEGLIGIBLE = 1e-12  # a series this unlikely to belong to a component is left out of its fit


class Mixture(NamedTuple):
    """Parameters. Component ``j`` has model ``j * n_variables + v`` for variable ``v``."""

    weights: FloatArray
    estimates: Estimates
    freedom: FloatArray | None = None  # each model's degrees of freedom, if the noise is t


class Run(NamedTuple):
    """Where EM got to, and the log-likelihood at its start and after each iteration."""

    mixture: Mixture
    trace: list[float]
    converged: bool


class Problem:
    """The series and the size of a mixture. Tables have a component a row and a series a column."""

    def __init__(self, residuals: Residuals, k: int, least_variances: FloatArray) -> None:
        self.residuals, self.k = residuals, k
        self.n_series, variables = residuals.channels.n_series, residuals.channels.n_variables
        self.floors = np.tile(least_variances, k)
        self._shape = k, variables, self.n_series
        self._pairs = Pairs(
            np.repeat(np.arange(k * variables), self.n_series),
            np.tile(np.arange(variables * self.n_series), k),
        )

    def expect(self, mixture: Mixture) -> tuple[FloatArray, FloatArray]:
        """Return the posterior probabilities, and the log-likelihood of each series."""
        with np.errstate(divide="ignore", over="ignore", under="ignore", invalid="ignore"):
            deviances = self.deviances(mixture).reshape(self._shape)
            joint = np.log(mixture.weights)[:, None] - deviances.sum(axis=1) / 2
            largest = joint.max(axis=0)
            posterior = np.exp(joint - largest)
            totals = posterior.sum(axis=0)
            return posterior / totals, largest + np.log(totals)

    def deviances(self, mixture: Mixture) -> FloatArray:
        """Return minus twice the log-likelihood of each model on each series."""
        models, variances = mixture.estimates
        squares = self.residuals.squares(models, self._pairs).reshape(len(models), -1)
        counts = self.residuals.channels.counts[: self.n_series]
        return squares / variances[:, None] + np.log(2 * np.pi * variances)[:, None] * counts

    def maximise(self, mixture: Mixture, posterior: FloatArray) -> Mixture:
        """Return parameters that suit the posterior probabilities better."""
        pairs, weights = self._weighted_pairs(posterior)
        estimates = improve(self.residuals, mixture.estimates, pairs, weights, self.floors)
        return Mixture(posterior.mean(axis=1), estimates)

    def from_partition(self, labels: IntArray) -> Mixture:
        """Fit each component to a group of series."""
        membership = self.membership(labels)
        pairs, _ = self._weighted_pairs(membership)
        return Mixture(membership.mean(axis=1), fit_afresh(self.residuals, pairs, self.floors))

    def membership(self, labels: IntArray) -> FloatArray:
        """Return the posterior probabilities of a partition that is certain."""
        return (labels == np.arange(self.k)[:, None]).astype(np.float64)

    def _weighted_pairs(self, posterior: FloatArray) -> tuple[Pairs, FloatArray]:
        weights = np.repeat(posterior, self._shape[1], axis=0).ravel()
        chosen = np.flatnonzero(weights > _NEGLIGIBLE)
        return self._pairs.take(chosen), weights[chosen]


def run_em(problem: Problem, run: Run, tol: float, max_iter: int) -> Run:
    """Go on until an iteration gains less than `tol` a series, or `max_iter` have been made."""
    mixture = run.mixture
    posterior, each = problem.expect(mixture)
    trace, enough = list(run.trace) or [float(each.sum())], tol * problem.n_series
    converged = len(trace) > 1 and trace[-1] - trace[-2] <= enough
    while not converged and len(trace) <= max_iter:
        better = problem.maximise(mixture, posterior)
        posterior, each = problem.expect(better)
        loglik = float(each.sum())
        converged = loglik - trace[-1] <= enough
        if loglik >= trace[-1]:  # at the top, rounding can make the last step a loss
            mixture = better
            trace.append(loglik)
    return Run(mixture, trace, converged)
