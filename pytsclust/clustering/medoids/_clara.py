"""CLARA: partitioning around medoids for more series than a table of all pairs could hold."""

import pickle
from collections.abc import Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pytsclust.clustering._algorithm import Algorithm, AsAsked, Fit, Task
from pytsclust.clustering._contract import Clustering
from pytsclust.clustering._distances import check_k
from pytsclust.clustering.medoids._pam import AroundMedoids, pam
from pytsclust.core import _names
from pytsclust.core._checks import REPEATS, Integer
from pytsclust.core._dist import Dist
from pytsclust.core._memory import require_memory
from pytsclust.core._panel import Panel
from pytsclust.core._pictures import draw
from pytsclust.core._seed import Seed
from pytsclust.core._typing import FloatArray, IntArray, MissingPolicy, SeriesSet
from pytsclust.core.input._as_panel import as_panel
from pytsclust.core.times._needs import Needs
from pytsclust.engine._measure import Measure
from pytsclust.engine._method import Method, resolve_method
from pytsclust.engine._options import option
from pytsclust.engine._prepared import Prepared
from pytsclust.engine._requirements import needs_of
from pytsclust.engine._space import Centre, Space, require_common_options
from pytsclust.engine._sweep import Engine
from pytsclust.rstats._random import generator

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PAIRS_AT_ONCE = 2**20


@dataclass(frozen=True, eq=False, repr=False)
class SampledPartition(Clustering):
    """The result of `clara`.

    Attributes
    ----------
    clustering : Series or ndarray
        Each series' cluster, counting from 1 in order of first appearance.
    medoids : list
        The name of each cluster's medoid, or its position if the series have no names.
    id_med : ndarray
        The position of each cluster's medoid, counting from 0.
    objective : float
        The mean dissimilarity of all series from their medoids.
    sample : ndarray
        The positions of the series among which the medoids were chosen.

    Examples
    --------
    >>> found = clara([[0, 1], [0, 2], [1, 1], [9, 9], [9, 8]], 2, "EUCL", seed=1)
    >>> found.predict([[8, 8], [0, 0]])
    array([2, 1])
    """

    clustering: Any
    medoids: list[Hashable]
    id_med: IntArray
    objective: float
    sample: IntArray
    # Both are None in results that earlier releases stored.
    _measure: Measure[Any] | None = None
    _sampled: Panel | None = None

    def predict(
        self, series: SeriesSet, *, na: MissingPolicy = "error", n_jobs: int | None = None
    ) -> Any:
        """Return the cluster of the nearest medoid for each new series."""
        medoids = self._medoid_series()
        if self._measure is None:
            raise ValueError(
                "This result was stored without its measure, a function that cannot be pickled. "
                "Use nearest_neighbors(new, METHOD, against=medoids)."
            )
        require_common_options(self._measure, "use nearest_neighbors against the medoids")
        panel = as_panel(series, na, needs_of(self._measure), least=1, like=self._sample_panel)
        codes, _ = Space(self._measure, panel, Engine(n_jobs)).nearest(medoids)
        return _names.by_name(codes + 1, panel.names)

    def plot(self, **options: Any) -> "Axes":
        """Draw each medoid over its cluster's series in the sample; see `plot_centroids`."""
        return draw("plot_sampled_partition", self, **options)

    @property
    def _sample_panel(self) -> Panel:
        if self._sampled is None:
            raise ValueError(
                "This result was stored by an earlier release, without its series. Use "
                "plot_clusters(series, result), or run clara again."
            )
        return self._sampled

    def _medoid_series(self) -> list[Centre]:
        medoids = self._sample_panel.take(np.searchsorted(self.sample, self.id_med))
        return [Centre(values.reshape(len(values), -1)) for values in medoids]

    def __getstate__(self) -> dict[str, Any]:
        try:
            pickle.dumps(self._measure)
        except (pickle.PicklingError, AttributeError, TypeError):  # a lambda costs only predict
            return vars(self) | {"_measure": None}
        return vars(self)

    def __repr__(self) -> str:
        return (
            f"Partition of {len(self.clustering)} series by CLARA, at {self.objective:.4g} from "
            "their medoids on average\n"
            + self._size_table({"medoid": map(_names.printable, self.medoids)})
        )


