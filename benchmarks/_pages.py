"""Put measured tables into the docs, where they can be read without building the site."""

import re
from pathlib import Path

DOCS = Path(__file__).parents[1] / "docs"


def put_table(name: str, text: str, folder: Path = DOCS) -> None:
    """Replace what stands between ``<!-- table: NAME -->`` and ``<!-- end -->`` in its page."""
    slot = re.compile(rf"(<!-- table: {re.escape(name)} -->\n).*?(<!-- end -->)", re.DOTALL)
    for page in folder.rglob("*.md"):
        before = page.read_text(encoding="utf-8")
        after, found = slot.subn(lambda match: f"{match[1]}\n{text}\n{match[2]}", before)
        if found:
            page.write_text(after, encoding="utf-8")
            return
    raise LookupError(f"No page in {folder} has a place for the table {name!r}.")
