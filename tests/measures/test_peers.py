"""The elastic measures against the values of aeon and tslearn that record_peers.py wrote down."""

import json
from pathlib import Path

import pytest
from numpy.testing import assert_allclose

from pytsclust import diss

INPUTS, *CALLS = map(json.loads, Path(__file__).with_name("peers.jsonl").read_text().splitlines())


@pytest.mark.parametrize("call", CALLS, ids="{0[METHOD]}-{0[peer]}-{0[input]}".format)
def test_the_peer_gives_the_same(call):
    found = diss(INPUTS[call["input"]], call["METHOD"], **call["options"])
    assert_allclose(found, call["values"], rtol=1e-10)
