"""The report: one HTML page that needs no other file, no script and no network."""

import base64
import io
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pytsclust._version import __version__
from pytsclust.cli._algorithms import AUTO, Outcome, known_score
from pytsclust.cli._input import Input, Loaded
from pytsclust.cli._pictures import clusters_picture, save_picture
from pytsclust.cli._script import script
from pytsclust.clustering._silhouette import Silhouette, silhouette
from pytsclust.clustering._spread import medoid_positions
from pytsclust.plots._dendrogram import plot_dendrogram
from pytsclust.plots._heatmap import plot_heatmap
from pytsclust.plots._mds import plot_mds
from pytsclust.plots._style import colour

_NAMES_SHOWN = 30
_MOST_CLUSTERS_DRAWN = 100
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def report(source: Input, loaded: Loaded, outcome: Outcome, warnings: list[str]) -> str:
    """Return the page. Warnings that drawing adds to `warnings` are shown too."""
    size, d = len(outcome.clustering), outcome.dist
    automatic = outcome.how == AUTO  # its distances may be ranks, whose silhouette misleads
    scored = d is not None and 1 < outcome.k < size and not automatic
    widths = silhouette(outcome.clustering, d) if scored else None
    pictures = list(_pictures(loaded, outcome, widths))
    choice = "" if automatic else _choice_of_k(outcome)

    title = f"{size:,} series in {outcome.k} cluster{'s' * (outcome.k > 1)}"
    origin = "the example" if source.file is None else Path(source.file).name
    parts = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(f'{title}: {origin}')}</title>",
        f"<style>\n{Path(__file__).with_suffix('.css').read_text(encoding='utf-8')}</style>",
        f"</head>\n<body>\n<main>\n<h1>{title}</h1>",
        "" if automatic else f"<p>Clustered by {escape(outcome.how)}.</p>",
        _verdict(outcome),
        (score := known_score(loaded.labels, outcome)) and f"<p>{escape(score)}</p>",
        f'<p class="quiet">{escape(loaded.summary)} {_preparation(source)}</p>',
        _warnings(warnings),
        "<h2>The clusters</h2>",
        _clusters(outcome, widths),
        _account(outcome) if automatic else "",
        *pictures,
        choice,
        "<h2>The same in Python</h2>",
        f'<pre id="python">{escape(script(source, outcome.code))}</pre>',
        f'<p class="quiet">Made by pytsclust {__version__}.</p>\n</main>\n</body>\n</html>\n',
    ]
    return "\n".join(filter(None, parts))


def _verdict(outcome: Outcome) -> str:
    if (verdict := outcome.verdict) is None:
        return ""
    text = escape(verdict.text)
    if verdict.doubtful and outcome.how != AUTO:
        text += " <code>--method auto</code> looks for groups in other ways."
    return f'<p id="verdict" class="verdict{" doubtful" * verdict.doubtful}">{text}</p>'


def _account(outcome: Outcome) -> str:
    items = (
        f"<dt>{heading}</dt><dd>{escape(text)}</dd>"
        for heading, text in outcome.result._account().items()
    )
    heading = "How they were found" if outcome.k > 1 else "What was tried"
    return f'<h2>{heading}</h2>\n<dl id="account">{"".join(items)}</dl>'


def _preparation(source: Input) -> str:
    steps = {
        "start": "from {}",
        "end": "up to {}",
        "every": "resampled every {}",
        "how": "by the {}",
        "align": "aligned on an event",
        "coverage": "a coverage of at least {}",
        "na": "missing values ({})",
        "clip": "clipped at the quantile {}",
        "smooth": "smoothed over {}",
        "profile": "the mean {}",
        "logarithm": "logarithms",
        "differences": "differences of order {}",
        "standardize": "standardised",
    }
    taken = [steps[name].format(value) for name, value in source.preparing.items()]
    return f"Preparation: {escape(', '.join(taken))}." if taken else ""


def _warnings(warnings: list[str]) -> str:
    items = "".join(f"<li>{escape(warning)}</li>" for warning in warnings)
    return f'<h2>Warnings</h2>\n<ul class="warnings">{items}</ul>' if items else ""


