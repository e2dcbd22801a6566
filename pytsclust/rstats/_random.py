"""R's random stream: one of two generators, with normals by inversion and indices by rejection.

No method draws a word that R would not, so calls of any kind can follow one another.
"""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import scipy

from pytsclust.core._checks import Choice, Integer
from pytsclust.core._seed import LARGEST_R_SEED, Seed, as_seed
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.rstats._ecuyer import Ecuyer

TWISTER, ECUYER = "Mersenne-Twister", "L'Ecuyer-CMRG"

_check_kind = Choice(TWISTER, ECUYER, "default")
_check_r_seed = Integer(-LARGEST_R_SEED, LARGEST_R_SEED)

_STATE_WORDS = 624
_WARM_UP_STEPS = 51
_LEAST_UNIFORM = 0.5 / (2**32 - 1)
_BATCH = 2**18  # bounds the temporary arrays of a large draw


class Stream:
    """One sequence of R's random numbers. Hold `lock` to keep several draws together."""

    twister: "np.random.MT19937"
    #: The generator in use, if it is not the twister.
    ecuyer: Ecuyer | None
    seeded: bool

    def __init__(self, seed: int | None = None, kind: str = TWISTER) -> None:
        self.lock = threading.RLock()
        self.restart(seed, kind)

    def restart(self, seed: int | None, kind: str = TWISTER) -> None:
        """Do as ``set.seed(seed, kind)``; None takes a seed from the operating system."""
        seed = None if seed is None else _check_r_seed("seed", seed)
        self._start(seed, _check_kind("kind", kind))

    def switch(self, kind: str) -> None:
        """Do as ``RNGkind(kind)``, which seeds the generator by one draw from the old one."""
        with self.lock:
            seeded = self.seeded
            self._start(int(self.uniform(1)[0] * (2**32 - 1)), kind)
            self.seeded = seeded

    @contextmanager
    def borrowed(self, seed: int, kind: str) -> Iterator[None]:
        """Restart for a while, and then go on as if nothing had been drawn."""
        with self.lock:
            saved = self.twister, self.ecuyer, self.seeded
            try:
                self.restart(seed, kind)
                yield
            finally:
                self.twister, self.ecuyer, self.seeded = saved

    def _start(self, seed: int | None, kind: str) -> None:
        twister, ecuyer = np.random.MT19937(None if seed is None else 0), None
        if kind == ECUYER:
            ecuyer = Ecuyer.seeded(int(twister.random_raw()) if seed is None else seed)
        elif seed is not None:
            state: Any = {"key": _scrambled(seed), "pos": _STATE_WORDS}
            twister.state = {"bit_generator": "MT19937", "state": state}
        with self.lock:
            self.twister, self.seeded = twister, seed is not None
            self.ecuyer = ecuyer

    def words(self, count: int) -> IntArray:
        """Return the next 32-bit outputs, one for each uniform that R would draw."""
        with self.lock:
            if self.ecuyer is not None:
                return (self.ecuyer.uniform(count) * 2.0**32).astype(np.int64)
            return self.twister.random_raw(count).view(np.int64)

    def uniform(self, count: int) -> FloatArray:
        """Return ``runif(count)``."""
        with self.lock:
            if self.ecuyer is not None:
                return self.ecuyer.uniform(count)
            values = self.words(count) * 2.0**-32
        return np.maximum(values, _LEAST_UNIFORM, out=values)

    def normal(self, count: int) -> FloatArray:
        """Return ``rnorm(count)``. Each takes two uniforms, for precision in the tails."""
        values = np.empty(count)
        with self.lock:
            for start in range(0, count, _BATCH):
                part = values[start : start + _BATCH]
                pairs = self.uniform(2 * len(part))
                scipy.special.ndtri((np.floor(pairs[::2] * 2**27) + pairs[1::2]) / 2**27, out=part)
        return values

    def indices(self, n: int, count: int) -> IntArray:
        """Return ``sample.int(n, count, replace=TRUE) - 1``."""
        values = np.empty(count, np.int64)
        filled = 0
        with self.lock:
            while filled < count:
                candidates = self.candidates(n, min(count - filled, _BATCH))
                accepted = candidates[candidates < n]
                values[filled : filled + len(accepted)] = accepted
                filled += len(accepted)
        return values

    def candidates(self, n: int, count: int) -> IntArray:
        """Draw numbers below the first power of two that reaches `n`, 16 bits from each word."""
        bits = (int(n) - 1).bit_length()
        width = bits // 16 + 1
        chunks = self.words(count * width) >> 16
        values = chunks[::width]
        for place in range(1, width):
            values = (values << 16) | chunks[place::width]
        return values & ((1 << bits) - 1)


def _scrambled(seed: int) -> Any:
    """Fill the twister's state from a linear congruential sequence that starts at the seed."""
    sequence = []
    for _ in range(_WARM_UP_STEPS + _STATE_WORDS):
        seed = (69069 * seed + 1) & 0xFFFFFFFF
        sequence.append(seed)
    return np.array(sequence[_WARM_UP_STEPS:], np.uint32)


_GLOBAL = Stream()


def check_seed(name: str, seed: Seed) -> int:
    """Check the seed option of a measure, and turn a generator into a number once and for all."""
    whole = as_seed(seed)
    # NumPy's seeds may be longer than R's, and `seed=` takes the same numbers everywhere.
    if whole is not None and abs(whole) > LARGEST_R_SEED:
        whole %= LARGEST_R_SEED
    return int(_check_r_seed(name, whole))


def stream(seed: Seed = None) -> Stream:
    """Return the stream of `set_seed`, or a private one that starts as ``set.seed(seed)`` does."""
    return _GLOBAL if seed is None else Stream(check_seed("seed", seed))


def generator(seed: Seed = None) -> "np.random.Generator":
    """Return a NumPy generator for a method that R lacks. With no seed, `set_seed` governs it."""
    if isinstance(seed, np.random.Generator):
        return seed
    whole = as_seed(seed)
    if whole is None:
        return np.random.default_rng(_GLOBAL.words(4))
    return np.random.default_rng(whole if whole >= 0 else [-whole, 1])


def _after_fork() -> None:
    # The lock's holder does not live on in the child, and unseeded workers must not draw alike.
    _GLOBAL.lock = threading.RLock()
    if not _GLOBAL.seeded:
        _GLOBAL.restart(None, TWISTER if _GLOBAL.ecuyer is None else ECUYER)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
