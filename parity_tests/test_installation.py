"""What is missing is said exactly, in a line."""

import os
import shutil
import subprocess
import sys

import pytest

from pytsclust.cli._main import run
from pytsclust.parity import RUnavailableError, _installation
from pytsclust.parity._installation import start_r


@pytest.mark.parametrize(
    ("r", "rpy2", "message"),
    [
        (None, "3.5.17", r"^R is missing \([^)]*\)\.$"),
        (None, None, "^R is missing .*, and so is rpy2"),
        ("4.6.1", None, r"^rpy2 is missing\. .*pytsclust\[r\]"),
        ("4.2.2", None, r"^rpy2 is missing\. .*rpy2==3\.5\.17"),
        ("4.2.2", "3.6.9", r"^rpy2 3\.6\.9 is too new for R 4\.2\.2.*rpy2==3\.5\.17"),
        ("4.4.3", "3.10.0", "too new"),
    ],
)
def test_message_names_what_is_wrong(monkeypatch, r, rpy2, message):
    monkeypatch.setattr(_installation, "_r_version", lambda: r)
    monkeypatch.setattr(_installation, "_rpy2_version", lambda: rpy2)
    with pytest.raises(RUnavailableError, match=message):
        start_r()


def verify(**environment):
    command = [sys.executable, "-m", "pytsclust", "verify", "--example"]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)


def test_command_without_r(tmp_path):
    result = verify(R_HOME=str(tmp_path))
    assert (result.returncode, result.stdout) == (2, "")
    [line] = result.stderr.splitlines()
    assert line.startswith("Error: R is missing (R_HOME is ")


def test_command_without_tsclust(unavailable, tmp_path):
    try:
        start_r()
    except RUnavailableError as error:
        unavailable("r", str(error))
    # A profile that leaves R with its own library, which never holds TSclust on Linux.
    (tmp_path / "profile.R").write_text(".libPaths(character(), include.site = FALSE)\n")
    in_own_library = "cat(nzchar(system.file(package = 'TSclust', lib.loc = .Library)))"
    if subprocess.check_output([shutil.which("Rscript"), "-e", in_own_library]) == b"TRUE":
        pytest.skip("TSclust is in R's own library, and cannot be hidden")
    result = verify(R_PROFILE_USER=str(tmp_path / "profile.R"))
    assert (result.returncode, result.stdout) == (2, "")
    [line] = result.stderr.splitlines()
    assert line.startswith("Error: TSclust is missing from R ")
    assert "CRAN's archive" in line


def test_command_refuses_a_method_that_tsclust_lacks(capsys):
    assert run(["verify", "--example", "--method", "KS2D"]) == 2
    assert "nothing to compare with" in capsys.readouterr().err


def test_starting_r_leaves_the_library_path_alone(r):
    script = """
import os
from pytsclust.parity._installation import start_r
before = os.environ.get("LD_LIBRARY_PATH")
start_r()
assert os.environ.get("LD_LIBRARY_PATH") == before
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
