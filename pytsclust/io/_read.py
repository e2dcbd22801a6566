"""`read_series`: any file of series, as a table with a series a column."""

import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial
from os import PathLike
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd

from pytsclust.core._errors import AmbiguousFileError, TooLargeError, reword
from pytsclust.core._names import printable
from pytsclust.core._spelling import setting
from pytsclust.core._warnings import warn
from pytsclust.core.input._layouts import confirm_columns
from pytsclust.core.times._axis import time_label
from pytsclust.core.times._calendar import calendar_of
from pytsclust.io._findings import Findings, listed
from pytsclust.io._options import Layout, Request, make_request
from pytsclust.io._several_files import read_files
from pytsclust.io.format._detect import is_zip_of_files, read_file
from pytsclust.io.layout._series import IN_COLUMNS, Series
from pytsclust.io.source._content import Source, name_of, read_content
from pytsclust.io.source._folder import files_of_folder, files_of_zip
from pytsclust.io.table._missing_codes import without_sentinels


def read_series(
    source: Source,
    *,
    layout: Layout | None = None,
    time: str | Literal[False] | None = None,
    id: str | int | Iterable[str | int] | None = None,
    value: str | int | Iterable[str | int] | None = None,
    label: str | int | Literal[False] | None = None,
    exclude: str | Iterable[str] = (),
    table: str | int | Iterable[str | int] | None = None,
    na_values: str | float | Iterable[str | float] | None = None,
    skip: int | None = None,
    header: bool | None = None,
    sep: str | None = None,
    decimal: Literal[".", ","] | None = None,
    dayfirst: bool | None = None,
    encoding: str | None = None,
    quiet: bool = False,
) -> Any:
    """Read series from a table in almost any layout, or from a folder of files.

    The formats are CSV and other delimited text, xlsx, Parquet, JSON, NumPy's ``.npy`` and
    ``.npz``, R's ``.rds`` and ``.RData``, ARFF, sktime's ``.ts`` and Monash's ``.tsf``.

    The reader looks for the time axis. What lies along it is values, and the rest describes the
    series. It says on standard error what it understood and what it left out. Where the file can
    be read in two ways, it raises an error, or warns, and names the option that settles it.

    Parameters
    ----------
    source : path or open file
        A file, or a folder or zip file of them. ``"-"`` is standard input. A file may be
        compressed by gzip, bzip2 or xz. The limit is 1 GB once unpacked.
    layout : {"columns", "rows", "long"}, optional
        A series a column, a series a row, or a value a row beside its series' name and its time.
    time : str or False, optional
        The column of times. False says that there is none. Here and below, a column may also be
        given by its number, from 1; -1 is the last.
    id : str or list of str, optional
        The columns that name the series, in the layouts "rows" and "long". Several give names
        such as ``"Spain / Exports"``.
    value : str, int or list, optional
        The variable to read where there are several: a column of a long table or of each file in
        a folder, a heading such as ``"Close"`` in a header of two rows, or the number of a
        variable of multivariate series. A list of several, or ``"all"``, reads multivariate series.
    label : str, int or False, optional
        The column, or the array of an ``.npz`` file, with each series' known class. False says
        that there is none.
    exclude : str or list of str, optional
        Columns, series or files to leave out.
    table : str, int or list, optional
        Which to read of several sheets, stacked tables, R objects, arrays or files, by name or by
        number from 1. A list chooses one inside another, as in ``["Sheet1", 2]``.
    na_values : list of str or float, optional
        More marks of a missing value, such as ``["***", -99.99]``. An empty list turns off the
        warning about numbers like -99.99.
    skip : int, optional
        The number of lines above the header.
    header : bool, optional
        Whether the table's first row holds names.
    sep : str, optional
        The character between cells.
    decimal : {".", ","}, optional
        The decimal mark. The other one then groups thousands.
    dayfirst : bool, optional
        Whether 01/02/2024 is in February.
    encoding : str, optional
        That of a text file. By default UTF-8 or UTF-16, and otherwise Windows-1252.
    quiet : bool, default False
        Say nothing on standard error.

    Returns
    -------
    DataFrame or dict
        A float64 series a column, indexed and ordered by time if the file has times. Missing
        values, and the padding of shorter series, are NaN: see ``na=`` of `preprocess`. Known
        classes are in ``attrs["labels"]``, a dict from each series' name to its class as text.
        Multivariate series come as a dict from each name to a DataFrame with a variable a column.

    Examples
    --------
    >>> from io import StringIO
    >>> export = StringIO('''Umsatz je Filiale
    ... Datum;Köln;Bonn
    ... 31.01.2024;1.204,5;87
    ... 29.02.2024;998,25;
    ... ''')
    >>> read_series(export, quiet=True)
                   Köln  Bonn
    Datum
    2024-01-31  1204.50  87.0
    2024-02-29   998.25   NaN
    >>> archive = StringIO('''1 0.5 0.7 0.9
    ... 2 0.4 0.1 0.3
    ... 1 0.6 0.8 0.9
    ... ''')
    >>> read_series(archive, label=1, quiet=True).attrs["labels"]
    {'1': '1', '2': '2', '3': '1'}
    """
    request = make_request(
        layout=layout,
        time=time,
        id=id,
        value=value,
        label=label,
        exclude=exclude,
        table=table,
        na_values=na_values,
        skip=skip,
        header=header,
        sep=sep,
        decimal=decimal,
        dayfirst=dayfirst,
        encoding=encoding,
    )
    reading = read(source, request)
    if reading.doubts:
        message = f"{reading.name}: {' '.join(reading.doubts + reading.warnings)}"
        raise AmbiguousFileError(message, doubts=reading.doubts)
    if not quiet:
        print(reading.summary, file=sys.stderr)
    for warning in reading.warnings:
        warn(f"{reading.name}: {warning}")
    return reading.series


