import numpy as np
import pandas as pd
from click.testing import CliRunner

from benchmarks.studies import montero_applications
from pytsclust import simulate


def test_clear_groups_in_files_are_found(tmp_path, monkeypatch):
    monkeypatch.setattr(montero_applications, "MEASURES", ("ACFG", "MAH"))
    monkeypatch.setattr(montero_applications, "FORECASTS", [("levels", 1, True)])
    sets = {
        name: np.vstack([simulate.arima(200, ar=ar, count=size, seed=1) for ar in (0.8, -0.8)])
        for name, size in montero_applications.GROUP_SIZES.items()
    }
    levels = np.repeat([100, 500], 4)[:, None] + simulate.arima(60, count=8, seed=1)
    for name, series in {**sets, "levels": levels}.items():
        pd.DataFrame(series.T).to_csv(tmp_path / f"{name}.csv", index=False)
    result = CliRunner().invoke(montero_applications.main, [str(tmp_path)])
    rows = [line.strip("| ").split(" | ") for line in result.output.splitlines()]
    assert [row[1::2] for row in rows if row[0] in ("ACFG", "MAH")] == [["1.00", "1.00"]] * 2
    # The 16 of 28 pairs that join the two levels have no overlap.
    assert rows[-2][:4] + rows[-2][-1:] == ["levels", "1", "corrected", "1.00", "0.57"]


def test_a_missing_file_is_named(tmp_path):
    result = CliRunner().invoke(montero_applications.main, [str(tmp_path)])
    assert result.exit_code == 2
    assert "synthetic.tseries.csv" in result.output
