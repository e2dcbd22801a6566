"""``python -m benchmarks.centroid_accuracy FOLDER``: how well known groups are found."""

import json
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click
import numpy as np

from benchmarks._pages import put_table
from benchmarks.speed._tools import Table, markdown
from pytsclust import adjusted_rand_index, fuzzy_cmeans, kcentroids, kdba, kshape, tadpole
from pytsclust.core._typing import FloatArray

Clusterer = Callable[[FloatArray, int, int], Any]

_SEEDS = (1, 2)
_OURS: dict[str, Clusterer] = {
    "`kdba`": lambda rows, k, seed: kdba(rows, k, seed=seed),
    "`kshape`": lambda rows, k, seed: kshape(rows, k, seed=seed),
    "`fuzzy_cmeans`": lambda rows, k, seed: fuzzy_cmeans(rows, k, seed=seed),
    "`kcentroids` (k-means)": lambda rows, k, seed: kcentroids(rows, k, seed=seed),
    "`tadpole`": lambda rows, k, seed: tadpole(rows, k),
}
_RECORDED = {
    "k-Shape": "tslearn `KShape`",
    "KASBA": "aeon `KASBA`",
    "k-means": "scikit-learn `KMeans`",
}


def _tslearn_dba(rows: FloatArray, k: int, seed: int) -> Any:
    from tslearn.clustering import TimeSeriesKMeans

    return TimeSeriesKMeans(k, metric="dtw", random_state=seed).fit_predict(rows)


def _aeon_dba(rows: FloatArray, k: int, seed: int) -> Any:
    from aeon.clustering import TimeSeriesKMeans

    return TimeSeriesKMeans(k, distance="dtw", n_init=1, random_state=seed).fit_predict(rows)


def _aeon_kshape(rows: FloatArray, k: int, seed: int) -> Any:
    from aeon.clustering import KShape

    return KShape(k, random_state=seed).fit_predict(rows)


_PEERS = {
    "tslearn k-means with DBA": _tslearn_dba,
    "aeon k-means with DBA, one start": _aeon_dba,
    "aeon `KShape`": _aeon_kshape,
}


def mean_index(cluster: Clusterer, sets: list[FloatArray]) -> float:
    """Average the adjusted Rand index over the sets and the seeds, with k given."""
    scores = [
        adjusted_rand_index(table[:, 0], cluster(table[:, 1:], len(set(table[:, 0])), seed))
        for table in sets
        for seed in _SEEDS
    ]
    return float(np.mean(scores))


@click.command()
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--peers", is_flag=True, help="Also run tslearn and aeon, which is slow.")
@click.option("--write", is_flag=True, help="Also put the table into docs/centroids.md.")
def main(folder: Path, peers: bool, write: bool) -> None:
    """Score the centroid methods, with their defaults, on the labelled sets in FOLDER.

    A set is a file NAME.tsv or NAME.tsv.gz with a series a row and its label first, as in the UCR
    archive. The scores in a file peers.json there, by set and then by method, are shown too.
    """
    warnings.simplefilter("ignore")
    sets = [np.loadtxt(path) for path in sorted(folder.glob("*.tsv*"))]
    if not sets:
        raise click.UsageError(f"{folder} has no file NAME.tsv or NAME.tsv.gz.")
    means = {
        name: mean_index(each, sets) for name, each in (_OURS | (_PEERS if peers else {})).items()
    }
    if (path := folder / "peers.json").exists():
        scores = list(json.loads(path.read_text()).values())
        for name in scores[0]:
            means[_RECORDED.get(name, name)] = float(np.mean([each[name] for each in scores]))
    table: Table = [["Method", f"Mean adjusted Rand index on {len(sets)} sets"]]
    table += [[name, f"{mean:.3f}"] for name, mean in sorted(means.items(), key=lambda x: -x[1])]
    click.echo(markdown(table))
    if write:
        put_table("centroid-accuracy", markdown(table))


if __name__ == "__main__":
    main()
