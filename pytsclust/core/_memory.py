"""Refuse at once what cannot fit in memory, rather than be killed an hour later."""

import os
from contextlib import suppress
from pathlib import Path

_NEVER_A_PROBLEM = 64 * 2**20
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


class TooLargeError(ValueError, MemoryError):
    """The job needs more memory or disk than there is."""


def require_memory(n_bytes: int, what: str, way_out: str) -> None:
    """Raise if `what` needs more memory than is available."""
    if n_bytes > _NEVER_A_PROBLEM and n_bytes > (available := available_memory()):
        raise TooLargeError(
            f"{what} needs {readable_size(n_bytes)} of memory, and {readable_size(available)} "
            f"is available. {way_out}"
        )


def readable_size(n_bytes: float) -> str:
    return f"{n_bytes / 1e9:,.1f} GB" if n_bytes >= 1e9 else f"{n_bytes / 1e6:.0f} MB"


def available_memory() -> float:
    """Return the tightest limit that the system reports, in bytes; infinity if it reports none."""
    limits = [float("inf")]
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    with suppress(OSError, IndexError):
        kibibytes = Path("/proc/meminfo").read_text().split("MemAvailable:")[1].split()[0]
        limits.append(1024 * int(kibibytes))
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            limits.append(int(Path(path).read_text()))
    return min(limits)
