"""Fill the tables of any cell rule, in memory that is linear in the length.

A recurrence is serial along a row, so `_by_rows` advances `LANES` pairs at once, a pair a lane.
For a lone pair, `_by_diagonals` takes the cells of an anti-diagonal at once. Both round alike.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from pytsclust.core._jit import jit
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.measures.elastic._lanes import LANES, load, repeat, smaller, store
from pytsclust.measures.elastic._rule import LINES, STRIDE, Rule, X, Y, compiled, run
from pytsclust.measures.elastic._windows import window_bounds

_CACHE_LINE = 64
_VECTORS_A_PAGE = 4096 // (8 * LANES)
_FEW_PAIRS = LANES // 4
_LARGE_TABLE = 250_000  # below it, idle lanes cost less than compiling the second kernel would
_ROWS_BETWEEN_CHECKS = 8


class Recurrence(NamedTuple):
    """A rule with its parameters, and the region and the ends of its paths."""

    rule: Rule
    #: Each is a number, or an array with a number for each pair.
    parameters: Sequence[float | FloatArray] = ()
    window_type: str = "none"
    window_size: float | None = None
    #: With an open start, a row of zeros lies above the table and a path may set out from it.
    open_begin: bool = False
    #: Whether the window counts that row, as it does in R.
    displaced: bool = False
    #: Whether a path may set out from the first cell.
    from_corner: bool = True
    #: With an open end, (a, b): the path ends in the column j where total / (a n + b j) is least.
    open_end: tuple[int, int] | None = None

    def bounds(self, longest: tuple[int, int], shortest: tuple[int, int]) -> IntArray:
        """Return the columns to fill in each row, for pairs whose lengths lie between these."""
        n, m = longest[0] + self.rule.lead, longest[1] + self.rule.lead
        bounds = window_bounds(self.window_type, self.window_size, n + self.displaced, m)[-n:]
        least, most = self.rule.slopes
        if most == np.inf:
            return bounds
        # Paths of limited slope keep to a parallelogram, which is half of the table or less.
        i, starts, stops = np.arange(n), [bounds[:, 0]], [bounds[:, 1]]
        if not self.open_begin:
            starts.append(np.floor(least * i))
            stops.append(np.ceil(most * i) + 1)
        if not self.open_end:
            starts.append(shortest[1] - 1 - np.ceil(most * (n - 1 - i)))
            stops.append(m - np.floor(least * (shortest[0] - 1 - i)))
        return np.column_stack([np.max(starts, 0), np.min(stops, 0)]).clip(0, m).astype(np.int64)


def banded(rule: Rule, window_size: float | None, *parameters: float | FloatArray) -> Recurrence:
    """Return the recurrence within ``|i - j| <= window_size``, or everywhere if that is None."""
    return Recurrence(
        rule, parameters, "none" if window_size is None else "sakoechiba", window_size
    )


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
    closed = not (recurrence.open_begin or recurrence.open_end)
    n, m = panel.lengths[first], panel.lengths[second]
    groups = _sharing_a_window(recurrence, panel, n, m)
    for pairs in groups:
        worth_it = len(groups) > 1 or (n[pairs] * m[pairs]).max() > _LARGE_TABLE
        if closed and len(pairs) <= _FEW_PAIRS and worth_it:
            for pair in pairs:
                alone = recurrence._replace(parameters=numbers[:-1, pair])
                x, y = panel[first[pair]], panel[second[pair]]
                sweeper = pair_sweeper(alone, len(x), len(y), panel.n_variables)
                totals[pair] = sweeper(np.concatenate((x, y), axis=None))
        else:
            _in_lanes(recurrence, panel, first, second, pairs, numbers, totals)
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


def _in_lanes(
    recurrence: Recurrence,
    panel: Panel,
    first: IntArray,
    second: IntArray,
    pairs: IntArray,
    numbers: FloatArray,
    totals: FloatArray,
) -> None:
    rule, n_variables = recurrence.rule, panel.n_variables
    n, m = panel.lengths[first[pairs]], panel.lengths[second[pairs]]
    longest = int(n.max()), int(m.max())
    bounds = recurrence.bounds(longest, (int(n.min()), int(m.min())))
    n_lines = 1 if rule.in_place else rule.depth + 1
    # In vectors. Every run of x, y or the table has room on its left for looking back.
    room = max(rule.depth, rule.margin)
    width = room + max(longest) + rule.lead + 1
    xs = len(numbers) + 1 + room
    ys = xs + n_variables * width
    table = ys + n_variables * width
    # Half a page from the ys, or the processor takes its loads and stores for the same address.
    table += (ys + _VECTORS_A_PAGE // 2 - table) % _VECTORS_A_PAGE
    # After the table's rows come two that never change: the one above it, and those above that.
    unaligned = np.zeros(LANES * (table + (n_lines + 2) * width))
    memory = unaligned[-unaligned.ctypes.data % _CACHE_LINE // 8 :]
    memory[LANES * (table + n_lines * width - room) :] = np.inf
    if recurrence.open_begin:
        memory[LANES * (table + n_lines * width) :][: LANES * (width - room)] = 0
    places = np.zeros(LINES + rule.depth + 1, np.int64)
    places[:LINES] = LANES * xs, LANES * ys, 0, LANES * width
    code = compiled(rule, n_variables, False)
    layout = table, n_lines, rule.margin, rule.lead
    ends = (int(recurrence.from_corner), *(recurrence.open_end or (0, 0)))
    series = panel.values, panel.offsets, first, second, pairs
    _by_rows(*series, numbers, bounds, memory, places, code, layout, ends, totals)


@jit
def _by_rows(
    values: FloatArray,
    offsets: IntArray,
    first: IntArray,
    second: IntArray,
    pairs: IntArray,
    numbers: FloatArray,
    bounds: IntArray,
    memory: FloatArray,
    places: IntArray,
    code: tuple[int, int],
    layout: tuple[int, int, int, int],
    ends: tuple[int, int, int],
    out: FloatArray,
) -> None:
    table, n_lines, margin, lead = layout
    from_corner, per_row, per_column = ends
    width, depth = places[STRIDE] // LANES, len(places) - LINES - 1
    limits = len(numbers) - 1
    unreachable = repeat(np.inf)

    for batch in range(0, len(pairs), LANES):
        used = min(LANES, len(pairs) - batch)
        n = m = 0
        limited = True
        for lane in range(used):
            pair = pairs[batch + lane]
            for side in (X, Y):
                chosen = first if side == X else second
                begin, length = offsets[chosen[pair]], offsets[chosen[pair] + 1]
                length -= begin
                n, m = (length + lead, m) if side == X else (n, max(m, length + lead))
                if batch and chosen[pair] == chosen[pairs[batch + lane - LANES]]:
                    continue  # it is there already
                for variable in range(values.shape[1]):
                    at = places[side] + variable * places[STRIDE] + lead * LANES + lane
                    for time in range(length):
                        value = values[np.uint64(begin + time), np.uint64(variable)]
                        memory[np.uint64(at + time * LANES)] = value
            for number in range(len(numbers)):
                memory[number * LANES + lane] = numbers[number, pair]
            limited &= numbers[limits, pair] < np.inf
            out[pair] = np.inf
        for line in range(n_lines):
            for j in range(-margin, m + 1):
                store(memory, table + line * width + j, unreachable)
        for back in range(depth + 1):
            places[LINES + back] = LANES * (table + (n_lines + (back > 0)) * width)

        finished = line = 0
        for i in range(n):
            for back in range(depth, 0, -1):
                places[LINES + back] = places[LINES + back - 1]
            row = table + line * width
            places[LINES] = LANES * row
            line = line + 1 if line + 1 < n_lines else 0

            start, stop = min(bounds[i, 0], m), min(bounds[i, 1], m)
            if i == 0 and from_corner:  # the first cell is a start whatever the window says
                run(code[1], memory, places, 0, 0, 1)
                start = max(start, 1)
            if start < stop:
                run(code[0], memory, places, i, start, stop)
            if i == 0:
                start = 0
            else:  # wipe what later rows would see of the row whose place this one took
                for j in range(start - margin, start):
                    store(memory, row + j, unreachable)
                store(memory, row + max(start, stop), unreachable)

            # Lanes are in order of the length of x, so they finish one after another.
            while finished < used:
                pair = pairs[batch + finished]
                if offsets[first[pair] + 1] - offsets[first[pair]] + lead > i + 1:
                    break
                columns = offsets[second[pair] + 1] - offsets[second[pair]] + lead
                is_open, least = per_row + per_column > 0, np.inf
                for j in range(start if is_open else max(start, columns - 1), columns):
                    total = memory[(row + j) * LANES + finished]
                    extent = per_row * (i + 1) + per_column * (j + 1)
                    if not is_open or total / extent < least:
                        out[pair], least = total, total / extent
                finished += 1

            # With one line, every path crosses every row.
            if limited and n_lines == 1 and (i + 1) % _ROWS_BETWEEN_CHECKS == 0:
                cheapest = unreachable
                for j in range(start, stop):
                    cheapest = smaller(cheapest, load(memory, row + j))
                store(memory, limits + 1, cheapest)
                hopeless = True
                for lane in range(limits * LANES + finished, limits * LANES + used):
                    hopeless &= memory[lane + LANES] > memory[lane]
                if hopeless:
                    break


def pair_sweeper(
    recurrence: Recurrence, n: int, m: int, n_variables: int
) -> Callable[[FloatArray], float]:
    """Return `sweep` for one pair with closed ends, whose values it takes flat and end to end.

    All that depends on the lengths alone is done here, once. Values that are not finite give NaN.
    """
    rule, parameters = recurrence.rule, recurrence.parameters
    n_lines = rule.depth + rule.margin + 1
    room = max(rule.depth, rule.margin)
    width = room + max(n, m) + rule.lead + 2 * LANES
    xs = LANES * len(parameters) + room
    table = xs + 2 * n_variables * width
    memory = np.zeros(table + n_lines * width)
    memory[: xs - room] = np.repeat(parameters, LANES)
    memory[table - room :] = np.inf
    last_of_y = xs + n_variables * width
    places = [xs, last_of_y + m + rule.lead - 1, 0, width, *range(table, len(memory), width)]
    code = compiled(rule, n_variables, True)
    shape = n, m, n_variables, rule.depth, rule.lead
    return partial(
        _with_copies, recurrence.bounds((n, m), (n, m)), memory, np.array(places), code, shape
    )


def _with_copies(
    bounds: IntArray,
    memory: FloatArray,
    places: IntArray,
    code: tuple[int, int],
    shape: tuple[int, int, int, int, int],
    values: FloatArray,
) -> float:
    return _by_diagonals(values, bounds, memory.copy(), places.copy(), code, shape)


@jit
def _by_diagonals(
    values: FloatArray,
    bounds: IntArray,
    memory: FloatArray,
    places: IntArray,
    code: tuple[int, int],
    shape: tuple[int, int, int, int, int],
) -> float:
    n, m, n_variables, depth, lead = shape
    for time in range(n + m):
        at = places[X] + lead + time if time < n else places[Y] - lead - (time - n)
        for variable in range(n_variables):
            value = values[time * n_variables + variable]
            if value - value != 0:
                return np.nan
            memory[at + variable * places[STRIDE]] = value
    n, m = n + lead, m + lead

    run(code[1], memory, places, 0, 0, 1)
    start = stop = 0  # the rows in which this anti-diagonal is inside the window
    for diagonal in range(n + m - 1):
        end = 1
        if diagonal:
            oldest = places[len(places) - 1]
            for line in range(len(places) - 1, LINES, -1):
                places[line] = places[line - 1]
            places[LINES] = oldest
            while start < n and start + bounds[start, 1] <= diagonal:
                start += 1
            while stop < n and stop + bounds[stop, 0] <= diagonal:
                stop += 1
            if start < stop:
                run(code[0], memory, places, diagonal, start, stop)
            end = max(start, stop)
        for i in range(start - depth, start):
            memory[np.uint64(places[LINES] + i)] = np.inf
        for lane in range(LANES):
            memory[np.uint64(places[LINES] + end + lane)] = np.inf
    return memory[places[LINES] + n - 1] if start < n else np.inf
