"""The EEG application of Euán, Ombao and Ortega (2018), on ``BrainData.RData`` from HMClust.

The file is not part of this project: ``python -m benchmarks.studies.euan_eeg PATH``.
"""

import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click
import numpy as np

from benchmarks._pages import put_table
from benchmarks.studies._designs import as_published
from pytsclust import adjusted_rand_index, cutree, hsm
from pytsclust.compat.hmclust import HSM, cutk
from pytsclust.core._typing import FloatArray, IntArray

_HERTZ = 1000
_CLUSTERS = 6
_RHYTHMS = {"0-4 Hz": (0, 4), "4-12 Hz": (4, 12), "12-30 Hz": (12, 30), "Above": (30, _HERTZ)}
_NEIGHBOURS = 4


def read_eeg(path: Path) -> tuple[FloatArray, FloatArray]:
    """Return the channels as rows, and their places on the scalp."""
    import rdata

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the file does not name its encoding
        objects = rdata.read_rda(path)
    return np.asarray(objects["MatData"], float).T, np.asarray(objects["coor3ddd"], float)


def tables(channels: FloatArray, places: FloatArray) -> dict[str, str]:
    """Return the Markdown tables by name."""
    with as_published():
        trees = {
            merger: HSM(channels.T, freq=_HERTZ, Merger=number)
            for number, merger in enumerate(["single", "average"], 1)
        }
    return {
        "euan-eeg-agreement": _agreement(channels, trees),
        "euan-eeg-clusters": _clusters(channels, places, trees["single"]),
    }


def _labels(tree: Any) -> IntArray:
    groups = sorted(cutk(tree, _CLUSTERS), key=len, reverse=True)
    labels = np.empty(len(tree.Diss_Matrix), np.int64)
    for label, group in enumerate(groups, 1):
        labels[group - 1] = label
    return labels


def _agreement(channels: FloatArray, trees: dict[Any, Any]) -> str:
    rows = []
    for merger, tree in trees.items():
        ours = [cutree(hsm(channels, merger, lags=lags), _CLUSTERS) for lags in (99, 100)]
        rows.append([merger, *(f"{adjusted_rand_index(_labels(tree), each):.2f}" for each in ours)])
    return _markdown(["Merger", "`lags=99`", "`lags=100`"], rows)


def _clusters(channels: FloatArray, places: FloatArray, tree: Any) -> str:
    labels = _labels(tree)
    spectra = hsm(channels, lags=99, frequency=_HERTZ).spectra().T.groupby(labels).mean().T
    gaps = np.linalg.norm(places[:, None] - places, axis=2)
    alike = labels[gaps.argsort(axis=1)[:, 1 : _NEIGHBOURS + 1]] == labels[:, None]
    rows = []
    for label, spectrum in spectra.items():
        inside = labels == label
        shares = [spectrum.loc[low:high].sum() / spectrum.sum() for low, high in _RHYTHMS.values()]
        shares += [alike[inside].mean(), (inside.sum() - 1) / (len(labels) - 1)]
        rows.append([str(label), str(inside.sum()), *(f"{share:.0%}" for share in shares)])
    steps = ", ".join(f"{height:.3f}" for height in tree.min_value[::-1][:9])
    heading = ["Cluster", "Channels", *_RHYTHMS, "Neighbours in it", "By chance"]
    return f"{_markdown(heading, rows)}\nThe least distance among 2 to 10 clusters: {steps}.\n"


def _markdown(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [heading, ["---"] * len(heading), *rows])


@click.command()
@click.argument("path", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--write", is_flag=True, help="Also put the tables into the docs.")
def main(path: Path, write: bool) -> None:
    """Cluster the EEG in PATH, and print the tables as Markdown."""
    for name, text in tables(*read_eeg(path)).items():
        click.echo(f"## {name}\n\n{text}")
        if write:
            put_table(name, text)


if __name__ == "__main__":
    main()
