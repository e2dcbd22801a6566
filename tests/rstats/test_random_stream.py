from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from pytsclust import arima_sim, rnorm, runif, sample, set_seed
from pytsclust.rstats._discard import discard_draws
from pytsclust.rstats._ecuyer import Ecuyer
from pytsclust.rstats._random import Stream, generator, stream


def test_first_numbers_are_those_of_r():
    assert_allclose(runif(2, seed=42), [0.914806043496355, 0.937075413297862], rtol=1e-14)
    assert_allclose(rnorm(2, seed=42), [1.37095844714667, -0.564698171396089], rtol=1e-14)
    assert sample(10, seed=42).tolist() == [1, 5, 10, 8, 2, 4, 6, 9, 7, 3]


def test_own_seed_draws_alike_and_leaves_the_stream_alone():
    set_seed(3)
    expected = arima_sim({"ar": 0.5}, 9, sd=2), runif(1)
    set_seed(3)
    first = arima_sim({"ar": 0.5}, 9, sd=2)
    assert_array_equal(arima_sim({"ar": 0.5}, 9, sd=2, seed=3), first)
    generator(1), sample(5, seed=1), rnorm(3, seed=1)
    assert runif(1) == expected[1]


def test_no_seed_is_a_new_seed():
    draws = []
    for _ in range(2):
        set_seed(None)
        draws.append(runif(4).tolist())
    assert draws[0] != draws[1]


def test_set_seed_governs_generators():
    draws = []
    for _ in range(2):
        set_seed(8)
        draws.append([generator().random(), generator().random()])
    assert draws[0] == draws[1]
    assert draws[0][0] != draws[0][1]


def test_threads_share_the_stream_without_losing_a_draw():
    set_seed(1)
    with ThreadPoolExecutor(4) as pool:
        parts = list(pool.map(rnorm, [500] * 40))
    assert_array_equal(np.sort(np.concatenate(parts)), np.sort(rnorm(20_000, seed=1)))


@given(
    st.integers(0, 700),
    st.sampled_from([1, 2, 3, 129, 256, 32768, 40000, 70000]),
    st.integers(0, 3000),
)
def test_discarding_equals_drawing(before, n, count):
    drawn, discarded = stream(5), stream(5)
    drawn.words(before), drawn.indices(n, count), drawn.normal(count)
    discarded.words(before), discard_draws(discarded, n, count)
    assert_array_equal(drawn.words(700), discarded.words(700))


@given(st.integers(1, 600), st.booleans())
def test_sample_without_replacement_is_a_permutation(n, weighted):
    drawn = sample(n, prob=np.arange(1, n + 1) if weighted else None, seed=n)
    assert sorted(drawn) == list(range(1, n + 1))


def test_sample_keeps_the_kind_of_its_items():
    order = sample(3, seed=2) - 1
    named = pd.Series([1.5, 2.5, 3.5], index=list("abc"))
    pd.testing.assert_series_equal(sample(named, seed=2), named.iloc[order])
    ragged = [[1], [2, 3], []]
    assert sample(ragged, seed=2) == [ragged[place] for place in order]
    mixed = [1, "a", 2.5]
    assert sample(mixed, seed=2) == [mixed[place] for place in order]
    assert sample([7]).tolist() == [7]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: set_seed(2**31), "seed must be"),
        (lambda: runif(-1), "n must be"),
        (lambda: runif(2, 3, 1), "min must not"),
        (lambda: rnorm(2, sd=-1), "sd must not"),
        (lambda: rnorm(10**13), "memory"),
        (lambda: sample(3, 4), "replace=True"),
        (lambda: sample(3, 3, prob=[1, 0, 1]), "2 items"),
        (lambda: sample(2, 1, True, [0, 0]), "0 items"),
        (lambda: sample(3, prob=[1, 2]), "each of the 3"),
        (lambda: arima_sim({"ar": 1}, 5), "not stationary"),
        (lambda: arima_sim({"AR": 0.5}, 5), "unknown part"),
        (lambda: arima_sim({"ar": 0.5, "order": (2, 0, 0)}, 5), r"\(1, d, 0\)"),
        (lambda: arima_sim({"ar": 0.5}, 5, innov=[1, 2]), "5 are needed"),
        (lambda: arima_sim({}, 5, np.ones, seed=1), "own rand_gen"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    ("seed", "uniform", "normal", "drawn"),
    [
        (1, 0.42734572288764422, 0.99716829119072359, [28075, 91921, 5, 7, 4, 6, 86, 129, 106]),
        (-7, 0.49141329299052366, 1.4218856128739243, [95139, 86139, 5, 6, 9, 7, 148, 49, 88]),
    ],
)
def test_lecuyer_draws_are_those_of_r(seed, uniform, normal, drawn):
    set_seed(seed, kind="L'Ecuyer-CMRG")
    assert_allclose([runif(2)[1], rnorm(2)[1]], [uniform, normal], rtol=1e-14)
    assert [*sample(100_000, 2), *sample(9, 4), *sample(300, 3, True, range(1, 301))] == drawn
    set_seed(42)
    assert runif(1) == runif(1, seed=42)


def test_lecuyer_jumps_as_r_does():
    following = Ecuyer.seeded(1).next_stream()
    assert_allclose(following.uniform(2), [0.31369782407981056, 0.92801265256168142], rtol=1e-14)


def test_discarding_equals_drawing_for_lecuyer():
    drawn, discarded = Stream(5, "L'Ecuyer"), Stream(5, "L'Ecuyer")
    drawn.indices(129, 300), drawn.normal(300)
    discard_draws(discarded, 129, 300)
    assert_array_equal(drawn.uniform(3), discarded.uniform(3))


def test_unknown_kind_of_generator_is_refused():
    with pytest.raises(ValueError, match="Mersenne-Twister"):
        set_seed(1, kind="Wichmann-Hill")
