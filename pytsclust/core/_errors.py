"""The errors that a program may want to tell from other bad input. Each is a ValueError."""

from collections.abc import Sequence
from pathlib import Path


class TooLargeError(ValueError, MemoryError):
    """The job needs more memory or disk than there is, or a file passes the reader's limit.

    It is raised before the work starts.

    Attributes
    ----------
    needed, available : float or None
        In bytes. For a file that is refused while it is unpacked, `needed` is a lower bound.

    Examples
    --------
    >>> import numpy as np
    >>> from pytsclust import diss
    >>> try:
    ...     diss(np.zeros((2_000_000, 2)), "EUCL")
    ... except TooLargeError as error:
    ...     print(f"{error.needed / 1e12:.0f} TB")
    16 TB
    """

    def __init__(
        self, message: str = "", *, needed: float | None = None, available: float | None = None
    ) -> None:
        super().__init__(message)
        self.needed, self.available = needed, available


class AmbiguousFileError(ValueError):
    r"""`read_series` could read a file in several ways, and an option must settle which.

    Attributes
    ----------
    doubts : list of str
        Each open question, with the options that answer it.

    Examples
    --------
    >>> from io import StringIO
    >>> from pytsclust import read_series
    >>> try:
    ...     read_series(StringIO("a;b\n1.234;5\n2.345;6\n"))
    ... except AmbiguousFileError as error:
    ...     print(*error.doubts)
    '1.234' can be read two ways. Set decimal="." if it has decimals, or decimal="," if it is 1234.
    """

    def __init__(self, message: str = "", *, doubts: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.doubts = list(doubts)


class MissingValueError(ValueError):
    """A series has missing values that the ``na=`` in use does not allow.

    Examples
    --------
    >>> from pytsclust import diss
    >>> series = {"a": [1, 2, 3, 4], "b": [2, 3, None, 5]}
    >>> try:
    ...     d = diss(series, "EUCL")
    ... except MissingValueError:
    ...     d = diss(series, "EUCL", na="overlap")
    """


class TableInUseError(ValueError):
    """Another run is writing the file of ``out=``. The same call works once that run has ended.

    Attributes
    ----------
    path : pathlib.Path or None
        The file.
    """

    def __init__(self, message: str = "", *, path: Path | None = None) -> None:
        super().__init__(message)
        self.path = path


class WorkerDiedError(ValueError):
    """Each Dask worker that took on certain pairs died. It is also Dask's ``KilledWorker``."""


def reword(error: Exception, message: str) -> None:
    """Give an error another message, and leave it its class and its fields."""
    error.args = (message,)
