"""Find the time axis of a table. What lies along it is values; the rest describes the series."""

import re
from dataclasses import dataclass, field

from pytsclust.core._spelling import setting
from pytsclust.core.input._headings import names_time
from pytsclust.core.times._labels import YEAR, is_numbered
from pytsclust.io._findings import Findings, listed
from pytsclust.io._options import Request
from pytsclust.io.layout._bare_numbers import (
    FEWEST_TIMES,
    may_be_classes,
    runs_across,
    stands_apart,
)
from pytsclust.io.layout._long import long_keys, long_value
from pytsclust.io.layout._name_columns import keys_of_rows
from pytsclust.io.table._columns import Columns
from pytsclust.io.table._table import as_slice
from pytsclust.io.time._header_times import Axis, Evidence, find_axes
from pytsclust.io.time._time_columns import is_no_series, note_a_counter, time_columns

_LABEL_NAME = re.compile(r"(class|target)([ _]?(label|val))?|labels?|y", re.IGNORECASE)


@dataclass(frozen=True)
class Roles:
    """A layout, with the positions of the columns in each role."""

    layout: str
    values: list[int]
    time: list[int] = field(default_factory=list)
    keys: list[int] = field(default_factory=list)
    label: int | None = None
    #: The times in the header, if the values lie along it.
    axis: Axis | None = None


def assign_roles(columns: Columns, request: Request, findings: Findings) -> Roles:
    if not columns.all:
        raise ValueError(f"{setting('exclude')} leaves no column.")
    return _Survey(columns, request, findings).roles()


