"""Count, from the tables in the docs, how many published figures ours come close to."""

import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from benchmarks._pages import DOCS
from benchmarks.studies._markdown import TOLERANCE
from benchmarks.studies._study import Study

NAME = "studies-agreement"
_TABLE = re.compile(r"<!-- table: (\S+) -->\n(.*?)<!-- end -->", re.DOTALL)
_COUNT = re.compile(r"Within [\d.]+: (\d+) of (\d+)")


def summary(studies: Iterable[Study], folder: Path = DOCS) -> str:
    """Return a table with a row for each paper. Variants are counted apart."""
    texts = {
        name: text
        for page in folder.rglob("*.md")
        for name, text in _TABLE.findall(page.read_text(encoding="utf-8"))
    }
    close: Counter[tuple[str, bool]] = Counter()
    compared: Counter[tuple[str, bool]] = Counter()
    for study in studies:
        for table in study.tables:
            if found := _COUNT.search(texts.get(table.name, "")):
                for paper in (study.name.partition("-")[0], "all"):
                    close[paper, table.variant] += int(found[1])
                    compared[paper, table.variant] += int(found[2])

    def share(key: tuple[str, bool]) -> str:
        return f"{close[key]} of {compared[key]}" if compared[key] else ""

    papers = [*sorted({paper for paper, _ in compared} - {"all"}), "all"]
    lines = [f"| Study | Within {TOLERANCE}, as described | Within {TOLERANCE}, in variants |"]
    lines += ["| --- | --- | --- |"]
    lines += [f"| {p.capitalize()} | {share((p, False))} | {share((p, True))} |" for p in papers]
    return "".join(f"{line}\n" for line in lines)
