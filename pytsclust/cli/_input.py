"""The options that say which series a command works on, and how they are prepared."""

import functools
import sys
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Any, get_args

import click
import numpy as np
import pandas as pd

from pytsclust.cli._messages import say
from pytsclust.core._preprocess import preprocess
from pytsclust.core._typing import MissingPolicy
from pytsclust.io._example import DESCRIPTION, example_series
from pytsclust.io._read import make_request, read, time_label
from pytsclust.io._request import Layout, Request

_READING = [field.name for field in fields(Request)]
_PREPARING = {"na": "error", "logarithm": False, "differences": 0, "standardize": False}
_OPTIONS = [
    click.argument("file", required=False),
    click.option("--example", is_flag=True, help="Use US economic series in place of a FILE."),
    click.option(
        "--na",
        type=click.Choice(get_args(MissingPolicy)),
        default="error",
        metavar="POLICY",
        help="For missing values: interpolate, trim (the start and the end), trim+interpolate, or "
        "drop (the series).",
    ),
    click.option("--log", "--logarithm", "logarithm", is_flag=True, help="Take logarithms."),
    click.option(
        "--diff",
        "--differences",
        "differences",
        type=int,
        default=0,
        metavar="N",
        help="Take differences N times.",
    ),
    click.option(
        "--standardize", "--standardise", is_flag=True, help="Scale each series to mean 0, sd 1."
    ),
    click.option(
        "--layout",
        type=click.Choice(get_args(Layout)),
        help="A series a column, a series a row, or a value a row. This and the next options are "
        "needed only when a message asks for them.",
    ),
    click.option("--time", metavar="COLUMN", help="The column of times."),
    click.option("--no-time", is_flag=True, help="No column holds times."),
    click.option("--id", metavar="COLUMN", help="The column that names the series."),
    click.option("--value", metavar="COLUMN", help="The column of values in a long table."),
    click.option("--exclude", multiple=True, metavar="NAME", help="Leave out a column or series."),
    click.option("--table", "--sheet", metavar="NAME", help="The sheet, or the R object."),
    click.option("--skip", type=int, metavar="N", help="Lines above the header."),
    click.option("--header/--no-header", default=None, help="Whether the first row holds names."),
    click.option("--sep", metavar="CHAR", help="What separates cells: , ; | tab or space."),
    click.option("--decimal", metavar="CHAR", help="The decimal mark: . or ,"),
    click.option("--dayfirst/--monthfirst", default=None, help="How to read 01/02/2024."),
    click.option("--encoding", metavar="NAME", help="Such as cp1250 or shift_jis."),
]


@dataclass(frozen=True)
class Loaded:
    """Series ready for use: a DataFrame, or a dict of Series if their spans differ."""

    series: Any
    summary: str

    @property
    def count(self) -> int:
        return len(self.series.keys())


@dataclass(frozen=True)
class Input:
    """A file, or None for the example, with the options given to `read_series` and `preprocess`."""

    file: str | None
    reading: dict[str, Any]
    preparing: dict[str, Any]

    def load(self, unequal_lengths: bool = True) -> Loaded:
        """Read and prepare the series. Advice on gaps suggests trimming only if that can work."""
        if self.file is None:
            frame, summary, problems = example_series(), f"Example: {DESCRIPTION}.", []
            if self.reading:
                raise click.UsageError("The options that describe a file do not suit --example.")
        else:
            reading = read(self.file, make_request(**self.reading))
            frame, summary, problems = reading.frame, reading.summary, list(reading.doubts)
        if not problems:
            say(summary)
        problems += _missing_values(frame, self.preparing.get("na", "error"), unequal_lengths)
        if problems:
            raise ValueError(f"{reading.name}: {' '.join(problems)}")
        return Loaded(preprocess(frame, **self.preparing), summary)

    def with_file(self, file: str) -> "Input":
        """Return a second file, to be read and prepared in the same way."""
        return replace(self, file=file)


def input_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Give a command FILE and the options that read and prepare it, as one argument `source`."""

    @functools.wraps(command)
    def with_source(file: str | None, example: bool, no_time: bool, **options: Any) -> Any:
        if example and file is not None:
            raise click.UsageError("Give either a FILE or --example, not both.")
        if not example and file is None:
            raise click.UsageError("Name a FILE (- for standard input), or try --example.")
        if file == "-" and sys.stdin is None:
            raise click.UsageError("Standard input is closed. Name a FILE.")
        if no_time:
            options["time"] = False
        options["exclude"] = list(options["exclude"]) or None
        reading = {name: given for name in _READING if (given := options.pop(name)) is not None}
        preparing = {
            name: given
            for name, default in _PREPARING.items()
            if (given := options.pop(name)) != default
        }
        return command(source=Input(file, reading, preparing), **options)

    for option in reversed(_OPTIONS):
        with_source = option(with_source)
    # Help lists options from the end of this list: the command's own should come first.
    params = with_source.__click_params__  # type: ignore[attr-defined]
    params[:] = params[-len(_OPTIONS) :] + params[: -len(_OPTIONS)]
    return with_source


def _missing_values(frame: pd.DataFrame, na: str, unequal_lengths: bool) -> list[str]:
    """Say in the file's terms what `na` cannot deal with, and the one setting that can."""
    values = frame.to_numpy()
    missing = np.isnan(values)
    if na == "drop" or not missing.any():
        return []
    empty = missing.all(axis=0)
    problems = []
    if empty.any():
        names = list(frame.columns[empty])
        flags = " ".join(f'exclude="{name}"' for name in names)
        problems.append(
            f"Series {names[0]!r} has no values at all. Add "
            + (f"{flags}." if len(names) <= 5 else f'na="drop": {len(names)} series are empty.')
        )
    missing &= ~empty
    padding = np.logical_and.accumulate(missing) | np.logical_and.accumulate(missing[::-1])[::-1]
    gaps = missing & ~padding
    offending = {"error": missing, "trim": gaps}.get(na)
    if offending is None or not offending.any():
        return problems

    same_spans = (padding[:, ~empty] == padding[:, ~empty][:, :1]).all()
    if not padding.any() or not (unequal_lengths or same_spans):
        remedy = 'na="interpolate" to fill in missing values'
    elif gaps.any():
        remedy = 'na="trim+interpolate" to cut empty cells off the ends and fill gaps'
    else:
        remedy = 'na="trim" to cut empty cells off the ends'
    column, row = divmod(int(offending.T.argmax()), len(frame))
    numbered = isinstance(frame.index, pd.RangeIndex) and frame.index.name is None
    when = f"observation {row + 1}" if numbered else time_label(frame.index[row])
    more = f" ({offending.sum()} are missing in all)" if offending.sum() > 1 else ""
    problems.append(
        f"Series {frame.columns[column]!r} has no value at {when}{more}. "
        f'Add {remedy}, or na="drop" to leave such series out.'
    )
    return problems
