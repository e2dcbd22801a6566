"""Move R's stream past draws whose values nobody needs, several times faster than drawing them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pytsclust.core._jit import jit
from pytsclust.rstats._random import Stream

_BATCH = 2**24  # words between chances for Ctrl-C
_SIZE, _MIDDLE = 624, 397


def discard_normals(source: Stream, count: int) -> None:
    """Leave the stream as ``source.normal(count)`` would."""
    _discard(source, 2 * count, mask=0, limit=1)


def discard_indices(source: Stream, n: int, count: int) -> None:
    """Leave the stream as ``source.indices(n, count)`` would."""
    bits = (n - 1).bit_length()
    if bits < 16:
        _discard(source, count, (1 << bits) - 1, n)
        return
    with source.lock:
        for start in range(0, count, _BATCH // 16):
            source.indices(n, min(count - start, _BATCH // 16))


def _discard(source: Stream, count: int, mask: int, limit: int) -> None:
    with source.lock:
        if source.ecuyer is not None:
            while count:
                words = source.words(min(count, _BATCH // 16))
                count -= int(np.count_nonzero(words >> 16 & mask < limit))
            return
        saved: Any = source.twister.state
        state = saved["state"]
        for start in range(0, count, _BATCH):
            wanted = min(count - start, _BATCH)
            state["pos"] = _advance(state["key"], state["pos"], wanted, mask, limit)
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
            word = words[index]
            word = np.uint32(word ^ word >> 11)
            word = np.uint32(word ^ word << 7 & 0x9D2C5680)
            word = np.uint32(word ^ word << 15 & 0xEFC60000)  # the last tempering spares the top
            accepted = np.uint32(accepted + (np.uint32(word >> 16 & mask) < np.uint32(limit)))
        count -= int(accepted)
    return position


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
