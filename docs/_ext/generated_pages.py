"""Directives that write the reference from the code, so that it cannot fall behind."""

import importlib
import inspect
from collections.abc import Iterator
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from pytsclust.core._checks import Choice, Integer, Number
from pytsclust.engine._measure import REQUIRED, Measure
from pytsclust.engine._registry import all_measures, with_defaults

_FLAGS = {
    "Unequal lengths": "unequal_lengths",
    "Constant series": "constant_series",
    "Symmetric": "symmetric",
    "0 for a copy": "zero_for_equal",
    "Depends on the set": "depends_on_set",
}


def _overview() -> Iterator[str]:
    yield f"| METHOD | Least length | {' | '.join(_FLAGS)} |"
    yield "|:--|--:|" + ":-:|" * len(_FLAGS)
    for name, definition in all_measures().items():
        measure = with_defaults(definition)
        marks = " | ".join("yes" if getattr(measure, flag) else "" for flag in _FLAGS.values())
        yield f"| [{name}](#method-{name.lower()}) | {measure.least_length} | {marks} |"


def _entry(measure: type[Measure[Any]]) -> Iterator[str]:
    summary = (inspect.getdoc(measure) or "").splitlines()[0]
    aliases = "".join(f" Also called `{alias}`." for alias in measure.aliases)
    origin = "" if measure.in_tsclust else " Not in TSclust."
    function = f"pytsclust.diss_{measure.name.replace('.', '_')}"
    yield f"\n(method-{measure.name.lower()})=\n## {measure.name}\n"
    yield f"{summary}{aliases}{origin} The formula is under {{py:func}}`~{function}`.\n"
    if measure.options():
        yield "| Option | Default | Meaning |\n|:--|:--|:--|"
    for option in sorted(measure.options(), key=lambda option: option.keyword_only):
        default = "required" if option.default is REQUIRED else f"`{option.default!r}`"
        name = f"`{option.name}=`" if option.keyword_only else f"`{option.name}`"
        limits = ""
        if isinstance(option.check, Choice | Integer | Number):
            limits = f" Takes {option.check}."
        yield f"| {name} | {default} | {option.help}{limits} |"


class MeasureOverview(SphinxDirective):
    """Every METHOD with its flags."""

    def run(self) -> list[nodes.Node]:
        """Write the table."""
        return self.parse_text_to_nodes("\n".join(_overview()))


class MeasureReference(SphinxDirective):
    """Every METHOD with its options."""

    def run(self) -> list[nodes.Node]:
        """Write a section for each."""
        lines = [line for measure in all_measures().values() for line in _entry(measure)]
        return self.parse_text_to_nodes("\n".join(lines), allow_section_headings=True)


class PublicNames(SphinxDirective):
    """Document the public names of a module, or only those defined in the listed folders."""

    required_arguments = 1
    optional_arguments = 9

    def run(self) -> list[nodes.Node]:
        """Hand each name to autodoc."""
        module_name, *folders = self.arguments
        module = importlib.import_module(module_name)
        lines = ["```{eval-rst}", f".. currentmodule:: {module_name}", ""]
        for name in sorted(module.__all__, key=str.lower):
            item = getattr(module, name)
            if inspect.ismodule(item) or isinstance(item, str):
                continue
            if folders and _folder(name, item) not in folders:
                continue
            if inspect.isclass(item):
                lines += [f".. autoclass:: {name}", "   :members:", ""]
            elif callable(item):
                lines += [f".. autofunction:: {name}", ""]
        return self.parse_text_to_nodes("\n".join([*lines, "```"]))


def _folder(name: str, item: Any) -> str:
    if name.startswith(("diss_", "distance_")):
        return name.split("_")[0]
    return item.__module__.split(".")[1]


def setup(app: Sphinx) -> dict[str, bool]:
    """Register the directives."""
    app.add_directive("measure-overview", MeasureOverview)
    app.add_directive("measure-reference", MeasureReference)
    app.add_directive("public-names", PublicNames)
    return {"parallel_read_safe": True}
