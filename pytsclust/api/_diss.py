"""`diss`: the dissimilarities within a set of series, or between two sets."""

from os import PathLike
from typing import Any

from pytsclust._panel import as_panel
from pytsclust._typing import MissingPolicy, SeriesSet
from pytsclust.engine._method import Method, resolve_method
from pytsclust.engine._tables import compute_tables


def diss(
    SERIES: SeriesSet,
    METHOD: Method,
    *arguments: Any,
    against: "SeriesSet | None" = None,
    na: MissingPolicy = "error",
    n_jobs: int | None = None,
    progress: bool | None = None,
    out: str | PathLike[str] | None = None,
    client: Any = None,
    **options: Any,
) -> Any:
    """Compute the dissimilarity of every two series (R: ``diss``)."""
    measure = resolve_method(METHOD, arguments, options)
    panel = as_panel(SERIES, na, least=2 if against is None else 1)
    other = None if against is None else as_panel(against, na, least=1)
    return compute_tables(
        measure, panel, other, n_jobs=n_jobs, progress=progress, out=out, client=client
    ).result
