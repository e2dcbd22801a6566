import numpy as np
import pytest
from numpy.testing import assert_allclose

from pytsclust.rstats._bandwidth import bw_sj, dpik, rule_of_thumb
from pytsclust.rstats._density import density

SHAPES = {
    "normal": lambda rng, n: rng.normal(size=n),
    "heavy": lambda rng, n: rng.standard_t(2, n) * 1e-4,
    "far": lambda rng, n: rng.exponential(size=n) - 500,
    "two peaks": lambda rng, n: rng.normal(size=n) + 9 * rng.integers(2, size=n),
    "tied": lambda rng, n: np.round(rng.normal(size=n) * 3) + 0.123,
}


@pytest.fixture(params=[(shape, n) for shape in SHAPES for n in (9, 50, 500, 2002)], ids=str)
def x(request):
    shape, n = request.param
    return SHAPES[shape](np.random.default_rng(n), n)


def test_dpik(r, x):
    # A range that ends a hair early makes sure that R, too, leaves the largest value out.
    source = "function(x) KernSmooth::dpik(x, range.x = range(x) - c(0, 1e-12 * diff(range(x))))"
    assert_allclose(dpik(x), r(source, x), rtol=1e-8)


def test_bw_sj(r, x):
    assert_allclose(bw_sj(x), r("function(x) bw.SJ(x, method = 'dpi')", x), rtol=1e-10)


def test_rule_of_thumb(r, x):
    assert_allclose(rule_of_thumb(x), r("bw.nrd0", x), rtol=1e-10)


@pytest.mark.parametrize("old_coords", [True, False])
def test_density(r, x, old_coords):
    has_both = r("function() getRversion() >= '4.4'")[0]
    if not (has_both or old_coords):
        pytest.skip("this R has the old grid only")
    option = f", old.coords = {str(old_coords).upper()}" if has_both else ""
    expected = r(f"function(x) with(density(x, 'SJ-dpi'{option}), cbind(x, y))", x)
    found = density(x, bw_sj(x), old_coords)
    assert_allclose(found[:, 0], expected[:, 0], rtol=0, atol=1e-10 * np.ptp(x))
    assert_allclose(found[:, 1], expected[:, 1], rtol=0, atol=1e-10 * expected[:, 1].max())
