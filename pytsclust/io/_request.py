"""What the reader is told about a file, and what it finds out."""

import importlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from types import ModuleType
from typing import Literal, TypeAlias

Layout: TypeAlias = Literal["columns", "rows", "long"]


@dataclass(frozen=True)
class Request:
    """The options of `read_series`. None leaves the matter to the reader."""

    layout: str | None = None
    time: str | bool | None = None
    id: str | None = None
    value: str | None = None
    exclude: tuple[str, ...] = ()
    table: str | None = None
    skip: int | None = None
    header: bool | None = None
    sep: str | None = None
    decimal: str | None = None
    dayfirst: bool | None = None
    encoding: str | None = None


@dataclass
class Findings:
    """What the reader has to say.

    A doubt is a question that the file leaves open. Reading goes on with a guess, so that one
    error can list everything that the next attempt needs.
    """

    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def listed(names: Iterable[object], shown: int = 6) -> str:
    """Quote a few names for a message."""
    quoted = [repr(shortened(str(name))) for name in names]
    rest = f" and {len(quoted) - shown} more" if len(quoted) > shown else ""
    return ", ".join(quoted[:shown]) + rest


def shortened(text: str, width: int = 60) -> str:
    return text if len(text) <= width else text[: width - 3] + "..."


def optional_module(name: str, extra: str, purpose: str) -> ModuleType:
    """Import a package that only some kinds of file need."""
    try:
        return importlib.import_module(name)
    except ImportError as error:
        package = name.partition(".")[0]
        raise ImportError(
            f"Reading {purpose} needs {package}, the extra [{extra}]: pip install {package}"
        ) from error
