"""The procedures of Montero's Chapter 5, on TSclust's data sets, which pytsclust does not ship.

Run ``python -m benchmarks.studies.montero_applications FOLDER``.
"""

from collections.abc import Iterable, Sequence
from pathlib import Path

import click
import numpy as np
import pandas as pd
from scipy.spatial.distance import pdist

from benchmarks._pages import put_table
from benchmarks.studies._designs import as_published
from benchmarks.studies.montero import thesis_distances
from pytsclust import (
    Dist,
    adjusted_rand_index,
    cluster_evaluation,
    cutree,
    diss,
    hclust,
    silhouette,
)

#: The measures of Tables 5.1 and 5.2.
MEASURES = (
    "ACFU",
    "ACFG",
    "PACFU",
    "LNP",
    "Integrated",
    "W(LK)",
    "CHOUAK.DTW",
    "PIC",
    "MAH",
    "CEPST",
)
#: The members of a group are neighbouring columns, this many of them.
GROUP_SIZES = {"synthetic.tseries": 3, "paired.tseries": 2}
#: The horizon, and whether to take logarithms. All are differenced once.
FORECASTS = [("interest.rates", 1, True), ("interest.rates", 6, True), ("electricity", 1, False)]
_CUTS = (2, 4, 8)
_DISJOINT = 1.99  # the area between two densities is at most 2


def _read(folder: Path, name: str) -> np.ndarray:
    path = folder / f"{name}.csv"
    if not path.is_file():
        raise click.UsageError(f"There is no {path}. It should hold a series in each column.")
    return pd.read_csv(path).to_numpy(np.float64).T


def _markdown(header: Sequence[str], rows: Iterable[Sequence[str | float]]) -> str:
    cells = [[each if isinstance(each, str) else f"{each:.2f}" for each in row] for row in rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in [header, ["---"] * len(header), *cells])


def known_groups(folder: Path) -> str:
    """Score complete linkage at the true number of clusters, as in Sections 5.1 and 5.2."""
    header = ["Measure"]
    columns: list[tuple[float, ...]] = []
    for name, size in GROUP_SIZES.items():
        series, scores = _read(folder, name), []
        truth = np.arange(len(series)) // size
        for measure in MEASURES:
            d = thesis_distances(series, measure)
            found = cutree(hclust(d), int(truth[-1]) + 1)
            scores.append((cluster_evaluation(truth, found), silhouette(found, d).sil_width.mean()))
        header += [f"{name}: similarity", "silhouette"]
        columns += zip(*scores, strict=True)
    return _markdown(header, zip(MEASURES, *columns, strict=True))


def forecasts(folder: Path, seed: int) -> str:
    """Compare average linkage on forecast densities and on their means, as in Section 5.3."""
    rows: list[list[str | float]] = []
    for name, horizon, logarithm in FORECASTS:
        series = _read(folder, name)
        each = {"logarithms": [logarithm] * len(series), "differences": [1] * len(series)}
        for form, corrected in [("TSclust's", False), ("corrected", True)]:
            with as_published():
                found = diss(series, "PRED", horizon, seed=seed, corrected=corrected, **each)
            means = [
                [np.average(grid, weights=density)]
                for grid, density in (t.T for t in found.densities)
            ]
            trees = hclust(found.dist, "average"), hclust(Dist(pdist(means)), "average")
            agreement = [adjusted_rand_index(*(cutree(tree, k) for tree in trees)) for k in _CUTS]
            disjoint = float(np.mean(np.asarray(found.dist) > _DISJOINT))
            rows.append([name, str(horizon), form, *agreement, disjoint])
    cuts = [f"k = {k}" for k in _CUTS]
    return _markdown(["Data", "Horizon", "PRED", *cuts, "Disjoint pairs"], rows)


@click.command(context_settings={"show_default": True})
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--seed", type=click.IntRange(0), default=1, help="Seed of the bootstrap.")
@click.option("--write", is_flag=True, help="Also put the tables into the docs.")
def main(folder: Path, seed: int, write: bool) -> None:
    """Cluster TSclust's four data sets, which FOLDER holds as CSV files of their names."""
    tables = {"montero-groups": known_groups(folder), "montero-forecasts": forecasts(folder, seed)}
    for name, text in tables.items():
        click.echo(f"## {name}\n\n{text}")
        if write:
            put_table(name, text)


if __name__ == "__main__":
    main()
