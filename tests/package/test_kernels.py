"""Every kernel compiles, and gives the same numbers by whichever way it is run.

`.ci/run` repeats this with the lowest versions of the dependencies, and with numba 0.63.
"""

import os
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
from numpy.testing import assert_allclose

TOUR = Path(__file__).with_name("kernel_tour.py")
# A later numba, as far as an import or a first use can tell.
LATER_NUMBAS = {
    "moved modules": """
import numba.core.registry, numba.core.caching
numba.njit(lambda: 1)()
del numba.core.registry.cpu_target, numba.core.caching.CompileResultCacheImpl
""",
    "changed arguments": """
import numba.core.cgutils
numba.njit(lambda: 1)()
numba.__version__ = "9.0.0"
known = numba.core.cgutils.get_or_insert_function
numba.core.cgutils.get_or_insert_function = lambda *given: known(*given[:2])
import pytsclust.core.compiler._vector_writer
numba.core.cgutils.get_or_insert_function = known
""",
    "changed cache": """
import numba.core.caching
numba.core.caching.CompileResultCacheImpl.reduce = lambda self, result, more: None
""",
}


def tour(folder, part, before="", **environment):
    program = f"import numba, runpy\n{before}\nrunpy.run_path({str(TOUR)!r}, run_name='__main__')"
    command = [sys.executable, "-c", program, str(folder / "tour.pickle"), part]
    run = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return pickle.loads((folder / "tour.pickle").read_bytes())


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    return tour(tmp_path_factory.mktemp("compiled"), "all")


def assert_same_numbers(found, expected):
    assert len(found) > 5
    for name, numbers in found.items():
        assert_allclose(numbers, expected[name], rtol=1e-6, atol=1e-12, err_msg=name)


def about_numba(warnings):
    return [message for message in warnings if "numba" in message]


def test_every_kernel_compiles(compiled):
    _, warnings, unreached = compiled
    assert unreached == [], "Add a call to kernel_tour.py"
    assert about_numba(warnings) == []


def test_without_the_compiler(compiled, tmp_path):
    numbers, warnings, _ = tour(tmp_path, "all", NUMBA_DISABLE_JIT="1")
    assert_same_numbers(numbers, compiled[0])
    assert warnings == compiled[1]


@pytest.mark.parametrize("change", LATER_NUMBAS)
def test_a_later_numba_costs_speed_and_one_warning(compiled, tmp_path, change):
    before = LATER_NUMBAS[change]
    numbers, warnings, _ = tour(tmp_path, "lanes", before, NUMBA_CACHE_DIR=str(tmp_path))
    assert_same_numbers(numbers, compiled[0])
    [warning] = about_numba(warnings)
    assert "upgrade pytsclust or install an earlier numba" in warning


def test_a_later_numba_that_works_is_used_in_silence(compiled, tmp_path):
    before = "numba.njit(lambda: 1)(); numba.__version__ = '9.0.0'"
    numbers, warnings, _ = tour(tmp_path, "lanes", before, NUMBA_CACHE_DIR=str(tmp_path))
    assert_same_numbers(numbers, compiled[0])
    assert about_numba(warnings) == []
