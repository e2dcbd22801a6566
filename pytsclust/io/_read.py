"""`read_series`: any file of series, as a table with a series a column."""

import sys
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args

import numpy as np
import pandas as pd

from pytsclust.core._checks import Choice, Flag, Integer
from pytsclust.io._delimited import read_delimited
from pytsclust.io._grid import table_from_grid
from pytsclust.io._layout import arrange
from pytsclust.io._parquet import read_parquet
from pytsclust.io._r_files import read_r_file
from pytsclust.io._request import Findings, Layout, Request
from pytsclust.io._source import Source, kind_of, name_of, read_content
from pytsclust.io._table import Table, table_from_frame
from pytsclust.io._workbook import read_workbook


def read_series(
    source: Source,
    *,
    layout: Layout | None = None,
    time: str | Literal[False] | None = None,
    id: str | None = None,
    value: str | None = None,
    exclude: str | Iterable[str] = (),
    table: str | None = None,
    skip: int | None = None,
    header: bool | None = None,
    sep: str | None = None,
    decimal: Literal[".", ","] | None = None,
    dayfirst: bool | None = None,
    encoding: str | None = None,
    quiet: bool = False,
) -> pd.DataFrame:
    """Read series from CSV, TSV, xlsx, Parquet, or R's ``.rds`` and ``.RData``.

    The reader works out the options below and says on standard error what it understood. Where
    the file can be read in two ways, it raises an error that names the option that settles it.

    Parameters
    ----------
    source : path or open file
        ``"-"`` is standard input. It may be compressed by gzip, bzip2 or xz, and holds at most
        1 GB once unpacked.
    layout : {"columns", "rows", "long"}, optional
        A series a column, a series a row, or a value a row beside its series' name and its time.
    time : str or False, optional
        The column of times. False says that there is none.
    id : str, optional
        The column that names the series, in the layouts "rows" and "long".
    value : str, optional
        The column of values, in the layout "long".
    exclude : str or list of str, optional
        Columns or series to leave out.
    table : str, optional
        The sheet of a workbook, or the object of an ``.RData`` file.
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
    DataFrame
        A float64 series a column, indexed and ordered by time if the file has times. Missing
        values, and the padding of shorter series, are NaN: see ``na=`` of `preprocess`.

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
    """
    request = make_request(
        layout=layout,
        time=time,
        id=id,
        value=value,
        exclude=exclude,
        table=table,
        skip=skip,
        header=header,
        sep=sep,
        decimal=decimal,
        dayfirst=dayfirst,
        encoding=encoding,
    )
    reading = read(source, request)
    if reading.doubts:
        raise ValueError(f"{reading.name}: {' '.join(reading.doubts)}")
    if not quiet:
        print(reading.summary, file=sys.stderr)
    return reading.frame


@dataclass(frozen=True)
class Reading:
    """The series of a file, which are only a guess if there are `doubts`."""

    name: str
    frame: pd.DataFrame
    summary: str
    doubts: list[str]


def make_request(exclude: str | Iterable[str] = (), **options: Any) -> Request:
    """Check the options of `read_series`."""
    checks: dict[str, Any] = {
        "layout": Choice(*get_args(Layout)),
        "time": lambda _, time: time if time is False else str(time),
        "skip": Integer(0),
        "header": Flag(),
        "sep": _check_separator,
        "decimal": _check_decimal,
        "dayfirst": Flag(),
    }
    checked: dict[str, Any] = {
        name: checks[name](name, value) if name in checks else str(value)
        for name, value in options.items()
        if value is not None
    }
    excluded = (exclude,) if isinstance(exclude, str) else tuple(map(str, exclude))
    return Request(exclude=excluded, **checked)


def _check_separator(name: str, value: Any) -> str:
    separator = {"tab": "\t", "\\t": "\t", "space": " "}.get(value, value)
    if not isinstance(separator, str) or len(separator) != 1 or separator in '"\r\n':
        raise ValueError(f"{name}= must be one character, tab or space, not {value!r}.")
    return separator


def _check_decimal(name: str, value: Any) -> str:
    if value not in (".", ","):
        raise ValueError(f"{name}= must be a point or a comma, not {value!r}.")
    return str(value)


def read(source: Source, request: Request) -> Reading:
    name, findings = name_of(source), Findings()
    try:
        table, request = _read_table(read_content(source), request, findings)
        with np.errstate(all="ignore"):  # steps between huge or infinite values
            frame, arrangement = arrange(table, request, findings)
    except ValueError as error:
        # A wrong guess may be what went wrong, so the doubts come first.
        kind = type(error) if isinstance(error, MemoryError) else ValueError
        raise kind(f"{name}: {' '.join(findings.doubts) or error}") from None
    details = [f"{_describe_size(frame)}, {arrangement}", _describe_time(frame.index)]
    summary = f"Read {name}: {'; '.join(details + findings.notes)}."
    return Reading(name, frame, summary, findings.doubts)


def _read_table(
    content: bytes | str, request: Request, findings: Findings
) -> tuple[Table, Request]:
    kind = kind_of(content)
    if request.table is not None and kind not in ("xlsx", "r"):
        raise ValueError("table= chooses a sheet or an R object, but this file has only one table.")
    if isinstance(content, str) or kind == "text":
        return table_from_grid(
            read_delimited(content, request, findings), request, findings
        ), request
    if kind == "xlsx":
        return table_from_grid(
            read_workbook(content, request, findings), request, findings
        ), request
    frame, layout = (
        (read_parquet(content), None)
        if kind == "parquet"
        else read_r_file(content, request, findings)
    )
    if frame.empty:
        raise ValueError("The table is empty.")
    return table_from_frame(frame, request), replace(request, layout=request.layout or layout)


def _describe_size(frame: pd.DataFrame) -> str:
    size = f"{frame.shape[1]:,} series of {len(frame):,} values"
    n_missing = int(np.isnan(frame.to_numpy()).sum())
    return f"{size} ({n_missing:,} missing)" if n_missing else size


def _describe_time(index: pd.Index) -> str:
    if isinstance(index, pd.RangeIndex) and index.name is None:
        return "no column of times"
    names = " and ".join(repr(name) for name in index.names if name)
    words = f"time in {names}" if names else "time"
    words += f" from {time_label(index[0])} to {time_label(index[-1])}"
    if index.dtype.kind in "Mif" and len(index) > 2:
        steps = np.diff(index.to_numpy()).astype(float)
        if steps.max() > 1.5 * steps.min():
            words += ", in uneven steps that count as even"
    return words


def time_label(time: Any) -> str:
    """Write an entry of the index for a message."""
    if isinstance(time, tuple):
        return "/".join(map(time_label, time))
    return f"{time:.10g}" if isinstance(time, float) else str(time).removesuffix(" 00:00:00")
