"""The options that say which series a command works on, and how they are prepared."""

import functools
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any, get_args
from warnings import catch_warnings

import click

from pytsclust.cli._messages import say
from pytsclust.core._errors import MissingValueError
from pytsclust.core._panel import Panel
from pytsclust.core._warnings import warn
from pytsclust.core.input._as_panel import as_panel, read_panel
from pytsclust.core.input._preprocess import POLICIES
from pytsclust.core.times._needs import Needs
from pytsclust.core.times._periods import Cycle, Reducer
from pytsclust.core.times._policies import BY_DATE, treated
from pytsclust.core.times._steps import Steps
from pytsclust.io._options import Layout, Request, make_request
from pytsclust.io._pairs import read_pairs
from pytsclust.io._read import Reading, read
from pytsclust.io.datasets._example import DESCRIPTION, example_series

_READING = [field.name for field in fields(Request) if field.name != "variables"]
_PREPARING = {field.name: field.default for field in fields(Steps)}


def _number_or_text(ctx: click.Context, parameter: click.Parameter, text: str | None) -> Any:
    if text is None or not re.fullmatch(r"-?\d*\.?\d+(e-?\d+)?", text):
        return text
    return int(text) if text.lstrip("-").isdigit() else float(text)


def _step(flag: str, metavar: str, help: str) -> Any:
    return click.option(flag, metavar=metavar, help=help, callback=_number_or_text)


_OPTIONS = [
    click.argument("file", required=False),
    click.option("--example", is_flag=True, help="Use US economic series in place of a FILE."),
    _step("--start", "TIME", "Keep the times from this one. The steps run in the order below."),
    _step("--end", "TIME", "Keep the times up to this one."),
    _step("--every", "PERIOD", "Resample, as to h, D, W or MS (months)."),
    click.option(
        "--how",
        type=click.Choice(get_args(Reducer)),
        default="mean",
        metavar="NAME",
        help=f"What stands for a period: {', '.join(get_args(Reducer))}.",
    ),
    _step(
        "--align",
        "EVENT",
        "Count steps from start, peak, the first value to reach a number, or the times in a CSV "
        "file of names and times.",
    ),
    click.option(
        "--coverage", type=float, metavar="SHARE", help="Leave out series with fewer of the times."
    ),
    click.option(
        "--na",
        type=click.Choice(POLICIES),
        metavar="POLICY",
        help="For missing values: auto, overlap (of each pair), interpolate, trim (the start and "
        "the end), trim+interpolate, drop (the series), or keep (for --profile).",
    ),
    click.option("--clip", type=float, metavar="SHARE", help="Limit each series to its quantiles."),
    _step("--smooth", "WINDOW", "Take a centred moving average, over points or a span such as 7D."),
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
        "--profile",
        type=click.Choice(get_args(Cycle)),
        help="Take the mean at each time of this cycle.",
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
    click.option(
        "--id", multiple=True, metavar="COLUMN", help="A column that names the series; may recur."
    ),
    click.option(
        "--value",
        multiple=True,
        metavar="NAME",
        help="The variable or the column of values to read. Several, or all, are multivariate.",
    ),
    click.option(
        "--label", metavar="COLUMN", help="The column of known classes, to score against."
    ),
    click.option("--no-label", is_flag=True, help="No column holds classes."),
    click.option("--exclude", multiple=True, metavar="NAME", help="Leave out a column or series."),
    click.option(
        "--table",
        "--sheet",
        multiple=True,
        metavar="NAME",
        help="The sheet, table, array, R object or file to read, by name or number.",
    ),
    click.option(
        "--na-values", multiple=True, metavar="MARK", help="A mark of a missing value; may recur."
    ),
    click.option("--skip", type=int, metavar="N", help="Lines above the header."),
    click.option("--header/--no-header", default=None, help="Whether the first row holds names."),
    click.option("--sep", metavar="CHAR", help="What separates cells: , ; | tab or space."),
    click.option("--decimal", metavar="CHAR", help="The decimal mark: . or ,"),
    click.option("--dayfirst/--monthfirst", default=None, help="How to read 01/02/2024."),
    click.option("--encoding", metavar="NAME", help="Such as cp1250 or shift_jis."),
]


