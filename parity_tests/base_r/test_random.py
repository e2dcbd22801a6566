import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pytsclust import arima_sim, rnorm, runif, sample, set_seed


@pytest.mark.parametrize("seed", [0, 1, -7, 35000, 2**31 - 1, -(2**31) + 1])
def test_draws_of_all_kinds_follow_one_another(r, seed):
    expected = r(
        """function(seed) { set.seed(seed)
        c(runif(700), rnorm(700, 2, 3), sample(50), runif(6, 1, c(1, 4)), rnorm(6, 1:3, 0:1),
          rnorm(2, sd = 0), runif(1)) }""",
        seed,
    )
    set_seed(seed)
    drawn = [runif(700), rnorm(700, 2, 3), sample(50), runif(6, 1, [1, 4])]
    drawn += [rnorm(6, [1, 2, 3], [0, 1]), rnorm(2, sd=0), runif(1)]
    assert_allclose(np.concatenate(drawn), expected, rtol=0, atol=1e-14)


@pytest.mark.parametrize("replace", [False, True])
@pytest.mark.parametrize(
    ("n", "size"),
    [(1, 1), (2, 2), (9, 0), (257, 257), (32768, 9), (32770, 90), (70000, 70000),
     (10**7 + 1, 9000), (2**40 + 5, 30), (4 * 10**15, 30)],
)  # fmt: skip
def test_sample(r, n, size, replace):
    source = "function(n, size, replace) { set.seed(3); c(sample(n, size, replace), runif(1)) }"
    set_seed(3)
    assert_array_equal([*sample(n, size, replace), *runif(1)], r(source, n, size, replace))


@pytest.mark.parametrize("replace", [False, True])
@pytest.mark.parametrize("n", [2, 3, 10, 77, 200, 201, 260, 900, 33000])
def test_sample_with_weights(r, n, replace):
    source = """function(n, size, replace, prob) { set.seed(4)
        c(sample(n, size, replace, prob), runif(1)) }"""
    rng = np.random.default_rng(n)
    for prob in (rng.random(n), np.ones(n), np.append(rng.integers(0, 4, n - 1), 1)):
        for size in (1, 500 if replace else min(900, np.count_nonzero(prob))):
            set_seed(4)
            drawn = [*sample(n, size, replace, prob), *runif(1)]
            assert_array_equal(drawn, r(source, n, size, replace, prob))


@pytest.mark.parametrize(
    ("call", "model", "options"),
    [
        ("list()", {}, {}),
        ("list(ar = -0.95), sd = 0.2", {"ar": -0.95}, {"sd": 0.2}),
        ("list(ma = c(0.4, 2))", {"ma": [0.4, 2]}, {}),
        ("list(ar = c(0.5, 0), ma = 0.3)", {"ar": [0.5, 0], "ma": 0.3}, {}),
        ("list(ar = 0.9, ma = 1:2), n.start = 3", {"ar": 0.9, "ma": [1, 2]}, {"n_start": 3}),
        ("list(order = c(1, 2, 0), ar = 0.7)", {"order": (1, 2, 0), "ar": 0.7}, {}),
        ("list(ar = 0.5), runif, min = -1", {"ar": 0.5}, {"rand_gen": runif, "min": -1}),
        ("list(ar = 0.5), innov = 1:40", {"ar": 0.5}, {"innov": range(1, 41)}),
        (
            "list(ar = 0.5), n.start = 2, start.innov = 1:5",
            {"ar": 0.5},
            {"n_start": 2, "start_innov": range(1, 6)},
        ),
    ],
)
def test_arima_sim(r, call, model, options):
    expected = r(f"function() {{ set.seed(5); c(arima.sim({call}, n = 30), runif(1)) }}")
    set_seed(5)
    assert_allclose([*arima_sim(model, 30, **options), *runif(1)], expected, rtol=0, atol=1e-11)
