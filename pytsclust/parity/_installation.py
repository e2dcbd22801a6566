"""Start R through rpy2, or say in one line what stands in the way."""

import io
import os
import re
import shutil
import subprocess
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from importlib import import_module, metadata
from typing import Any

#: From this release of rpy2 on, R must be at least `_R_FOR_NEW_RPY2`.
_NEW_RPY2 = (3, 6, 7)
_R_FOR_NEW_RPY2 = (4, 5)
_INSTALL_OLDER_RPY2 = 'pip install "rpy2==3.5.17"'
_LIBRARY_ADVICE = (
    ". R needs a newer C++ library than Python has loaded, as is usual for an R from conda. Run "
    "Python from R's environment, or set LD_PRELOAD to the lib/libstdc++.so.6 that is there."
)
HOW_TO_GET_TSCLUST = (
    "CRAN has archived it, so install it from CRAN's archive, as in "
    'remotes::install_version("TSclust", "1.3.2"), or from a dated snapshot of CRAN. '
    "Neither route is tested by pytsclust. If you have it, name its library in R_LIBS."
)


class RUnavailableError(ImportError):
    """R, rpy2 or TSclust is missing, or they do not fit together. The message says which.

    Examples
    --------
    >>> from pytsclust.parity import compare
    >>> try:
    ...     report = compare("diss.EUCL", [1, 2], [3, 4])
    ... except RUnavailableError:
    ...     report = None
    """


def start_r() -> Any:
    """Return ``rpy2.rinterface`` with R running."""
    r_version, rpy2_version = _r_version(), _rpy2_version()
    is_old = r_version is not None and version_numbers(r_version) < _R_FOR_NEW_RPY2
    install = _INSTALL_OLDER_RPY2 if is_old else 'pip install "pytsclust[r]"'
    if r_version is None:
        also = f", and so is rpy2 ({install})" if rpy2_version is None else ""
        home = os.environ.get("R_HOME")
        where = f"R_HOME is {home}, which holds no R" if home else "install it, or set R_HOME"
        raise RUnavailableError(f"R is missing ({where}){also}.")
    if rpy2_version is None:
        raise RUnavailableError(f"rpy2 is missing. For R {r_version}, install it with: {install}")
    # Asked before the import, which would print pages of its own.
    if is_old and version_numbers(rpy2_version) >= _NEW_RPY2:
        raise RUnavailableError(
            f"rpy2 {rpy2_version} is too new for R {r_version}: it needs R 4.5. "
            f"Upgrade R, or: {install}"
        )
    os.environ.setdefault("RGL_USE_NULL", "TRUE")  # TSclust loads rgl, which looks for a display
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            redirect_stdout(io.StringIO()),
            redirect_stderr(io.StringIO()),
            _library_path_kept(),
        ):
            rinterface = import_module("rpy2.rinterface")
            rinterface.initr()
    except Exception as error:  # cffi and rpy2 raise many kinds
        raise RUnavailableError(
            f"rpy2 {rpy2_version} cannot start R {r_version}: {one_line(error)}"
            + _LIBRARY_ADVICE * ("libstdc++" in str(error))
        ) from error
    return rinterface


def one_line(message: object) -> str:
    return " ".join(str(message).split())


def _r_version() -> str | None:
    """Ask the R that rpy2 would choose: the one at R_HOME, else on the PATH or in the registry."""
    home = os.environ.get("R_HOME") or _registered_home()
    program = shutil.which("R", path=f"{home}{os.sep}bin" if home else None)
    if program is None:
        return None
    try:
        run = subprocess.run([program, "--version"], capture_output=True, text=True, timeout=60)
    except (OSError, subprocess.TimeoutExpired):
        return None
    found = re.search(r"^R version (\S+)", run.stdout + run.stderr, re.MULTILINE)
    if found:
        return found[1]
    return "devel" if run.returncode == 0 else None


def _registered_home() -> str | None:
    """R's installer for Windows leaves the PATH alone."""
    if os.name != "nt" or _rpy2_version() is None:
        return None
    return import_module("rpy2.situation").get_r_home()


@contextmanager
def _library_path_kept() -> Iterator[None]:
    """Undo rpy2's change to the library path, which can give a child process the wrong Python."""
    before = os.environ.get("LD_LIBRARY_PATH")
    try:
        yield
    finally:
        if before is None:
            os.environ.pop("LD_LIBRARY_PATH", None)
        else:
            os.environ["LD_LIBRARY_PATH"] = before


def _rpy2_version() -> str | None:
    """Return the newest of rpy2's parts, which have been released apart since 3.6."""
    versions = []
    for name in ("rpy2", "rpy2-rinterface"):
        with suppress(metadata.PackageNotFoundError):
            versions.append(metadata.version(name))
    return max(versions, key=version_numbers, default=None)


def version_numbers(version: str) -> tuple[int, ...]:
    """Order versions; one with no number is a development build, and so the newest."""
    return tuple(map(int, re.findall(r"\d+", version)[:3])) or (999,)
