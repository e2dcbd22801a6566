"""Remake two pages' pictures by running their examples: python make_tutorial_pictures.py."""

import contextlib
import doctest
import io
import re
import tempfile
from pathlib import Path
from typing import Any

from PIL import Image

DOCS = Path(__file__).resolve().parent.parent


def draw(name: str) -> None:
    """Save the figure of each ``ax = ...`` as the next picture that the page shows."""
    page = (DOCS / name).read_text(encoding="utf-8")
    paths = iter(re.findall(r"\]\((images/[\w-]+\.png)\)", page))
    names: dict[str, Any] = {}
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for example in doctest.DocTestParser().get_examples(page):
            exec(example.source, names)
            if example.source.startswith("ax = "):
                names["ax"].figure.savefig(drawn := io.BytesIO(), dpi=100)
                few_colours = Image.open(drawn).convert("RGB").quantize(128)
                few_colours.save(DOCS / next(paths), optimize=True)


if __name__ == "__main__":
    draw("tutorial.md")
    draw("auto-cluster.md")
