"""``pytsclust cluster``: each series' cluster, with a plot or a report if asked."""

from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from pytsclust.cli._algorithms import Outcome, algorithm_options, chosen_algorithm, run
from pytsclust.cli._command import (
    DEFAULT_METHOD,
    Command,
    chosen_measure,
    jobs_option,
    method_option,
    seed_option,
)
from pytsclust.cli._input import Input, Loaded, input_options
from pytsclust.cli._messages import flag_for, say
from pytsclust.cli._output import as_text_cell, require_outputs, write_rows
from pytsclust.cli._pictures import require_picture_format, save_picture
from pytsclust.clustering._algorithm import Task
from pytsclust.clustering._distances import check_k
from pytsclust.clustering._registry import all_algorithms, find_algorithm
from pytsclust.core._panel import as_panel
from pytsclust.io._atomic import written_whole


class _ClusterCommand(Command):
    def default_method(self, args: list[str]) -> str | None:
        way = find_algorithm(self.last_value(args, "--algorithm") or "complete")
        # A measure that would only score the clusters is not computed, so its options are none.
        return (
            way.method or DEFAULT_METHOD
            if way.takes_method or way.all_pairs or not way.finds_k
            else None
        )


@click.command(cls=_ClusterCommand)
@input_options
@method_option
@click.option(
    "-k",
    "--clusters",
    "k",
    type=int,
    metavar="N",
    help="The number of clusters. [default: chosen from the data]",
)
@click.option(
    "--algorithm",
    default="complete",
    show_default=True,
    metavar="NAME",
    help=f"One of {', '.join(all_algorithms())}.",
)
@click.option("--plot", metavar="PATH", help="Save the dendrogram, or else the series by cluster.")
@click.option("--report", metavar="PATH", help="Save an HTML page with the clusters and plots.")
@algorithm_options
@jobs_option
@seed_option
@click.pass_context
def cluster(
    ctx: click.Context,
    /,
    source: Input,
    method: str,
    k: int | None,
    algorithm: str,
    plot: str | None,
    report: str | None,
    n_jobs: int | None,
    seed: int,
    **settings: Any,
) -> None:
    """Print each series' name and cluster, as CSV."""
    way = chosen_algorithm(algorithm, settings)
    if ctx.get_parameter_source("method") is ParameterSource.DEFAULT:
        method = way.method or method
    elif not way.takes_method and method.partition(":")[0].upper() != way.method:
        raise click.UsageError(f"--algorithm {way.called} has its own measure. Leave out --method.")
    if k is not None and not way.takes_k:
        setting = flag_for(way.options()[0].name)
        raise click.UsageError(f"With {way.called}, {setting} sets the clusters, and not -k.")
    way.check_measure(chosen_measure(method, None, seed).measure)
    require_outputs([source.file], [plot, report])
    if plot is not None:
        require_picture_format(plot)

    loaded = source.load(chosen_measure(method, None, seed).measure.unequal_lengths)
    if loaded.count < 2:
        raise ValueError("There is only one series. If the file has more, see layout= and sep=.")
    panel = as_panel(loaded.series)
    k = None if k is None else check_k(k, len(panel))
    chosen = chosen_measure(method, len(panel), seed)
    outcome = run(way, Task(panel, chosen.measure, seed, n_jobs), chosen, k)
    reason = f": {outcome.k_reason}" if outcome.k_reason else ""
    say(f"Clustered by {outcome.how}, with k = {outcome.k}{reason}.")

    _write_files(source, loaded, outcome, plot, report, warnings=ctx.obj or [])
    rows = ((as_text_cell(name), label) for name, label in outcome.clustering.items())
    write_rows([("name", "cluster"), *rows])


def _write_files(
    source: Input,
    loaded: Loaded,
    outcome: Outcome,
    plot: str | None,
    report: str | None,
    warnings: list[str],
) -> None:
    with ExitStack() as both_or_neither:
        if plot is not None:
            _save_plot(loaded, outcome, both_or_neither.enter_context(written_whole(plot)))
        if report is not None:
            from pytsclust.cli import _report

            page = _report.report(source, loaded, outcome, warnings)
            path = both_or_neither.enter_context(written_whole(report))
            path.write_text(page, encoding="utf-8", errors="replace")
    if written := [repr(path) for path in (plot, report) if path is not None]:
        say(f"Wrote {' and '.join(written)}.")


def _save_plot(loaded: Loaded, outcome: Outcome, path: Path) -> None:
    from pytsclust.plots._clusters import plot_clusters
    from pytsclust.plots._dendrogram import plot_dendrogram

    if outcome.tree is None:
        save_picture(partial(plot_clusters, loaded.series, outcome.clustering, outcome.dist), path)
    else:
        save_picture(partial(plot_dendrogram, outcome.tree, outcome.k), path)
