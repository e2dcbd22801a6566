"""A small run of the study of `auto_cluster`."""

import json

import numpy as np

from benchmarks import auto_accuracy as study


def test_each_table_holds_the_scores(tmp_path):
    design = {"two": (100, study._each(5, study._arma(0.8), study._arma(-0.8)))}
    assert "| two | 10 of 100 | 1.00 | 1.00 |" in study.groups_table(1, design)
    walks = {"walks": study.POPULATIONS["Random walks"]}
    assert "| walks | 20 of 150 | 1.00 |" in study.populations_table(1, walks)
    truth, series = next(study._draws("two", design["two"], 1))
    np.savetxt(tmp_path / "Two.tsv.gz", np.column_stack([truth, series]))
    (tmp_path / "peers.json").write_text(json.dumps({"Two": {"peer": 0.5}}))
    assert "| Two | 2 of 2 | 1.00 | 1.00 | 0.50 |" in study.archive_table(tmp_path)
