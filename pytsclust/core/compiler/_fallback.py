"""The warning that numba's internals are not as this package knows them."""

import threading

import numba

from pytsclust.core._warnings import warn

_not_yet_warned = threading.Lock()


def fall_back(consequence: str, error: Exception) -> None:
    """Warn, once a process, that a part of numba could not be used."""
    if _not_yet_warned.acquire(blocking=False):
        cause = f"{type(error).__name__}: {error}".partition("\n")[0]
        warn(
            f"numba {numba.__version__} differs from the releases that pytsclust knows ({cause}), "
            f"so {consequence}. The results stay right. For full speed, upgrade pytsclust or "
            "install an earlier numba."
        )
