"""Sphinx settings. Build with ``sphinx-build -W docs docs/_build``."""

import sys
from pathlib import Path

from pytsclust import __version__

sys.path[:0] = [str(Path(__file__).parent / "_ext"), str(Path(__file__).parents[1])]

project = "pytsclust"
copyright = "2026, the pytsclust developers"
release = __version__

extensions = ["myst_parser", "numpydoc", "sphinx.ext.autodoc", "generated_pages"]
exclude_patterns = ["_build"]
html_theme = "furo"
html_title = "pytsclust"

default_role = "py:obj"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
autodoc_typehints = "none"
numpydoc_show_class_members = False
add_module_names = False
