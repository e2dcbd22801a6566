"""R's ``sample.int``, counting from 0.

R picks one of five classical methods by its arguments, and each uses the stream differently.
"""

import numpy as np

from pytsclust.core._jit import jit
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.rstats._random import Stream

_LARGEST_URN = 10**7
_MOST_FOR_INVERSION = 200


def sample_indices(
    source: Stream, n: int, size: int, replace: bool = False, weights: FloatArray | None = None
) -> IntArray:
    """Draw `size` positions below `n`, in proportion to `weights` if there are any."""
    with source.lock:
        if weights is None:
            if replace or size < 2:
                return source.indices(n, size)
            if n > _LARGEST_URN and size <= n / 2:
                return _first_distinct(source, n, size)
            return _from_urn(source, n, size)
        shares = weights / np.cumsum(weights)[-1]  # summed in order: ties depend on the last bit
        if replace and np.count_nonzero(n * shares > 0.1) > _MOST_FOR_INVERSION:
            return _by_aliases(source, shares, size)
        order = np.arange(n)
        _heapsort_falling(shares, order)
        if replace:
            return order[np.searchsorted(np.cumsum(shares[order])[:-1], source.uniform(size))]
        drawn = np.empty(size, np.int64)
        _draw_and_remove(shares, order, source.uniform(size), drawn)
        return drawn


def _first_distinct(source: Stream, n: int, size: int) -> IntArray:
    drawn: dict[int, None] = {}
    while len(drawn) < size:
        drawn.update(dict.fromkeys(source.indices(n, size - len(drawn)).tolist()))
    return np.fromiter(drawn, np.int64, size)


def _from_urn(source: Stream, n: int, size: int) -> IntArray:
    urn, left = np.arange(n), n
    while left > n - size:
        # Candidates keep their number of bits until the urn shrinks to a power of two.
        floor = max(n - size, (1 << (left - 1).bit_length()) // 2)
        left = _swap_to_end(urn, left, source.candidates(left, left - floor))
    return urn[left:][::-1].copy()


@jit
def _swap_to_end(urn: IntArray, left: int, candidates: IntArray) -> int:
    for place in candidates:
        if place < left:
            left -= 1
            urn[place], urn[left] = urn[left], urn[place]
    return left


def _by_aliases(source: Stream, shares: FloatArray, size: int) -> IntArray:
    """Use Walker's method: a uniform column, then either that column or its alias."""
    n = len(shares)
    heights, aliases = n * shares, np.arange(n)
    short = heights < 1
    queue = np.concatenate([np.flatnonzero(short), np.flatnonzero(~short)[::-1]])
    _level_columns(heights, aliases, queue, int(np.count_nonzero(short)))
    bits = (n - 1).bit_length()
    drawn, filled, words = np.empty(size, np.int64), 0, np.empty(0, np.int64)
    while filled < size:
        certain = (size - filled) * (bits // 16 + 2) - len(words)  # needed if none is rejected
        words = np.append(words, source.words(certain))
        filled, used = _pick_columns(heights, aliases, bits, words, drawn, filled)
        words = words[used:]
    return drawn


@jit
def _pick_columns(
    heights: FloatArray, aliases: IntArray, bits: int, words: IntArray, drawn: IntArray, filled: int
) -> tuple[int, int]:
    used, width = 0, bits // 16 + 1
    while used + width < len(words):
        column = 0
        for _ in range(width):
            column = (column << 16 | words[used] >> 16) & ((1 << bits) - 1)
            used += 1
        if column < len(heights):
            drawn[filled] = column if words[used] / 2**32 < heights[column] else aliases[column]
            filled += 1
            used += 1
    return filled, used


@jit
def _level_columns(heights: FloatArray, aliases: IntArray, queue: IntArray, donor: int) -> None:
    """Top up each short column in the queue from the first tall one, which stands at `donor`."""
    for place in range(len(queue) - 1):
        if not place < donor < len(queue):
            break
        short, tall = queue[place], queue[donor]
        aliases[short] = tall
        heights[tall] += heights[short] - 1
        if heights[tall] < 1:
            donor += 1


@jit
def _heapsort_falling(keys: FloatArray, order: IntArray) -> None:
    """Sort `order` by falling key. Only a heapsort leaves equal weights in R's order."""
    root, end = len(order) // 2, len(order)
    while end > 1:
        if root > 0:
            root -= 1
        else:
            end -= 1
            order[0], order[end] = order[end], order[0]
        parent, child = root, 2 * root + 1
        while child < end:
            if child + 1 < end and keys[order[child + 1]] < keys[order[child]]:
                child += 1
            if keys[order[child]] >= keys[order[parent]]:
                break
            order[parent], order[child] = order[child], order[parent]
            parent, child = child, 2 * child + 1


@jit
def _draw_and_remove(
    shares: FloatArray, order: IntArray, uniforms: FloatArray, drawn: IntArray
) -> None:
    remaining = 1.0
    for draw in range(len(drawn)):
        # Items that are already drawn gather at the front, and the others keep their order.
        place, reached = draw, shares[order[draw]]
        while reached < remaining * uniforms[draw] and place < len(order) - 1:
            place += 1
            reached += shares[order[place]]
        drawn[draw] = order[place]
        remaining -= shares[order[place]]
        for later in range(place, draw, -1):
            order[later] = order[later - 1]
