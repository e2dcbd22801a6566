"""``pytsclust cluster``: each series' cluster."""

import click

from pytsclust._panel import as_panel
from pytsclust.cli._command import Command, chosen_measure, jobs_option, method_option, seed_option
from pytsclust.cli._input import Input, input_options
from pytsclust.cli._output import as_text_cell, write_rows
from pytsclust.clustering._by_name import clusterer
from pytsclust.engine._tables import compute_tables


@click.command(cls=Command)
@input_options
@method_option
@click.option("-k", "--clusters", "k", type=int, default=3, help="The number of clusters.")
@click.option("--algorithm", default="complete", help="A linkage, pam or diana.")
@jobs_option
@seed_option
def cluster(
    source: Input, method: str, k: int, algorithm: str, n_jobs: int | None, seed: int
) -> None:
    """Print each series' name and cluster, as CSV."""
    panel = as_panel(source.load().series)
    measure = chosen_measure(method, len(panel), seed).measure
    d = compute_tables(measure, panel, n_jobs=n_jobs).dissimilarities
    labels = clusterer(d, algorithm).clustering(k)
    write_rows([("name", "cluster"), *((as_text_cell(name), at) for name, at in labels.items())])
