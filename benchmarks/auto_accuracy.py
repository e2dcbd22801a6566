"""Score `auto_cluster` on known groups: ``python -m benchmarks.auto_accuracy [FOLDER]``."""

import json
import zlib
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import click
import numpy as np
from scipy.signal import lfilter

from benchmarks._pages import put_table
from pytsclust import adjusted_rand_index, auto_cluster, cutree, diss, hclust, kshape
from pytsclust.core._typing import FloatArray

Process: TypeAlias = Callable[[np.random.Generator, int], FloatArray]
#: The length of the series, then each group's size and process.
Design: TypeAlias = tuple[int, list[tuple[int, Process]]]

_WARM_UP = 200


def _arma(*ar: float, ma: Sequence[float] = (), d: int = 0, df: float | None = None) -> Process:
    def draw(random: np.random.Generator, length: int) -> FloatArray:
        count = length + _WARM_UP
        shocks = random.standard_normal(count) if df is None else random.standard_t(df, count)
        x = lfilter([1, *ma], [1, *(-phi for phi in ar)], shocks)[_WARM_UP:]
        return x.cumsum() if d else x

    return draw


def _season(period: int) -> Process:
    return _arma(*[0] * (period - 1), 0.6)


def _cycle(frequency: float) -> Process:
    return _arma(2 * np.cos(2 * np.pi * frequency) / 1.15, -1 / 1.15**2)


def _garch(alpha: float, beta: float = 0) -> Process:
    def draw(random: np.random.Generator, length: int) -> FloatArray:
        values, variance = [0.0], 1.0
        for shock in random.standard_normal(length + _WARM_UP).tolist():
            variance = 1 - alpha - beta + alpha * values[-1] ** 2 + beta * variance
            values.append(variance**0.5 * shock)
        return np.array(values[-length:])

    return draw


def _recursion(mean: Callable[[float, float], float]) -> Process:
    """`mean` takes the last value and the last shock."""

    def draw(random: np.random.Generator, length: int) -> FloatArray:
        values, last = [0.0], 0.0
        for shock in random.standard_normal(length + _WARM_UP).tolist():
            values.append(mean(values[-1], last) + shock)
            last = shock
        return np.array(values[-length:])

    return draw


def _curve(shape: Callable[[FloatArray], FloatArray], jitter: float = 0) -> Process:
    def draw(random: np.random.Generator, length: int) -> FloatArray:
        time = np.arange(length) / length - jitter * random.standard_normal()
        return shape(time) + random.standard_normal(length)

    return draw


def _bump(centre: float, width: float = 0.1, jitter: float = 0) -> Process:
    return _curve(lambda time: 4 * np.exp(-(((time - centre) / width) ** 2)), jitter)


def _following(leader: int) -> Process:
    """Make a random walk that takes half the variance of its steps from a fixed other one."""
    return lambda random, length: (
        np.random.default_rng(leader).standard_normal(length) + random.standard_normal(length)
    ).cumsum()


def _each(size: int, *processes: Process) -> list[tuple[int, Process]]:
    return [(size, process) for process in processes]


_THRESHOLD = _recursion(lambda x, _: (0.5 if x <= 0 else -2) * x)
_NONLINEAR = (
    _THRESHOLD,
    _recursion(lambda x, e: 0.6 * x * e),
    _recursion(lambda x, _: (0.3 - 10 * np.exp(-x * x)) * x),
    _recursion(lambda _, e: 0.8 * e * e - 0.5 * e),
)
_TEN = (
    *(_arma(phi) for phi in (-0.8, -0.4, 0, 0.4, 0.8)),
    *(_cycle(frequency) for frequency in (0.1, 0.2, 0.3, 0.4)),
    _season(4),
)
_STEP = _curve(lambda time: np.where(time > 0.5, 4.0, 0.0), 0.02)
_WAVE = _curve(lambda time: 2 * np.sin(12 * time))

GROUPS: dict[str, Design] = {
    "Ten linear processes": (400, _each(8, *_TEN)),
    "AR(1) of 0.3 and of 0.55": (300, _each(20, _arma(0.3), _arma(0.55))),
    "Groups of 60, 6 and 4": (250, [(60, _arma(0.5)), (6, _season(7)), (4, _arma(ma=[-0.5]))]),
    "Seasons of 7, 12, 24 and 52": (400, _each(8, *map(_season, (7, 12, 24, 52)))),
    "AR(1) of 0.9 and random walks": (500, _each(15, _arma(0.9), _arma(d=1))),
    "ARCH and white noise": (300, _each(15, _garch(0.5), _arma())),
    "GARCH, ARCH and white noise": (1000, _each(12, _garch(0.15, 0.8), _garch(0.5), _arma())),
    "Four nonlinear processes and white noise": (400, _each(8, *_NONLINEAR, _arma())),
    "Heavy and normal tails": (400, _each(15, _arma(0.5, df=3), _arma(0.5))),
    "Short autoregressions": (40, _each(15, _arma(0.7), _arma(-0.3))),
    "A bump at one of eight times": (120, _each(12, *(_bump(at / 9, 0.05) for at in range(1, 9)))),
    "Shapes of 60, 15 and 5": (100, [(60, _bump(0.3, jitter=0.02)), (15, _STEP), (5, _WAVE)]),
    "Random walks with three leaders": (250, _each(10, *map(_following, range(3)))),
}
POPULATIONS: dict[str, Design] = {
    "White noise": (100, _each(100, _arma())),
    "White noise, short": (12, _each(30, _arma())),
    "Random walks": (150, _each(20, _arma(d=1))),
    "AR(1) of 0.95": (100, _each(60, _arma(0.95))),
    "A seasonal autoregression": (240, _each(40, _season(12))),
    "GARCH": (500, _each(40, _garch(0.15, 0.8))),
    "Cauchy noise": (200, _each(40, _arma(df=1))),
    "A threshold process": (300, _each(30, _THRESHOLD)),
    "A trend": (100, _each(50, _curve(lambda time: 5 * time))),
    "One bump, early or late": (100, _each(60, _bump(0.5, jitter=0.06))),
    "The same, few series": (100, _each(10, _bump(0.5, jitter=0.03))),
    "AR(1) that varies by degree": (
        200,
        _each(50, lambda random, length: _arma(random.normal(0.4, 0.12))(random, length)),
    ),
}


