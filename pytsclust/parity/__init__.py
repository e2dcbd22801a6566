"""Run one call both here and in R's TSclust, and see whether the answers agree.

This needs R, its package TSclust, and the extra ``pytsclust[r]``. Nothing else in pytsclust does.
"""

from pytsclust.parity._compare import compare
from pytsclust.parity._installation import RUnavailableError
from pytsclust.parity._report import Report

__all__ = ["RUnavailableError", "Report", "compare"]
