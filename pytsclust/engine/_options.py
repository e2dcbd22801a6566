"""Options that are declared once, for the call, the command line and the docs."""

import dataclasses
from collections.abc import Callable, Sequence
from dataclasses import MISSING, dataclass
from functools import cache
from typing import Any, ClassVar, Self

from pytsclust.core._checks import nearest_first

REQUIRED: Any = MISSING


@dataclass(frozen=True)
class Option:
    """One option, as a call, the command line and the docs see it."""

    name: str
    default: Any
    help: str
    check: Callable[[str, Any], Any] | None
    per_series: bool
    keyword_only: bool


def option(
    default: Any,
    help: str,
    check: Callable[[str, Any], Any] | None = None,
    *,
    per_series: bool = False,
    keyword_only: bool = False,
) -> Any:
    """Declare an option. Those of a measure go in the order in which R's ``diss`` takes them.

    `check` validates and normalises any value but the default. A `per_series` option holds one
    entry for each series of the call. Options that TSclust lacks are `keyword_only`.
    """
    metadata = {"help": help, "check": check, "per_series": per_series}
    return dataclasses.field(default=default, kw_only=keyword_only, metadata=metadata)


@dataclass(frozen=True)
class Configurable:
    """A measure or an algorithm: a frozen dataclass whose fields are made by `option`."""

    name: ClassVar[str]
    aliases: ClassVar[tuple[str, ...]] = ()

    def __post_init__(self) -> None:
        for declared in self.options():
            value = getattr(self, declared.name)
            if declared.check is not None and value is not declared.default:
                object.__setattr__(self, declared.name, declared.check(declared.name, value))

    @classmethod
    def options(cls) -> tuple[Option, ...]:
        return _options_of(cls)  # type: ignore[arg-type]  # a class is hashable

    @classmethod
    def from_arguments(cls, arguments: Sequence[Any], keywords: dict[str, Any]) -> Self:
        """Build an instance from the options of a call, with errors in the caller's terms."""
        known = {declared.name: declared for declared in cls.options()}
        by_position = [name for name, declared in known.items() if not declared.keyword_only]
        if len(arguments) > len(by_position):
            raise TypeError(
                f"{cls.name} takes {len(by_position)} options by position "
                f"({', '.join(by_position) or 'none'}), but {len(arguments)} were given."
            )
        given = dict(zip(by_position, arguments, strict=False))
        for keyword, value in keywords.items():
            name = keyword.replace(".", "_")
            if name not in known:
                valid = f"Its options: {nearest_first(name, known)}." if known else "It has none."
                raise TypeError(f"{cls.name} has no option {keyword!r}. {valid}")
            if name in given:
                raise TypeError(f"The option {name} of {cls.name} was given twice.")
            given[name] = value
        for name, declared in known.items():
            if declared.default is REQUIRED and name not in given:
                raise TypeError(f"{cls.name} needs the option {name}. {declared.help}")
        return cls(**given)


@cache
def _options_of(kind: Any) -> tuple[Option, ...]:
    return tuple(
        Option(field.name, field.default, keyword_only=field.kw_only is True, **field.metadata)
        for field in dataclasses.fields(kind)
        if field.metadata
    )
