"""The cells of an Excel workbook."""

import datetime
import io
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from pytsclust.io._grid import Grid
from pytsclust.io._numbers import Cell, read_number
from pytsclust.io._request import Findings, Request, listed, optional_module
from pytsclust.io._source import require_room, require_within_limit

_SAMPLE_ROWS = 100
_FEWEST_NUMBERS = 6  # below this a sheet is a cover or notes
_BYTES_PER_CELL = 60


def read_workbook(content: bytes, request: Request, findings: Findings) -> Grid:
    import zipfile

    with _as_damage(), zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
    if not any(member.filename.endswith("workbook.xml") for member in members):
        raise ValueError("This is a zip archive or a workbook that is not xlsx. Save it as xlsx.")
    require_within_limit(sum(member.file_size for member in members))

    openpyxl = optional_module("openpyxl", "excel", "xlsx files")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of styles and extensions, which are not needed
        with _as_damage():
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        with closing(book):
            sheets = {sheet.title: sheet for sheet in book.worksheets}
            name = _choose_sheet(sheets, request.table, findings)
            if len(sheets) > 1:
                findings.notes.append(f"sheet {name!r}")
            numbered = list(_rows(sheets[name], request.skip or 0))
    return Grid([row for _, row in numbered], [number for number, _ in numbered], None)


def _choose_sheet(sheets: dict[str, Any], wanted: str | None, findings: Findings) -> str:
    if wanted is not None:
        if wanted not in sheets:
            raise ValueError(f"There is no sheet {wanted!r}. The sheets: {listed(sheets, 20)}.")
        return wanted
    if not sheets:
        raise ValueError("The workbook has no sheet of cells.")
    counts = {name: _count_numbers(sheet) for name, sheet in sheets.items()}
    with_data = [name for name in sheets if counts[name] >= _FEWEST_NUMBERS]
    if len(with_data) > 1:
        findings.doubts.append(
            f"Several sheets hold numbers ({listed(with_data, 20)}). "
            f'Choose one, as in table="{with_data[0]}".'
        )
    return with_data[0] if with_data else max(counts, key=counts.__getitem__)


def _count_numbers(sheet: Any) -> int:
    cells = (cell for _, row in _rows(sheet, 0, _SAMPLE_ROWS) for cell in row if cell != "")
    return sum(any(read_number(cell, mark) is not None for mark in ".,") for cell in cells)


def _rows(sheet: Any, skip: int, last: int | None = None) -> Iterator[tuple[int, list[Cell]]]:
    sheet.reset_dimensions()  # some programs record a wrong size
    n_cells, checked = 0, 10**6
    with _as_damage():
        for number, values in enumerate(sheet.iter_rows(max_row=last, values_only=True), start=1):
            if (n_cells := n_cells + len(values)) > checked:
                require_room(checked := 2 * n_cells, _BYTES_PER_CELL)
            row = [_as_cell(value) for value in values]
            if number > skip and any(cell != "" for cell in row):
                yield number, row


def _as_cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    return "" if value is None else str(value).strip()


@contextmanager
def _as_damage() -> Iterator[None]:
    """Report as one error the many that zip and XML parsers raise."""
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:
        raise ValueError(f"The workbook is damaged or cut short: {error}.") from error