class Labels(dict[str, str]):
    """Known classes. pandas copies ``attrs`` for every column taken, so these are shared."""

    def __deepcopy__(self, memo: dict[int, Any]) -> "Labels":
        return self


@dataclass(frozen=True)
class Reading:
    """The series of a file, which are only a guess if there are `doubts`."""

    name: str
    frame: pd.DataFrame
    summary: str
    doubts: list[str]
    warnings: list[str]
    #: For multivariate series, whose `frame` has a column for each series and variable in turn.
    variables: tuple[str, ...] = ()

    @property
    def series(self) -> Any:
        if not self.variables:
            return self.frame
        return {name: self.frame[name] for name in self.frame.columns.unique(0)}


def read(source: Source, request: Request) -> Reading:
    name = printable(name_of(source))
    parse = partial(_read_source, source, cache(partial(read_content, source)))
    if request.value == "all":
        with suppress(ValueError):  # it will come again, if it is not about the variables
            parse(replace(request, value=None), findings := Findings())
        if "all" not in findings.variables:
            request = replace(request, value=None, variables=tuple(findings.variables))
    if not request.variables:
        return _reading(name, parse, request)
    each = [_reading(name, parse, replace(request, value=value)) for value in request.variables]
    return _side_by_side(each, request.variables)


def _side_by_side(each: list[Reading], variables: tuple[str, ...]) -> Reading:
    """Make multivariate series of a reading for each variable."""
    first, frames = each[0], [reading.frame for reading in each]
    if all(frame.shape[1] == 1 for frame in frames) and len({*(f.columns[0] for f in frames)}) > 1:
        raise ValueError(
            f"{first.name}: {listed(variables)} are each a series, and not variables of several. "
            f"Leave out {setting('value')}, or name the column of the series with {setting('id')}."
        )
    for variable, frame in zip(variables, frames, strict=True):
        if odd := list(frame.columns.symmetric_difference(frames[0].columns)):
            raise ValueError(
                f"{first.name}: {listed(odd)} has only one of {listed([variables[0], variable])}. "
                f"Read one variable, or leave the series out with {setting('exclude')}."
            )
    in_step = all(frame.index.equals(first.frame.index) for frame in frames)
    frame = pd.concat(frames, axis=1, keys=variables, sort=not in_step).swaplevel(axis=1)
    frame = frame.reindex(columns=pd.MultiIndex.from_product([frames[0].columns, variables]))
    frame.attrs = {key: known for key, known in first.frame.attrs.items() if key == "labels"}
    summary = f"Read {first.name}: {_describe_size(frame, len(variables))}, with the variables "
    summary += f"{listed(variables)}; {_describe_time(frame.index)}."
    doubts, warnings = (
        list(dict.fromkeys(text for reading in each for text in getattr(reading, kind)))
        for kind in ("doubts", "warnings")
    )
    return Reading(first.name, frame, printable(summary), doubts, warnings, variables)


