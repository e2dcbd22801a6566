"""Put the measures and the algorithms into their pages, as Markdown that a code host can show."""

import inspect
from collections.abc import Iterator
from typing import Any

from benchmarks._pages import put_table
from pytsclust.clustering._algorithm import Algorithm
from pytsclust.clustering._registry import all_algorithms
from pytsclust.core._checks import Choice, Integer, Number
from pytsclust.engine._measure import Measure
from pytsclust.engine._options import REQUIRED, Configurable
from pytsclust.engine._registry import all_measures, with_defaults

_MEASURE_FLAGS = {
    "Unequal lengths": "unequal_lengths",
    "Point by point": "point_by_point",
    "Multivariate": "multivariate",
    "Constant series": "constant_series",
    "Symmetric": "symmetric",
    "0 for a copy": "zero_for_equal",
    "Depends on the set": "depends_on_set",
}
_ALGORITHM_FLAGS = {
    "Needs all pairs": "all_pairs",
    "Builds a tree": "builds_tree",
    "Finds k": "finds_k",
    "Predicts": "predicts",
}


def write_catalogues() -> None:
    """Rewrite the generated parts of measures.md and algorithms.md."""
    for name, lines in {"measures": _measures(), "algorithms": _algorithms()}.items():
        put_table(name, "".join(f"{line}\n" for line in lines))


def _measures() -> Iterator[str]:
    yield from _header(["METHOD", "Least length"], _MEASURE_FLAGS)
    for name, definition in all_measures().items():
        measure = with_defaults(definition)
        yield f"| {_link(name)} | {measure.least_length} | {_marks(measure, _MEASURE_FLAGS)} |"
    for measure_class in all_measures().values():
        yield from _entry(measure_class.name, measure_class, _about_measure(measure_class))


def _about_measure(measure: type[Measure[Any]]) -> str:
    aliases = "".join(f" Also called `{alias}`." for alias in measure.aliases)
    origin = "" if measure.in_tsclust else " Not in TSclust."
    function = f"diss_{measure.name.replace('.', '_')}"
    return f"{aliases}{origin} The formula is under [`{function}`](#pytsclust.{function})."


def _algorithms() -> Iterator[str]:
    kinds: dict[type[Algorithm], list[str]] = {}
    for name, algorithm in all_algorithms().items():
        kinds.setdefault(type(algorithm), []).append(name)
    yield from _header(["Algorithm", "Starts from", "Measure"], _ALGORITHM_FLAGS)
    for kind in kinds:
        measure = (
            "its own"
            if not kind.takes_method
            else f"yours, or {kind.method}"
            if kind.method
            else "yours"
        )
        marks = _marks(kind, _ALGORITHM_FLAGS)
        yield f"| {_link(kind.name)} | {kind.starts_from} | {measure} | {marks} |"
    for kind, names in kinds.items():
        listed = ", ".join(f"`{name}`" for name in names)
        yield from _entry(kind.name, kind, f" Name it by its linkage: {listed}." * (len(names) > 1))


def _header(columns: list[str], flags: dict[str, str]) -> Iterator[str]:
    yield f"| {' | '.join([*columns, *flags])} |"
    yield "|" + ":--|" * len(columns) + ":-:|" * len(flags)


def _link(heading: str) -> str:
    return f"[{heading}](#{heading.lower().replace('.', '')})"


def _marks(owner: object, flags: dict[str, str]) -> str:
    return " | ".join("yes" if getattr(owner, flag) else "" for flag in flags.values())


def _entry(heading: str, kind: type[Configurable], remarks: str) -> Iterator[str]:
    yield f"\n## {heading}\n\n{(inspect.getdoc(kind) or '').splitlines()[0]}{remarks}"
    if kind.options():
        yield "\n| Option | Default | Meaning |\n|:--|:--|:--|"
    for option in sorted(kind.options(), key=lambda option: option.keyword_only):
        default = "required" if option.default is REQUIRED else f"`{option.default!r}`"
        name = f"`{option.name}=`" if option.keyword_only else f"`{option.name}`"
        stated = isinstance(option.check, Choice | Integer | Number)
        meaning = option.help + f" Takes {option.check}." * stated
        yield f"| {name} | {default} | {meaning.replace('|', '&#124;')} |"