class _Survey:
    """The roles that the request gives, and the candidates for the time axis."""

    def __init__(self, columns: Columns, request: Request, findings: Findings) -> None:
        self.columns, self.request, self.findings = columns, request, findings
        self.keys = [columns.find("id", name) for name in request.id]
        self.label = columns.find("label", request.label) if type(request.label) is str else None
        self.free = [at for at in columns.all if at not in (*self.keys, self.label)]
        self.axes = self._axes()
        chosen = [axis for axis in self.axes if axis.variable == request.value]
        self.axis = next(iter(chosen or self.axes), None)
        self.value = None
        if request.value is not None and not chosen:
            self.value = columns.find("value", request.value)
        self.time = time_columns(columns, request, [at for at in self.free if at != self.value])
        self.doubts_direction = False
        #: Whether a column holds times, and not just the numbers of the rows.
        self.has_time = bool(self.time) and not columns.is_row_numbers(self.time[0])

    def roles(self) -> Roles:
        layout = self.request.layout
        if layout == "rows" or (layout is None and self._time_runs_across()):
            return self._rows()
        if layout != "columns" and (long := self._long()):
            return long
        if layout == "long":
            raise ValueError(
                f"Name the column that tells the series apart with {setting('id')}: "
                f"{listed(self.columns.names, 12)}."
            )
        if layout is None and (self.keys or self.label is not None or self._seems_rows()):
            return self._rows()
        return self._columns()

    def _axes(self) -> list[Axis]:
        """Return the header's axes that hold numbers. One that only counts must hold most."""
        columns = self.columns
        numeric = [at for at in self.free if not columns.is_textual[at]]
        # R calls a first column of names V1, like the rest.
        is_names = not columns.has_numbers[0] and columns.has_text[0]
        axes = find_axes(columns.names, (at for at in self.free if at > 0 or not is_names))
        axes = [axis for axis in axes if columns.has_numbers[axis.columns].mean() >= 0.1]
        is_sure = [
            axis.evidence >= Evidence.SEASONS and len(axis.columns) >= min(3, len(numeric) - 2)
            for axis in axes
        ]
        if 2 * sum(len(axis.columns) for axis in axes) <= len(numeric):
            return [axis for axis, sure in zip(axes, is_sure, strict=True) if sure]
        return axes

    def _describing(self, axis: Axis) -> list[int]:
        along = {at for each in (axis, *self.axes) for at in each.columns}
        return [at for at in self.free if at not in along]

    def _time_runs_across(self) -> bool:
        """Weigh the times in the header against any column of times."""
        columns, axis = self.columns, self.axis
        if axis is None or self.value is not None or isinstance(self.request.time, str):
            return False
        describing = self._describing(axis)
        names = [at for at in describing if columns.is_textual[at] and not columns.holds_dates(at)]
        if self.has_time and self.time[0] in describing and self.time[0] not in names:
            return self._outweighs_a_column_of_times(axis, describing, names)
        if axis.evidence >= Evidence.SEASONS:
            return True
        ids = [at for at in describing if columns.is_called_id(at)]
        if self.keys or self.label is not None or self._named_label(describing) is not None:
            return len(axis.columns) > 4 or columns.is_unique(*self.keys, *names, *ids)
        if not names and not ids:
            return False
        first = min(names + ids)
        counts_down = is_numbered(columns.labels(first))
        corner_is_time = names_time(columns.names[first])
        if corner_is_time and axis.variable and (counts_down or axis.evidence is Evidence.COUNT):
            return False
        if counts_down and len(describing) == 1:
            if axis.evidence is Evidence.STEPS and names and not corner_is_time:
                return True
            self._doubt_first_column(first)
            return False
        if corner_is_time and len(axis.columns) < 3:
            return False
        return len(axis.columns) >= FEWEST_TIMES or not columns.repeats(*names, *ids)

    def _outweighs_a_column_of_times(
        self, axis: Axis, describing: list[int], names: list[int]
    ) -> bool:
        """Tell a date that describes each series, such as its start, from the table's times."""
        columns, time = self.columns, self.time
        leads = time[0] <= min(at for at in describing if not columns.is_row_numbers(at))
        is_named = bool(names or self.keys) and not columns.repeats(*self.keys, *names)
        if axis.evidence < Evidence.SEASONS:
            return is_named and not leads and len(axis.columns) > 2 and columns.repeats(*time)
        if is_named and not (leads and columns.holds_dates(time[0]) and columns.is_unique(*time)):
            return True
        if axis.evidence is Evidence.CALENDAR:
            if "year" in columns.names[time[0]].lower() and not YEAR.search(
                columns.labels(time[0])[0]
            ):
                self._doubt_first_column(time[0])
            return len(axis.columns) > 2 and (not leads or columns.repeats(*time))
        if columns.repeats(*time):
            self.findings.doubts.append(
                f"Time runs both down {columns.title(time[0])!r} and across the header. Set "
                f"{setting('layout', 'long')} to join the rows of each series end to end, or "
                f"{setting('layout', 'rows')} if each row is a series."
            )
            return True
        return False

    def _seems_rows(self) -> bool:
        """Judge a table whose header is no time axis and that is not long."""
        columns = self.columns
        if self.has_time or self.value is not None:
            if self.has_time and columns.repeats(*self.time):
                self.findings.doubts.append(
                    f"The times in {columns.title(self.time[0])!r} repeat. If the table is long, "
                    f"name the column of the series with {setting('id')}; if not, set "
                    f"{setting('layout', 'columns')}."
                )
            return False
        if self.doubts_direction:
            return False
        first = self.free[0]
        leading = self.free[: max(1, len(self.free) // 2)]
        names = [at for at in leading if columns.is_textual[at] and not columns.repeats(at)]
        if columns.is_called_id(first) and not columns.repeats(first):
            names.insert(0, first)
        if names:
            counts_down = is_numbered(columns.labels(names[0]))
            if not any(columns.names) and not counts_down:
                return True
            if not counts_down or not any(columns.names):
                self._doubt_first_column(names[0])
            return False
        if self._named_label(self.free) is not None and len(self.free) >= FEWEST_TIMES:
            self.findings.doubts.append(f"A column holds classes, and none times. {_either_way()}")
            return True
        is_counted = self.axis is not None and len(self.axis.columns) + 1 >= len(self.free)
        return (is_counted or not any(columns.names)) and self._numbers_seem_rows()

    def _numbers_seem_rows(self) -> bool:
        """Judge a table of bare numbers by its shape, and by the way in which they are smooth."""
        columns, width = self.columns, len(self.free)
        if width < FEWEST_TIMES and (width < 4 or width <= columns.n_rows):
            return False
        inner = self.free[1:-1]
        across = runs_across(columns.table.numbers[:, as_slice(inner)])
        label = self._unnamed_label()
        if label is not None:
            if across and stands_apart(columns, label, inner):
                return True
            self.findings.doubts.append(
                f"Column {label + 1} may hold each row's class. Set {setting('label', label + 1)} "
                f"if so. If not, set {setting('layout', 'columns')}, or "
                f"{setting('layout', 'rows')} with {setting('label', False)}."
            )
        elif across and not any(columns.names):
            self.findings.doubts.append(
                f"No row or column holds times, and the values seem to run along the rows. "
                f"{_either_way()}"
            )
        elif across or (across is None and not any(columns.names)):
            self.findings.warnings.append(
                f"No row or column holds times, so each column was taken for a series. "
                f"{_either_way()}"
            )
        return False

    def _doubt_first_column(self, column: int) -> None:
        self.doubts_direction = True
        which = "The first column" if column == 0 else f"Column {self.columns.title(column)!r}"
        self.findings.doubts.append(
            f"{which} ({listed(self.columns.labels(column)[:3])}, ...) may name series or times. "
            + _either_way()
        )

    def _named_label(self, candidates: list[int]) -> int | None:
        columns = self.columns
        named = (at for at in candidates if _LABEL_NAME.fullmatch(columns.names[at]))
        for at in named if self.request.label is None else ():
            if (columns.is_textual[at] or columns.is_whole(at)) and not columns.is_unique(at):
                return at
        return None

    def _unnamed_label(self) -> int | None:
        """Return the first or last column of a table without a header, if it may hold classes."""
        if any(self.columns.names) or self.request.label is not None or len(self.free) < 4:
            return None
        ends = self.free[0], self.free[-1]
        return next((at for at in ends if may_be_classes(self.columns, at, self.free[1:-1])), None)

    def _rows(self) -> Roles:
        columns, axis, label = self.columns, self.axis, self.label
        if self.value is not None:
            variables = [each.variable for each in self.axes if each.variable]
            choices = f" The variables are {listed(variables)}." if variables else ""
            raise ValueError(
                f"With a series a row, {setting('value')} cannot name one column.{choices}"
            )
        if axis is not None:
            self._doubt_variables(axis)
            values, describing = axis.columns, self._describing(axis)
        else:
            if (guess := self._unnamed_label()) is not None:
                label = guess
                self._say_label(guess)
            describing = [at for at in self.free if at != label and self._describes(at)]
            values = [at for at in self.free if at != label and at not in describing]
        if label is None:
            label = self._named_label(describing)
        keys = self.keys or keys_of_rows(columns, [at for at in describing if at != label])
        return Roles("rows", values, keys=keys, label=label, axis=axis)

    def _say_label(self, column: int) -> None:
        if stands_apart(self.columns, column, self.free[1:-1]):
            self.findings.notes.append(
                f"column {column + 1} taken as classes (if not, {setting('label', False)})"
            )
        else:
            self.findings.doubts.append(
                f"Column {column + 1} may hold each row's class. Set "
                f"{setting('label', column + 1)} if so, or {setting('label', False)} if it holds "
                f"values."
            )

    def _describes(self, column: int) -> bool:
        """Tell whether a column of a table in rows, with no time axis, holds no values."""
        columns = self.columns
        if is_no_series(columns, column, self.request) or self._named_label([column]) is not None:
            return True
        if column != self.free[0] or len(self.free) < 3:
            return False
        if columns.is_textual[column] or columns.is_called_id(column):
            return True
        return (
            self.request.label is None
            and len(self.free) >= FEWEST_TIMES
            and stands_apart(columns, column, self.free[1:])
            and columns.is_unique(column)
        )

    def _doubt_variables(self, axis: Axis) -> None:
        rivals = [
            each.variable
            for each in self.axes
            if 2 * len(each.columns) > len(axis.columns) and each.variable
        ]
        if self.request.value is None and axis.variable and len(rivals) > 1:
            self.findings.doubt_variables(
                rivals,
                f"The header gives {listed(rivals)} at each time. Choose one, as in "
                f"{setting('value', [axis.variable])}.",
            )

    def _columns(self) -> Roles:
        columns, request, time = self.columns, self.request, self.time
        if self.label is not None:
            raise ValueError(
                f"{setting('label')} names a column of classes, so it needs "
                f'{setting("layout", "rows")} or "long".'
            )
        if not time and request.time is None and columns.labels_the_rows(0):
            time = [0]
        if self.value is not None:
            return Roles("columns", [self.value], time)
        values = [
            at for at in columns.all if at not in time and not is_no_series(columns, at, request)
        ]
        if not time and request.time is None and values:
            note_a_counter(columns, values[0], self.findings)
        return Roles("columns", values, time)

    def _long(self) -> Roles | None:
        columns, request = self.columns, self.request
        time = self.time if self.has_time or request.time is not None else []
        is_asked = request.layout == "long"
        axis = self.axis if self.value is None and is_asked and time else None
        axis = axis if axis is not None and axis.evidence >= Evidence.STEPS else None
        others = [
            at
            for at in (self.free if axis is None else self._describing(axis))
            if at not in time and at != self.value and not columns.is_row_numbers(at)
        ]
        keys = self.keys or long_keys(columns, request, time, others, axis is None)
        if axis is not None:
            return Roles("long", axis.columns, time, keys, self.label, axis)
        if not keys or not (is_asked or columns.repeats(*keys)):
            return None
        value = self.value
        if value is None:
            value = long_value(
                columns, request, self.findings, time, keys, [at for at in others if at not in keys]
            )
        return Roles("long", [] if value is None else [value], time, keys, self.label)


def _either_way() -> str:
    rows, columns = setting("layout", "rows"), setting("layout", "columns")
    return f"Set {rows} if each row is a series, or {columns} if each column is."
