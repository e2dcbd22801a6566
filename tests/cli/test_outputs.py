"""No output replaces an input, and no result is read back as a series."""

import csv
import os
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest


@pytest.fixture
def folder(cli):
    Path("in").mkdir()
    for name, values in zip("abcd", np.random.default_rng(0).normal(size=(4, 20)), strict=True):
        pd.DataFrame({"value": values}).to_csv(f"in/{name}.csv", index=False)
    return Path("in")


@pytest.mark.parametrize(
    "line",
    [
        "diss in --out in/a.csv",
        "diss in --out in/../in/a.csv",
        "diss in --out soft.csv",
        "diss in --out hard.csv",
        "diss links --out in/a.csv",
        "diss hard.csv --out in/a.csv",
        "diss series.csv --against in --out in/a.csv",
        "cluster in --report in/a.csv",
    ],
)
def test_an_input_is_never_replaced(cli, folder, line):
    before = (folder / "a.csv").read_bytes()
    Path("soft.csv").symlink_to("in/a.csv")
    os.link("in/a.csv", "hard.csv")
    Path("links").mkdir()
    Path("links/other.csv").symlink_to("../in/a.csv")
    assert "would overwrite another file" in cli(line, "--method", "EUCL").error()
    assert (folder / "a.csv").read_bytes() == before


def test_nor_is_the_file_behind_standard_input(cli):
    command = [sys.executable, "-m", "pytsclust", "diss", "-", "--out", "series.csv"]
    with Path("series.csv").open() as stream:
        run = subprocess.run(command, stdin=stream, capture_output=True, text=True)
    assert run.returncode == 2 and "would overwrite" in run.stderr


@pytest.mark.parametrize(
    ("line", "result"),
    [
        ("diss in --out in/d2.csv", None),
        ("diss in --out in/d2.npy", None),
        ("diss in --against in/a.csv --out in/d2.csv", None),
        ("cluster in -k 2", "d2.csv"),
        ("compare in -k 2", "d2.csv"),
    ],
)
def test_a_result_in_the_folder_is_left_out_by_name(cli, folder, line, result):
    expected = cli("diss in --method EUCL").table()
    first = cli(line, "--method", "EUCL")
    if result:
        (folder / result).write_text(first.out)
    again = cli("diss in --method EUCL")
    assert again.table().equals(expected)
    assert "Left out 'd2." in again.err
    assert cli(line, "--method", "EUCL").status == 0  # so an earlier result may be replaced


@pytest.mark.parametrize("odd", ["a\r=1+1", "a\n=1+1", "a\x1b[31m", "a\x0b\uffff"])
def test_control_characters_in_a_name_break_no_file(cli, odd):
    values = np.random.default_rng(0).normal(size=(20, 3))
    pd.DataFrame(values, columns=[odd, "b", "c"]).to_parquet("odd.parquet")
    assert cli("diss odd.parquet --method EUCL --out d.csv").status == 0
    with Path("d.csv").open(newline="", encoding="utf-8") as stream:
        rows = list(csv.reader(stream))
    assert [len(row) for row in rows] == [4] * 4
    assert not any(cell.startswith("=") for row in rows for cell in row)
    for method in ("EUCL", "auto"):
        assert cli(f"cluster odd.parquet --method {method} -k 2 --plot p.svg").status == 0
        ElementTree.parse("p.svg")


def test_files_that_name_their_own_series_are_no_results(cli):
    Path("own").mkdir()
    for step, name in enumerate("abc", start=1):
        rows = "".join(f"{name},2024-01-0{day},{day * step}.5\n" for day in range(1, 6))
        Path(f"own/{name}.csv").write_text("name,date,value\n" + rows)
    assert list(cli("diss own --method EUCL").table()) == ["a", "b", "c"]
