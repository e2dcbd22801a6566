"""Dated panels and several variables, from a file to the clusters."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from pytsclust import diss, preprocess, read_series
from tests.cli.test_report import clusters_by_the_reports_python

HOURS = pd.date_range("2024-01-01", periods=24 * 21, freq="h", name="time")


def meters():
    rng = np.random.default_rng(0)
    curves = {f"m{i}": 3 + np.cos((HOURS.hour - 12 * (i % 2)) * np.pi / 12) for i in range(8)}
    frame = pd.DataFrame(curves, HOURS) + rng.normal(0, 0.1, (len(HOURS), 8))
    frame.iloc[:60, 1] = frame.iloc[200:202, 2] = frame.iloc[400:, 3] = np.nan
    return frame


@pytest.mark.parametrize(
    ("flags", "steps"),
    [
        ("--start 2024-01-05 --end 2024-01-08", {"start": "2024-01-05", "end": "2024-01-08"}),
        ("--every D --how sum", {"every": "D", "how": "sum"}),
        ("--align peak --start -5 --end 5", {"align": "peak", "start": -5, "end": 5}),
        ("--align 4.1", {"align": 4.1}),
        ("--coverage 0.85 --clip 0.1", {"coverage": 0.85, "clip": 0.1}),
        ("--smooth 5 --log --diff 1", {"smooth": 5, "logarithm": True, "differences": 1}),
        ("--smooth 6h --profile week", {"smooth": "6h", "profile": "week"}),
    ],
)
@pytest.mark.filterwarnings("ignore:Left out")
def test_each_step_is_a_flag(cli, flags, steps):
    meters().to_csv("meters.csv")
    expected = diss(preprocess(meters(), na="keep", **steps), "COR", na="overlap")
    found = cli(f"diss meters.csv --method COR --na overlap {flags}").table()
    assert_allclose(found, expected.as_matrix(), atol=1e-9)


@pytest.mark.parametrize(
    "options",
    [
        "--method auto",
        "--method COR --na overlap",
        "--method SPEARMAN --na auto --smooth 3",
        "--na auto --algorithm kcentroids",
        "--na auto --algorithm kmeans --method COR",
        "--na overlap --algorithm clara --method EUCL",
        "--na keep --profile day --method EUCL",
    ],
)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_ragged_panel_gets_its_groups_and_a_report_that_repeats_them(cli, options):
    meters().to_csv("meters.csv")
    found = cli(f"cluster meters.csv -k 2 --report out.html {options}").table()["cluster"]
    assert clusters_by_the_reports_python() == found.to_dict()
    assert found.tolist() == [1, 2] * 4 or options == "--method auto"


def test_events_from_a_file(cli):
    meters().to_csv("meters.csv")
    Path("events.csv").write_text("name,opened\nm0,2024-01-05\nm4,2024-01-07 12:00\n")
    run = cli("diss meters.csv --method COR --align events.csv --start 0 --end 47")
    assert run.table().loc["m0", "m4"] > 1.9
    assert "no event" in run.err
    cli("diss meters.csv --method COR --align events.csv --na overlap --out events.csv").error()
    assert Path("events.csv").read_text().startswith("name,opened")


def wearables():
    frame = meters()[96:144]
    return {name: pd.DataFrame({"pulse": own * 20, "steps": own**2}) for name, own in frame.items()}


@pytest.mark.parametrize("layout", ["long", "variable above", "name above"])
@pytest.mark.parametrize("value", [["pulse", "steps"], "all"])
def test_several_variables_from_a_file(cli, layout, value):
    series = wearables()
    wide = pd.concat(series, axis=1)
    table = {"long": pd.concat(series, names=["id"]), "name above": wide}.get(layout)
    (wide.swaplevel(axis=1).sort_index(axis=1) if table is None else table).to_csv("w.csv")
    assert '"all", make the series multivariate' in cli("cluster w.csv").error()
    read = read_series("w.csv", value=value, quiet=True)
    assert list(read) == list(series)
    for name, frame in read.items():
        assert (list(frame), list(frame.index)) == (["pulse", "steps"], list(HOURS[96:144]))
        assert_allclose(frame, series[name])
    flags = " ".join(f"--value {each}" for each in np.atleast_1d(value))
    found = cli(f"cluster w.csv -k 2 --method DTWARP --every 2h --report out.html {flags}").table()
    assert found["cluster"].tolist() == [1, 2] * 4
    assert clusters_by_the_reports_python() == found["cluster"].to_dict()


def test_columns_that_are_series_are_no_variables(cli):
    meters().to_csv("meters.csv")
    assert "each a series" in cli("cluster meters.csv --value m0 --value m1").error()


@pytest.mark.parametrize("name", ["id", "shop"])
def test_a_numeric_long_file_without_times_is_not_read_as_wide_in_silence(cli, name):
    table = pd.DataFrame({name: np.repeat([11, 12, 17], 10), "sales": np.sin(np.arange(30))})
    table.to_csv("long.csv", index=False)
    run = cli("diss long.csv --method EUCL")
    assert "long" in run.err.replace("long.csv", "")
    flags = f"--layout long --id {name} --no-time"
    assert cli(f"diss long.csv --method EUCL {flags}").table().shape == (3, 3)
