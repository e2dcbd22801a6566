import io
from dataclasses import dataclass

import pandas as pd
import pytest

from pytsclust import example_series
from pytsclust.cli._main import run


@dataclass
class Run:
    status: int
    out: str
    err: str

    def table(self):
        assert self.status == 0, self.err
        return pd.read_csv(io.StringIO(self.out), index_col=0)

    def error(self):
        """Return the message, which must be the last line and the only one of its kind."""
        assert (self.status, self.out) == (2, "")
        *before, last = self.err.splitlines()
        assert last.startswith("Error: ")
        assert all(line.startswith(("Read ", "Example: ", "Warning: ")) for line in before)
        return last


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run a command line in this process, in a folder that holds the example as series.csv."""
    monkeypatch.chdir(tmp_path)
    example_series().to_csv("series.csv")

    def invoke(line, *more):
        capsys.readouterr()
        return Run(run([*line.split(), *more]), *capsys.readouterr())

    return invoke
