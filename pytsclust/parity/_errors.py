"""How far one outcome's numbers are from another's."""

from dataclasses import dataclass

import numpy as np

from pytsclust.core._typing import FloatArray
from pytsclust.parity._call import Call
from pytsclust.parity._outcome import Outcome
from pytsclust.parity._tolerances import tolerance_of, unit_of


@dataclass(frozen=True)
class Errors:
    """The largest errors; None where the two sides have no numbers to compare."""

    tolerance: float
    absolute: float | None = None
    relative: float | None = None

    @property
    def tolerable(self) -> bool:
        return self.relative is not None and self.relative <= self.tolerance


def comparable(ours: Outcome, theirs: Outcome) -> bool:
    """Whether both are finite, and ours has each of their fields, in the same shape."""
    return (
        ours.finite
        and theirs.finite
        and all(
            name in ours.parts and ours.parts[name].shape == part.shape
            for name, part in theirs.parts.items()
        )
    )


def errors_between(call: Call, ours: Outcome, theirs: Outcome) -> Errors:
    if not comparable(ours, theirs):
        return Errors(tolerance_of(call).relative)
    absolute = max(np.abs(ours.parts[name] - part).max() for name, part in theirs.parts.items())
    relative = errors_by_part(call, ours, theirs)
    tolerances = {name: tolerance_of(call, name).relative for name in relative}
    worst = max(relative, key=lambda name: relative[name] / tolerances[name])
    return Errors(tolerances[worst], float(absolute), relative[worst])


def errors_by_part(call: Call, ours: Outcome, theirs: Outcome) -> dict[str, float]:
    return {
        name: float(relative_errors(call, name, ours.parts[name], part).max())
        for name, part in theirs.parts.items()
    }


def relative_errors(call: Call, part: str, ours: FloatArray, theirs: FloatArray) -> FloatArray:
    """Return each number's own error, so that a small one cannot hide behind a large one."""
    if theirs.ndim > 1:  # a density, whose far tails are all rounding: go by each column's largest
        size = np.abs(theirs).max(axis=-2, keepdims=True)
    else:
        size = np.maximum(np.abs(theirs), tolerance_of(call, part).floor * unit_of(call))
    return np.abs(ours - theirs) / np.maximum(size, 1e-150)
