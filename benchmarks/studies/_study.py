"""What a simulation study is, and how it is run."""

import math
import zlib
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

Cell: TypeAlias = tuple[str, str, str]
"""The names of a table, a row and a column."""

Scores: TypeAlias = dict[Cell, float]


@dataclass(frozen=True)
class Table:
    """A published table, by (row, column). Its name marks its place in the docs.

    Figures are proportions. None marks a cell for which the paper has no figure.
    A `variant` has a design that was chosen after seeing the paper's figures, so that agreement
    with them confirms nothing.
    """

    name: str
    row_heading: str
    published: Mapping[tuple[str, str], float | None]
    variant: bool = False

    @property
    def rows(self) -> list[str]:
        """The names of the rows, in order."""
        return list(dict.fromkeys(row for row, _ in self.published))

    @classmethod
    def from_rows(
        cls,
        name: str,
        row_heading: str,
        columns: Sequence[str],
        rows: Mapping[str, Sequence[float | None]],
        *,
        variant: bool = False,
    ) -> "Table":
        """Build a table from the figures of each row, as a paper prints them."""
        published = {
            (row, column): figure
            for row, figures in rows.items()
            for column, figure in zip(columns, figures, strict=True)
        }
        return cls(name, row_heading, published, variant)


@dataclass(frozen=True)
class Experiment:
    """A trial that simulates one data set and scores some cells, and how often to repeat it.

    The name picks the random numbers, so experiments of one name can share their data sets.
    """

    name: str
    trial: Callable[[np.random.Generator], Mapping[Cell, float]]
    replications: int


class Estimate(NamedTuple):
    """The mean score of a cell."""

    mean: float
    standard_error: float
    replications: int


@dataclass(frozen=True)
class Study:
    """Tables, and the experiments that fill them. Names read ``paper`` or ``paper-part``."""

    name: str
    tables: Sequence[Table]
    experiments: Sequence[Experiment]

    def run(self, seed: int = 1, scale: float = 1.0) -> dict[Cell, Estimate]:
        """Run `scale` times the usual replications, and at least two, of each experiment.

        Each replication has its own random numbers, so a longer run extends a shorter one.
        """
        scores = defaultdict(list)
        for experiment in self.experiments:
            stream = zlib.crc32(experiment.name.encode())
            for replication in range(max(2, round(scale * experiment.replications))):
                random = np.random.default_rng([seed, stream, replication])
                for cell, score in experiment.trial(random).items():
                    scores[cell].append(score)
        known = {(table.name, *place) for table in self.tables for place in table.published}
        if stray := scores.keys() - known:
            raise ValueError(f"{self.name} scores cells that no table has: {sorted(stray)}.")
        return {cell: _estimate(values) for cell, values in scores.items()}


def _estimate(scores: Sequence[float]) -> Estimate:
    count = len(scores)
    spread = float(np.std(scores, ddof=1)) if count > 1 else math.inf
    return Estimate(float(np.mean(scores)), spread / math.sqrt(count), count)
