"""Settings shared by the tests, the parity tests and the examples in docstrings and docs."""

import os

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("MPLBACKEND", "Agg")
os.environ.setdefault("RGL_USE_NULL", "TRUE")

# The scripts that build the site hold no examples, and need Sphinx.
collect_ignore_glob = ["docs/*.py"]
# Read by the type checker, and never run.
collect_ignore = ["tests/package/typed_calls.py"]

# No deadline: the first example of a test may compile a kernel.
_SEEDED = {"deadline": None, "database": None, "suppress_health_check": [HealthCheck.too_slow]}
settings.register_profile("quick", max_examples=25, derandomize=True, **_SEEDED)
settings.register_profile("thorough", max_examples=300, **_SEEDED)
settings.load_profile("quick")


def pytest_addoption(parser):
    parser.addoption(
        "--require",
        action="append",
        default=[],
        choices=["r", "r-packages", "tsclust", "browser"],
        help="fail, rather than skip, the tests that need this and cannot have it",
    )


@pytest.fixture(scope="session")
def unavailable(request):
    """Skip for want of a prerequisite, or fail if --require names it."""

    def stop(prerequisite, reason):
        required = prerequisite in request.config.getoption("--require")
        (pytest.fail if required else pytest.skip)(reason)

    return stop


@pytest.fixture(scope="session")
def free_dask_port():
    """Options for Dask's LocalCluster, which claims port 8787 even with no dashboard."""
    return {"dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}


@pytest.fixture(autouse=True)
def _examples_run_alike_everywhere(request):
    if not isinstance(request.node, pytest.DoctestItem):
        yield
        return
    monkeypatch = request.getfixturevalue("monkeypatch")
    monkeypatch.chdir(request.getfixturevalue("tmp_path"))
    monkeypatch.setenv("COLUMNS", "80")  # pandas cuts its tables to the terminal's width
    yield
    import matplotlib.pyplot as plt

    plt.close("all")
