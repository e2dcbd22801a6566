"""Draw the picture of centroids.md, by running the first example of that page."""

import doctest
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent

if __name__ == "__main__":
    scope: dict[str, Any] = {}
    for example in doctest.DocTestParser().get_examples((HERE.parent / "centroids.md").read_text()):
        exec(example.source, scope)
        if "ax" in scope:
            break
    scope["ax"].figure.savefig(HERE / "centroids.png", dpi=90)
