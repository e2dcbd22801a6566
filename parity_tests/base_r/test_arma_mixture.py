"""A mixture of one component, fitted to one series, is R's arima(method="CSS")."""

import numpy as np
import pytest

from pytsclust import arma_mixture, simulate

CSS = """function(x, p, q) {
    fit <- arima(x, c(p, 0, q), method = "CSS", optim.control = list(reltol = 1e-14, maxit = 1000))
    list(coef = unname(fit$coef), sigma2 = fit$sigma2)
}"""


@pytest.mark.parametrize("d", [0, 1])
@pytest.mark.parametrize("length", [150, 1000])
@pytest.mark.parametrize(
    ("ar", "ma"),
    [
        ((), ()),
        ((0.6,), ()),
        ((0.5, -0.3, 0.2), ()),
        ((), (0.7,)),
        ((), (-0.4, 0.3)),
        ((0.7,), (0.4,)),
        ((-0.05, 0.52), (0.44,)),
        ((0.9, -0.5), (0.4, 0.3)),
    ],
)
def test_one_component_is_conditional_least_squares(r, ar, ma, length, d):
    x = 10 + simulate.arima(length, ar=ar, ma=ma, d=d, sd=2, seed=length + d)
    expected = r(CSS, np.diff(x, d), len(ar), len(ma))
    fit = arma_mixture([x], 1, (len(ar), len(ma)), d=d)
    mean = fit.constant[0] / (1 - fit.ar.sum())
    # EM stops within 1e-6 of the top of the log-likelihood: a thousandth of a standard error.
    np.testing.assert_allclose([*fit.ar[0], *fit.ma[0], mean], expected["coef"], atol=3e-4)
    assert fit.sigma2[0] == pytest.approx(expected["sigma2"][0], rel=1e-7)
