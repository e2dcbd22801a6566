"""The calls of r_reference/calls.R in a live TSclust."""

import pytest

from pytsclust.parity import compare
from pytsclust.parity._errors import errors_between
from pytsclust.parity._outcome import Outcome
from r_reference.reader import listed_calls, record, thinned

CALLS = [listed for listed in listed_calls() if listed.function != "SAX.plot"]


@pytest.mark.parametrize("listed", CALLS, ids=str)
def test_listed_call_agrees(listed):
    arguments, keywords = listed.arguments()
    report = compare(listed.function, *arguments, seed=listed.seed, **keywords)
    assert report.verdict != "disagrees", report

    versions = record()["versions"]
    if (report.r_version, report.tsclust_version) != (versions["R"], versions["TSclust"]):
        return
    assert report.difference == listed.difference
    # The record came from R source, so this shows that the conversions mean the same call.
    recorded = listed.recorded()
    assert (report.r_value is None) == (recorded.error is not None)
    if recorded.finite:
        live = thinned(Outcome.of(report.r_value))
        assert errors_between(listed.call(), live, recorded).tolerable
