"""``pytsclust verify``."""

from functools import wraps

import numpy as np
import pandas as pd
import pytest

import pytsclust
from parity_tests.faults import wrong_results
from pytsclust.cli._main import run
from pytsclust.parity._call import tsclust_methods


@pytest.fixture
def file(tmp_path):
    values = np.random.default_rng(0).standard_normal((52, 3)).round(3)
    pd.DataFrame(values, columns=list("abc")).to_csv(tmp_path / "series.csv", index=False)
    return str(tmp_path / "series.csv")


def test_every_method_is_compared(file, capsys):
    assert run(["verify", file]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert {line.split()[0] for line in lines} >= set(tsclust_methods())
    assert lines[-1].endswith("disagrees 0.")


def test_one_method_takes_its_options(file, capsys):
    assert run(["verify", file, "--method", "acf", "--p", "0.05", "--diff", "1"]) == 0
    [_, _, row, _] = capsys.readouterr().out.splitlines()
    assert row.startswith("ACF p=0.05") and row.endswith("agrees")


def test_sampling_is_said(file, capsys):
    assert run(["verify", file, "--method", "AR.PIC", "--order", "1,0,0", "--budget", "1e-9"]) == 0
    out = capsys.readouterr().out
    assert "1 of 3" in out and "Sampled, as R is slow: 2 of 3 series." in out


def test_a_disagreement_gives_status_1(file, capsys, monkeypatch):
    diss = pytsclust.diss
    faulty = wraps(diss)(lambda *given, **named: diss(*given, **named) * (1 + 1e-6))
    monkeypatch.setattr(pytsclust, "diss", faulty)
    assert run(["verify", file, "--method", "EUCL"]) == 1
    assert capsys.readouterr().out.endswith("disagrees 1.\n")


def test_a_refusal_by_both_is_not_counted_as_agreement(tmp_path, capsys):
    (tmp_path / "flat.csv").write_text("a,b\n1,4\n1,2\n1,7\n")
    assert run(["verify", str(tmp_path / "flat.csv"), "--method", "CID"]) == 0
    assert "agrees 0, known difference 0, refused by both 1" in capsys.readouterr().out


def test_a_wrong_value_where_r_has_none_gives_status_1(file, capsys):
    assert run(["verify", file, "--method", "DWT"]) == 0
    assert "Checked by a naive implementation." in capsys.readouterr().out
    with wrong_results():
        assert run(["verify", file, "--method", "DWT"]) == 1
