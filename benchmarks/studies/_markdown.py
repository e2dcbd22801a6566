"""Set our figures beside the published ones, as Markdown."""

from collections.abc import Mapping

from benchmarks.studies._study import Cell, Estimate, Table

TOLERANCE = 0.03


def is_far(estimate: Estimate, published: float | None) -> bool:
    """Say whether the figures, as printed, differ by more than the tolerance."""
    return published is not None and round(abs(estimate.mean - published), 3) > TOLERANCE


def agreement(table: Table, estimates: Mapping[Cell, Estimate]) -> tuple[int, int]:
    """Count the published figures that ours come close to, and those that were rerun."""
    far = [
        is_far(estimates[table.name, *place], figure)
        for place, figure in table.published.items()
        if figure is not None and (table.name, *place) in estimates
    ]
    return len(far) - sum(far), len(far)


def render(table: Table, estimates: Mapping[Cell, Estimate]) -> str:
    """Return the table, and a line on how to read it."""
    ours = {cell[1:]: estimate for cell, estimate in estimates.items() if cell[0] == table.name}
    rows = table.rows
    columns = list(dict.fromkeys(column for _, column in table.published))
    counts = {estimate.replications for estimate in ours.values()}
    by_row = {row: {e.replications for (r, _), e in ours.items() if r == row} for row in rows}
    count_column = len(counts) > 1 and all(len(found) <= 1 for found in by_row.values())
    count_in_cells = len(counts) > 1 and not count_column

    lines = [[table.row_heading, *columns, *["N"] * count_column]]
    lines.append(["---"] * len(lines[0]))
    for row in rows:
        cells = [
            _cell(ours.get((row, column)), table.published.get((row, column)), count_in_cells)
            for column in columns
        ]
        lines.append([row, *cells, *["".join(map(str, by_row[row]))] * count_column])
    close, compared = agreement(table, estimates)
    replications = next(iter(counts)) if len(counts) == 1 else "N"
    note = f"Mean ± standard error of {replications} replications"
    if compared:
        note += f" (published figure). Within {TOLERANCE}: {close} of {compared}"
        note += "; the others are in bold" * (close < compared)
    return "".join(f"| {' | '.join(line)} |\n" for line in lines) + f"\n{note}.\n"


def _cell(estimate: Estimate | None, published: float | None, with_count: bool) -> str:
    theirs = "" if published is None else f" ({published:.3f})"
    if estimate is None:
        return f"not run{theirs}" if theirs else ""
    mean = f"**{estimate.mean:.3f}**" if is_far(estimate, published) else f"{estimate.mean:.3f}"
    count = f", N={estimate.replications}" if with_count else ""
    return f"{mean}±{estimate.standard_error:.3f}{theirs}{count}"
