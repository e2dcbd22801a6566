"""pytsclust against the answers recorded from TSclust. No R is needed."""

import inspect
import re
from dataclasses import replace

import matplotlib.pyplot as plt
import pytest

import pytsclust
from pytsclust.engine._registry import find_measure
from pytsclust.parity._call import tsclust_methods
from pytsclust.parity._case import Case
from pytsclust.parity._judgement import judge
from pytsclust.parity._tolerances import ARIMA_FIT, QUADRATURE, WHITTLE_FIT, tolerance_of
from r_reference.reader import listed_calls, record

CALLS = [listed for listed in listed_calls() if listed.function != "SAX.plot"]
DRAWINGS = [listed for listed in listed_calls() if listed.function == "SAX.plot"]
#: What pytsclust's functions take beside TSclust's arguments.
OUR_OWN = {
    "against",
    "ax",
    "client",
    "corrected",
    "old_coords",
    "n_jobs",
    "na",
    "out",
    "progress",
    "seed",
}


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")
    pytsclust.set_seed(None)


@pytest.mark.parametrize("listed", CALLS, ids=str)
def test_call_gives_the_recorded_answer(listed):
    case = listed.case()
    judgement = judge(case)
    expected = ("known difference" if listed.difference else "agrees", listed.difference)
    assert (judgement.verdict, judgement.difference) == expected, judgement
    if listed.right_in:
        assert case.agree(case.ours, listed.recorded(listed.right_in))


@pytest.mark.parametrize("listed", DRAWINGS, ids=str)
def test_drawing_that_works_in_r_works_here(listed):
    assert listed.recorded().error is None
    arguments, keywords = listed.arguments()
    assert pytsclust.SAX_plot(*arguments, **keywords).has_data()


def test_a_result_put_off_by_a_millionth_is_caught():
    """Where R's own optimiser or quadrature is coarser than that, a hundredth is caught."""
    missed, tried = [], 0
    for listed in CALLS:
        theirs = listed.recorded(listed.right_in) if listed.right_in else listed.recorded()
        if theirs.error or (listed.difference and not listed.right_in):
            continue
        call = listed.call()
        for name, part in theirs.parts.items():
            coarse = tolerance_of(call, name) in (ARIMA_FIT, QUADRATURE, WHITTLE_FIT)
            wrong, largest = part.copy(), abs(part).argmax()
            size = abs(part).max()
            wrong.flat[largest] += 1e-2 * max(size, 1) if coarse else 1e-6 * (size or 1)
            ours = replace(theirs, parts={**theirs.parts, name: wrong})
            tried += 1
            if judge(Case(call, ours, theirs)).verdict != "disagrees":
                missed.append((listed.source, name))
    assert tried > 300
    assert missed == []


def test_the_record_is_of_this_list():
    assert list(record()["answers"]) == [listed.source for listed in listed_calls()]
    older = [listed.source for listed in listed_calls() if listed.right_in == "1.2.3"]
    assert list(record("1.2.3")["answers"]) == older


def test_the_list_has_every_export_and_method():
    assert {listed.function for listed in listed_calls()} == set(record()["exports"])
    assert len(record()["exports"]) == 30
    through_diss = {listed.call().method for listed in CALLS if listed.function == "diss"}
    assert through_diss == set(tsclust_methods())
    assert len(through_diss) == 22


@pytest.mark.parametrize("function", record()["exports"])
def test_arguments_have_the_names_and_order_of_r(function):
    theirs = [name.replace(".", "_") for name in record()["exports"][function] if name != "..."]
    ours = inspect.signature(getattr(pytsclust, function.replace(".", "_"))).parameters
    assert list(ours)[: len(theirs)] == theirs


@pytest.mark.parametrize("method", tsclust_methods())
def test_the_list_has_every_option(method):
    given = set()
    for listed in CALLS:
        if re.search(rf'diss\.{method}\(|"{method}"', listed.source):
            given |= {*listed.call().arguments, *listed.arguments()[1]}
    pair_function = getattr(pytsclust, f"diss_{method.replace('.', '_')}")
    wanted = {option.name for option in find_measure(method).options()}
    wanted |= set(inspect.signature(pair_function).parameters)
    assert wanted - OUR_OWN <= given
