"""The evidence on which a verdict rests."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pytsclust.parity._call import Call
from pytsclust.parity._errors import errors_between
from pytsclust.parity._outcome import Outcome


@dataclass(frozen=True)
class Case:
    """A call and its two outcomes. `ask_r` makes further calls; a recorded answer has none."""

    call: Call
    ours: Outcome
    theirs: Outcome
    ask_r: Callable[[Call], Outcome] | None = None

    @property
    def lengths(self) -> list[int]:
        return [len(series) for series in self.call.series]

    @property
    def unequal_lengths(self) -> bool:
        return len(set(self.lengths)) > 1

    @property
    def has_constant_series(self) -> bool:
        return any(np.ptp(series) == 0 for series in self.call.series)

    def agree(self, ours: Outcome, theirs: Outcome) -> bool:
        return errors_between(self.call, ours, theirs).tolerable

    def r_confirms(self, equivalent: Call) -> bool:
        """Whether R gives our value when the same thing is asked in a way that works there."""
        return self.ask_r is None or self.agree(self.ours, self.ask_r(equivalent))
