import io
from pathlib import Path

import numpy as np
import pytest

from pytsclust import cutree, diss, example_series, hclust, pam, preprocess

SERIES = example_series()


def test_the_example_needs_nothing_else_and_makes_sense(cli):
    run = cli("cluster --example")
    clusters = run.table()["cluster"]
    assert [list(members.index) for _, members in clusters.groupby(clusters)] == [
        ["GDP", "consumption", "investment", "income"],
        ["federal spending", "money stock", "unemployment"],
        ["consumer prices", "inflation", "T-bill rate"],
    ]
    assert "FRED" in run.err
    assert "silhouette" in run.err


def test_the_number_of_clusters_and_corts_k_stay_apart(cli):
    found = cli("cluster series.csv -k 4 --method CORT --k 5 --algorithm pam").table()
    assert found["cluster"].to_dict() == pam(diss(SERIES, "CORT", k=5), 4).clustering.to_dict()
    assert "-k, with one dash" in cli("cluster series.csv --k 3").error()


def test_preparation_is_that_of_preprocess(cli):
    raw = example_series(raw=True).iloc[:, :7]
    raw.to_csv("raw.csv")
    found = cli("cluster raw.csv --logarithm --differences 1 --standardize --method EUCL -k 3")
    prepared = preprocess(raw, logarithm=True, differences=1, standardize=True)
    expected = cutree(hclust(diss(prepared, "EUCL")), 3)
    assert found.table()["cluster"].to_dict() == expected.to_dict()


def test_standard_input(cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"a,b\n1,2\n3,5\n")))
    assert cli("cluster -").out == "name,cluster\na,1\nb,2\n"


def test_names_stay_text_in_a_spreadsheet(cli):
    Path("odd.csv").write_text('=1+1,@x,"a,b",-5\n1,2,3,4\n5,6,7,9\n')
    assert cli("cluster odd.csv -k 1").out == "name,cluster\n'=1+1,1\n'@x,1\n\"a,b\",1\n-5,1\n"


@pytest.mark.parametrize(
    ("options", "start"),
    [("--plot tree.png", b"\x89PNG"), ("--algorithm pam --plot tree.pdf", b"%PDF")],
)
def test_plot(cli, options, start):
    assert cli(f"cluster --example -k 2 {options}").status == 0
    assert Path(options.split()[-1]).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("blank", "method", "advice"),
    [
        ([(5, 0)], "EUCL", "--na interpolate"),
        ([(0, 0)], "DTWARP", "--na trim"),
        ([(0, 0)], "EUCL", "--na drop"),
        ([(0, 0), (5, 3)], "DTWARP", "--na trim+interpolate"),
        ([(slice(None), 0)], "EUCL", "--na trim"),
    ],
)
def test_the_advice_on_missing_values_works(cli, blank, method, advice):
    series = SERIES.copy()
    for cell in blank:
        series.iloc[cell] = np.nan
    series.to_csv("gaps.csv")
    line = f"cluster gaps.csv -k 2 --method {method}"
    message = cli(line).error()
    assert "'GDP'" in message
    for each in ("--na auto", advice):
        assert f"{each} " in message
        assert cli(f"{line} {each}").status == 0


def test_warnings_are_one_line_in_the_command_lines_terms(cli):
    run = cli("cluster --example --algorithm p-values")
    (warning,) = (line for line in run.err.splitlines() if line.startswith("Warning: "))
    assert "--corrected gives" in warning
    assert "Warning" not in cli("cluster --example --algorithm p-values --corrected").err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "--example"),
        ("series.csv --example", "not both"),
        ("absent.csv", "absent.csv: No such file"),
        ("series.csv -k 11", "-k 11 is more than the 10 series"),
        ("series.csv -k 0", "-k"),
        ("series.csv --method DWTARP", "--method 'DWTARP' is unknown. Use one of: DTWARP"),
        ("series.csv --p 0.05", "its options are --"),
        ("series.csv --standardized", "Did you mean --standardize"),
        ("series.csv --method ACF --p 2", "--p must be a finite number from 0 to 1"),
        ("series.csv --method ACF --p", "--p needs a value"),
        ("series.csv --method CORT --k x", "--k must be"),
        ("series.csv --method MINDIST.SAX", "needs --w"),
        ("series.csv --window-type sakoechiba", "--window-size"),
        ("series.csv --log", "--logarithm needs values above 0"),
        ("series.csv --algorithm dbscan", "--algorithm dbscan is unknown"),
        ("series.csv --algorithm hsm --method COR", "own measure"),
        ("series.csv --algorithm p-values -k 2", "--significance"),
        ("series.csv --algorithm p-values --method COR", "no p-values"),
        ("series.csv --algorithm arma-mixture --order 1", "P,Q"),
        ("series.csv --merger average", "not an option of --algorithm complete"),
        ("series.csv --seed -1", "--seed must be"),
        ("series.csv --diff -1", "--differences must be"),
        ("series.csv --jobs 0", "--jobs must not be 0"),
        ("series.csv --plot tree.txt", ".png"),
        ("series.csv --report absent/out.html", "no folder"),
        ("series.csv --report series.csv", "overwrite"),
    ],
)
def test_errors_are_one_line_with_status_2(cli, line, message):
    assert message in cli(f"cluster {line}").error()
