import bz2
import itertools
import lzma
import zlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pytsclust.rstats._compress import COMPRESSORS, xz_dictionary_size, xz_hashes
from pytsclust.rstats._format import as_character

AS_IN_R = {
    "gzip": lambda text: zlib.compress(text, 6),
    "bzip2": lambda text: bz2.compress(text, 9),
    "xz": lambda text: lzma.compress(text, check=lzma.CHECK_CRC32, preset=9 | lzma.PRESET_EXTREME),
}
RNG = np.random.default_rng(0)
SERIES = {
    "two values": np.array([1.0, 2.0]),
    "noise": RNG.normal(size=300),
    "exponents": 1e-7 * RNG.uniform(1, 9, size=700),
    "counts": RNG.poisson(2, size=500).astype(float),
    "rising": 1e4 + np.arange(3000) / 1000,  # makes the deepest search trees
    "constant": np.full(20_000, 1111.0),  # grows under bzip2's run-length step
}


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (-0.0, "0"),
        (0.1 + 0.2, "0.3"),
        (-1 / 3, "-0.333333333333333"),
        (10_000, "10000"),
        (100_000, "1e+05"),
        (100_000.5, "100000.5"),
        (0.001, "0.001"),
        (0.0001, "1e-04"),
        (0.00001234, "1.234e-05"),
        (999999999999999.9, "1e+15"),
        (1234567890123456, "1234567890123456"),
        (5e-324, "4.94065645841247e-324"),
        (7.710827273514405, "7.7108272735144"),  # correct rounding would end in 41
        (5.741701474680995e-11, "5.741701474681e-11"),
    ],
)
def test_numbers_are_written_as_in_r(value, text):
    assert as_character(np.array([value], float)) == [text]


@given(st.floats(-1e300, 1e300))
def test_fifteen_digits_survive(value):
    assert float(as_character(np.array([value]))[0]) == pytest.approx(value, rel=1e-14, abs=0)


@pytest.mark.parametrize("compressor", COMPRESSORS)
@pytest.mark.parametrize("kind", SERIES)
def test_shortcuts_give_the_sizes_of_the_full_settings(compressor, kind):
    head = "\n".join(as_character(SERIES[kind])).encode()
    tails = [b"", b"\n" + head[::-1]]
    expected = [len(AS_IN_R[compressor](head + tail)) for tail in tails]
    assert COMPRESSORS[compressor](head, tails) == expected


def test_only_repetitive_texts_need_a_large_dictionary():
    sizes = {
        kind: xz_dictionary_size("\n".join(as_character(values)).encode())
        for kind, values in SERIES.items()
    }
    assert sizes["noise"] < 2**13
    assert (sizes["rising"], sizes["exponents"]) == (2**22, 2**23)


@pytest.mark.parametrize(
    ("exponents", "dictionary"), [([""], 2**22), (["", "e+00", "e-00"], 2**23)]
)
def test_written_numbers_have_no_hash_in_common(exponents, dictionary):
    shapes = [
        sign + whole + decimals + exponent
        for sign in ("", "-")
        for whole in ("0", "00", "0000")
        for decimals in ("", ".0", ".00", ".000")
        for exponent in exponents
        if whole == "0" or not exponent
    ]
    text = "".join(f"\n{a}\n{b}" for a, b in itertools.product(shapes, repeat=2))
    groups = [
        "".join(group)
        for shape in {text[at : at + 4] for at in range(len(text) - 3)}
        for group in itertools.product(*(char.replace("0", "0123456789") for char in shape))
    ]
    hashes = xz_hashes("".join(groups).encode())[::4] % (dictionary // 2)
    assert len(set(hashes)) == len(groups) > 20_000
