"""Write the reference from the code, so that it cannot fall behind."""

import importlib
import inspect
from typing import Any

from catalogues import write_catalogues
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

import pytsclust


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
            if module is not pytsclust and _is_passed_on(name, item):
                continue
            if folders and _folder(name, item) not in folders:
                continue
            if inspect.isclass(item):
                lines += [f".. autoclass:: {name}", "   :members:", ""]
            elif callable(item):
                lines += [f".. autofunction:: {name}", ""]
        return self.parse_text_to_nodes("\n".join([*lines, "```"]))


def _is_passed_on(name: str, item: Any) -> bool:
    """Tell whether a subpackage only repeats a top-level name, which has its entry elsewhere."""
    return name in pytsclust.__all__ and getattr(pytsclust, name).__module__ == item.__module__


def _folder(name: str, item: Any) -> str:
    if name.startswith(("diss_", "distance_")):
        return name.split("_")[0]
    return item.__module__.split(".")[1]


def setup(app: Sphinx) -> dict[str, bool]:
    """Register the directive, and refresh the catalogues before each build."""
    app.connect("builder-inited", lambda _: write_catalogues())
    app.add_directive("public-names", PublicNames)
    return {"parallel_read_safe": True}
