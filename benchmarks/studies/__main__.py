"""The command: ``python -m benchmarks.studies [NAME ...]``."""

import importlib
import pkgutil
from pathlib import Path

import click

from benchmarks._pages import put_table
from benchmarks.studies import _summary
from benchmarks.studies._markdown import render
from benchmarks.studies._study import Study

_HERE = Path(__file__).parent


def find_studies(names: tuple[str, ...] = ()) -> list[Study]:
    """Return the studies that have one of these names or belong to such a paper; else all."""
    studies: list[Study] = []
    for module in pkgutil.iter_modules([str(_HERE)]):
        if not module.name.startswith("_"):
            studies += getattr(
                importlib.import_module(f"{__package__}.{module.name}"), "STUDIES", []
            )

    def answers_to(study: Study, name: str) -> bool:
        return f"{study.name}-".startswith(f"{name}-")

    for name in names:
        if not any(answers_to(study, name) for study in studies):
            known = ", ".join(study.name for study in studies)
            raise click.UsageError(f"There is no study {name!r}. Use one of: {known}.")
    return [each for each in studies if not names or any(answers_to(each, n) for n in names)]


@click.command(context_settings={"show_default": True})
@click.argument("names", nargs=-1)
@click.option(
    "--scale",
    type=click.FloatRange(0, 1e6, min_open=True),
    default=1.0,
    help="Multiply the number of replications.",
)
@click.option("--seed", type=click.IntRange(0), default=1, help="Seed of the simulations.")
@click.option("--write", is_flag=True, help="Also put the tables into the docs.")
@click.option("--list", "only_list", is_flag=True, help="Name the studies and stop.")
@click.option("--count", is_flag=True, help="Run nothing, and count the agreement in the docs.")
def main(
    names: tuple[str, ...], scale: float, seed: int, write: bool, only_list: bool, count: bool
) -> None:
    """Rerun the papers' simulation studies, and print their tables as Markdown.

    NAMES are papers (zhang) or single studies (zhang-1), and 'tests' is the study of the tests'
    size and power. With none, all are run.
    """
    for study in [] if count else find_studies(names):
        if only_list:
            click.echo(study.name)
            continue
        estimates = study.run(seed, scale)
        for table in study.tables:
            text = render(table, estimates)
            click.echo(f"## {table.name}\n\n{text}")
            if write:
                put_table(table.name, text)
    if write or count:
        text = _summary.summary(find_studies())
        click.echo(f"## {_summary.NAME}\n\n{text}")
        if write:
            put_table(_summary.NAME, text)


if __name__ == "__main__":
    main()