@dataclass(frozen=True)
class Loaded:
    """Series ready for use."""

    panel: Panel
    summary: str
    #: The known class of each series, by name, if the file gives them.
    labels: dict[str, str] | None = None


@dataclass(frozen=True)
class Input:
    """A file, or None for the example, with the options given to `read_series` and `preprocess`."""

    file: str | None
    reading: dict[str, Any]
    preparing: dict[str, Any]
    #: The file that gave the events of ``--align``.
    events: str | None = None

    @property
    def na(self) -> str:
        """The policy that is left to the measure, after the `steps`."""
        na: str = self.preparing.get("na", "error")
        return na if na in BY_DATE else "error"

    @property
    def steps(self) -> dict[str, Any]:
        """The options of `preprocess`. Only the measure knows what the overlap of a pair is."""
        if self.na == "error":
            return self.preparing
        if self.preparing.keys() == {"na"}:
            return {}
        return self.preparing | {"na": "keep" if self.na == "overlap" else "auto"}

    def load(self, needs: Needs | None) -> Loaded:
        """Read and prepare the series. Without `needs`, the policy `na` is still to be applied."""
        if self.file is None:
            if self.reading:
                raise click.UsageError("The options that describe a file do not suit --example.")
            reading = Reading("the example", example_series(), f"Example: {DESCRIPTION}.", [], [])
        else:
            reading = read(self.file, make_request(**self.reading))
        if not reading.doubts:
            say(reading.summary)
        for warning in reading.warnings:
            warn(warning)
        steps, problems = Steps(**self.steps), list(reading.doubts)

        def prepared(panel: Panel) -> Panel:
            panel = steps(panel) if self.steps else panel
            return panel if needs is None and self.na != "error" else treated(panel, self.na, needs)

        try:
            if not problems:
                panel = read_panel(reading.series, True, prepared)
            elif not self.preparing:  # so that one more attempt is enough
                with catch_warnings(action="ignore"):
                    as_panel(reading.series, least=1)
        except MissingValueError as error:
            problems.append(str(error)[0].upper() + str(error)[1:])
        if problems:
            raise ValueError(f"{reading.name}: {' '.join(problems)}")
        known = reading.frame.attrs.get("labels")
        labels = known and {name: known[name] for name in panel.names or ()}
        return Loaded(panel, reading.summary, labels)

    def with_policy(self, na: str) -> "Input":
        """Return the input with this ``--na``, unless one was given."""
        return replace(self, preparing={"na": na} | self.preparing)

    def with_file(self, file: str) -> "Input":
        """Return a second file, to be read and prepared in the same way."""
        return replace(self, file=file)


def input_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Give a command FILE and the options that read and prepare it, as one argument `source`."""

    @functools.wraps(command)
    def with_source(file: str | None, example: bool, **options: Any) -> Any:
        if example and file is not None:
            raise click.UsageError("Give either a FILE or --example, not both.")
        if not example and file is None:
            raise click.UsageError("Name a FILE (- for standard input), or try --example.")
        if file == "-" and sys.stdin is None:
            raise click.UsageError("Standard input is closed. Name a FILE.")
        for name in ("time", "label"):
            if options.pop(f"no_{name}"):
                options[name] = False
        for name in ("id", "value", "exclude", "table", "na_values"):
            options[name] = list(options[name]) or None
        for name in ("id", "value", "table"):
            if len(options[name] or ()) == 1:
                options[name] = options[name][0]
        reading = {name: given for name in _READING if (given := options.pop(name)) is not None}
        preparing = {
            name: given
            for name, default in (_PREPARING | {"na": None}).items()
            if (given := options.pop(name)) != default
        }
        align = preparing.get("align")
        events = align if isinstance(align, str) and align not in ("start", "peak") else None
        if events is not None:
            if not Path(events).is_file():
                raise click.UsageError(
                    f"--align must be start, peak, a number or a file, not {events!r}."
                )
            preparing["align"] = read_pairs(events)
        return command(source=Input(file, reading, preparing, events), **options)

    for option in reversed(_OPTIONS):
        with_source = option(with_source)
    # Help lists options from the end of this list: the command's own should come first.
    params = with_source.__click_params__  # type: ignore[attr-defined]
    params[:] = params[-len(_OPTIONS) :] + params[: -len(_OPTIONS)]
    return with_source
