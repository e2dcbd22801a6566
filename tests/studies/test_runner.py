import numpy as np
import pytest
from click.testing import CliRunner

from benchmarks._pages import DOCS, put_table
from benchmarks.studies.__main__ import find_studies, main
from benchmarks.studies._markdown import render
from benchmarks.studies._study import Estimate, Experiment, Study, Table
from benchmarks.studies._summary import summary
from benchmarks.studies._unit_root import dickey_fuller, phillips_perron

TABLE = Table.from_rows("t", "Row", ["a", "b"], {"x": [0.5, None], "y": [0.5, 0.9]})


def test_a_longer_run_extends_a_shorter_one():
    draws = []

    def trial(random):
        draws.append(random.random())
        return {("t", "x", "a"): draws[-1]}

    study = Study("t", [TABLE], [Experiment("t", trial, 4)])
    [estimate] = study.run().values()
    assert estimate == pytest.approx((np.mean(draws), np.std(draws, ddof=1) / 2, 4))
    study.run(scale=2)
    study.run(seed=2)
    assert draws[:4] == draws[4:8]
    assert len(set(draws)) == 12


def test_a_score_outside_the_tables_is_an_error():
    with pytest.raises(ValueError, match="no table has"):
        Study("t", [TABLE], [Experiment("t", lambda _: {("t", "z", "a"): 1}, 2)]).run()


def test_only_gaps_over_the_tolerance_are_marked():
    estimates = {
        ("t", "x", "a"): Estimate(0.53, 0.01, 10),
        ("t", "x", "b"): Estimate(0.1, 0.02, 10),
        ("t", "y", "a"): Estimate(0.469, 0.0, 20),
    }
    assert render(TABLE, estimates).splitlines() == [
        "| Row | a | b | N |",
        "| --- | --- | --- | --- |",
        "| x | 0.530±0.010 (0.500) | 0.100±0.020 | 10 |",
        "| y | **0.469**±0.000 (0.500) | not run (0.900) | 20 |",
        "",
        "Mean ± standard error of N replications (published figure). "
        "Within 0.03: 1 of 2; the others are in bold.",
    ]


def test_the_command_prints_the_named_study():
    result = CliRunner().invoke(main, ["caiado-order", "--scale", "0.005"])
    assert result.exit_code == 0
    assert result.output.count("of 5 replications") == 1


def test_a_table_replaces_only_its_own_place(tmp_path):
    page = tmp_path / "page.md"
    other = "<!-- table: a-2 -->\nkept\n<!-- end -->\n"
    page.write_text(f"<!-- table: a -->\nold\n<!-- end -->\n{other}")
    put_table("a", "new\n", tmp_path)
    assert page.read_text() == f"<!-- table: a -->\n\nnew\n\n<!-- end -->\n{other}"
    with pytest.raises(LookupError, match="'b'"):
        put_table("b", "", tmp_path)


def test_an_unknown_study_lists_the_known_ones():
    result = CliRunner().invoke(main, ["zhan"])
    assert result.exit_code == 2
    assert "zhang-1" in result.output


def test_the_docs_show_every_table():
    pages = "".join(page.read_text(encoding="utf-8") for page in DOCS.rglob("*.md"))
    for table in (table for study in find_studies() for table in study.tables):
        assert f"<!-- table: {table.name} -->\n\n| {table.row_heading} |" in pages


def test_unit_root_statistics():
    x = np.sin(np.arange(1, 121) ** 2).cumsum()
    assert dickey_fuller(x) == pytest.approx(-2.57653025066)  # statsmodels' adfuller
    assert phillips_perron(x) == pytest.approx(-2.58137178351, rel=1e-5)  # R's PP.test


def test_the_count_keeps_variants_apart(tmp_path):
    slots = {"t": "Within 0.03: 1 of 3", "v": "Within 0.03: 4 of 5; the others", "other": "9 of 9"}
    text = "".join(
        f"<!-- table: {name} -->\n{note}\n<!-- end -->\n" for name, note in slots.items()
    )
    (tmp_path / "page.md").write_text(text)
    studies = [Study("a-1", [TABLE, Table("v", "", {}, True)], []), Study("b", [TABLE], [])]
    assert summary(studies, tmp_path).splitlines()[2:] == [
        "| A | 1 of 3 | 4 of 5 |",
        "| B | 1 of 3 |  |",
        "| All | 2 of 6 | 4 of 5 |",
    ]


def test_the_count_in_the_docs_is_up_to_date():
    """If not, run ``python -m benchmarks.studies --count --write``."""
    assert summary(find_studies()) in (DOCS / "studies.md").read_text(encoding="utf-8")
