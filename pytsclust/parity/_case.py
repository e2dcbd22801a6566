"""The evidence on which a verdict rests."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pytsclust.parity._call import Call
from pytsclust.parity._errors import errors_between
from pytsclust.parity._outcome import Outcome

Ask = Callable[[Call], Outcome]


@dataclass(frozen=True)
class Case:
    """A call and its two outcomes. `ask_r` makes further calls, if R is at hand."""

    call: Call
    ours: Outcome
    theirs: Outcome
    ask_r: Ask | None = None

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

    def r_answer(self, call: Call) -> Outcome:
        return Outcome.of_error("R cannot be asked.") if self.ask_r is None else self.ask_r(call)
