"""Generated calls against R's recorded answers, and proof that the verdicts can fail. No R."""

from collections import Counter
from dataclasses import replace
from functools import cache

import pytest

from parity_tests.faults import wrong, wrong_results
from parity_tests.generated import CALLS
from parity_tests.survey import KINDS_FOR_NEWER_R
from pytsclust.parity import _twins
from pytsclust.parity._differences import DIFFERENCES
from pytsclust.parity._forecasts import forecast_twin
from pytsclust.parity._judgement import judge
from pytsclust.parity._outcome import Outcome
from r_reference.reader import listed_calls
from r_reference.replay import replay

NEWER = " in newer R"
KINDS = [*CALLS, "listed", *(kind + NEWER for kind in KINDS_FOR_NEWER_R)]
TWINS = {
    "DWT": _twins.wavelet_twin,
    **dict.fromkeys(["CDM", "NCD"], _twins.compression_twin),
    "PDC": _twins.pattern_twin,
    "PRED": forecast_twin,
    **dict.fromkeys(["SPEC.GLK", "SPEC.ISD", "SPEC.LLR"], _twins.spectral_twin),
}


@cache
def judged(kind):
    """Return each case with its judgement. The listed calls here are the known differences."""
    record = replay(kind.endswith(NEWER))
    if kind == "listed":
        calls = [listed.call() for listed in listed_calls() if listed.difference]
    else:
        calls = [call for name, call in record.calls if name == kind.removesuffix(NEWER)]
    assert len(calls) >= 4
    return [(case, judge(case)) for case in map(record.case, calls)]


@pytest.mark.parametrize("kind", KINDS)
def test_every_value_is_confirmed(kind):
    # Two libraries may choose different models, and then nothing can confirm a forecast.
    allowed = {"agrees", "known difference", *["not checked"] * ("with models" in kind)}
    assert [(case.call, j) for case, j in judged(kind) if j.verdict not in allowed] == []


def test_the_record_shows_every_known_difference():
    endings = Counter(j.difference or j.verdict for kind in KINDS for _, j in judged(kind))
    assert endings.keys() == {"agrees", *(each.name for each in DIFFERENCES)}
    assert endings["agrees"] > 200


@pytest.mark.parametrize("kind", KINDS)
def test_1000x_plus_7_always_disagrees(kind):
    cases = [case for case, _ in judged(kind)]
    with wrong_results():
        verdicts = [judge(replace(case, ours=wrong(case.ours))).verdict for case in cases]
    assert verdicts == ["disagrees"] * len(cases)


@pytest.mark.parametrize("kind", KINDS)
def test_a_known_difference_does_not_hide_one_number_that_is_a_little_off(kind):
    for case, judgement in judged(kind):
        if judgement.verdict != "known difference":
            continue
        for name, part in case.ours.parts.items():
            if part.ndim == 1:  # a density is tried as a whole, above
                wrong = part.copy()
                wrong[-1] += 0.05 * max(abs(wrong[-1]), abs(part).max(), 1)
                ours = replace(case.ours, parts={**case.ours.parts, name: wrong})
                verdict = judge(replace(case, ours=ours)).verdict
                coarse = "models" in case.call.arguments and verdict == "not checked"
                assert verdict == "disagrees" or coarse, (case.call, name)


@pytest.mark.parametrize("method", TWINS)
def test_the_naive_implementations_give_what_r_gives_where_it_works(method):
    cases = [
        case
        for kind in CALLS
        if kind.startswith(method) and kind != "PRED with models"
        for case, judgement in judged(kind)
        if judgement.errors.tolerable
    ]
    older = [each for each in listed_calls() if each.right_in and each.call().method == method]
    cases += [replace(each.case(), theirs=each.recorded(each.right_in)) for each in older]
    assert len(cases) >= 6
    assert all(case.agree(TWINS[method](case.call), case.theirs) for case in cases)


def test_pred_with_the_grid_of_another_release_of_r_disagrees():
    agreeing = [case for case, found in judged("PRED" + NEWER) if found.errors.tolerable]
    assert len(agreeing) >= 4
    for case in agreeing:
        old = replace(case.call, python_only={"old_coords": True}).for_r("4.6.1")
        assert judge(replace(case, call=old, ours=old.run())).verdict == "disagrees"


def test_a_compressor_excuses_no_wrong_answer_from_r():
    for case, _ in judged("NCD" + NEWER):
        theirs = Outcome.of(case.theirs.parts["value"] * 1.001)
        assert judge(replace(case, theirs=theirs)).verdict == "disagrees"
