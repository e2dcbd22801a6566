"""R's ``spec.pgram`` with its defaults, for many series of one length at once: a series a row."""

from functools import lru_cache

import numpy as np

from pytsclust.core._typing import FloatArray
from pytsclust.rstats._acf import centred

_TAPERED_SHARE = 0.1  # the default in ?spec.pgram
_TAPER_POWER = 1 - 1.25 * _TAPERED_SHARE  # the mean square of a split cosine bell


@lru_cache(maxsize=64)
def padded_length(length: int) -> int:
    """Return the next length with no prime factors but 2, 3 and 5 (R's ``nextn``)."""
    while True:
        rest = length
        for prime in (2, 3, 5):
            while rest % prime == 0:
                rest //= prime
        if rest == 1:
            return length
        length += 1


def fourier_frequencies(length: int) -> FloatArray:
    """Return the frequencies of `periodogram`, in cycles per observation."""
    padded = padded_length(length)
    return np.arange(1, padded // 2 + 1) / padded


def detrended(rows: FloatArray) -> FloatArray:
    """Subtract each row's least-squares line."""
    time = np.arange(rows.shape[1]) - (rows.shape[1] - 1) / 2
    about_mean = centred(rows)
    slopes = np.einsum("ij,j->i", about_mean, time) / (time * time).sum()
    return about_mean - slopes[:, None] * time


def periodogram(rows: FloatArray) -> FloatArray:
    """Return the detrended, tapered and padded periodograms, at a ``ts`` frequency of 1."""
    length = rows.shape[1]
    transform = np.fft.rfft(detrended(rows) * _split_cosine(length), padded_length(length))[:, 1:]
    return (transform.real**2 + transform.imag**2) / (length * _TAPER_POWER)


@lru_cache(maxsize=8)
def _split_cosine(length: int) -> FloatArray:
    width = int(length * _TAPERED_SHARE)
    rise = np.sin(np.pi / 2 * (np.arange(width) + 0.5) / max(width, 1)) ** 2
    return np.concatenate([rise, np.ones(length - 2 * width), rise[::-1]])