def _clusters(outcome: Outcome, widths: Silhouette | None) -> str:
    medoids = _medoids(outcome)
    groups = list(outcome.clustering.groupby(outcome.clustering))
    columns = {
        "Cluster": [
            f'<span class="swatch" style="background: {colour(at)}"></span>{label}'
            for at, (label, _) in enumerate(groups)
        ],
        "Size": [f"{len(members):,}" for _, members in groups],
    }
    if widths is not None:
        columns["Silhouette"] = [f"{width:.2f}" for width in widths.clus_avg_widths]
    if medoids:
        columns["Most typical"] = [escape(str(name)) for name in medoids]
    if outcome.how == AUTO:
        table = outcome.result.clusters
        if table["stability"].notna().any():
            columns["Stability"] = ["" if pd.isna(x) else f"{x:.2f}" for x in table["stability"]]
        columns["What marks it"] = [escape(words) for words in table["description"]]
    columns["Series"] = [_names(list(members.index)) for _, members in groups]
    return _table("clusters", columns, zip(*columns.values(), strict=True))


def _medoids(outcome: Outcome) -> list[Any]:
    if outcome.how == AUTO:
        return list(outcome.result.clusters["typical"])
    positions = outcome.medoids
    if positions is None and outcome.dist is not None:
        positions = medoid_positions(outcome.dist, outcome.clustering)
    return [] if positions is None else list(outcome.clustering.index[positions])


def _names(names: list[Any]) -> str:
    spans = [f'<span class="name">{escape(str(name))}</span>' for name in names]
    shown, rest = " ".join(spans[:_NAMES_SHOWN]), spans[_NAMES_SHOWN:]
    if not rest:
        return shown
    return f"{shown}<details><summary>{len(rest):,} more</summary>{' '.join(rest)}</details>"


def _table(
    name: str, headings: Iterable[str], rows: Iterable[Iterable[str]], chosen: int | None = None
) -> str:
    """Lay out cells that are already HTML."""
    lines = ["<tr>" + "".join(f'<th scope="col">{text}</th>' for text in headings) + "</tr>"]
    for at, row in enumerate(rows):
        start = '<tr class="chosen">' if at == chosen else "<tr>"
        lines.append(start + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>")
    return f'<div class="scroll"><table id="{name}">\n' + "\n".join(lines) + "\n</table></div>"


def _pictures(loaded: Loaded, outcome: Outcome, widths: Silhouette | None) -> Iterator[str]:
    labels, d, tree = outcome.clustering, outcome.dist, outcome.tree
    if outcome.k <= _MOST_CLUSTERS_DRAWN or outcome.how == AUTO:
        caption = "The series as they were prepared"
        caption += "." if d is None else ", the most typical in black."
        yield _figure(
            "The series by cluster",
            "The series as they were compared." if outcome.how == AUTO else caption,
            clusters_picture(loaded.panel, outcome),
        )
    if tree is not None:
        yield _figure(
            "Dendrogram",
            "The further to the left two series join, the more alike they are.",
            partial(plot_dendrogram, tree, outcome.k),
        )
    if d is None or (outcome.how == AUTO and outcome.k == 1):
        return
    yield _figure(
        "Heat map",
        "The dissimilarity of every two series. Clear clusters show as blocks on the diagonal.",
        partial(plot_heatmap, d, labels, tree=tree),
    )
    if widths is not None:
        yield _figure(
            "Silhouette",
            "Near 1, a series sits firmly in its cluster. Below 0, it is nearer to another.",
            widths.plot,
        )
    if d.size > 2 and np.asarray(d).any():
        yield _figure(
            "Map",
            "The series as points, with distances as near to their dissimilarities as a plane "
            "allows (multidimensional scaling).",
            partial(plot_mds, d, labels),
        )


def _figure(heading: str | None, caption: str, draw: Callable[[], Any]) -> str:
    save_picture(draw, stream := io.BytesIO())
    picture = base64.b64encode(stream.getvalue()).decode()
    return (f"<h2>{heading}</h2>\n" if heading else "") + (
        f"<figure><figcaption>{escape(caption)}</figcaption>"
        f'<img alt="{escape(heading or caption)}" src="data:image/png;base64,{picture}"></figure>'
    )


def _choice_of_k(outcome: Outcome) -> str:
    given = "it was given with -k" if len(outcome.clustering) > 2 else "there are only two series"
    reason = f"k = {outcome.k}: {outcome.k_reason or given}."
    parts = ["<h2>How the number of clusters was chosen</h2>", f"<p>{escape(reason)}</p>"]
    if outcome.k_plot is not None:
        parts.append(_figure(None, "The score of each number that was tried.", outcome.k_plot))
    if (table := outcome.k_table) is not None:
        chosen = list(table.index).index(outcome.k) if outcome.k in table.index else None
        headings = [escape(name) for name in ("k", *table.columns)]
        rows = (map(_cell, row) for row in table.itertuples())
        parts.append(_table("scores", headings, rows, chosen))
    return "\n".join(parts)


def _cell(value: Any) -> str:
    if not isinstance(value, float):
        return escape(str(value))
    return "" if pd.isna(value) else f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3f}"
