"""An algorithm on the command line: its flags, and a run with the Python lines that repeat it."""

from dataclasses import dataclass
from typing import Any

import click

from pytsclust.cli._command import ChosenMeasure, Function, read_literal
from pytsclust.cli._messages import flag_for
from pytsclust.clustering._algorithm import Algorithm, Fit, Spelling, Task
from pytsclust.clustering._registry import all_algorithms, find_algorithm
from pytsclust.core._checks import Choice
from pytsclust.core._code import call
from pytsclust.core._dist import Dist
from pytsclust.engine._options import Option
from pytsclust.evaluation._choose_k import fit_clusters


@dataclass(frozen=True, kw_only=True)
class Outcome(Fit):
    """A fit, with what a plot or a report needs beside it.

    Attributes
    ----------
    how
        The measure and the algorithm, in words.
    code
        Python lines that turn ``series`` into ``clusters``.
    dist
        The distance matrix, if the algorithm needed it.
    """

    how: str
    code: list[str]
    dist: Dist | None = None


def algorithm_options(function: Function) -> Function:
    """Give a command a flag for each option of each algorithm."""
    takers: dict[str, dict[str, Option]] = {}
    for algorithm in all_algorithms().values():
        for option in algorithm.options():
            takers.setdefault(option.name, {})[algorithm.called] = option
    for name, options in reversed(takers.items()):
        first = next(iter(options.values()))
        defaults = {each.default for each in options.values()}
        text = f"For {', '.join(options)}. {first.help}"
        if isinstance(first.check, Choice):
            text += f" Takes {first.check}."
        if isinstance(first.default, bool):
            function = click.option(flag_for(name), name, is_flag=True, default=None, help=text)(
                function
            )
            continue
        if len(defaults) == 1 and first.default is not None:
            text += f" [default: {first.default}]"
        several = isinstance(first.default, tuple)
        function = click.option(flag_for(name), name, metavar="VALUE", multiple=several, help=text)(
            function
        )
    return function


def chosen_algorithm(name: str, flags: dict[str, Any]) -> Algorithm:
    """Build the algorithm of ``--algorithm``, and refuse flags that it would ignore."""
    algorithm = find_algorithm(name)
    settings = {option: _read(text) for option, text in flags.items() if text not in (None, ())}
    for option in settings.keys() - {each.name for each in algorithm.options()}:
        raise click.UsageError(
            f"{flag_for(option)} is not an option of --algorithm {algorithm.called}."
        )
    for each in algorithm.options():
        if each.name in settings and each.check is not None:
            try:
                each.check(flag_for(each.name), settings[each.name])
            except (TypeError, ValueError) as error:
                raise click.UsageError(f"{error} {each.help}") from None
    return find_algorithm((name, settings))


def _read(given: Any) -> Any:
    if isinstance(given, tuple):
        return _read(given[0]) if len(given) == 1 else [_read(text) for text in given]
    return read_literal(given) if isinstance(given, str) else given


def run(algorithm: Algorithm, task: Task, chosen: ChosenMeasure, k: int | None) -> Outcome:
    """Cluster, choosing k if it is None."""
    only_two = k is None and task.size == 2 and not algorithm.finds_k
    fit = fit_clusters(algorithm, task, 2 if only_two else k)
    spelling = Spelling(k, chosen.name, chosen.options, task.seed or 0)
    code = [f"clusters = {algorithm.code(spelling, fit)}"]
    if algorithm.starts_from == "dissimilarities":
        whole = task.tables.result is task.dist
        part = "" if whole else f".{algorithm.output or chosen.measure.outputs[0]}"
        code.insert(0, f"d = {call('diss', 'series', chosen.name, **chosen.options)}{part}")
    how = algorithm.described(chosen.described, fit)
    return Outcome(**vars(fit), how=how, code=code, dist=task.dist if algorithm.all_pairs else None)
