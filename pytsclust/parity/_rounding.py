"""Find out by experiment whether R's answer is an accident of rounding."""

from collections.abc import Callable
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np

from pytsclust.measures.symbolic._sax import standardised_means
from pytsclust.parity._call import Call
from pytsclust.parity._case import Case
from pytsclust.parity._errors import comparable, relative_errors
from pytsclust.parity._forecasts import integrated_exactly
from pytsclust.parity._outcome import Outcome
from pytsclust.parity._tolerances import tolerance_of
from pytsclust.rstats._periodogram import periodogram

_TRIALS = 12
#: Scaling keeps ties and order, but rounds every value afresh.
_NUDGE = 2.0**-50
#: These write the digits out, so to them a nudge is new data.
_READ_EVERY_DIGIT = ("CDM", "NCD")
#: These jump between a few values, so one that lies in between is wrong.
_JUMPING = ("PRED", "MINDIST.SAX", "PDC")
_ALL_ROUNDING = 1e-12


def decided_by_rounding(case: Case) -> bool:
    """Whether, for data a few bits away, R gives each of our numbers or moves as far itself."""
    call, ours, theirs = case.call, case.ours, case.theirs
    if case.ask_r is None or call.method in (None, *_READ_EVERY_DIGIT):
        return False
    if not comparable(ours, theirs):
        return False
    met = {name: np.zeros(part.shape, bool) for name, part in theirs.parts.items()}
    if call.method == "PRED":
        # A series has one of two densities, so R must hit ours. The distances follow from them.
        if not case.agree(ours, integrated_exactly(ours)):
            return False
        del met["dist" if "dist" in met else "L1dist"]

    for trial in range(_TRIALS + 1):
        nudged = call.with_series(partial(np.multiply, 1 + trial * _NUDGE))
        answer = case.ask_r(nudged) if trial else theirs
        if not comparable(ours, answer):
            continue
        for name, flags in met.items():
            mine, original, moved = ours.parts[name], theirs.parts[name], answer.parts[name]
            flags |= relative_errors(call, name, mine, moved) <= tolerance_of(call, name).relative
            if call.method not in _JUMPING:
                flags |= np.abs(mine - original) <= 2 * np.abs(moved - original)
        if all(flags.all() for flags in met.values()):
            return True
    return False


def logarithm_of_rounding(case: Case) -> bool:
    """Whether PER logs an ordinate that is 0 but for rounding, which pytsclust refuses to do."""
    if case.call.method != "PER" or not case.call.arguments.get("logarithm"):
        return False
    if case.ours.error is None or not case.theirs.finite or case.unequal_lengths:
        return False
    rows = np.array(case.call.series)
    weakest = np.sqrt(periodogram(rows).min(axis=1))
    return bool((weakest < _ALL_ROUNDING * np.abs(rows).max(axis=1)).any())


def symbols_on_breakpoints(case: Case) -> bool:
    """Whether our frame means are R's but for rounding, and R's later steps give our value."""
    if case.ask_r is None or case.call.method != "MINDIST.SAX" or case.theirs.error:
        return False
    r = partial(_r_value, case.ask_r)
    w, alpha = case.call.arguments["w"], case.call.arguments.get("alpha", 4)
    means = np.vstack([standardised_means(np.array([x]), w) for x in case.call.series])
    if not (np.abs(means) < _ALL_ROUNDING).any():
        return False
    in_r = np.vstack([r("PAA", x=(x - x.mean()) / x.std(ddof=1), w=w) for x in case.call.series])
    if not np.abs(means - in_r).max() < _ALL_ROUNDING:
        return False
    # Only the side of the breakpoint matters, so the question is the same on every platform.
    sided = np.where(np.abs(means) < _ALL_ROUNDING, np.sign(means) * _ALL_ROUNDING, in_r)
    words = [r("convert.to.SAX.symbol", x=x, alpha=alpha) for x in sided]
    distances = [
        r("MINDIST.SAX", x=x, y=y, alpha=alpha, n=length)
        for (x, length), (y, _) in combinations(zip(words, case.lengths, strict=True), 2)
    ]
    return case.agree(case.ours, Outcome.of(np.concatenate(distances)))


def _r_value(ask_r: Callable[[Call], Outcome], function: str, **arguments: Any) -> Any:
    return ask_r(Call(function, arguments)).parts.get("value", np.array([np.nan]))
