"""The command: ``python -m benchmarks.speed [SECTION ...]``."""

import platform
import re
import time
import warnings
from importlib.metadata import version
from pathlib import Path

import click
from llvmlite.binding import get_host_cpu_name

from benchmarks._pages import put_table
from benchmarks.speed._against_peers import euclidean, overlap, peers
from benchmarks.speed._against_r import tsclust
from benchmarks.speed._centroids import centroids, many_shapes
from benchmarks.speed._elastic import dtw, elastic, neighbors, warping
from benchmarks.speed._growth import growth, large, lengths
from benchmarks.speed._overheads import pairs, startup, threads
from benchmarks.speed._reading import reading
from benchmarks.speed._tools import THREADS, VECTORS, Table, markdown
from pytsclust import TSclustFlawWarning
from pytsclust.parity import RUnavailableError

_LIBRARIES = (
    "numpy",
    "scipy",
    "pandas",
    "numba",
    "scikit-learn",
    "dtaidistance",
    "aeon",
    "tslearn",
    "kmedoids",
)


def machine() -> Table:
    """Say what the figures were measured on."""
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return [
        ["Processor", "Threads", "Vectors", "Python", *_LIBRARIES],
        [
            f"{model[1] if model else platform.processor()} ({get_host_cpu_name()})",
            str(THREADS),
            VECTORS,
            platform.python_version(),
            *map(version, _LIBRARIES),
        ],
    ]


_SECTIONS = {
    section.__name__: section
    for section in (
        machine,
        tsclust,
        dtw,
        warping,
        elastic,
        euclidean,
        overlap,
        neighbors,
        peers,
        centroids,
        many_shapes,
        reading,
        threads,
        pairs,
        startup,
        lengths,
        growth,
        large,
    )
}


@click.command()
@click.argument("sections", nargs=-1, type=click.Choice(list(_SECTIONS)))
@click.option("--write", is_flag=True, help="Also put the tables into docs/performance.md.")
def main(sections: tuple[str, ...], write: bool) -> None:
    """Print the tables of the Performance page: all of them, or the named SECTIONS."""
    warnings.simplefilter("ignore", TSclustFlawWarning)
    for name in sections or _SECTIONS:
        click.echo(f"## {name}\n")
        start = time.perf_counter()
        try:
            text = markdown(_SECTIONS[name]())
        except (ImportError, RUnavailableError) as error:
            click.echo(f"Not run: {error}\n")
            continue
        click.echo(text)
        click.echo(f"{name} took {time.perf_counter() - start:.0f} s.\n", err=True)
        if write:
            put_table(name, text)


if __name__ == "__main__":
    main()
