"""From two outcomes to a verdict."""

from dataclasses import dataclass

from pytsclust.parity._case import Case
from pytsclust.parity._differences import DIFFERENCES, Difference
from pytsclust.parity._errors import Errors, errors_between
from pytsclust.parity._report import Verdict


@dataclass(frozen=True)
class Judgement:
    verdict: Verdict
    errors: Errors
    explanation: str = ""
    difference: str | None = None


def judge(case: Case) -> Judgement:
    ours, theirs = case.ours, case.theirs
    errors = errors_between(case.call, ours, theirs)
    if ours.labels and theirs.labels and ours.labels != theirs.labels:
        return Judgement("disagrees", errors, f"R names the series {theirs.labels}.")
    if errors.tolerable:
        return Judgement("agrees", errors)
    if ours.error is None and not ours.finite:
        return Judgement("disagrees", errors, "pytsclust returns a value that is not finite.")

    known = next((each for each in DIFFERENCES if each.applies(case)), None)
    if known and known.we_refuse == (ours.error is not None):
        return _by_second_route(case, known, errors)
    # Where R is known to fail on valid input, its failure is no excuse for ours.
    if ours.error and theirs.error and known is None:
        return Judgement("agrees", errors, f"Both refuse the input. {ours.error}")
    return Judgement("disagrees", errors, _what_went_wrong(case, errors))


def _by_second_route(case: Case, known: Difference, errors: Errors) -> Judgement:
    if known.route is None:
        return Judgement("known difference", errors, known.summary, known.name)
    confirmed, route = known.route.check(case), known.route.name
    if confirmed is None:
        note = f"The value is not checked: {route} can neither confirm nor refute it here."
        return Judgement("not checked", errors, f"{known.summary} {note}", known.name)
    if confirmed:
        note = f"Checked by {route}."
        return Judgement("known difference", errors, f"{known.summary} {note}", known.name)
    return Judgement("disagrees", errors, f"{known.summary} But {route} gives another value.")


def _what_went_wrong(case: Case, errors: Errors) -> str:
    if case.ours.error:
        return f"pytsclust refuses: {case.ours.error}"
    if case.theirs.error:
        return f"R fails: {case.theirs.error}"
    if not case.theirs.finite:
        return "R returns a value that is not finite."
    if errors.relative is None:
        return "The results differ in shape."
    return "The error is above the tolerance, for no known reason."
