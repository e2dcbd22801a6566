"""The command: ``python -m benchmarks.studies [NAME ...]``."""

import importlib
import pkgutil
import time
from pathlib import Path

import click

from benchmarks.studies._markdown import TOLERANCE, agreement, render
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
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    default=_HERE.parents[1] / "docs" / "studies",
    show_default="docs/studies",
    help="Folder for the tables.",
)
@click.option("--list", "only_list", is_flag=True, help="Name the studies and stop.")
def main(names: tuple[str, ...], scale: float, seed: int, out: Path, only_list: bool) -> None:
    """Rerun the papers' simulation studies, and write their tables as Markdown.

    NAMES are papers (zhang) or single studies (zhang-1). With none, all are run.
    """
    for study in find_studies(names):
        click.echo(study.name)
        if only_list:
            continue
        out.mkdir(parents=True, exist_ok=True)
        started = time.process_time()
        estimates = study.run(seed, scale)
        for table in study.tables:
            path = out / f"{table.name}.inc"
            path.write_text(render(table, estimates), encoding="utf-8")
            close, compared = agreement(table, estimates)
            click.echo(
                f"  {path.name}" + f": {close} of {compared} within {TOLERANCE}" * (compared > 0)
            )
        click.echo(f"  {time.process_time() - started:.0f} s of processor time")


if __name__ == "__main__":
    main()
