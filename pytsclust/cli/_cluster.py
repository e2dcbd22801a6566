"""``pytsclust cluster``: each series' cluster, with a plot or a report if asked."""

from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from pytsclust.cli._algorithms import ALGORITHM_NAMES, Algorithm, Job, Outcome, find_algorithm
from pytsclust.cli._command import (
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
from pytsclust.clustering._distances import check_k
from pytsclust.core._checks import Number
from pytsclust.core._panel import as_panel
from pytsclust.io._atomic import written_whole


def _read_order(ctx: click.Context, param: click.Parameter, texts: tuple[str, ...]) -> Any:
    try:
        orders = [(int(p), int(q)) for p, q in (text.split(",") for text in texts)]
    except ValueError:
        raise click.BadParameter("give the AR and MA orders as P,Q, such as 2,0.") from None
    return orders[0] if len(orders) == 1 else orders or None


class _ClusterCommand(Command):
    def default_method(self, args: list[str]) -> str | None:
        return find_algorithm(self.last_value(args, "--algorithm") or "complete").default_method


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
    help=f"One of {', '.join(ALGORITHM_NAMES)}.",
)
@click.option("--plot", metavar="PATH", help="Save the dendrogram, or else the series by cluster.")
@click.option("--report", metavar="PATH", help="Save an HTML page with the clusters and plots.")
@click.option("--significance", type=float, metavar="LEVEL", help="For p-values. [default: 0.05]")
@click.option("--merger", type=click.Choice(["single", "average"]), help="For hsm.")
@click.option(
    "--order",
    multiple=True,
    metavar="P,Q",
    callback=_read_order,
    help="For arma-mixture. Give it several times to let BIC choose.",
)
@click.option("--restarts", type=int, metavar="N", help="For arma-mixture.")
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
    way = find_algorithm(algorithm)
    settings = {name: value for name, value in settings.items() if value is not None}
    if ctx.get_parameter_source("method") is ParameterSource.DEFAULT:
        method = way.default_method or method
    elif not way.takes_method and method.upper() != way.default_method:
        raise click.UsageError(f"--algorithm {way.name} has its own measure. Leave out --method.")
    _require_fit(way, method, k, settings)
    require_outputs([source.file], [plot, report])
    if plot is not None:
        require_picture_format(plot)

    loaded = source.load(chosen_measure(method, None, seed).measure.unequal_lengths)
    if loaded.count < 2:
        raise ValueError("There is only one series. If the file has more, see layout= and sep=.")
    panel = as_panel(loaded.series)
    k = None if k is None else check_k(k, len(panel))
    chosen = chosen_measure(method, len(panel), seed)
    outcome = way.run(Job(panel, way.name, chosen, k, settings, seed, n_jobs))
    reason = f": {outcome.k_reason}" if outcome.k_reason else ""
    say(f"Clustered by {outcome.how}, with k = {outcome.k}{reason}.")

    _write_files(source, loaded, outcome, plot, report, warnings=ctx.obj or [])
    rows = ((as_text_cell(name), label) for name, label in outcome.clustering.items())
    write_rows([("name", "cluster"), *rows])


def _require_fit(way: Algorithm, method: str, k: int | None, settings: dict[str, Any]) -> None:
    """Refuse options that the algorithm would ignore."""
    for name in settings:
        if name not in way.settings:
            raise click.UsageError(f"{flag_for(name)} is not an option of --algorithm {way.name}.")
    if way.name == "p-values":
        if k is not None:
            raise click.UsageError("With p-values, --significance sets the clusters, and not -k.")
        Number(0, 1)("--significance", settings.get("significance", 0))
        if "p_value" not in (measure := chosen_measure(method, None).measure).outputs:
            raise click.UsageError(f"{measure.name} has no p-values. Use --method AR.MAH.")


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
