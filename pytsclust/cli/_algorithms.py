"""An algorithm on the command line: its flags, and a run with the Python lines that repeat it."""

from dataclasses import dataclass, replace
from typing import Any

import click

from pytsclust.cli._command import ChosenMeasure, Function, read_literal
from pytsclust.cli._flags import flag_for
from pytsclust.clustering._algorithm import Algorithm, AsAsked, Fit, Task
from pytsclust.clustering._registry import all_algorithms, find_algorithm
from pytsclust.core._checks import Choice
from pytsclust.core._code import call
from pytsclust.core._dist import Dist
from pytsclust.engine._options import Option
from pytsclust.evaluation._fitting import fit_clusters, judge_fit
from pytsclust.evaluation._verdict import Verdict
from pytsclust.evaluation.indices._agreement import adjusted_rand_index

AUTO = "auto"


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
    verdict
        How far the clusters deserve trust.
    """

    how: str
    code: list[str]
    dist: Dist | None = None
    verdict: Verdict | None = None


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
        kind: dict[str, Any]
        if isinstance(first.default, bool):
            kind = {"is_flag": True, "default": None}
        else:
            kind = {"metavar": "VALUE", "multiple": isinstance(first.default, tuple)}
            if len(defaults) == 1 and first.default is not None:
                text += f" [default: {first.default}]"
        function = click.option(flag_for(name), name, help=text, **kind)(function)
    return function


def chosen_algorithm(name: str, flags: dict[str, Any]) -> Algorithm:
    """Build the algorithm of ``--algorithm``, and refuse flags that it would ignore."""
    algorithm = find_algorithm(name)
    settings = {option: _read(text) for option, text in flags.items() if text not in (None, ())}
    if foreign := settings.keys() - {each.name for each in algorithm.options()}:
        raise click.UsageError(
            f"{flag_for(min(foreign))} is not an option of --algorithm {algorithm.called}."
        )
    for each in algorithm.options():
        if each.name in settings and each.check is not None:
            try:
                each.check(each.name, settings[each.name])
            except (TypeError, ValueError) as error:
                raise click.UsageError(f"{error} {each.help}") from None
    return find_algorithm((name, settings))


def _read(given: Any) -> Any:
    if isinstance(given, tuple):
        return _read(given[0]) if len(given) == 1 else [_read(text) for text in given]
    return read_literal(given) if isinstance(given, str) else given


def run(algorithm: Algorithm, task: Task, chosen: ChosenMeasure, k: int | None, na: str) -> Outcome:
    """Cluster, choosing k if it is None."""
    only_two = k is None and task.size == 2 and not algorithm.finds_k
    fit = fit_clusters(algorithm, task, 2 if only_two else k)
    spelling = AsAsked(k, chosen.name, chosen.options, task.seed or 0, na)
    code = [f"clusters = {algorithm.code(spelling, fit)}"]
    if algorithm.starts_from == "dissimilarities":
        whole = task.tables.result is task.dist
        part = "" if whole else f".{algorithm.output or chosen.measure.outputs[0]}"
        code.insert(0, f"d = {spelling.on_series('diss', chosen.name, **chosen.options)}{part}")
    how = algorithm.described(chosen.described, fit)
    dist = task.dist if algorithm.all_pairs else None
    verdict = judge_fit(algorithm, task, fit, k is not None)
    if verdict is not None and not algorithm.takes_method:
        caveat = f"This was judged by {chosen.name}, which may miss what the algorithm sees."
        verdict = replace(verdict, text=f"{verdict.text} {caveat}") if verdict.doubtful else verdict
    return Outcome(**vars(fit), how=how, code=code, dist=dist, verdict=verdict)


def run_auto(
    series: Any, k: int | None, by: Any, na: str, seed: int, n_jobs: int | None
) -> Outcome:
    """Cluster by `auto_cluster`, whose own result stays in ``result``."""
    from pytsclust.auto._auto_cluster import auto_cluster

    groups = auto_cluster(series, k, by=by, seed=seed, n_jobs=n_jobs)
    given = {"k": (k, None), "by": (by, "auto"), "seed": (seed, 1), "na": (na, "error")}
    options = {name: value for name, (value, default) in given.items() if value != default}
    code = [f"groups = {call('auto_cluster', 'series', **options)}", "clusters = groups.clustering"]
    verdict = Verdict(groups.verdict, groups.strength != "clear")
    return Outcome(
        groups.clustering, groups, how=AUTO, code=code, dist=groups.dist, verdict=verdict
    )


def known_score(labels: dict[str, str] | None, outcome: Outcome) -> str:
    """Score the clusters against the classes that the file gives, if it gives any."""
    if labels is None:
        return ""
    index = adjusted_rand_index(list(labels.values()), outcome.clustering.to_numpy())
    classes = len(set(labels.values()))
    return (
        f"Against the file's {classes} known class{'es' * (classes > 1)}, the adjusted Rand index "
        f"is {round(index, 2) + 0.0:.2f} (1 is perfect, 0 is chance)."
    )
