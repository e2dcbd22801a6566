"""``pytsclust cluster``: each series' cluster, with a plot or a report if asked."""

from contextlib import ExitStack
from typing import Any

import click
from click.core import ParameterSource

from pytsclust.cli._algorithms import (
    AUTO,
    Outcome,
    algorithm_options,
    chosen_algorithm,
    known_score,
    run,
    run_auto,
)
from pytsclust.cli._command import (
    DEFAULT_METHOD,
    Command,
    chosen_measure,
    jobs_option,
    seed_option,
)
from pytsclust.cli._flags import flag_for
from pytsclust.cli._input import Input, Loaded, input_options
from pytsclust.cli._messages import say
from pytsclust.cli._output import as_text_cell, require_outputs, write_rows
from pytsclust.cli._pictures import main_picture, require_picture_format, save_picture
from pytsclust.clustering._algorithm import Algorithm, Task
from pytsclust.clustering._distances import check_k
from pytsclust.clustering._registry import all_algorithms, find_algorithm
from pytsclust.core._spelling import setting
from pytsclust.core.times._needs import Needs
from pytsclust.engine._registry import find_measure
from pytsclust.engine._requirements import whole_series
from pytsclust.io._atomic import written_whole


class _ClusterCommand(Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if (self.last_value(args, "--method") or "").lower() == AUTO:  # it has no measure's options
            return click.Command.parse_args(self, ctx, args)
        return super().parse_args(ctx, args)

    def default_method(self, args: list[str]) -> str | None:
        way = find_algorithm(self.last_value(args, "--algorithm") or "complete")
        if not way.takes_method and way.method is not None:
            theirs = {each.name for each in find_measure(way.method).options()}
            if theirs & {each.name for each in way.options()}:  # the flag is the algorithm's
                return None
        # A measure that would only score the clusters is not computed, so its options are none.
        return (
            way.method or DEFAULT_METHOD
            if way.takes_method or way.all_pairs or not way.finds_k
            else None
        )


@click.command(cls=_ClusterCommand)
@input_options
@click.option(
    "--method",
    default=DEFAULT_METHOD,
    show_default=True,
    metavar="NAME",
    help="auto, which chooses for you; or a measure, whose own options may follow: "
    "--method ACF --p 0.05. `pytsclust methods` lists them.",
)
@click.option(
    "--by",
    type=click.Choice(["auto", "shape", "dynamics", "level"]),
    help="For --method auto: what makes series alike. [default: auto]",
)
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
    by: str | None,
    k: int | None,
    algorithm: str,
    plot: str | None,
    report: str | None,
    n_jobs: int | None,
    seed: int,
    **settings: Any,
) -> None:
    """Print each series' name and cluster, as CSV.

    If you do not know which measure suits your series, use --method auto.
    """
    require_outputs([source.file, source.events], [plot, report])
    if plot is not None:
        require_picture_format(plot)
    if method.lower() == AUTO:
        _refuse_beside_auto(ctx, settings)
        source = source.with_policy("auto")
        loaded = _load(source, whole_series("auto_cluster"))
        outcome = run_auto(loaded.panel, k, by or "auto", source.na, seed, n_jobs)
        for line in repr(outcome.result).splitlines():
            click.echo(line, err=True)
    elif by is not None:
        raise click.UsageError("--by goes with --method auto.")
    else:
        way = chosen_algorithm(algorithm, settings)
        method = _method_for(ctx, way, method, k)
        measure = chosen_measure(method, None, seed).measure
        way.check_measure(measure)
        loaded = _load(source, way.needs(measure))
        panel = loaded.panel
        k = None if k is None else check_k(k, len(panel))
        chosen = chosen_measure(method, len(panel), seed)
        outcome = run(way, Task(panel, chosen.measure, seed, n_jobs), chosen, k, source.na)
        _summarise(ctx, outcome)
    if score := known_score(loaded.labels, outcome):
        say(score)

    _write_files(source, loaded, outcome, plot, report, warnings=ctx.obj or [])
    rows = ((as_text_cell(name), label) for name, label in outcome.clustering.items())
    write_rows([("name", "cluster"), *rows])


def _is_given(ctx: click.Context, name: str) -> bool:
    return ctx.get_parameter_source(name) is not ParameterSource.DEFAULT


def _refuse_beside_auto(ctx: click.Context, settings: dict[str, Any]) -> None:
    for name in ("algorithm", *settings):
        if _is_given(ctx, name):
            raise click.UsageError(
                f"--method auto chooses its own algorithm. Leave out {flag_for(name)}."
            )


def _method_for(ctx: click.Context, way: Algorithm, method: str, k: int | None) -> str:
    """Return the measure to use, and refuse what the algorithm would ignore."""
    if not _is_given(ctx, "method"):
        method = way.method or method
    elif not way.takes_method and method.partition(":")[0].upper() != way.method:
        raise click.UsageError(f"--algorithm {way.called} has its own measure. Leave out --method.")
    if k is not None and not way.takes_k:
        setting = flag_for(way.options()[0].name)
        raise click.UsageError(f"With {way.called}, {setting} sets the clusters, and not -k.")
    return method


def _load(source: Input, needs: Needs) -> Loaded:
    loaded = source.load(needs)
    if len(loaded.panel) < 2:
        raise ValueError(
            f"There is only one series. If the file has more, see {setting('layout')} and "
            f"{setting('sep')}."
        )
    return loaded


def _summarise(ctx: click.Context, outcome: Outcome) -> None:
    reason = f": {outcome.k_reason}" if outcome.k_reason else ""
    summary = f"Clustered by {outcome.how}, with k = {outcome.k}{reason}."
    if not (_is_given(ctx, "method") or _is_given(ctx, "algorithm")):
        summary += " To have the measure chosen for these series, use --method auto."
    say(summary)
    if outcome.verdict is not None:
        say(outcome.verdict.text)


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
            path = both_or_neither.enter_context(written_whole(plot))
            save_picture(main_picture(loaded.panel, outcome), path)
        if report is not None:
            from pytsclust.cli import _report

            page = _report.report(source, loaded, outcome, warnings)
            path = both_or_neither.enter_context(written_whole(report))
            path.write_text(page, encoding="utf-8", errors="replace")
    if written := [repr(path) for path in (plot, report) if path is not None]:
        say(f"Wrote {' and '.join(written)}.")
