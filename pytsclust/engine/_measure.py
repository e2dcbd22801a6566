"""What a measure is: prepare each series once, then compare many pairs."""

import dataclasses
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeVar

import pandas as pd

from pytsclust.core._panel import Panel
from pytsclust.core._seed import Seed
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._options import REQUIRED, Configurable, Option, option
from pytsclust.engine._workers import Workers

Features = TypeVar("Features")

__all__ = ["REQUIRED", "Measure", "Option", "Pruning", "option"]


class Pruning(NamedTuple):
    """What lets a search for the nearest series skip most pairs, and stay exact."""

    #: ``lower_bounds(first, second)`` is cheap, and never above `compare`, rounding included.
    lower_bounds: Callable[[IntArray, IntArray], FloatArray]
    #: ``compare_within(first, second, limits)`` is `compare`, but may give infinity above a limit.
    compare_within: Callable[[IntArray, IntArray, FloatArray], FloatArray]


@dataclass(frozen=True)
class Measure(Configurable, ABC, Generic[Features]):
    """A dissimilarity with its options.

    A subclass is a frozen dataclass whose fields are made by `option`; giving it a `name` makes it
    a METHOD. The first line of its docstring is what ``pytsclust methods`` and the docs show.
    Measures and their features are pickled to reach a Dask cluster.
    """

    #: False for a measure that has a pair function but is no METHOD of `diss`.
    is_method: ClassVar[bool] = True
    in_tsclust: ClassVar[bool] = True
    #: What `compare` yields. The first is the dissimilarity; "p_value" is marked as such.
    outputs: ClassVar[tuple[str, ...]] = ("dist",)

    # Flags: they drive input checks, generic tests and the docs. Where one depends on an option,
    # a subclass overrides it with a property.
    @property
    def unequal_lengths(self) -> bool:
        """Whether the series may differ in length."""
        return False

    @property
    def multivariate(self) -> bool:
        """Whether a series may be time by variables."""
        return False

    @property
    def point_by_point(self) -> bool:
        """Whether values are compared at equal times, so that the series' dates must agree."""
        return False

    @property
    def constant_series(self) -> bool:
        """Whether the measure is defined for a series that never varies."""
        return False

    @property
    def least_length(self) -> int:
        return 2

    @property
    def symmetric(self) -> bool:
        """Whether swapping x and y leaves the value as it is."""
        return True

    @property
    def zero_for_equal(self) -> bool:
        """Whether a series is at exactly 0 from its copy."""
        return True

    @property
    def depends_on_set(self) -> bool:
        """Whether a pair's value depends on the other series of the call, or on random draws."""
        return False

    @property
    def random(self) -> bool:
        """Whether the features may come from random draws."""
        return any(declared.name == "seed" for declared in self.options())

    def seeded(self, seed: Seed) -> Self:
        """Pass on the seed of a caller that is random itself, if this measure takes one."""
        changes: dict[str, Any] = {"seed": seed}
        return dataclasses.replace(self, **changes) if self.random and seed is not None else self

    def over_overlap(self) -> "Measure[Any] | None":
        """Return the measure that takes series with gaps, pair by pair, if there is one."""
        return None

    def settle(self, panel: Panel) -> Self:
        """Fix what is chosen from the whole set, so that later series can be treated alike."""
        return self

    @abstractmethod
    def prepare(self, panel: Panel, workers: Workers) -> Features:
        """Turn a panel that meets the flags into features. Warnings belong here."""

    @abstractmethod
    def compare(self, features: Features, first: IntArray, second: IntArray) -> FloatArray:
        """Return the value for each pair (x = ``first[k]``, y = ``second[k]``).

        With several `outputs`, return a row for each. This runs on several threads at once.
        """

    def feature_rows(self, features: Features) -> FloatArray | None:
        """Return a row of numbers for each series, if that is what the measure compares."""
        return None

    def feature_table(self, features: Features) -> pd.DataFrame | None:
        """Return what `pytsclust.features` shows, if that is not `feature_rows`."""
        return None

    # Shortcuts to the values of `compare`. None means that there is none.
    def euclidean_rows(self, features: Features) -> FloatArray | None:
        """Return a row for each series, if the value rises with the rows' Euclidean distance."""
        return None

    def pruning(self, features: Features) -> Pruning | None:
        return None

    def quick_pair(self, x: FloatArray, y: FloatArray) -> float | None:
        """Return the value for two unchecked float64 vectors. If not finite, it is disregarded."""
        return None

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        # A subclass that changes the values must not inherit shortcuts to its parent's.
        if "compare" in vars(cls):
            for shortcut in {"euclidean_rows", "pruning", "quick_pair"} - vars(cls).keys():
                setattr(cls, shortcut, getattr(Measure, shortcut))

    def pair_cost(self, panel: Panel) -> float:
        """Guess the nanoseconds that a pair takes in `compare`; this sets the size of blocks."""
        return panel.mean_length / 10

    @property
    def least_block_side(self) -> int:
        """The side of the smallest square of pairs that `compare` handles efficiently."""
        return 1

    def explain_failure(self, panel: Panel, first: int, second: int) -> str:
        """Say why a pair's value is not finite, and what to do."""
        return "The values may be too large or too small for floating point; rescale the series."

    def result(self, tables: Sequence[Any], features: Features, panel: Panel) -> Any:
        """Build what `diss` returns from a `Dist`, or a rectangular table, for each output."""
        return tables[0]
