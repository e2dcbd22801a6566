"""The Python lines that repeat what a command did."""

import re

from pytsclust.cli._input import Input
from pytsclust.core._code import call

_CALLED = re.compile(r"\b([a-z_]+)\(")
_TEXT = re.compile(r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\"""")


def script(source: Input, clustering_lines: list[str]) -> str:
    """Return a program that leaves each series' cluster in ``clusters``."""
    if source.file is None:
        lines = ["series = example_series()"]
    else:
        lines = [f"series = {call('read_series', None, source.file, **source.reading)}"]
        if source.file == "-":
            lines[0] += "  # standard input: name the file here instead"
    if source.steps:
        lines.append(f"series = {call('preprocess', 'series', **source.steps)}")
    lines += clustering_lines
    called = set(_CALLED.findall(_TEXT.sub("", "\n".join(lines)))) - {"float", "range"}
    return "\n".join([f"from pytsclust import {', '.join(sorted(called))}", "", *lines])