def _draws(name: str, design: Design, count: int) -> Iterator[tuple[Any, FloatArray]]:
    length, groups = design
    truth = np.repeat(np.arange(len(groups)), [size for size, _ in groups])
    random = np.random.default_rng(zlib.crc32(name.encode()))
    for _ in range(count):
        yield truth, np.array([groups[group][1](random, length) for group in truth])


def _scores(truth: Any, series: FloatArray) -> tuple[float, float, int]:
    """Return the adjusted Rand index with k given and with k found, and the k found."""
    k, alone = len(set(truth)), auto_cluster(series)
    told = alone if alone.k == k else auto_cluster(series, k)
    return adjusted_rand_index(truth, told), adjusted_rand_index(truth, alone), alone.k


def _default(truth: Any, series: FloatArray) -> float:
    return adjusted_rand_index(truth, cutree(hclust(diss(series, "DTWARP")), len(set(truth))))


def _table(headings: Sequence[str], rows: Sequence[Sequence[Any]]) -> str:
    def line(cells: Sequence[Any]) -> str:
        texts = (f"{round(x, 2) + 0.0:.2f}" if isinstance(x, float) else str(x) for x in cells)
        return f"| {' | '.join(texts)} |\n"

    return line(headings) + f"|:--|{'--:|' * (len(headings) - 1)}\n" + "".join(map(line, rows))


def _mean(rows: Sequence[Sequence[Any]], columns: Sequence[int], title: str) -> list[Any]:
    means = {at: f"**{np.mean([row[at] for row in rows]):.2f}**" for at in columns}
    return [f"**{title}**", *(means.get(at, "") for at in range(1, len(rows[0])))]


def groups_table(count: int, designs: dict[str, Design] = GROUPS) -> str:
    """Score simulated groups, beside k-Shape and the default of the command line."""
    rows = []
    for name, design in designs.items():
        scores = [
            [
                *_scores(truth, series)[:2],
                adjusted_rand_index(truth, kshape(series, len(design[1]), seed=1)),
                _default(truth, series),
            ]
            for truth, series in _draws(name, design, count)
        ]
        size = f"{sum(size for size, _ in design[1])} of {design[0]:,}"
        rows.append([name, size, *np.mean(scores, axis=0)])
    headings = ["Groups", "Series and length", "k given", "k found", "k-Shape", "DTWARP"]
    return _table(headings, [*rows, _mean(rows, range(2, 6), "Mean")])


def populations_table(count: int, designs: dict[str, Design] = POPULATIONS) -> str:
    """Count how often one population is called one cluster."""
    rows = [
        [
            name,
            f"{design[1][0][0]} of {design[0]}",
            np.mean([auto_cluster(x).k == 1 for _, x in _draws(name, design, count)]),
        ]
        for name, design in designs.items()
    ]
    headings = ["Population", "Series and length", "Called one cluster"]
    return _table(headings, [*rows, _mean(rows, [2], "Mean")])


def archive_table(folder: Path) -> str:
    """Score labelled data sets, beside the peers' scores that the folder holds."""
    rows, peers = [], json.loads((folder / "peers.json").read_text(encoding="utf-8"))
    for name, theirs in sorted(peers.items()):
        table = np.loadtxt(folder / f"{name}.tsv.gz")
        truth, series = table[:, 0], table[:, 1:]
        given, found, k = _scores(truth, series)
        counts = f"{k} of {len(set(truth))}"
        rows.append([name, counts, given, found, *theirs.values(), _default(truth, series)])
    headings = ["Data set", "Clusters found", "k given", "k found", *theirs, "DTWARP"]
    return _table(headings, [_mean(rows, range(2, len(headings)), "Mean"), *rows])


@click.command(context_settings={"show_default": True})
@click.argument("folder", required=False, type=click.Path(exists=True, path_type=Path))
@click.option("--draws", type=click.IntRange(1), default=10, help="Data sets for each design.")
@click.option("--write", is_flag=True, help="Also put the tables into the docs.")
def main(folder: Path | None, draws: int, write: bool) -> None:
    """Print the scores of auto_cluster as Markdown.

    FOLDER holds labelled data: a file NAME.tsv.gz for each set, with a series a row and its class
    first, and peers.json, which maps each NAME to the scores of other methods.
    """
    tables: dict[str, Callable[[], str]] = {
        "auto-groups": lambda: groups_table(draws),
        "auto-populations": lambda: populations_table(2 * draws),
    }
    if folder is not None:
        tables["auto-archive"] = lambda: archive_table(folder)
    for name, make in tables.items():
        click.echo(f"## {name}\n\n{(text := make())}")
        if write:
            put_table(name, text)


if __name__ == "__main__":
    main()
