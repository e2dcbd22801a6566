"""The result of a comparison."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

Verdict: TypeAlias = Literal["agrees", "known difference", "not checked", "disagrees"]


@dataclass(frozen=True, repr=False, eq=False)
class Report:
    """One call's answers in pytsclust and in TSclust, and how they compare.

    Attributes
    ----------
    function : str
        The function's name in R.
    method : str or None
        The measure, if the function is `diss` or one of its pair functions.
    verdict : {"agrees", "known difference", "not checked", "disagrees"}
        Two sides that both refuse the input agree. In a known difference, pytsclust refuses the
        input or a second route confirms its value. Where no route can, it is "not checked".
    difference : str or None
        The name of the known difference, as in :doc:`/differences`.
    explanation : str
        Why there is a difference and how the value was checked, or what the refusals say. Empty
        where numbers agree.
    python_value
        What pytsclust returns, or None if it refuses.
    r_value
        What R returns, as a float, an array, a `Dist` or a dict of those. None if it fails.
    absolute_error, relative_error : float or None
        The largest over the result's numbers, or None if the two sides have none to compare.
        :doc:`/parity` says what an error is relative to.
    tolerance : float
        The largest relative error that counts as agreement. Where the fields of a result have
        different tolerances, this and `relative_error` are of the field that comes nearest to its.
    python_seconds, r_seconds : float
        The wall time of the call alone, without conversions. A first call may compile a kernel.
    r_version, tsclust_version : str
        The versions that answered.
    warnings : tuple of str
        What pytsclust warned of. They are kept here, and not shown.

    Examples
    --------
    >>> report = compare("diss.EUCL", [1, 2, 3], [1, 5, 7])  # doctest: +SKIP
    >>> report.verdict, report.python_value, report.r_value  # doctest: +SKIP
    ('agrees', 5.0, 5.0)
    """

    function: str
    method: str | None
    verdict: Verdict
    difference: str | None
    explanation: str
    python_value: Any
    r_value: Any
    absolute_error: float | None
    relative_error: float | None
    tolerance: float
    python_seconds: float
    r_seconds: float
    r_version: str
    tsclust_version: str
    warnings: tuple[str, ...]

    def __repr__(self) -> str:
        title = f'diss(..., "{self.method}")' if self.function == "diss" else self.function
        which = f" ({self.difference})" if self.difference else ""
        lines = [
            f"{title}: {self.verdict}{which}",
            f"  pytsclust  {_brief(self.python_value)} in {self.python_seconds:.2g} s",
            f"  TSclust    {_brief(self.r_value)} in {self.r_seconds:.2g} s "
            f"(TSclust {self.tsclust_version}, R {self.r_version})",
        ]
        if self.relative_error is not None:
            lines.append(
                f"  error      {self.absolute_error:.2g} absolute, {self.relative_error:.2g} "
                f"relative; tolerance {self.tolerance:g}"
            )
        return "\n".join([*lines, f"  {self.explanation}"] if self.explanation else lines)


def _brief(value: Any) -> str:
    if value is None:
        return "an error"
    if isinstance(value, float):
        return f"{value:.15g}"
    fields = value if isinstance(value, dict) else getattr(value, "__dataclass_fields__", None)
    return ", ".join(fields) if fields else f"{len(value)} numbers"
