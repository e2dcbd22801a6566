"""``pytsclust diss``: the table of dissimilarities."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click
import numpy as np
import pandas as pd

from pytsclust.cli._command import Command, chosen_measure, jobs_option, method_option, seed_option
from pytsclust.cli._input import Input, input_options
from pytsclust.cli._messages import say
from pytsclust.cli._output import as_text_cell, require_outputs, write_rows
from pytsclust.core._dist import Dist, condensed_index
from pytsclust.core.input._as_panel import as_panel
from pytsclust.core.times._policies import treated_together
from pytsclust.engine._requirements import needs_of
from pytsclust.engine._tables import compute_tables
from pytsclust.io._atomic import written_whole

_CONNECT_SECONDS = 10


@click.command(cls=Command)
@input_options
@method_option
@click.option("--against", metavar="FILE", help="Compare with these series, read in the same way.")
@click.option("--p-values", is_flag=True, help="Give the p-values of a measure that is a test.")
@click.option(
    "--out",
    metavar="PATH",
    help="Write a .csv, or fill a .npy with the condensed vector; that one resumes if stopped.",
)
@click.option("--scheduler", metavar="ADDRESS", help="Compute on the Dask cluster at this address.")
@jobs_option
@seed_option
def diss(
    source: Input,
    method: str,
    against: str | None,
    p_values: bool,
    out: str | None,
    scheduler: str | None,
    n_jobs: int | None,
    seed: int,
) -> None:
    """Print the dissimilarity of every two series, as CSV."""
    ending = None if out is None else Path(out).suffix.lower()
    if ending not in (None, ".csv", ".npy"):
        raise click.UsageError(f"--out must end in .csv or .npy, unlike {out!r}.")
    if source.file == against == "-":
        raise click.UsageError("Standard input can be only one of FILE and --against.")
    require_outputs([source.file, source.events, against], [out])
    measure = chosen_measure(method, None, seed).measure
    if p_values and "p_value" not in measure.outputs:
        raise click.UsageError(f"{measure.name} has no p-values. Try --method AR.MAH.")

    needs, other = needs_of(measure), None
    if against is None:
        panel = as_panel(source.load(needs).panel)
    else:
        apart = needs if source.na == "error" else None
        panel, other = (each.load(apart).panel for each in (source, source.with_file(against)))
        panel, other = treated_together(panel, other, source.na, needs)
    measure = chosen_measure(method, len(panel) + len(other or ()), seed).measure
    with _client(scheduler) as client:
        npy = out if ending == ".npy" else None
        tables = compute_tables(measure, panel, other, n_jobs=n_jobs, out=npy, client=client).tables

    table = tables[measure.outputs.index("p_value") if p_values else 0]
    if out is None:
        write_rows(_rows(table))
        return
    if npy is None:
        with written_whole(out) as path, path.open("w", encoding="utf-8", newline="") as stream:
            write_rows(_rows(table), stream)
    say(f"Wrote {out!r}.")


@contextmanager
def _client(address: str | None) -> Iterator[Any]:
    if address is None:
        yield None
        return
    try:
        from distributed import Client
        from distributed.comm import get_address_host
    except ImportError:
        raise ImportError(
            '--scheduler needs Dask, the extra [dask]: pip install "dask[distributed]"'
        ) from None
    try:
        get_address_host(address)  # a Client that fails on a malformed address is slow to go
    except ValueError:
        raise click.UsageError(
            f"--scheduler must be like tcp://host:8786, not {address!r}."
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except OSError:
        raise ValueError(f"No Dask scheduler answers at {address!r}.") from None
    with client:
        yield client


def _rows(table: Dist | pd.DataFrame) -> Iterator[list[Any]]:
    """Yield the header and each row, without ever holding a square matrix."""
    if isinstance(table, pd.DataFrame):
        yield ["name", *map(as_text_cell, table.columns)]
        for name, row in zip(table.index, table.to_numpy(), strict=True):
            yield [as_text_cell(name), *row.tolist()]
        return
    names = [as_text_cell(name) for name in table.labels or range(table.size)]
    yield ["name", *names]
    values, size = np.asarray(table), table.size
    for row, name in enumerate(names):
        before = values[condensed_index(size, np.arange(row), row)]
        after = values[condensed_index(size, row, row + 1) :][: size - row - 1]
        yield [name, *before.tolist(), float(table.p_values), *after.tolist()]
