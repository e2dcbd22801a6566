"""The ways in which ``cluster`` can cluster, each with the Python lines that do the same."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from pytsclust.cli._command import DEFAULT_METHOD, ChosenMeasure
from pytsclust.cli._script import call
from pytsclust.clustering._by_name import ALGORITHMS, clusterer
from pytsclust.clustering._tree import Tree, cutree
from pytsclust.clustering.hierarchical._hclust import check_linkage
from pytsclust.core._dist import Dist
from pytsclust.core._panel import Panel
from pytsclust.engine._tables import compute_tables
from pytsclust.evaluation._choose_k import KChoice, choose_k
from pytsclust.evaluation._indices import INDEX_TITLES

_MOST_COMPONENTS = 6
_SAMPLE_FOR_K = 500


@dataclass(frozen=True)
class Job:
    """What to cluster and how. `settings` are the algorithm's own options, where given."""

    panel: Panel
    algorithm: str
    chosen: ChosenMeasure
    k: int | None
    settings: dict[str, Any]
    seed: int
    n_jobs: int | None


@dataclass(frozen=True)
class Outcome:
    """The clusters, and whatever else the algorithm has for a plot or a report.

    Attributes
    ----------
    how
        The measure and the algorithm, in words.
    code
        Python lines that turn ``series`` into ``clusters``.
    k_reason
        How the number of clusters was chosen; empty if it was given.
    k_table, k_plot
        The scores of the numbers that were tried.
    """

    clustering: pd.Series
    how: str
    code: list[str]
    dist: Dist | None = None
    tree: Tree | None = None
    medoids: list[Any] = field(default_factory=list)
    k_reason: str = ""
    k_table: pd.DataFrame | None = None
    k_plot: Callable[..., Any] | None = None

    @property
    def k(self) -> int:
        return int(self.clustering.nunique())


def _by_dissimilarities(job: Job) -> Outcome:
    tables = compute_tables(job.chosen.measure, job.panel, n_jobs=job.n_jobs)
    d, name = tables.dissimilarities, job.algorithm
    how = f"{job.chosen.described} and " + (name if name in ("pam", "diana") else f"{name} linkage")
    if job.k is None and len(job.panel) > 2:
        choice = choose_k(d, method=name)
        outcome = _with_choice(Outcome(choice.clustering, how, [], d, choice.tree), choice)
    else:
        method = clusterer(d, name)
        outcome = Outcome(method.clustering(job.k or 2), how, [], d, method.tree)

    tree = "diana(d)" if name == "diana" else call("hclust", "d", name)
    last = f"pam(d, {outcome.k}).clustering" if name == "pam" else f"cutree({tree}, {outcome.k})"
    first = _diss_line(job, "" if tables.result is d else f".{job.chosen.measure.outputs[0]}")
    return replace(outcome, code=[first, f"clusters = {last}"])


def _with_choice(outcome: Outcome, choice: KChoice) -> Outcome:
    tried, width = choice.table.index, choice.table["silhouette"].max()
    reason = f"of {tried.min()} to {tried.max()}, it has the widest mean silhouette ({width:.2f})"
    table = choice.table.rename(columns=INDEX_TITLES)
    return replace(outcome, k_reason=reason, k_table=table, k_plot=choice.plot)


def _diss_line(job: Job, part: str) -> str:
    return f"d = {call('diss', 'series', job.chosen.name, **job.chosen.options)}{part}"


def _by_p_values(job: Job) -> Outcome:
    from pytsclust.clustering._pvalues import pvalues_clust

    measure, level = job.chosen.measure, job.settings.get("significance", 0.05)
    tables = compute_tables(measure, job.panel, n_jobs=job.n_jobs).tables
    return Outcome(
        pvalues_clust(tables[measure.outputs.index("p_value")], level),
        f"the p-values of {job.chosen.described}",
        [_diss_line(job, ".p_value"), f"clusters = {call('pvalues_clust', 'd', level)}"],
        tables[0],
        k_reason=f"series share a cluster if no test tells them apart at level {level:g}",
    )