def clara(
    series: SeriesSet,
    k: int,
    METHOD: Method,
    *arguments: Any,
    samples: int = 5,
    sampsize: int | None = None,
    seed: Seed = None,
    na: MissingPolicy = "error",
    n_jobs: int | None = None,
    progress: bool | None = None,
    **options: Any,
) -> SampledPartition:
    r"""Cluster many series around medoids found in samples of them (after R's ``cluster::clara``).

    Runs `pam` on each sample, which includes the best medoids so far, and keeps the set :math:`M`
    with the least :math:`\sum_i \min_{m \in M} d_{im}` over all series. Time and memory grow in
    proportion to the number of series. R's function knows none of TSclust's measures and draws
    other samples, so the results are not R's; `pytsclust.compat.clara` gives those.

    Parameters
    ----------
    series : array_like, DataFrame, list or dict
        As in `diss`.
    k : int
        The number of clusters.
    METHOD, *arguments
        As in `diss`. A measure's own option ``k`` goes by position: ``clara(x, 3, "CORT", 5)``.
    samples : int, default 5
        The number of samples.
    sampsize : int, optional
        The series in each: ``400 + 4 k`` by default. With all of them, the result is that of `pam`.
    seed : int or numpy.random.Generator, optional
        For the samples, and for a measure that is random. By default, the stream of `set_seed`.
    na, n_jobs, progress, **options
        As in `diss`.

    Returns
    -------
    SampledPartition
        With ``.clustering``, ``.medoids``, ``.predict()`` and ``.plot()``.

    References
    ----------
    Kaufman and Rousseeuw (1990). *Finding Groups in Data*, chapter 3. Wiley.
    doi:10.1002/9780470316801

    Examples
    --------
    >>> levels = [[level + wobble, level] for level in (0, 50) for wobble in range(5)]
    >>> clara(levels, 2, "EUCL", sampsize=6, seed=1).clustering
    array([1, 1, 1, 1, 1, 2, 2, 2, 2, 2])
    """
    measure = resolve_method(METHOD, arguments, options).seeded(seed)
    panel = as_panel(series, na, needs_of(measure))
    k = check_k(k, len(panel))
    samples = REPEATS("samples", samples)
    size = min(
        len(panel), 400 + 4 * k if sampsize is None else Integer(k + 1)("sampsize", sampsize)
    )
    require_memory(40 * size**2, f"A sample of {size:,} series", "Lower sampsize or k.")
    random, engine = generator(seed), Engine(n_jobs, progress)
    prepared = engine.prepare(measure, panel)

    best = None
    for _ in range(samples if size < len(panel) else 1):
        kept = np.empty(0, np.int64) if best is None else best.id_med
        others = np.setdiff1d(np.arange(len(panel)), kept)
        sample = np.union1d(kept, random.choice(others, size - len(kept), replace=False))
        first, second = np.triu_indices(size, 1)
        within = Dist(engine.compare(prepared, sample[first], sample[second]), method=measure.name)
        found = _assign(prepared, engine, np.sort(sample[pam(within, k).id_med]), sample)
        if best is None or found.objective < best.objective:
            best = found
    assert best is not None
    return best


def _assign(
    prepared: Prepared, engine: Engine, medoids: IntArray, sample: IntArray
) -> SampledPartition:
    panel = prepared.panel
    owner, total = np.arange(len(panel)), 0.0
    others = np.setdiff1d(owner, medoids)
    step = max(1, _PAIRS_AT_ONCE // len(medoids))
    for start in range(0, len(others), step):
        members = others[start : start + step]
        distances = _to_medoids(prepared, engine, members, medoids)
        owner[members] = medoids[distances.argmin(axis=1)]
        total += distances.min(axis=1).sum()
    codes, id_med = pd.factorize(owner)
    return SampledPartition(
        _names.by_name(codes.astype(np.int64) + 1, panel.names),
        id_med.tolist() if panel.names is None else [panel.names[i] for i in id_med],
        id_med,
        float(total / len(panel)),
        sample,
        prepared.measure,
        panel.take(sample),
    )


def _to_medoids(
    prepared: Prepared, engine: Engine, members: IntArray, medoids: IntArray
) -> FloatArray:
    # The earlier series is x, as in diss().
    first, second = np.minimum.outer(members, medoids), np.maximum.outer(members, medoids)
    return engine.compare(prepared, first.ravel(), second.ravel()).reshape(first.shape)


@dataclass(frozen=True)
class AroundSampledMedoids(Algorithm):
    """k-medoids for many series, by `clara`."""

    name = "clara"
    sentence = "{measure} and CLARA"
    starts_from = "series"
    all_pairs = False
    predicts = True
    samples: int = option(5, "The number of samples.", REPEATS)
    sampsize: int | None = option(None, "The series in each sample.", Integer(2))

    def fit(self, task: Task, k: Any) -> Fit:
        panel, measure = task.series
        found = clara(panel, k, measure, **self.settings, seed=task.seed, **task.running)
        return Fit(found.clustering, found, medoids=found.id_med)

    def for_sample(self) -> Algorithm:
        return AroundMedoids()

    def needs(self, measure: Measure[Any]) -> Needs:
        return needs_of(measure)

    def code(self, run: AsAsked, fit: Fit) -> str:
        method, options = run.measure_arguments()
        options |= self.settings | {"seed": run.seed}
        return f"{run.on_series('clara', fit.k, *method, **options)}.clustering"
