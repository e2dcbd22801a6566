"""A fault must not pass for a known difference. R's side is made up here, so no R is needed."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from pytsclust import Dist, diss_EUCL
from pytsclust.parity import compare
from pytsclust.parity._call import Call
from pytsclust.parity._case import Case
from pytsclust.parity._differences import DIFFERENCES
from pytsclust.parity._judgement import judge
from pytsclust.parity._outcome import Outcome
from pytsclust.parity._sampling import Extent, affordable
from r_reference.reader import listed_calls

X = np.random.default_rng(0).standard_normal((3, 60))
BROKEN = [listed for listed in listed_calls() if listed.difference]


def verdict(call, ours, theirs, ask_r=None):
    return judge(Case(call, ours, theirs, ask_r)).verdict


def call_of(function, *arguments, **options):
    return Call.of(function, arguments, options)


@pytest.mark.parametrize("listed", BROKEN, ids=str)
def test_a_known_difference_needs_its_own_symptom(listed):
    ours = listed.run()
    if ours.error is None:
        assert verdict(listed.call(), ours, Outcome.of_error("something else")) == "disagrees"
        assert judge(replace(listed.case(), ours=Outcome.of_error("no"))).verdict == "disagrees"
    assert verdict(listed.call(), Outcome.of(np.nan), listed.recorded()) == "disagrees"


@pytest.mark.parametrize("listed", BROKEN, ids=str)
def test_a_known_difference_needs_its_own_cause(listed):
    sound = call_of("diss.SPEC.LLR", X[0], X[1])
    assert verdict(sound, Outcome.of(123.0), listed.recorded()) == "disagrees"


def test_a_value_that_no_route_reaches_is_not_checked():
    call = call_of("diss.ACF", X[0], X[1], p=0.1, lag_max=1)
    theirs = Outcome.of_error("non-conformable arguments")
    judgement = judge(Case(call, call.run(), theirs, lambda _: theirs))
    assert (judgement.verdict, judgement.difference) == ("not checked", "one-lag")
    assert "not checked" in judgement.explanation


def test_a_small_number_cannot_hide_behind_a_large_one():
    theirs, ours = Outcome.of([1e9, 1e9, 1.0]), Outcome.of([1e9, 1e9, 1.000001])
    assert verdict(call_of("diss", X, "EUCL"), ours, theirs) == "disagrees"


def test_the_floor_follows_the_unit_of_the_data():
    call = call_of("diss.EUCL", X[0] * 1e-12, X[1] * 1e-12)
    assert verdict(call, Outcome.of(1.000001e-11), Outcome.of(1e-11)) == "disagrees"


def test_names_and_shapes_count():
    call, named = call_of("diss", X, "EUCL"), Outcome.of(Dist([1, 2, 3], "abc"))
    assert verdict(call, Outcome.of(Dist([1, 2, 3], "acb")), named) == "disagrees"
    assert verdict(call, Outcome.of(1.0), Outcome.of([1, 1, 1])) == "disagrees"


@pytest.mark.parametrize(("moved", "expected"), [(1e-8, "disagrees"), (1e-6, "known difference")])
def test_rounding_excuses_no_more_than_r_itself_moves(moved, expected):
    call, ours, theirs = call_of("diss.COR", X[0], X[1]), Outcome.of(1 + 1e-6), Outcome.of(1.0)
    assert verdict(call, ours, theirs, lambda _: Outcome.of(1 - moved)) == expected


def test_every_known_difference_is_documented():
    page = (Path(__file__).parents[1] / "docs" / "differences.md").read_text("utf-8")
    assert [each.name for each in DIFFERENCES if f"`{each.name}`" not in page] == []


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (("diss.AFC", X[0], X[1]), {}, "no function 'diss.AFC'. Use one of: diss.ACF"),
        (("diss", X, "KS2D"), {}, "TSclust has no METHOD 'KS2D'"),
        (("diss", X, diss_EUCL), {}, "TSclust has no METHOD"),
        (("diss", X, "AR.MAH"), {"corrected": True}, "TSclust has no corrected="),
        (("diss", X, "EUCL"), {"against": X}, "TSclust has no against="),
        (("diss.SPEC.LLR", X[0], X[1]), {"method": "LS"}, 'TSclust has no method="LS"'),
        (("SAX.plot", X, 4, 4), {}, "no value to compare"),
        (("diss.EUCL", [1, np.nan], [1, 2]), {}, "series x"),
    ],
)
def test_what_tsclust_cannot_be_asked_is_an_error(arguments, options, message):
    with pytest.raises(ValueError, match=message):
        compare(*arguments, **options)


@pytest.mark.parametrize(
    ("seconds_a_cell", "expected"),
    [(1e-9, Extent(20, 400)), (1e-6, Extent(11, 400)), (1e-4, Extent(2, 316))],
)
def test_sampling_fills_the_budget_and_shortens_series_last(seconds_a_cell, expected):
    def seconds(call):
        return Extent.of(call).pairs * Extent.of(call).length ** 2 * seconds_a_cell

    call = call_of("diss", np.arange(8000.0).reshape(20, 400), "FRECHET")
    assert Extent.of(affordable(call, 10, seconds)) == expected
    assert affordable(call, np.inf, seconds) is call
