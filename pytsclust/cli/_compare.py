"""``pytsclust compare``: several measures on one set of series."""

from typing import Any

import click

from pytsclust.cli._command import chosen_measure, jobs_option, seed_option
from pytsclust.cli._input import Input, input_options
from pytsclust.cli._output import as_text_cell, write_rows
from pytsclust.clustering._registry import algorithm_called, all_algorithms, find_algorithm
from pytsclust.evaluation._compare import USUAL_MEASURES, compare_measures, needs_of_all
from pytsclust.io._pairs import read_pairs


@click.command()
@input_options
@click.option(
    "--method",
    "methods",
    multiple=True,
    metavar="NAME[:OPTION=VALUE]",
    help="A measure, such as COR or ACF:p=0.05, or an algorithm with its own, such as kshape. "
    f"Give it once for each. [default: {', '.join(USUAL_MEASURES)}]",
)
@click.option("-k", "--clusters", "k", type=int, metavar="N", help="The number of clusters.")
@click.option("--truth", metavar="FILE", help="A CSV of each series' name and known group.")
@click.option(
    "--algorithm",
    default="complete",
    show_default=True,
    metavar="NAME",
    help=f"One of {', '.join(all_algorithms())}.",
)
@jobs_option
@seed_option
def compare(
    source: Input,
    methods: tuple[str, ...],
    k: int | None,
    truth: str | None,
    algorithm: str,
    n_jobs: int | None,
    seed: int,
) -> None:
    """Print how well several measures score and agree.

    The columns named after measures hold the adjusted Rand index of two clusterings.
    """
    algorithm = find_algorithm(algorithm).called

    def chosen(size: int | None) -> dict[str, Any] | None:
        found = {
            each: chosen_measure(each, size, seed) for each in methods if not _has_own_measure(each)
        }
        given = {each: (measure.name, measure.options) for each, measure in found.items()}
        return {each: given.get(each, each) for each in methods} or None

    loaded = source.load(needs_of_all(chosen(None), algorithm))
    result = compare_measures(
        loaded.panel,
        chosen(len(loaded.panel)),
        k,
        truth=loaded.labels if truth is None else _read_groups(truth, loaded.panel.names),
        algorithm=algorithm,
        seed=seed,
        n_jobs=n_jobs,
    )
    table = result.scores.join(result.agreement).round(4)
    write_rows([["measure", *table.columns], *table.itertuples()])


def _has_own_measure(name: str) -> bool:
    algorithm = algorithm_called(name)
    return algorithm is not None and algorithm.method is not None and not algorithm.takes_method


def _read_groups(path: str, names: Any) -> dict[str, str]:
    """Read names and groups from the first two columns, as ``cluster`` prints them."""
    known = read_pairs(path)
    groups = {name: known.get(name, known.get(as_text_cell(name), "")) for name in names}
    if absent := [name for name, group in groups.items() if not group]:
        raise ValueError(
            f"{path!r} gives no group for series {absent[0]!r}. It needs a line for each series, "
            "with the name and then the group."
        )
    return groups
