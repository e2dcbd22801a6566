"""``--method auto``, and the verdict on every other method."""

import html
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pytsclust import auto_cluster, example_series


def write(rows):
    pd.DataFrame(rows.T).add_prefix("s").rename_axis("time").to_csv("data.csv")


def noise(count, length):
    return np.random.default_rng(0).standard_normal((count, length))


def test_auto_gives_and_reports_what_python_does(cli):
    run = cli("cluster series.csv --method auto --report r.html")
    groups = auto_cluster(example_series())
    assert run.table()["cluster"].tolist() == groups.clustering.tolist()
    assert repr(groups) in run.err
    page = html.unescape(Path("r.html").read_text(encoding="utf-8"))
    assert groups.verdict in page
    assert groups.clusters.loc[1, "description"] in page
    scope = {}
    exec(re.search(r'<pre id="python">(.*?)</pre>', page, re.S)[1], scope)
    assert scope["clusters"].equals(groups.clustering)


def test_by_and_k_reach_auto(cli):
    write(noise(10, 30) + np.repeat([0, 9], 5)[:, None])
    assert set(cli("cluster data.csv --method auto").table()["cluster"]) == {1}
    clusters = cli("cluster data.csv --method AUTO --by level -k 2").table()["cluster"]
    assert clusters.tolist() == [1] * 5 + [2] * 5


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--by shape", "--by goes with --method auto"),
        ("--method auto --algorithm pam", "Leave out --algorithm"),
        ("--method auto --restarts 3", "Leave out --restarts"),
    ],
)
def test_flags_that_would_be_ignored_are_refused(cli, flags, message):
    assert message in cli(f"cluster series.csv {flags}").error()


def test_only_the_default_suggests_auto(cli):
    assert "--method auto" in cli("cluster series.csv").err
    assert "--method auto" not in cli("cluster series.csv --method EUCL").err


@pytest.mark.parametrize("flags", ["", "--method COR -k 2", "--method EUCL --algorithm clara"])
def test_unrelated_random_walks_are_no_better_than_chance(cli, flags):
    write(noise(20, 150).cumsum(axis=1))
    assert "no better than chance" in cli(f"cluster data.csv {flags}").err


def test_one_against_the_rest_is_lopsided_and_two_groups_are_not(cli):
    write(noise(36, 20) + np.repeat([0, 20], [35, 1])[:, None])
    assert "holds 35 of the 36" in cli("cluster data.csv --method EUCL").err
    write(noise(36, 20) + np.repeat([0, 20], 18)[:, None])
    assert "sharply separated. None of" in cli("cluster data.csv --method EUCL").err


def test_known_classes_score_the_clusters(cli):
    rows = noise(8, 10) + np.repeat([0, 9], 4)[:, None]
    table = pd.DataFrame(rows).assign(kind=list("aaaabbbb"))
    table.to_csv("data.csv", index=False)
    run = cli("cluster data.csv --layout rows --label kind --method EUCL -k 2")
    assert "2 known classes, the adjusted Rand index is 1.00" in run.err


def test_a_flag_of_the_algorithm_is_not_taken_by_the_measure_that_scores_it(cli):
    run = cli("cluster series.csv --algorithm kdba --window-size 5 -k 2")
    assert len(run.table()) == 10
    assert "judged by DTWARP" in run.err
