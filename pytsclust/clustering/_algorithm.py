"""What a clustering algorithm is: it says what it needs and what it gives, and fits for a k."""

import dataclasses
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Literal, Self

import pandas as pd

from pytsclust.clustering._tree import Tree
from pytsclust.core._code import call
from pytsclust.core._dist import Dist
from pytsclust.core._panel import Panel
from pytsclust.core._typing import IntArray
from pytsclust.core.times._needs import Needs
from pytsclust.engine._measure import Measure
from pytsclust.engine._options import Configurable
from pytsclust.engine._requirements import needs_of, whole_series
from pytsclust.engine._tables import Tables, compute_tables


@dataclass(frozen=True, eq=False)
class Task:
    """What to cluster: series with a measure, or only their distance matrix."""

    source: Panel | Dist
    measure: Measure[Any] | None = None
    seed: int | None = None
    n_jobs: int | None = None
    progress: bool | None = None

    @property
    def size(self) -> int:
        return self.source.size if isinstance(self.source, Dist) else len(self.source)

    @property
    def series(self) -> tuple[Panel, Measure[Any]]:
        """The series and their measure."""
        if isinstance(self.source, Dist) or self.measure is None:
            raise TypeError("This algorithm needs the series, not their distance matrix.")
        return self.source, self.measure

    @property
    def running(self) -> dict[str, Any]:
        """The arguments that say how to compute."""
        return {"n_jobs": self.n_jobs, "progress": self.progress}

    @cached_property
    def tables(self) -> Tables:
        """All outputs of the measure for all pairs, computed on first use."""
        panel, measure = self.series
        return compute_tables(measure, panel, **self.running)

    @property
    def dist(self) -> Dist:
        """The distance matrix."""
        return self.source if isinstance(self.source, Dist) else self.tables.dissimilarities

    def take(self, positions: IntArray) -> Self:
        """Return the same task for some of the series."""
        panel, measure = self.series
        per_series = {
            option.name: [values[at] for at in positions]
            for option in measure.options()
            if option.per_series and (values := getattr(measure, option.name)) is not None
        }
        measure = dataclasses.replace(measure, **per_series) if per_series else measure
        return dataclasses.replace(self, source=panel.take(positions), measure=measure)


@dataclass(frozen=True, eq=False)
class Fit:
    """The clusters, and whatever else an algorithm has found.

    Attributes
    ----------
    clustering
        Labels from 1: a Series if the series have names, else an array.
    result
        The `Clustering` that the algorithm gives its own callers.
    tree
        The hierarchy that was cut, if the algorithm `builds_tree`.
    medoids
        The position of each cluster's medoid, if series belong to their nearest medoid.
    predict
        How the estimator labels new series, if not by their nearest medoid or neighbour. It must
        pickle.
    k_reason, k_table, k_plot
        How the number of clusters was chosen, if it was not given, and the scores of those tried.
    """

    clustering: Any
    result: Any = None
    tree: Tree | None = None
    medoids: IntArray | None = None
    predict: Callable[[Panel], Any] | None = None
    k_reason: str = ""
    k_table: pd.DataFrame | None = None
    k_plot: Callable[..., Any] | None = None

    @property
    def k(self) -> int:
        return len(pd.unique(self.clustering))


@dataclass(frozen=True)
class AsAsked:
    """A run as the user asked for it, from which `Algorithm.code` writes the same in Python."""

    k: int | None
    method: str
    method_options: dict[str, Any]
    seed: int
    na: str = "error"

    def on_series(self, function: str, /, *arguments: Any, **keywords: Any) -> str:
        """Write a call that takes ``series``, with the policy for missing values."""
        policy = {} if self.na == "error" else {"na": self.na}
        return call(function, "series", *arguments, **keywords, **policy)

    def measure_arguments(self) -> tuple[list[Any], dict[str, Any]]:
        """Split the measure into positions and keywords, for a function that has a k of its own."""
        options = dict(self.method_options)
        by_position = [options.pop("k")] if "k" in options else []  # such as CORT's
        return [self.method, *by_position], options


@dataclass(frozen=True)
class Algorithm(Configurable, ABC):
    """A way to cluster, with its options.

    A subclass anywhere under ``clustering/`` is a frozen dataclass whose fields are made by
    `option`, each with a default. Giving it a `name` offers it to `choose_k`, `compare_measures`,
    the estimator, the command line and the generic tests.
    """

    #: What follows "Clustered by", with the fields ``measure``, ``self`` and ``fit``.
    sentence: ClassVar[str] = "{measure} and {self.called}"
    starts_from: ClassVar[Literal["dissimilarities", "features", "series"]] = "dissimilarities"
    #: The output of the measure that ``d`` stands for in `code`; by default the first.
    output: ClassVar[str | None] = None
    #: The METHOD where the user names none; None leaves that to the caller.
    method: ClassVar[str | None] = None
    #: False if it compares series in a way of its own; `method` then only scores its clusters.
    takes_method: ClassVar[bool] = True
    #: False if it does without the distance matrix. Then k is chosen on a sample.
    all_pairs: ClassVar[bool] = True
    builds_tree: ClassVar[bool] = False
    #: Whether `fit` accepts None for k, and whether it accepts a number. If it does not, its first
    #: option sets the number.
    finds_k: ClassVar[bool] = False
    takes_k: ClassVar[bool] = True
    #: Whether its result has ``predict``.
    predicts: ClassVar[bool] = False

    def fit(self, task: Task, k: Any) -> Fit:
        """Find `k` clusters, with draws from ``task.seed``. Define either this or `fit_each`."""
        return next(self.fit_each(task, [k]))

    @abstractmethod
    def code(self, run: AsAsked, fit: Fit) -> str:
        """Write the expression for the labels, of ``d`` or ``series`` as `starts_from` says."""

    def fit_each(self, task: Task, counts: Iterable[int]) -> Iterator[Fit]:
        """Fit several numbers of clusters, sharing what work can be shared."""
        return (self.fit(task, k) for k in counts)

    def described(self, measure: str, fit: Fit) -> str:
        """Finish the sentence "Clustered by ...", given the words for the measure."""
        return self.sentence.format(measure=measure, self=self, fit=fit)

    def needs(self, measure: Measure[Any]) -> Needs:
        """Say what is asked of the dates and the gaps of the series."""
        if self.starts_from == "dissimilarities":
            return needs_of(measure)
        return whole_series(self.called, measure)

    def check_measure(self, measure: Measure[Any]) -> None:
        """Refuse a measure that cannot serve, before any work is done."""

    def for_sample(self) -> "Algorithm":
        """Return the algorithm that stands in for this one when k is chosen on a sample."""
        return self

    @property
    def called(self) -> str:
        """The name that the user gives."""
        return self.name

    @property
    def settings(self) -> dict[str, Any]:
        """The options that are not at their defaults."""
        values = {each.name: (getattr(self, each.name), each.default) for each in self.options()}
        return {name: value for name, (value, default) in values.items() if value is not default}

    @classmethod
    def variants(cls) -> list[Self]:
        """Return the instances that are offered by name."""
        return [cls()]


@dataclass(frozen=True)
class TreeAlgorithm(Algorithm):
    """An algorithm that builds one hierarchy, and cuts it for any k."""

    builds_tree = True

    @abstractmethod
    def tree(self, task: Task) -> Tree:
        """Build the hierarchy."""

    def fit_each(self, task: Task, counts: Iterable[int]) -> Iterator[Fit]:
        tree = self.tree(task)
        for k in counts:
            found = tree.partition(k)
            yield Fit(found.clustering, found, tree)