def _reading(name: str, parse: Callable[[Request, Findings], Series], request: Request) -> Reading:
    findings = Findings()
    try:
        with np.errstate(all="ignore"):  # steps between huge or infinite values
            series = _without_excluded(parse(request, findings), request)
            frame = without_sentinels(series.frame, request, findings)
            details = [f"{_describe_size(frame)}, {series.layout}", _describe_time(frame.index)]
    except ValueError as error:
        # A wrong guess may be what went wrong, so the doubts come first.
        message = printable(f"{name}: {' '.join(findings.doubts) or error}")
        if isinstance(error, TooLargeError):
            reword(error, message)
            raise
        if findings.doubts:
            raise AmbiguousFileError(message, doubts=[*map(printable, findings.doubts)]) from None
        raise ValueError(message) from None
    if series.labels is not None:
        labels = frame.attrs["labels"] = Labels((each, series.labels[each]) for each in frame)
        details.append(f"known classes {listed(sorted(set(labels.values())), 4)}")
    if request.layout is not None or series.layout != IN_COLUMNS:  # else columns are only a guess
        confirm_columns(frame)
    summary = f"Read {name}: {'; '.join(details + findings.notes)}."
    doubts, warnings = (list(map(printable, each)) for each in (findings.doubts, findings.warnings))
    return Reading(name, frame, printable(summary), doubts, warnings)


def _read_source(
    source: Source, content_of: Callable[[], bytes | str], request: Request, findings: Findings
) -> Series:
    if isinstance(source, str | PathLike) and source not in ("-", ""):
        path = Path(source).expanduser()
        if path.is_dir():
            return read_files(files_of_folder(path), request, findings)
    content = content_of()
    if isinstance(content, bytes) and is_zip_of_files(content):
        return read_files(files_of_zip(content), request, findings)
    return read_file(content, request, findings)


def _without_excluded(series: Series, request: Request) -> Series:
    if not request.exclude:
        return series
    frame = series.frame
    known = {*frame.columns, *series.headings}
    if unknown := [name for name in request.exclude if name not in known]:
        raise ValueError(
            f"{setting('exclude')} names {listed(unknown)}, but there is {listed(frame.columns)}."
        )
    frame = frame.drop(columns=list(request.exclude), errors="ignore")
    if frame.shape[1] == 0:
        raise ValueError(f"{setting('exclude')} leaves no series.")
    return replace(series, frame=frame)


def _describe_size(frame: pd.DataFrame, n_variables: int = 1) -> str:
    size = f"{frame.shape[1] // n_variables:,} series of {len(frame):,} values"
    n_missing = np.count_nonzero(np.isnan(frame.to_numpy()))
    return f"{size} ({n_missing:,} missing)" if n_missing else size


def _describe_time(index: pd.Index) -> str:
    if isinstance(index, pd.RangeIndex) and index.name is None:
        return "no column of times"
    names = " and ".join(repr(name) for name in index.names if name)
    words = f"time in {names}" if names else "time"
    words += f" from {time_label(index[0])} to {time_label(index[-1])}"
    if index.dtype.kind in "Mif" and len(times := index.unique().dropna().sort_values()) > 2:
        calendar = calendar_of(times.rename("time"))
        if calendar is None:
            words += ", in uneven steps"
        elif skipped := len(calendar) - len(times):
            words += f", with no row for {skipped:,} of the times"
    return words
