"""What the reader finds out about a file, and the words for it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from pytsclust.core._names import some_of
from pytsclust.core._spelling import setting
from pytsclust.io._options import Request


@dataclass
class Findings:
    """What the reader has to say.

    A doubt is a question that the file leaves open. Reading goes on with a guess, so that one
    error can list everything that the next attempt needs. A warning is for a guess that is
    probably right.
    """

    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    #: The way to the table being read, outermost first: a file of a zip, a sheet, a table on it.
    chosen: list[str] = field(default_factory=list)
    #: The entry of `doubts` that says how to choose among tables.
    advice_on_tables: str | None = None
    #: The variables that the file holds for each series, if there are several.
    variables: list[str] = field(default_factory=list)

    def doubt_variables(self, variables: Iterable[object], doubt: str) -> None:
        """Ask which of several variables to read, with advice that names one."""
        self.variables = [*map(str, variables)]
        self.doubts.append(f'{doubt} Several, or "all", make the series multivariate.')


def choose_table(
    what: str, names: Sequence[str], usable: Sequence[int], request: Request, findings: Findings
) -> tuple[int, Request]:
    """Pick one of a file's sheets, objects, arrays or tables, by its name or its number from 1.

    `usable` are the positions of those that hold series. The request comes back without the
    choice that was used, for whatever lies inside.
    """
    wanted = request.table[0] if request.table else None
    numbers = [str(number) for number in range(1, len(names) + 1)]
    if wanted in names:
        at = names.index(wanted)
    elif wanted in numbers and len(names) > 1 and (len(usable) > 1 or int(wanted) - 1 in usable):
        at = int(wanted) - 1
    elif wanted is not None and not (len(usable) == 1 and wanted.isdecimal()):
        raise ValueError(
            f"There is no {what} {wanted!r}. Set {setting('table')} to one of {listed(names, 20)}."
        )
    else:
        at, wanted = usable[0], None
        if len(usable) > 1:
            # The advice below includes any outer choice, and so replaces the advice on that.
            if findings.advice_on_tables is not None:
                findings.doubts.remove(findings.advice_on_tables)
            advice = f"Choose one, as in {setting('table', [*findings.chosen, names[at]])}."
            several = listed((names[each] for each in usable), 20)
            findings.doubts += [f"Several {what}s hold numbers ({several}).", advice]
            findings.advice_on_tables = advice
    if len(names) > 1:
        findings.chosen.append(names[at])
        others = listed((name for each, name in enumerate(names) if each != at), 3)
        findings.notes.append(f"{what} {names[at]!r}, leaving out {others}")
    return at, request if wanted is None else replace(request, table=request.table[1:])


def listed(names: Iterable[object], shown: int = 6) -> str:
    """Quote a few names for a message."""
    return some_of([repr(shortened(str(name))) for name in names], shown)


def shortened(text: str, width: int = 60) -> str:
    return text if len(text) <= width else text[: width - 3] + "..."
