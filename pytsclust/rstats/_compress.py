"""The sizes that R's ``memCompress`` gives for numbers written as text, found with less work."""

import bz2
import lzma
import zlib
from collections.abc import Callable, Sequence

import numpy as np

from pytsclust.core._typing import IntArray

_BZIP2_SAFE_BYTES = 79_000  # its run-length step may add a quarter; a unit of block is 99,981
_XZ_SEARCH_DEPTH = 512  # that of xz -9e, the level that ?memCompress names
_XZ_SMALLEST, _XZ_LARGEST = 2**12, 2**26
_CRC = np.array([zlib.crc32(bytes([byte]), 0xFFFFFFFF) ^ 0xFFFFFFFF for byte in range(256)])


def gzip_sizes(head: bytes, tails: Sequence[bytes]) -> list[int]:
    """Return the size of a zlib stream of `head` with each tail; `head` is searched only once."""
    shared = zlib.compressobj(6)
    written = len(shared.compress(head))
    sizes = []
    for tail in tails:
        stream = shared.copy()
        sizes.append(written + len(stream.compress(tail)) + len(stream.flush()))
    return sizes


def bzip2_sizes(head: bytes, tails: Sequence[bytes]) -> list[int]:
    """Return the sizes at level 9. A level only sets the block size: any that fits will do."""
    texts = (head + tail for tail in tails)
    return [len(bz2.compress(text, min(9, 1 + len(text) // _BZIP2_SAFE_BYTES))) for text in texts]


def xz_sizes(head: bytes, tails: Sequence[bytes]) -> list[int]:
    """Return the sizes at preset 9 extreme, with a CRC32."""
    return [_xz_size(head + tail) for tail in tails]


def _xz_size(text: bytes) -> int:
    settings = {
        "id": lzma.FILTER_LZMA2,
        "preset": 9 | lzma.PRESET_EXTREME,
        "dict_size": xz_dictionary_size(text),
    }
    return len(lzma.compress(text, check=lzma.CHECK_CRC32, filters=[settings]))


def xz_dictionary_size(text: bytes) -> int:
    """Return a dictionary size that finds the same matches as the preset's 64 MiB.

    Clearing that dictionary's hash table costs far more than compressing a series. One that holds
    the whole text differs only in which groups of four bytes share a hash, and that matters only
    to a search that runs into the depth limit. None can if no hash is that common. Failing that,
    no two groups that occur in written numbers share a hash from 4 MiB on, or 8 with exponents.
    """
    if len(text) <= _XZ_SEARCH_DEPTH or _commonest_hash(text) <= _XZ_SEARCH_DEPTH:
        least = _XZ_SMALLEST
    else:
        least = 2**23 if b"e" in text else 2**22
    return min(max(least, len(text)), _XZ_LARGEST)


def xz_hashes(text: bytes) -> IntArray:
    """Return liblzma's hash of the four bytes at each position. It keeps the low 16 to 24 bits."""
    codes = np.frombuffer(text, np.uint8).astype(np.int64)
    return _CRC[codes[:-3]] ^ codes[1:-2] ^ (codes[2:-1] << 8) ^ (_CRC[codes[3:]] << 5)


def _commonest_hash(text: bytes) -> int:
    return int(np.bincount(xz_hashes(text) & 0xFFFF).max())


COMPRESSORS: dict[str, Callable[[bytes, Sequence[bytes]], list[int]]] = {
    "gzip": gzip_sizes,
    "bzip2": bzip2_sizes,
    "xz": xz_sizes,
}
