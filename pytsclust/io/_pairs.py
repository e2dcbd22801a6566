"""A small file that says one thing about each series."""

from pytsclust.io._findings import Findings
from pytsclust.io._options import Request
from pytsclust.io.format._delimited import read_delimited
from pytsclust.io.source._content import read_content
from pytsclust.io.source._encoding import as_utf8


def read_pairs(path: str) -> dict[str, str]:
    """Map the first column to the second. A header is one more pair, which no series asks for."""
    grid = read_delimited(as_utf8(read_content(path), None, Findings()), Request(), Findings())
    rows = [grid.texts(row) for row in range(len(grid))]
    return {row[0]: row[1] for row in rows if len(row) > 1 and row[1]}
