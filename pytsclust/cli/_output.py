"""CSV on standard output, and the files that a command is asked to write."""

import csv
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TextIO

import click

from pytsclust.core._names import printable
from pytsclust.io._atomic import require_writable

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NUMBER = re.compile(r"[-+]?\d+(\.\d+)?")


def as_text_cell(name: object) -> str:
    """Keep a spreadsheet from running a name such as ``=A1`` as a formula."""
    text = str(name)
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


class _Shown:
    """Standard output, which may reach a terminal even through a pipe. A file gets exact names."""

    def write(self, line: str) -> int:
        return sys.stdout.write(printable(line, keep="\n\t"))


def write_rows(rows: Iterable[Iterable[Any]], stream: TextIO | None = None) -> None:
    target = _Shown() if stream is None or stream is sys.stdout else stream
    csv.writer(target, lineterminator="\n").writerows(rows)


def require_outputs(inputs: Iterable[str | None], outputs: Iterable[str | None]) -> None:
    """Refuse, before any work, files that cannot be written or would destroy another."""
    taken = {Path(path).resolve() for path in inputs if path not in (None, "-") and path}
    for path in outputs:
        if path is None:
            continue
        require_writable(path)
        if Path(path).resolve() in taken:
            raise click.UsageError(
                f"Writing {path!r} would overwrite another file of this command."
            )
        taken.add(Path(path).resolve())
