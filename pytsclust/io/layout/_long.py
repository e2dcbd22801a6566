"""The keys and the values of a long table, which has a row for each series and time."""

import re

import numpy as np

from pytsclust.core._spelling import setting
from pytsclust.io._findings import Findings, listed
from pytsclust.io._options import Request
from pytsclust.io.layout._name_columns import more_keys
from pytsclust.io.table._columns import Columns
from pytsclust.io.time._time_columns import is_no_series

_VALUE_NAME = re.compile(r"y|values?|wert|obs_value|close", re.IGNORECASE)


def long_keys(
    columns: Columns, request: Request, time: list[int], others: list[int], holds_value: bool
) -> list[int]:
    """Return the columns that name the series of a long table, if the table seems to be one."""
    n_others = len(others) + (request.value is not None)
    is_asked = request.layout == "long" or (request.value is not None and not time)
    times_repeat = bool(time) and columns.repeats(*time)
    candidates = [at for at in others if columns.is_called_id(at)]
    candidates += [at for at in others if columns.is_textual[at]]
    if n_others == 2 and (request.layout == "long" or times_repeat):
        candidates.append(others[0])
    candidates = [at for at in candidates if columns.n_distinct(at) > 1 and columns.repeats(at)]
    if time and not columns.is_unique(*time):
        if whole := [at for at in candidates if columns.is_unique(at, *time)]:
            return whole[:1]
        if times_repeat:
            needs_value = request.value is None and holds_value
            return _several_keys(columns, time, candidates[:1], others, needs_value)
    could_be_long = n_others == 2 or is_asked or (not time and n_others <= 4)
    return candidates[:1] if could_be_long else []


def _several_keys(
    columns: Columns, time: list[int], first: list[int], others: list[int], needs_value: bool
) -> list[int]:
    numeric = [at for at in others if columns.has_numbers[at] and not columns.is_textual[at]]
    values = [at for at in numeric if _VALUE_NAME.fullmatch(columns.names[at])] or numeric[-1:]
    spare = [at for at in others if not (needs_value and at in values)]
    keys = more_keys(columns, first, time, spare)
    # A column that parts only the repeated hour of a clock change, or a few lines, is no key.
    cells = columns.codes(*time, *first)
    crowded = np.unique(columns.codes(*time)[np.bincount(cells)[cells] > 1])
    is_enough = columns.n_distinct(*time, *keys) >= 0.9 * columns.n_rows
    return keys if is_enough and 3 * len(crowded) > columns.n_distinct(*time) else first


def long_value(
    columns: Columns,
    request: Request,
    findings: Findings,
    time: list[int],
    keys: list[int],
    others: list[int],
) -> int | None:
    """Return the column of values among the `others`, asking if several could be."""
    numeric = [
        at for at in others if not is_no_series(columns, at, request) and not columns.is_empty(at)
    ]
    if len(numeric) > 1:  # what never changes within a series describes it
        numeric = [at for at in numeric if not columns.follows_from(at, keys)] or numeric
    if len(numeric) < 2:
        return next(iter(numeric), None)
    value = ([at for at in numeric if _VALUE_NAME.fullmatch(columns.names[at])] or numeric)[-1]
    also = "" if time or request.time is False else f", and any times with {setting('time')}"
    if not (time or request.layout or request.id):
        also += f". If it is not long, set {setting('layout', 'columns')}"
    findings.doubt_variables(
        map(columns.title, numeric),
        f"The table seems long, with {setting('id', list(map(columns.title, keys)))} and "
        f"numbers in {listed(map(columns.title, numeric))}. Choose the values, as in "
        f"{setting('value', [columns.title(value)])}{also}.",
    )
    return value
