"""Fit ARMA mixtures of one order for several k, each from several starts."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from pytsclust.clustering.arma._em import Problem, Run, run_em
from pytsclust.clustering.arma._residuals import Residuals
from pytsclust.clustering.arma._result import ArmaMixture
from pytsclust.clustering.arma._starts import Starts
from pytsclust.clustering.arma._student import StudentProblem, freedom_of
from pytsclust.core import _names
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray
from pytsclust.engine._workers import Workers

# Starts are compared once they gain less than this a series. A poor one can crawl for long.
_ROUGH_TOLERANCE = 1e-4


@dataclass(frozen=True)
class Search:
    """The settings that all the fits of a call share."""

    panel: Panel
    d: int
    least_variances: FloatArray
    init: str
    restarts: int
    tol: float
    max_iter: int
    entropy: int
    workers: Workers
    noise: str

    def fits(self, residuals: Residuals, sizes: Sequence[int]) -> list[ArmaMixture]:
        """Return the best fit for each number of components."""
        kind = StudentProblem if self.noise == "t" else Problem
        problems = [kind(residuals, k, self.least_variances) for k in sizes]
        starts = Starts(residuals, self.least_variances) if max(sizes) > 1 else None
        tasks = [(one, n) for one in problems for n in range(self.restarts if one.k > 1 else 1)]
        runs = self.workers(lambda task: self._attempt(starts, *tasks[task]), len(tasks))

        def finish(index: int) -> ArmaMixture:
            problem = problems[index]
            own = [run for run, task in zip(runs, tasks, strict=True) if task[0] is problem]
            best = max(own, key=lambda run: run.trace[-1])
            return self._describe(problem, run_em(problem, best, self.tol, self.max_iter))

        return self.workers(finish, len(problems))

    def _attempt(self, starts: Starts | None, problem: Problem, restart: int) -> Run:
        # A start's draws depend on neither the threads nor the other fits of the call.
        key = [self.entropy, problem.k, problem.residuals.p, problem.residuals.q, restart]
        random = np.random.default_rng(key)
        if starts is None or problem.k == 1:
            mixture = problem.from_partition(np.zeros(problem.n_series, np.int64))
        elif self.init == "kmeans" or (self.init == "both" and restart % 2 == 0):
            mixture = starts.by_kmeans(problem, random)
        else:
            mixture = starts.by_stochastic_em(problem, random)
        rough = max(self.tol, _ROUGH_TOLERANCE)
        return run_em(problem, Run(mixture, [], False), rough, self.max_iter)

    def _describe(self, problem: Problem, run: Run) -> ArmaMixture:
        k, p, q = problem.k, problem.residuals.p, problem.residuals.q
        channels, names = problem.residuals.channels, self.panel.names
        posterior, _ = problem.expect(run.mixture)
        labels, used = pd.factorize(posterior.argmax(axis=0))
        order = np.append(used, np.setdiff1d(np.arange(k), used))
        models = run.mixture.estimates.models.reshape(k, channels.n_variables, -1)[order]
        variances = run.mixture.estimates.variances.reshape(k, -1)[order]
        models[..., 0] += (1 - models[..., 1 : 1 + p].sum(axis=-1)) * channels.centres
        at_floor = (variances <= self.least_variances).any(axis=1)[: len(used)]
        collapsed = tuple((np.flatnonzero(at_floor) + 1).tolist())
        if channels.n_variables == 1:
            models, variances = models[:, 0], variances[:, 0]
        df = None
        if isinstance(problem, StudentProblem):
            df = freedom_of(run.mixture).reshape(variances.shape)[order]

        parameters = models.size + variances.size * (1 if df is None else 2) + k - 1
        bic = float(run.trace[-1] - parameters * np.log(problem.n_series) / 2)
        row = {"k": k, "p": p, "q": q, "loglik": run.trace[-1], "parameters": parameters}
        row |= {"bic": bic, "iterations": len(run.trace) - 1, "converged": run.converged}
        row |= {"empty": k - len(used), "collapsed": len(collapsed)}
        clusters = pd.RangeIndex(1, k + 1, name="cluster")
        return ArmaMixture(
            clustering=_names.by_name(labels.astype(np.int64) + 1, names),
            posterior=pd.DataFrame(posterior[order].T, names, clusters),
            k=k,
            order=(p, q),
            d=self.d,
            weights=run.mixture.weights[order],
            constant=models[..., 0],
            ar=models[..., 1 : 1 + p],
            ma=models[..., 1 + p :],
            sigma2=variances,
            loglik=run.trace[-1],
            bic=bic,
            trace=np.array(run.trace),
            converged=run.converged,
            empty=tuple(range(len(used) + 1, k + 1)),
            collapsed=collapsed,
            fits=pd.DataFrame([row]),
            _given=channels.given,
            df=df,
        )


def best_by_bic(fits: Sequence[ArmaMixture]) -> ArmaMixture:
    """Return the fit with the largest BIC, carrying the table of all."""
    table = pd.concat([fit.fits for fit in fits], ignore_index=True)
    return dataclasses.replace(fits[int(table["bic"].argmax())], fits=table)
