"""No whole-number option can hang a call or exhaust memory."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from pytsclust import arma_mixture, diss, hsm_test, plot_lags, simulate
from pytsclust.core import _memory
from pytsclust.engine._options import REQUIRED
from pytsclust.engine._registry import all_measures

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

X = np.random.default_rng(0).normal(size=(3, 40))

# A size may stand alone, once for each series, or in the order of a model.
FORMS = [
    lambda size: size,
    lambda size: [size] * 3,
    lambda size: [(size, 0, 0)] * 3,
    lambda size: [(1, size, 0)] * 3,
    lambda size: [(1, 0, size)] * 3,
]


def accepts(option, value):
    try:
        option.check(option.name, value)
    except (TypeError, ValueError):
        return False
    return True


CASES = [
    pytest.param(kind, option.name, form, id=f"{name}-{option.name}-{at}")
    for name, kind in all_measures().items()
    for option in kind.options()
    for at, form in enumerate(FORMS)
    if option.name != "seed" and accepts(option, form(3)) and not accepts(option, form(2.5))
]


@pytest.mark.parametrize(("kind", "option", "form"), CASES)
def test_a_size_is_refused_in_our_words_or_means_no_limit(kind, option, form, monkeypatch):
    monkeypatch.setattr(_memory, "available_memory", lambda: 4e9)
    needed = {each.name: 2 for each in kind.options() if each.default is REQUIRED}
    results = []
    for size in (10**9, 2**63 - 1, 10**400):
        try:
            result = diss(X, kind.name, **needed | {option: form(size)}, n_jobs=1)
        except ValueError as error:
            assert str(error).endswith("."), "NumPy's own messages end otherwise"
            assert "Maximum allowed" not in str(error) and "too big" not in str(error)
        else:
            results.append(np.asarray(getattr(result, "dist", result)))
    for result in results[1:]:
        assert_array_equal(result.round(6), results[0].round(6))


@pytest.mark.parametrize(
    ("method", "option"), [("ARIMA.PIC", "lag_max"), ("ARIMA.PIC", "max_p"), ("SPEC.LLR", "n")]
)
def test_what_would_run_for_days_is_refused_however_much_memory(method, option, monkeypatch):
    monkeypatch.setattr(_memory, "available_memory", lambda: 1e15)
    with pytest.raises(ValueError, match=f"^{option}"):
        diss(X, method, **{option: 10**9})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: arma_mixture(X, 2, restarts=10**9), "restarts must be"),
        (lambda: arma_mixture(X, 2, order=range(10**10)), "order must be a pair"),
        (lambda: hsm_test(X, 2, n_boot=10**9), "n_boot must be"),
        (lambda: plot_lags(X, lags=range(1, 10**10)), "lags has more"),
        (lambda: simulate.arima(9, d=10**9), "d must be"),
        (lambda: simulate.tar(9, count=10**12), "The simulation needs"),
    ],
)
def test_sizes_outside_the_measures(call, message):
    with pytest.raises(ValueError, match=message):
        call()
