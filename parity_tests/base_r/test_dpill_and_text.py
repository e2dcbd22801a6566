import zlib

import numpy as np
import pytest

from pytsclust.rstats._compress import COMPRESSORS
from pytsclust.rstats._dpill import dpill, dpill_scattered
from pytsclust.rstats._format import as_character
from pytsclust.rstats._periodogram import fourier_frequencies, periodogram

DPILL = "function(x, y) KernSmooth::dpill(x, y)"
SAME_ZLIB = """function(ours) {
    theirs <- extSoftVersion()
    !any(grepl("ng", c(ours, theirs["zlib"])), nzchar(theirs[names(theirs) == "libdeflate"]))
}"""


@pytest.mark.parametrize("length", [16, 25, 81, 200, 365, 1000, 3400])
def test_dpill_of_periodograms(r, length):
    rng = np.random.default_rng(length)
    noise = rng.normal(size=length)
    series = [noise, noise.cumsum(), noise + 3 * np.sin(np.arange(length)), rng.poisson(3, length)]
    ordinates = periodogram(np.array(series))
    rows = np.concatenate([ordinates, np.log(ordinates)])
    frequencies = fourier_frequencies(length)
    expected = [r(DPILL, frequencies, row)[0] for row in rows]
    assert dpill(rows) * frequencies[0] == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("length", [30, 100, 215, 1000])
def test_dpill_of_scattered_points(r, length):
    rng = np.random.default_rng(length)
    x = rng.uniform(-2, 2, length).round(2)
    y = np.tanh(2 * x) + 0.3 * rng.normal(size=length)
    assert dpill_scattered(x, y) == pytest.approx(r(DPILL, x, y)[0], rel=1e-6)


def test_as_character(r):
    rng = np.random.default_rng(0)
    size = 4000
    powers = rng.integers(-12, 30, size)
    leading = rng.integers(10**13, 10**14, size)
    values = np.concatenate(
        [
            rng.normal(size=size) * 10.0**powers,
            [float(f"{a % 2000 - 1000}e{b}") for a, b in zip(leading, powers, strict=True)],
            [float(f"0.{a}95e{b}") for a, b in zip(leading, powers, strict=True)],  # near ties
            10.0 ** np.arange(-300, 300),
        ]
    )
    assert as_character(values) == r("as.character", values).tolist()


@pytest.mark.parametrize("compressor", COMPRESSORS)
def test_mem_compress(r, compressor):
    rng = np.random.default_rng(1)
    source = "function(x, type) length(memCompress(as.character(x), type))"
    for values in (rng.normal(size=200), rng.poisson(2, 3000) * 1.0, 1e4 + np.arange(3000) / 8):
        text = "\n".join(as_character(values)).encode()
        if compressor == "gzip" and not r(SAME_ZLIB, zlib.ZLIB_RUNTIME_VERSION)[0]:
            # The sizes are another library's, but R must have packed the same text.
            packed = r("function(x) as.integer(memCompress(as.character(x), 'gzip'))", values)
            assert zlib.decompress(bytes(packed.tolist())) == text
        else:
            assert COMPRESSORS[compressor](text, [b""]) == r(source, values, compressor).tolist()
