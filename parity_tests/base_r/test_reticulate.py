"""The R code with which *Coming from R* calls pytsclust."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np

from pytsclust import diss, rnorm

PAGE = Path(__file__).parents[2] / "docs" / "coming-from-r.md"
CHECKS = """
stopifnot(inherits(d, "dist"), identical(labels(d), names(series)))
stopifnot(identical(names(groups), names(series)))
stopifnot(all.equal(as.matrix(py_diss(series, "EUCL")), as.matrix(dist(t(series)))))
cat("values", sprintf("%.17g", d))
"""


def test_r_gets_a_dist_back(unavailable, tmp_path):
    if shutil.which("Rscript") is None:
        unavailable("r", "Rscript is not on the PATH.")
    [code] = [c for c in re.findall(r"```r\n(.*?)```", PAGE.read_text(), re.S) if "reticulate" in c]
    (tmp_path / "page.R").write_text(code + CHECKS)
    run = subprocess.run(
        ["Rscript", "page.R"],
        cwd=tmp_path,
        env=os.environ | {"RETICULATE_PYTHON": sys.executable},
        capture_output=True,
        text=True,
    )
    if "no package called" in run.stderr:
        unavailable("r-packages", "R's package reticulate is not installed.")
    assert run.returncode == 0, run.stderr
    found = np.array(run.stdout.partition("values")[2].split(), float)
    expected = diss(rnorm(400, seed=1).reshape(4, 100), "ACF", lag_max=10)
    np.testing.assert_allclose(found, np.asarray(expected), rtol=1e-12)
