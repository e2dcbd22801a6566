"""The Python lines that repeat what a command did."""

import math
import re
from typing import Any

from pytsclust.cli._input import Input

_CALLED = re.compile(r"\b([a-z_]+)\(")
_TEXT = re.compile(r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\"""")


def call(function: str, variable: str | None, /, *arguments: Any, **options: Any) -> str:
    """Write a call whose first argument is a variable, if any, and whose others are values."""
    parts = [variable] if variable else []
    parts += [_literal(value) for value in arguments]
    parts += [f"{name}={_literal(value)}" for name, value in options.items()]
    return f"{function}({', '.join(parts)})"


def _literal(value: Any) -> str:
    if isinstance(value, float) and math.isinf(value):
        return f'float("{value}")'
    text = repr(value)
    return (
        f'"{text[1:-1]}"'
        if isinstance(value, str) and '"' not in value and text[0] == "'"
        else text
    )


def script(source: Input, clustering_lines: list[str]) -> str:
    """Return a program that leaves each series' cluster in ``clusters``."""
    if source.file is None:
        lines = ["series = example_series()"]
    else:
        lines = [f"series = {call('read_series', None, source.file, **source.reading)}"]
        if source.file == "-":
            lines[0] += "  # standard input: name the file here instead"
    if source.preparing:
        lines.append(f"series = {call('preprocess', 'series', **source.preparing)}")
    lines += clustering_lines
    called = set(_CALLED.findall(_TEXT.sub("", "\n".join(lines)))) - {"float", "range"}
    return "\n".join([f"from pytsclust import {', '.join(sorted(called))}", "", *lines])
