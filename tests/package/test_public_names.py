"""The list of public names, the dotted spellings, and what importing loads."""

import functools
import inspect
import pickle
import subprocess
import sys

import numpy as np
import pytest

import pytsclust
from pytsclust import diss, diss_ACF, distance
from pytsclust.engine._pair import measure_behind
from pytsclust.engine._registry import _in_its_own_file, all_measures

SERIES = np.random.default_rng(0).normal(size=(4, 60))


@pytest.mark.parametrize("name", pytsclust.__all__)
def test_each_name_loads_and_is_documented(name):
    found = getattr(pytsclust, name)
    assert isinstance(found, str) or inspect.getdoc(found)
    if name.startswith(("diss_", "distance_")):
        first, *rest = name.split("_")
        assert functools.reduce(getattr, rest, getattr(pytsclust, first)) is found


def test_unknown_names_are_attribute_errors():
    for owner in (pytsclust, diss, diss.AR, distance):
        assert not hasattr(owner, "NONE")
    assert dir(diss.AR) == ["LPC", "MAH", "PIC"]


def test_diss_looks_and_pickles_like_a_function():
    assert list(inspect.signature(diss).parameters)[:2] == ["SERIES", "METHOD"]
    copy = pickle.loads(pickle.dumps(diss))
    np.testing.assert_array_equal(copy(SERIES, "EUCL"), diss(SERIES, "EUCL"))
    assert pickle.loads(pickle.dumps(diss.AR)).PIC is diss.AR.PIC


@pytest.mark.parametrize("name", all_measures())
def test_each_measure_is_in_the_file_of_its_name(name):
    assert _in_its_own_file(name) is all_measures()[name]


def test_a_run_loads_only_what_it_uses():
    code = "import sys, pytsclust; pytsclust.diss([[1, 2], [3, 5]], 'EUCL'); print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    unused = ("matplotlib", "statsmodels", "sklearn", "distributed", "rpy2")
    unused += tuple(
        f"pytsclust.{each}" for each in ("io", "plots", "clustering", "measures.model._")
    )
    assert [name for name in run.stdout.split() if name.startswith(unused)] == []


def test_a_function_is_ours_by_identity_and_not_by_its_module():
    @functools.wraps(diss_ACF)
    def doubled(x, y):
        return 2 * diss_ACF(x, y)

    assert measure_behind(diss_ACF).name == "ACF"
    expected = 2 * np.asarray(diss(SERIES, "ACF"))
    for module in (diss_ACF.__module__, None):
        doubled.__module__ = module
        np.testing.assert_allclose(diss(SERIES, doubled), expected)


def test_a_new_measure_leaves_tsclusts_prefixes_alone():
    """A measure that TSclust lacks must say ``in_tsclust = False``."""
    ours = [name for name, measure in all_measures().items() if measure.in_tsclust]
    assert len(ours) == 22, ours
