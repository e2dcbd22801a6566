"""What the reader is told about a file."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, get_args

from pytsclust.core._checks import Choice, Flag, Integer
from pytsclust.core._spelling import setting

Layout: TypeAlias = Literal["columns", "rows", "long"]


@dataclass(frozen=True)
class Request:
    """The options of `read_series`. None leaves the matter to the reader."""

    layout: str | None = None
    time: str | bool | None = None
    id: tuple[str, ...] = ()
    value: str | None = None
    #: All that were asked for as ``value=``, if several. Each is read in turn as `value`.
    variables: tuple[str, ...] = ()
    label: str | bool | None = None
    exclude: tuple[str, ...] = ()
    table: tuple[str, ...] = ()
    na_values: tuple[str, ...] | None = None
    skip: int | None = None
    header: bool | None = None
    sep: str | None = None
    decimal: str | None = None
    dayfirst: bool | None = None
    encoding: str | None = None


def make_request(**options: Any) -> Request:
    """Check the options of `read_series`."""
    checks: dict[str, Any] = {
        "layout": Choice(*get_args(Layout)),
        **dict.fromkeys(("time", "label"), _check_column),
        **dict.fromkeys(("id", "exclude", "table", "na_values", "variables"), _check_several),
        "skip": Integer(0),
        "header": Flag(),
        "sep": _check_separator,
        "decimal": _check_decimal,
        "dayfirst": Flag(),
    }
    if (value := options.get("value")) is not None:
        values = tuple(dict.fromkeys(_check_several("value", value)))
        options |= (
            {"value": values[0]} if len(values) == 1 else {"value": None, "variables": values}
        )
    checked: dict[str, Any] = {
        name: checks[name](name, value) if name in checks else str(value)
        for name, value in options.items()
        if value is not None
    }
    return Request(**checked)


def _check_column(name: str, value: Any) -> str | bool:
    if value is True or (isinstance(value, Iterable) and not isinstance(value, str)):
        raise ValueError(
            f"{setting(name)} must be a column's name or number, or False, not {value!r}."
        )
    return False if value is False else str(value)


def _check_several(name: str, value: Any) -> tuple[str, ...]:
    is_one = isinstance(value, str) or not isinstance(value, Iterable)
    return (str(value),) if is_one else tuple(map(str, value))


def _check_separator(name: str, value: Any) -> str:
    separator = {"tab": "\t", "\\t": "\t", "space": " "}.get(value, value)
    if not isinstance(separator, str) or len(separator) != 1 or separator in '"\r\n':
        raise ValueError(f"{setting(name)} must be one character, tab or space, not {value!r}.")
    return separator


def _check_decimal(name: str, value: Any) -> str:
    if value not in (".", ","):
        raise ValueError(f"{setting(name)} must be a point or a comma, not {value!r}.")
    return str(value)
