"""``seed=`` takes the same things everywhere."""

import inspect
import pickle

import numpy as np
import pytest

import pytsclust as tc

X = np.random.default_rng(0).normal(size=(12, 40))
D = tc.diss(X, "EUCL")
PRED = {"h": 1, "B": 50, "corrected": True}
CALLS = {
    "runif": lambda seed: tc.runif(3, seed=seed),
    "rnorm": lambda seed: tc.rnorm(3, seed=seed),
    "sample": lambda seed: tc.sample(np.arange(20), seed=seed),
    "arima_sim": lambda seed: np.asarray(tc.arima_sim({"ar": 0.5}, 9, seed=seed)),
    "simulate": lambda seed: tc.simulate.arima(9, seed=seed),
    "kmeans": lambda seed: tc.kmeans(X, 4, restarts=1, seed=seed).cluster,
    "pam": lambda seed: tc.pam(D, 4, variant="faster", seed=seed).id_med,
    "clara": lambda seed: tc.clara(X, 2, "EUCL", sampsize=4, seed=seed).sample,
    "arma_mixture": lambda seed: tc.arma_mixture(X, 1, restarts=1, seed=seed).loglik,
    "hsm_test": lambda seed: tc.hsm_test(X, 2, n_boot=20, seed=seed).bootstrap,
    "diss": lambda seed: np.asarray(tc.diss(X[:2], "PRED", **PRED, seed=seed).dist),
    "kshape": lambda seed: tc.kshape(X, 4, restarts=1, seed=seed).clustering,
    "fuzzy_cmeans": lambda seed: tc.fuzzy_cmeans(X, 3, restarts=1, seed=seed).objective,
    "choose_k": lambda seed: tc.choose_k(X, [4], "kmeans", seed=seed).clustering,
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_numbers_and_generators_repeat_and_leave_the_shared_stream_alone(call):
    tc.set_seed(5)
    for make in (
        int,
        np.int32,
        np.random.default_rng,
        np.random.RandomState,
        lambda seed: 2**40 + seed,
    ):
        assert pickle.dumps(call(make(7))) == pickle.dumps(call(make(7)))
    assert tc.runif(1) == tc.runif(1, seed=5)
    with pytest.raises(TypeError, match="seed must be a whole number, a NumPy"):
        call("7")


def test_a_generator_moves_on():
    random = np.random.default_rng(1)
    assert tc.runif(1, seed=random) != tc.runif(1, seed=random)


def test_every_seed_is_declared_alike():
    functions = [getattr(module, name) for module in (tc, tc.simulate) for name in module.__all__]
    seeds = {
        function.__name__: str(inspect.signature(function).parameters["seed"].annotation)
        for function in functions
        if inspect.isfunction(function) and "seed" in inspect.signature(function).parameters
    }
    del seeds["set_seed"]
    assert len(seeds) > 15
    assert [name for name, kinds in seeds.items() if "Generator" not in kinds] == []
