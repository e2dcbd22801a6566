"""The steps of `preprocess`, in their order."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pytsclust.core._checks import Flag, Integer
from pytsclust.core._panel import Panel
from pytsclust.core._spelling import named, setting
from pytsclust.core.times._careful import lightly_mended
from pytsclust.core.times._grid import (
    between_values,
    completed,
    counts_of,
    in_time_order,
    numbered,
    on_grid,
    only_rows,
    present_rows,
)
from pytsclust.core.times._missing import mended, refuse_infinite, without_empty_series
from pytsclust.core.times._periods import profiled, resampled_by
from pytsclust.core.times._policies import doubt_steps
from pytsclust.core.times._spans import aligned, counts_steps, covering, within
from pytsclust.core.times._transforms import (
    clipped,
    differenced,
    logged,
    magnitudes,
    scaled,
    smoothed,
)

#: The policies after which series may still have gaps.
KEEPING = ("keep", "overlap", "auto")


@dataclass(frozen=True)
class Steps:
    """The options of `preprocess`."""

    start: Any = None
    end: Any = None
    every: Any = None
    how: str = "mean"
    align: Any = None
    coverage: float | None = None
    na: str = "error"
    clip: float | None = None
    smooth: Any = None
    logarithm: bool = False
    differences: int = 0
    profile: str | None = None
    standardize: bool = False

    def __post_init__(self) -> None:
        Flag()("logarithm", self.logarithm)
        Flag()("standardize", self.standardize)
        Integer(0)("differences", self.differences)
        if self.how != "mean" and self.every is None:
            raise ValueError(f"{setting('how', self.how)} goes with {named('every')}.")
        if self.align is not None and self.profile is not None:
            raise ValueError(
                f"{named('profile')} needs dates, which {named('align')} turns into steps from the "
                "event. Use one of the two."
            )

    @property
    def go_by_time(self) -> bool:
        """Whether the series must be in order of time, and have times of one kind."""
        timed = self.start, self.end, self.every, self.align, self.coverage, self.smooth
        return self.na in KEEPING or any(step is not None for step in (*timed, self.profile))

    def __call__(self, panel: Panel) -> Panel:
        if self.go_by_time:
            refuse_infinite(panel)
            panel = self._chosen(in_time_order(panel))
        panel = self._mended(panel)
        if self.na not in KEEPING and (self.differences or isinstance(self.smooth, int)):
            doubt_steps(panel, named("differences" if self.differences else "smooth"))
        if self.clip is not None:
            panel = clipped(panel, self.clip)
        if self.smooth is not None:
            panel = smoothed(panel, self.smooth)
        if self.logarithm:
            panel = logged(panel)
        magnitude = magnitudes(panel)
        if self.differences:
            panel = differenced(panel, int(self.differences))
        if self.na == "overlap":
            panel = _shared_rows(panel)
        if self.profile is not None:
            panel = profiled(panel, self.profile)
        return scaled(panel, magnitude, self.differences) if self.standardize else panel

    def _chosen(self, panel: Panel) -> Panel:
        """Take the steps that come before ``na``."""
        bounds = self.start, self.end
        if any(step is not None for step in (*bounds, self.every, self.align)):
            panel = numbered(panel)
        late = [self.align is not None and counts_steps(panel, bound) for bound in bounds]
        panel = within(panel, *(None if at else b for b, at in zip(bounds, late, strict=True)))
        if self.every is not None:
            panel = resampled_by(panel, self.every, self.how)
        if self.align is not None:
            panel = aligned(panel, self.align)
            panel = only_rows(panel, between_values(panel, present_rows(panel)))
            panel = within(panel, *(b if at else None for b, at in zip(bounds, late, strict=True)))
            if self.na in ("interpolate", "drop"):
                panel = on_grid(panel)
        return panel if self.coverage is None else covering(completed(panel), self.coverage)

    def _mended(self, panel: Panel) -> Panel:
        if self.na == "auto":
            return lightly_mended(panel)
        if self.na == "overlap":
            return on_grid(completed(without_empty_series(panel)))
        return completed(panel) if self.na == "keep" else mended(panel, self.na)


def _shared_rows(panel: Panel) -> Panel:
    stack = panel.values.reshape(len(panel), panel.shortest, -1)
    shared = ~np.isnan(stack).any(axis=(0, 2))
    if not shared.any():
        sparsest = panel.describe(int(counts_of(panel, present_rows(panel)).argmin()))
        raise ValueError(
            f"There is no time at which all series have a value; {sparsest} has the fewest. Use "
            f"{setting('na', 'keep')} here, and {setting('na', 'overlap')} with the measure."
        )
    return only_rows(panel, np.tile(shared, len(panel)))
