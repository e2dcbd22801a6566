"""Move R's stream past draws whose values nobody needs, several times faster than drawing them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pytsclust.core._jit import jit
from pytsclust.rstats._random import Stream

_BATCH = 2**20  # draws between chances for Ctrl-C
_SIZE, _MIDDLE = 624, 397


def discard_draws(source: Stream, n: int, count: int) -> None:
    """Leave the stream as ``source.indices(n, count)`` and then ``source.normal(count)`` would."""
    batches = [min(count - start, _BATCH) for start in range(0, count, _BATCH)]
    bits = (n - 1).bit_length()
    with source.lock:
        if source.ecuyer is not None or bits >= 32:
            for batch in batches:
                source.indices(n, batch)
            for batch in batches:
                source.words(2 * batch)
            return
        saved: Any = source.twister.state
        key, position = saved["state"]["key"], saved["state"]["pos"]
        advance = _advance if bits < 16 else _advance_by_twos
        for batch in batches:
            position = advance(key, position, batch, (1 << bits) - 1, n)
        for batch in batches:
            position = _advance(key, position, 2 * batch, 0, 1)
        saved["state"] = {"key": key.tolist(), "pos": position}  # NumPy reads a list faster
        source.twister.state = saved


@jit
def _advance(key: NDArray[np.uint32], position: int, count: int, mask: int, limit: int) -> int:
    """Pass words until `count` of them had masked top halves below `limit`; return the position."""
    while count:
        if position == _SIZE:
            _twist(key)
            position = 0
        words = key[position : min(_SIZE, position + count)]
        position += len(words)
        if limit > mask:
            count -= len(words)
            continue
        accepted = np.uint32(0)
        for index in range(len(words)):
            below = np.uint32(_top_half(words[index]) & mask) < np.uint32(limit)
            accepted = np.uint32(accepted + below)
        count -= int(accepted)
    return position


@jit
def _advance_by_twos(
    key: NDArray[np.uint32], position: int, count: int, mask: int, limit: int
) -> int:
    """Like `_advance`, for candidates that join the top halves of two words."""
    while count:
        if position == _SIZE - 1:
            high = _top_half(key[position])
            _twist(key)
            position, count = 1, count - int((high << 16 | _top_half(key[0])) & mask < limit)
            continue
        if position == _SIZE:
            _twist(key)
            position = 0
        words, n_pairs = key[position:], min((_SIZE - position) // 2, count)
        position += 2 * n_pairs
        for pair in range(n_pairs):
            candidate = _top_half(words[2 * pair]) << 16 | _top_half(words[2 * pair + 1])
            count -= int(np.uint32(candidate & mask) < np.uint32(limit))
    return position


@jit
def _top_half(state: int) -> np.uint32:
    word = np.uint32(state ^ state >> 11)
    word = np.uint32(word ^ word << 7 & 0x9D2C5680)
    word = np.uint32(word ^ word << 15 & 0xEFC60000)  # the last tempering spares the top
    return np.uint32(word >> 16)


@jit
def _twist(key: NDArray[np.uint32]) -> None:
    for index in range(_SIZE - _MIDDLE):
        key[index] = key[index + _MIDDLE] ^ _mixed(key[index], key[index + 1])
    for back in range(_MIDDLE - 1):
        index = back + _SIZE - _MIDDLE
        key[index] = key[back] ^ _mixed(key[index], key[index + 1])
    key[_SIZE - 1] = key[_MIDDLE - 1] ^ _mixed(key[_SIZE - 1], key[0])


@jit
def _mixed(upper: int, lower: int) -> np.uint32:
    return np.uint32((upper & 0x80000000 | lower & 0x7FFFFFFF) >> 1 ^ (lower & 1) * 0x9908B0DF)
