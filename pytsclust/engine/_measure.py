"""What a measure is: prepare each series once, then compare many pairs."""

import dataclasses
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import MISSING, dataclass
from functools import cache
from typing import Any, ClassVar, Generic, Self, TypeVar

from pytsclust.core._checks import nearest_first
from pytsclust.core._panel import Panel
from pytsclust.core._seed import Seed
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._workers import Workers

Features = TypeVar("Features")

REQUIRED: Any = MISSING


@dataclass(frozen=True)
class Option:
    """One option of a measure, as `diss`, the command line and the docs see it."""

    name: str
    default: Any
    help: str
    check: Callable[[str, Any], Any] | None
    per_series: bool
    keyword_only: bool


def option(
    default: Any,
    help: str,
    check: Callable[[str, Any], Any] | None = None,
    *,
    per_series: bool = False,
    keyword_only: bool = False,
) -> Any:
    """Declare a field of a measure. Declare them in the order in which R's ``diss`` takes them.

    `check` validates and normalises any value but the default. A `per_series` option holds one
    entry for each series of the call. Options that TSclust lacks are `keyword_only`.
    """
    metadata = {"help": help, "check": check, "per_series": per_series}
    return dataclasses.field(default=default, kw_only=keyword_only, metadata=metadata)


@dataclass(frozen=True)
class Measure(ABC, Generic[Features]):
    """A dissimilarity with its options.

    A subclass is a frozen dataclass whose fields are made by `option`; giving it a `name` makes it
    a METHOD. The first line of its docstring is what ``pytsclust methods`` and the docs show.
    Measures and their features are pickled to reach a Dask cluster.
    """

    name: ClassVar[str]
    aliases: ClassVar[tuple[str, ...]] = ()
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

    def __post_init__(self) -> None:
        for declared in self.options():
            value = getattr(self, declared.name)
            if declared.check is not None and value is not declared.default:
                object.__setattr__(self, declared.name, declared.check(declared.name, value))

    def seeded(self, seed: Seed) -> Self:
        """Pass on the seed of a caller that is random itself, if this measure takes one."""
        changes: dict[str, Any] = {"seed": seed}
        return dataclasses.replace(self, **changes) if self.random and seed is not None else self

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

    @classmethod
    def options(cls) -> tuple[Option, ...]:
        return _options_of(cls)

    @classmethod
    def from_arguments(cls, arguments: Sequence[Any], keywords: dict[str, Any]) -> Self:
        """Build the measure from the options of a call, with errors in the caller's terms."""
        known = {declared.name: declared for declared in cls.options()}
        by_position = [name for name, declared in known.items() if not declared.keyword_only]
        if len(arguments) > len(by_position):
            raise TypeError(
                f"{cls.name} takes {len(by_position)} options by position "
                f"({', '.join(by_position) or 'none'}), but {len(arguments)} were given."
            )
        given = dict(zip(by_position, arguments, strict=False))
        for keyword, value in keywords.items():
            name = keyword.replace(".", "_")
            if name not in known:
                valid = f"Its options: {nearest_first(name, known)}." if known else "It has none."
                raise TypeError(f"{cls.name} has no option {keyword!r}. {valid}")
            if name in given:
                raise TypeError(f"The option {name} of {cls.name} was given twice.")
            given[name] = value
        for name, declared in known.items():
            if declared.default is REQUIRED and name not in given:
                raise TypeError(f"{cls.name} needs the option {name}. {declared.help}")
        return cls(**given)


@cache
def _options_of(measure: type[Measure[Any]]) -> tuple[Option, ...]:
    return tuple(
        Option(field.name, field.default, keyword_only=field.kw_only is True, **field.metadata)
        for field in dataclasses.fields(measure)
        if field.metadata
    )
