"""Fill the tables of any cell rule, in memory that is linear in the length.

Many pairs go by rows and a lone pair by anti-diagonals. Both give the same bits.
"""

import numpy as np

from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.core.compiler._lanes import LANES
from pytsclust.measures.elastic._diagonals import pair_sweeper
from pytsclust.measures.elastic._recurrence import Recurrence
from pytsclust.measures.elastic._rows import sweep_rows

_FEW_PAIRS = LANES // 4
_LARGE_TABLE = 250_000  # below it, idle lanes cost less than compiling the second kernel would
_MOST_VALUES_A_LANE = 250_000  # each lane holds copies, nearly a kilobyte a value in all


def sweep(
    recurrence: Recurrence,
    panel: Panel,
    first: IntArray,
    second: IntArray,
    limits: FloatArray | None = None,
) -> FloatArray:
    """Return the last cell of each pair's table; infinity if no path reaches it.

    A pair that is sure to exceed its entry of `limits` may be given up as infinite. That needs a
    rule whose totals never fall along a path.
    """
    # A row for each parameter, then the limits.
    numbers = np.empty((len(recurrence.parameters) + 1, len(first)))
    for row, values in enumerate([*recurrence.parameters, np.inf if limits is None else limits]):
        numbers[row] = values
    totals = np.empty(len(first))
    n, m = panel.lengths[first], panel.lengths[second]
    groups = _sharing_a_window(recurrence, panel, n, m)
    for pairs in groups:
        rows, columns = int(n[pairs].max()), int(m[pairs].max())
        few = len(pairs) <= _FEW_PAIRS and (len(groups) > 1 or rows * columns > _LARGE_TABLE)
        if few or max(rows, columns) * panel.n_variables > _MOST_VALUES_A_LANE:
            for pair in pairs:
                alone = recurrence._replace(parameters=numbers[:-1, pair].tolist())
                x, y = panel[first[pair]], panel[second[pair]]
                sweeper = pair_sweeper(alone, len(x), len(y), panel.n_variables)
                totals[pair] = sweeper(np.concatenate((x, y), axis=None))
        else:
            sweep_rows(recurrence, panel, first, second, pairs, numbers, totals)
    return totals


def _sharing_a_window(
    recurrence: Recurrence, panel: Panel, n: IntArray, m: IntArray
) -> list[IntArray]:
    """Group the pairs, and put each group in order of the length of x."""
    if len(n) == 0:
        return []
    if panel.equal_lengths:
        return [np.arange(len(n))]
    order = np.lexsort((m, n))
    if recurrence.window_type in ("none", "sakoechiba"):
        return [order]  # a short pair rides in the table of a longer one
    return np.split(order, 1 + np.flatnonzero(np.diff(n[order]) | np.diff(m[order])))
