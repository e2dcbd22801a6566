"""The options of R's ``dtw``, which TSdist passes on too."""

from typing import Any

from pytsclust.compat._matching import full_names, r_arguments, warn_ignored
from pytsclust.core._checks import Choice
from pytsclust.core._warnings import warn
from pytsclust.measures.elastic._dtwarp import TimeWarping
from pytsclust.measures.elastic._windows import WINDOW_TYPES

_OTHER_NAMES = {"l1": "Manhattan", "l2": "Euclidean", "supremum": "maximum"}


@r_arguments
def r_warping(
    dist_method: str = "Euclidean",
    step_pattern: str = "symmetric2",
    window_type: str = "none",
    keep_internals: bool = False,
    distance_only: bool = False,
    open_end: bool = False,
    open_begin: bool = False,
    **options: Any,
) -> TimeWarping:
    """Build the measure. What R accepts and ignores is ignored with a warning."""
    options = full_names(options, ["window_size"])
    window_type = Choice(*WINDOW_TYPES)("window_type", window_type)
    window_size, corrected = options.pop("window_size", None), options.pop("corrected", False)
    if window_size is not None and window_type in ("none", "itakura"):
        warn('dtw ignores window_size without window_type="sakoechiba" or "slantedband", as in R.')
        window_size = None
    warn_ignored(options, "dtw")
    return TimeWarping(
        _OTHER_NAMES.get(str(dist_method).lower(), dist_method),
        step_pattern,
        window_type,
        window_size=window_size,
        open_end=open_end,
        open_begin=open_begin,
        corrected=corrected,
    )
