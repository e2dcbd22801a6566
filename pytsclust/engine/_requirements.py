"""Hold a panel against a measure's flags: the one place where unsuitable series are refused."""

from collections.abc import Callable
from typing import Any

import numpy as np

from pytsclust.core._panel import Panel
from pytsclust.core.times._needs import Needs
from pytsclust.core.times._policies import advice_on_dates, differing_times
from pytsclust.engine._measure import Measure
from pytsclust.engine._registry import all_measures, with_defaults


def needs_of(measure: Measure[Any]) -> Needs:
    """Say what a measure asks of the series, where only their distances are wanted."""
    return Needs(
        measure.name,
        measure.point_by_point,
        measure.unequal_lengths,
        measure.least_length,
        overlap=measure.over_overlap() is not None,
        others=_those_for_gaps,
    )


def whole_series(who: str, measure: Measure[Any] | None = None, **flags: Any) -> Needs:
    """Say what is asked by `who`, which works on the series themselves and cannot take gaps."""
    needs = Needs(others=_those_for_gaps) if measure is None else needs_of(measure)
    return needs._replace(name=who, overlap=False, **flags)


def _those_for_gaps() -> str:
    return _those_that(lambda other: other.over_overlap() is not None)


def require_suitable(measure: Measure[Any], panel: Panel) -> None:
    if panel.n_variables > 1 and not measure.multivariate:
        raise ValueError(
            f"{panel.describe(0)} has {panel.n_variables} variables, but {measure.name} takes one. "
            f"For multivariate series use {_those_that(lambda other: other.multivariate)}."
        )
    if not (panel.equal_lengths or measure.unequal_lengths):
        odd = int(np.argmax(panel.lengths != panel.lengths[0]))
        by_date = measure.point_by_point and panel.has_own_times
        advice = f"Their times differ: {differing_times(panel)}. " if by_date else ""
        advice += f"{advice_on_dates(needs_of(measure).overlap)}. " * by_date
        raise ValueError(
            f"{measure.name} needs series of one length, but {panel.describe(0)} has "
            f"{panel.lengths[0]} values and {panel.describe(odd)} has {panel.lengths[odd]}. "
            f"{advice}Unequal lengths suit {_those_that(lambda other: other.unequal_lengths)}."
        )
    require_length(panel, measure.least_length, measure.name)
    if not measure.constant_series and (constant := first_constant(panel)) is not None:
        raise ValueError(
            f"{panel.describe(constant)} is constant, and {measure.name} is undefined for it. "
            f"Leave it out, or use {_those_that(lambda other: other.constant_series)}."
        )
    for option in measure.options():
        value = getattr(measure, option.name) if option.per_series else None
        if value is not None and len(value) != len(panel):
            raise ValueError(
                f"{option.name} needs one entry for each of the {len(panel)} series, "
                f"but has {len(value)}."
            )


def require_length(panel: Panel, least: int, who: str) -> None:
    if panel.shortest < least:
        raise ValueError(
            f"{who} needs at least {least} values in a series, but "
            f"{panel.describe(int(panel.lengths.argmin()))} has {panel.shortest}."
        )


def first_constant(panel: Panel) -> int | None:
    """Return the position of the first series in which a variable never changes."""
    starts = panel.offsets[:-1]
    flat = np.fmax.reduceat(panel.values, starts) == np.fmin.reduceat(panel.values, starts)
    first = int(flat.argmax())
    return first // panel.n_variables if flat.flat[first] else None


def _those_that(flag: Callable[[Measure[Any]], bool]) -> str:
    return ", ".join(name for name, each in all_measures().items() if flag(with_defaults(each)))
