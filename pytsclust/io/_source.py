"""The bytes of a file, unpacked and within limits."""

import importlib
import io
import os
import re
import sys
import zlib
from os import PathLike
from pathlib import Path
from typing import IO, Any, TypeAlias

from pytsclust.core._memory import TooLargeError, readable_size, require_memory

Source: TypeAlias = str | PathLike[str] | IO[bytes] | IO[str]

LARGEST_FILE = 10**9
TOO_LARGE_ADVICE = "Split it, or load it in Python and pass the array."

_CHUNK = 2**20
# bzip2 gives its level, then the mark of a first block or of the end.
_COMPRESSIONS = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh[1-9](1AY|\x17rE8)", "lzma": rb"\xfd7zXZ\x00"}


def name_of(source: Source) -> str:
    """Name a source in a message."""
    if isinstance(source, str | PathLike):
        return "standard input" if source == "-" else f"'{os.fspath(source)}'"
    name = getattr(source, "name", None)
    return f"'{name}'" if isinstance(name, str) else "the stream"


def read_content(source: Source) -> bytes | str:
    """Return all that a source holds, unpacked if it is compressed."""
    if source == "-":
        content = _read_all(getattr(sys.stdin, "buffer", sys.stdin))
    elif isinstance(source, str | PathLike):
        path = Path(source).expanduser()
        require_within_limit(size := path.stat().st_size)
        with path.open("rb") as stream:
            content = _read_all(stream, max(size, _CHUNK))  # in one piece, which needs no joining
    elif hasattr(source, "read"):
        content = _read_all(source)
    else:
        raise TypeError(f"The source must be a path or an open file, not {type(source).__name__}.")
    return unpacked(content) if isinstance(content, bytes) else content


def require_within_limit(n_bytes: int) -> None:
    if n_bytes > LARGEST_FILE:
        raise TooLargeError(
            f"It unpacks to over {readable_size(LARGEST_FILE)}, which is the limit. "
            + TOO_LARGE_ADVICE
        )


def require_room(n_cells: int, bytes_per_cell: int) -> None:
    """Refuse a table that passes the limit as float64, or that the memory cannot hold."""
    require_within_limit(8 * n_cells)
    require_memory(n_cells * bytes_per_cell, f"A table of {n_cells:,} cells", TOO_LARGE_ADVICE)


def _read_all(stream: Any, first: int = _CHUNK) -> Any:
    chunks: list[Any] = []
    size = 0
    while chunk := stream.read(_CHUNK if chunks else first):
        chunks.append(chunk)
        require_within_limit(size := size + len(chunk))
    return chunk.join(chunks)


def unpacked(content: bytes) -> bytes:
    """Undo gzip, bzip2 or xz."""
    for name, start in _COMPRESSIONS.items():
        if re.match(start, content):
            module = importlib.import_module(name)
            try:
                with module.open(io.BytesIO(content)) as stream:
                    return _read_all(stream)
            except (OSError, EOFError, zlib.error, getattr(module, "LZMAError", OSError)) as error:
                raise ValueError(f"It is compressed, but damaged or cut short: {error}.") from None
    return content