def _by_spectral_merger(job: Job) -> Outcome:
    from pytsclust.clustering.merger._hsm import hsm

    options = job.settings | job.chosen.options
    tree = hsm(job.panel, n_jobs=job.n_jobs, **options)
    d = compute_tables(job.chosen.measure, job.panel, n_jobs=job.n_jobs).dissimilarities
    outcome = Outcome(cutree(tree, job.k or 2), "the hierarchical spectral merger", [], d, tree)
    if job.k is None and len(job.panel) > 2:
        choice = choose_k(d, method=tree)
        outcome = _with_choice(replace(outcome, clustering=choice.clustering), choice)
    line = f"clusters = cutree({call('hsm', 'series', **options)}, {outcome.k})"
    return replace(outcome, code=[line])


def _by_arma_mixture(job: Job) -> Outcome:
    from pytsclust.clustering.arma._mixture import arma_mixture
    from pytsclust.plots._criteria import plot_bic

    most = min(_MOST_COMPONENTS, len(job.panel))
    sizes = job.k or range(1, most + 1)
    fit = arma_mixture(job.panel, sizes, seed=job.seed, n_jobs=job.n_jobs, **job.settings)
    line = f"clusters = {call('arma_mixture', 'series', sizes, **job.settings, seed=job.seed)}"
    how = "a mixture of ARMA({}, {}) models".format(*fit.order)
    outcome = Outcome(fit.clustering, how, [f"{line}.clustering"])
    if job.k is not None:
        return outcome
    return replace(
        outcome,
        k_reason=f"of 1 to {most}, it has the best BIC",
        k_table=fit.fits.loc[fit.fits.groupby("k")["bic"].idxmax()].set_index("k")[
            ["p", "q", "bic"]
        ],
        k_plot=partial(plot_bic, fit),
    )


def _by_clara(job: Job) -> Outcome:
    from pytsclust.clustering.medoids._clara import clara

    chosen, choice = job.chosen, None
    if job.k is None and len(job.panel) > 2:
        choice = choose_k(_sampled_dissimilarities(job), method="pam")
    k = job.k or (2 if choice is None else choice.k)
    options: dict[str, Any] = chosen.options | {"seed": job.seed}
    by_position = [options.pop("k")] if "k" in options else []  # CORT's, which is not clara's
    found = clara(job.panel, k, chosen.name, *by_position, n_jobs=job.n_jobs, **options)
    line = f"clusters = {call('clara', 'series', k, chosen.name, *by_position, **options)}"
    outcome = Outcome(
        found.clustering,
        f"{chosen.described} and CLARA",
        [f"{line}.clustering"],
        medoids=found.medoids,
    )
    if choice is None:
        return outcome
    outcome = _with_choice(outcome, choice)
    if len(job.panel) <= _SAMPLE_FOR_K:
        return outcome
    return replace(outcome, k_reason=f"{outcome.k_reason}, in a sample of {_SAMPLE_FOR_K} series")


def _sampled_dissimilarities(job: Job) -> Dist:
    measure, size = job.chosen.measure, len(job.panel)
    sample = np.sort(np.random.default_rng(job.seed).permutation(size)[:_SAMPLE_FOR_K])
    per_series = {
        option.name: [values[at] for at in sample]
        for option in measure.options()
        if option.per_series and (values := getattr(measure, option.name)) is not None
    }
    sampled = replace(measure, **per_series) if per_series else measure
    return compute_tables(sampled, job.panel.take(sample), n_jobs=job.n_jobs).dissimilarities


@dataclass(frozen=True)
class Algorithm:
    """A choice of ``--algorithm``, with the options that are its alone."""

    name: str
    run: Callable[[Job], Outcome]
    settings: tuple[str, ...] = ()
    default_method: str | None = DEFAULT_METHOD
    takes_method: bool = True


_OTHERS = {
    each.name: each
    for each in (
        Algorithm("clara", _by_clara),
        Algorithm("p-values", _by_p_values, ("significance",), "AR.MAH"),
        Algorithm("hsm", _by_spectral_merger, ("merger",), "TV", takes_method=False),
        Algorithm(
            "arma-mixture", _by_arma_mixture, ("order", "restarts"), None, takes_method=False
        ),
    )
}
ALGORITHM_NAMES = (*ALGORITHMS, *_OTHERS)


def find_algorithm(name: str) -> Algorithm:
    spelling = name.replace("_", "-").replace("pvalues", "p-values")
    found = check_linkage("algorithm", spelling, "pam", "diana", *_OTHERS)
    return _OTHERS.get(found) or Algorithm(found, _by_dissimilarities)
