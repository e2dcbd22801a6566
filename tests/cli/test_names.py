"""Names come from files of any origin, so a terminal must never be made to obey one."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

NAMES = ["\x1b[2Ja", "b\x07", "c\x9b1m", "d\u202e", "e\x08"]
FRAME = pd.DataFrame(np.random.default_rng(0).normal(size=(30, 5)), columns=NAMES)
OBEYED = re.compile("[\x1b\x07\x9b\u202e\x08]")


@pytest.mark.parametrize(
    "line",
    [
        "diss odd.csv --method EUCL",
        "diss odd.csv --method EUCL --against odd.csv",
        "cluster odd.csv --method EUCL --algorithm pam -k 2",
        "diss odd.csv --method EUCL --exclude a",
    ],
)
def test_control_characters_are_spelt_out(cli, line):
    FRAME.to_csv("odd.csv", index=False)
    run = cli(line)
    assert r"\x1b[2Ja" in run.out + run.err
    assert not OBEYED.search(run.out + run.err)


def test_a_file_gets_the_exact_names(cli):
    FRAME.to_csv("odd.csv", index=False)
    assert cli("diss odd.csv --method EUCL --out d.csv").status == 0
    assert NAMES[0] in Path("d.csv").read_text(encoding="utf-8")
