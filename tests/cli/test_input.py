"""The flags that describe a file, and the classes that it gives."""

import re
import shlex
from pathlib import Path

import numpy as np
import pytest

WAVES = np.sin(np.arange(20) / 3 + np.repeat([0, 3], 3)[:, None]) + np.arange(6)[:, None] / 50


def advice(message, flag):
    """Return the first run of a flag in a message, as the shell would split it."""
    return shlex.split(re.search(rf'(--{flag} ("[^"]*"|[\w+.-]*\w) ?)+', message)[0])


@pytest.fixture
def archive(cli):
    np.savetxt("waves.tsv", np.column_stack([np.repeat([1, 2], 3), WAVES]), delimiter="\t")
    return "waves.tsv"


def test_clusters_are_scored_against_known_classes(cli, archive):
    run = cli(f"cluster {archive} -k 2 --method EUCL")
    assert run.table()["cluster"].tolist() == [1, 1, 1, 2, 2, 2]
    assert re.search(r"Rand index[^\n]* 1\b", run.err)
    assert "Rand" not in cli(f"cluster {archive} -k 2 --method EUCL --layout rows --no-label").err


def test_compare_takes_known_classes_as_the_truth(cli, archive):
    Path("truth.csv").write_text("1,a\n2,a\n3,a\n4,b\n5,b\n6,b\n")
    line = f"compare {archive} --method EUCL --method COR --label 1"
    assert cli(line).out == cli(f"{line} --truth truth.csv").out
    assert cli(line).table().shape[1] > cli(f"{line} --layout rows --no-label").table().shape[1]


def test_lists_in_advice_become_repeated_flags(cli):
    rows = [
        f"{'ab'[at // 2]},{'xy'[at % 2]},{2001 + year},{value:.2f}"
        for at, wave in enumerate(WAVES[:4])
        for year, value in enumerate(wave)
    ]
    rows[3:5] = "a,x,2004,***", "a,x,2005,no data"
    Path("long.csv").write_text("\n".join(["geo,sex,year,v", *rows]))
    line = "diss long.csv --method EUCL"
    message = cli(line).error()
    marks = advice(message, "na-values")
    assert marks == ["--na-values", "***", "--na-values", "no data"]
    flags = [*marks, *advice(message, "na")]
    assert cli(line, *flags).status == 0
    keys = advice(cli(line, *flags, "--id", "geo").error(), "id")
    assert "b / y" in cli(line, *flags, *keys).out


def test_a_sentinel_is_warned_of(cli):
    Path("cold.csv").write_text("year,a,b\n2001,1,2\n2002,-99.99,3\n2003,2,5\n2004,4,4\n")
    line = "diss cold.csv --method EUCL --na interpolate"
    flags = advice(cli(line).err, "na-values")
    assert flags == ["--na-values", "-99.99"]
    run = cli(line, *flags)
    assert (run.status, "Warning" in run.err) == (0, False)


def test_a_folder(cli):
    Path("waves").mkdir()
    for name, wave in zip("abcdef", WAVES, strict=True):
        np.savetxt(f"waves/{name}.txt", wave)
    clusters = cli("cluster waves -k 2 --method EUCL").table()["cluster"]
    assert clusters.to_dict() == dict(zip("abcdef", [1, 1, 1, 2, 2, 2], strict=True))
