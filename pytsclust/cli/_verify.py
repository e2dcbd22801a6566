"""``pytsclust verify``: hold pytsclust against R's TSclust on the user's own series."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import click

from pytsclust.cli._command import Command, chosen_measure, seed_option
from pytsclust.cli._input import Input, input_options
from pytsclust.cli._messages import one_line
from pytsclust.engine._options import REQUIRED
from pytsclust.engine._registry import find_measure
from pytsclust.engine._requirements import whole_series
from pytsclust.parity._call import Call, tsclust_measure, tsclust_methods
from pytsclust.parity._compare import report_on
from pytsclust.parity._report import Report
from pytsclust.parity._sampling import Extent, affordable
from pytsclust.parity._session import session

#: For the options that TSclust gives no default.
_STAND_INS = {"w": 8, "h": 1}
_WHOLE = whole_series("TSclust", point_by_point=True, unequal_lengths=False)
_ROW = "{:<18} {:>14} {:>9} {:>9} {:>9} {:>7}  {}"


@click.command(cls=Command)
@input_options
@click.option(
    "--method",
    metavar="NAME",
    help="One measure. Its own options may follow: --method ACF --p 0.05. [default: all 22]",
)
@click.option(
    "--budget",
    type=click.FloatRange(0, min_open=True),
    default=20.0,
    show_default=True,
    metavar="SECONDS",
    help="Where R would take longer over a measure, compare a sample. inf compares every pair.",
)
@seed_option
@click.pass_context
def verify(ctx: click.Context, source: Input, method: str | None, budget: float, seed: int) -> None:
    """Compare the results with those of R's TSclust.

    The exit status is 0 if nothing disagrees, 1 if something does, and 2 if the comparison cannot
    be made. Where R has no usable answer, the value is checked by a second route, or else marked
    "not checked". It needs R, TSclust and the extra [r].
    """
    if method is not None:
        tsclust_measure(chosen_measure(method, None).name)
    r = session()
    loaded = source.load(None if source.na == "error" else _WHOLE)
    if method is None:
        requests = {name: _stand_ins(name) for name in tsclust_methods()}
    else:
        chosen = chosen_measure(method, len(loaded.panel))
        requests = {chosen.name: chosen.options}
    calls = [Call.of("diss", (loaded.panel, name), requests[name], seed) for name in requests]

    click.echo(f"Against TSclust {r.tsclust_version} in R {r.r_version}")
    click.echo(_ROW.format("method", "pairs", "error", "tolerance", "pytsclust", "R", "verdict"))
    tally: Counter[str] = Counter()
    for whole in calls:
        part = affordable(whole, budget, lambda call: r.run(call).seconds)
        part.run()  # so that the time shown is not that of compiling
        for call, report in _reports(part):
            _print(report, call, Extent.of(whole))
            refused = report.verdict == "agrees" and report.python_value is None
            tally["refused by both" if refused else report.verdict] += 1
    kinds = dict.fromkeys(["agrees", "known difference", *tally, "disagrees"])
    click.echo("In all: " + ", ".join(f"{kind} {tally[kind]}" for kind in kinds) + ".")
    ctx.exit(1 if tally["disagrees"] else 0)


def _stand_ins(method: str) -> dict[str, Any]:
    options = find_measure(method).options()
    return {each.name: _STAND_INS[each.name] for each in options if each.default is REQUIRED}


def _reports(call: Call) -> Iterator[tuple[Call, Report]]:
    report = report_on(call)
    yield call, report
    if report.difference == "long-likelihood":  # R can do 50 points, so there are numbers after all
        yield from _reports(call.with_arguments(n=50))


def _print(report: Report, call: Call, whole: Extent) -> None:
    extent = Extent.of(call)
    settings = (
        f"{name}={value}"
        for name, value in call.arguments.items()
        if name != "METHOD" and isinstance(value, int | float | str)
    )
    click.echo(
        _ROW.format(
            " ".join([str(call.method), *settings]),
            extent.pairs if extent.count == whole.count else f"{extent.pairs} of {whole.pairs}",
            "-" if report.relative_error is None else f"{report.relative_error:.1e}",
            f"{report.tolerance:.0e}",
            f"{report.python_seconds:.3f}s",
            f"{report.r_seconds:.2f}s",
            report.verdict + (f" ({report.difference})" if report.difference else ""),
        )
    )
    if extent != whole:
        points = f", their first {extent.length} points" if extent.length < whole.length else ""
        click.echo(f"  Sampled, as R is slow: {extent.count} of {whole.count} series{points}.")
    if report.explanation:
        click.echo(f"  {one_line(report.explanation)}")
