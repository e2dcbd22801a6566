"""No result prints a name in a way that a terminal would obey."""

import numpy as np
import pandas as pd
import pytest

from pytsclust import clara, diss, nearest_neighbors, pam

NAMES = [f"\x1b[2J{number}" for number in range(5)]
FRAME = pd.DataFrame(np.random.default_rng(0).normal(size=(9, 5)), columns=NAMES)


@pytest.mark.parametrize(
    "result",
    [
        lambda: diss(FRAME, "EUCL"),
        lambda: pam(diss(FRAME, "EUCL"), 2),
        lambda: clara(FRAME, 2, "EUCL", seed=1),
        lambda: nearest_neighbors(FRAME, "EUCL"),
    ],
)
def test_a_result_spells_out_control_characters(result):
    printed = repr(result())
    assert r"\x1b[2J" in printed
    assert "\x1b" not in printed


def test_so_does_a_list_of_near_names():
    with pytest.raises(KeyError) as raised:
        diss(FRAME, "EUCL")["1", "2"]
    assert "\x1b" not in raised.value.args[0]
