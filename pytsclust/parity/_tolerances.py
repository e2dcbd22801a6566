"""The one table of tolerances. docs/parity.md sets the measured errors beside it."""

from dataclasses import dataclass

import numpy as np

from pytsclust.parity._call import Call


@dataclass(frozen=True)
class Tolerance:
    """A number agrees if it is within `relative` times the larger of R's number and `floor`.

    Without a floor, two roundings of 0 would differ by 100%. It is in the result's own units.
    """

    name: str
    relative: float
    reason: str
    floor: float = 0.01


EXACT = Tolerance(
    "exact", 1e-14, "Counts, labels and ratios of counts. A record holds 15 digits of them."
)
PLAIN_SUMS = Tolerance("plain sums", 1e-13, "Sums of positive terms, with nothing to cancel.")
ROUNDING = Tolerance("rounding", 1e-10, "The same arithmetic, in another order.")
LINEAR_SYSTEM = Tolerance(
    "linear system", 1e-8, "Rounding, magnified by solving with nearly singular matrices."
)
SMOOTHER = Tolerance(
    "smoother", 1e-8, "Rounding, magnified by the polynomial fits that choose the bandwidth."
)
ARIMA_FIT = Tolerance(
    "ARIMA fit", 1e-3, "R's optimiser stops short of the likelihood's maximum.", floor=0.1
)
WHITTLE_FIT = Tolerance(
    "Whittle fit",
    1e-3,
    "R's optimiser stops short of each local likelihood's maximum; pytsclust reaches it.",
    floor=0.1,
)
QUADRATURE = Tolerance("quadrature", 1e-3, "R integrates numerically, to a few digits.", floor=1)
TOLERANCES = (
    EXACT,
    PLAIN_SUMS,
    ROUNDING,
    LINEAR_SYSTEM,
    SMOOTHER,
    ARIMA_FIT,
    WHITTLE_FIT,
    QUADRATURE,
)

_BY_MEASURE = {
    "AR.MAH": LINEAR_SYSTEM,
    "CDM": EXACT,
    "NCD": EXACT,
    "DTWARP": PLAIN_SUMS,
    "FRECHET": PLAIN_SUMS,
    "MINDIST.SAX": PLAIN_SUMS,
    "SPEC.LLR": SMOOTHER,
    "PRED": SMOOTHER,
}
_COUNTING = ("convert.to.SAX.symbol", "pvalues.clust", "cluster.evaluation", "loo1nn.cv")
_IN_UNITS_OF_THE_SERIES = ("EUCL", "CID", "CORT", "DTWARP", "FRECHET", "DWT")


def tolerance_of(call: Call, part: str = "value") -> Tolerance:
    """Return the tolerance for one field of the call's result."""
    given = call.arguments
    if call.function in _COUNTING:
        return EXACT
    if call.has_arima_orders:
        return ARIMA_FIT
    if call.smooths_by_likelihood:
        return WHITTLE_FIT
    if (call.method == "SPEC.LLR" and given.get("n") == 0) or part in ("L1dist", "dist"):
        return QUADRATURE
    return _BY_MEASURE.get(call.method or call.function, ROUNDING)


def unit_of(call: Call) -> float:
    """Return the natural size of the call's result, so that a floor follows the data's units."""
    given = call.arguments
    if call.function == "PAA":
        return float(np.std(given["x"]))
    if call.method in _IN_UNITS_OF_THE_SERIES:
        return min(float(np.std(series)) for series in call.series)
    raw_periodogram = call.method == "PER" and not (
        given.get("normalize") or given.get("logarithm")
    )
    if raw_periodogram or (call.method == "INT.PER" and not given.get("normalize", True)):
        return min(float(np.var(series)) for series in call.series)
    return 1.0
