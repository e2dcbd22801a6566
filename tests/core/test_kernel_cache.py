import errno
import importlib
import os
import subprocess
import sys
from pathlib import Path

import numba
import pytest

SOURCES = {
    "constants": "SCALE = 2\nUNUSED = 0\n",
    "inner": """
from pytsclust.core._jit import jit
from kernels import constants

@jit
def scaled(x):
    return x * constants.SCALE + 1
""",
    "outer": """
from pytsclust.core._jit import jit
from kernels.inner import scaled
import numpy as np

@jit
def outer(x):
    return scaled(x) + LATER

def adding(step):
    @jit
    def add(x):
        return x + step
    return add

@jit
def allocating(x):
    return np.empty(x)

@jit
def hashing(x):
    return hash(x) == hash("a")

LATER = 100
""",
}


@pytest.fixture
def package(tmp_path, monkeypatch):
    folder = tmp_path / "kernels"
    folder.mkdir()
    for name, source in SOURCES.items():
        (folder / f"{name}.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    yield folder
    forget()


def forget():
    for name in [name for name in sys.modules if name.partition(".")[0] == "kernels"]:
        del sys.modules[name]


def run():
    """Import the kernels afresh; return a result, and whether it came from the cache."""
    forget()
    outer = importlib.import_module("kernels.outer").outer
    return outer(10), bool(outer.stats.cache_hits)


def edit(path, old, new):
    path.write_text(path.read_text().replace(old, new))


def test_a_kernel_is_recompiled_when_anything_that_it_reaches_changes(package):
    assert run() == (121, False)
    assert run() == (121, True)
    edit(package / "inner.py", "+ 1", "+ 2")
    assert run() == (122, False)
    edit(package / "constants.py", "SCALE = 2", "SCALE = 3")
    assert run() == (132, False)
    edit(package / "constants.py", "UNUSED = 0", "UNUSED = 1")
    edit(package / "outer.py", "@jit\ndef outer", "# A remark.\n@jit\ndef outer")
    assert run() == (132, True)


@pytest.mark.parametrize(
    "spoil", [lambda data: b"", lambda data: data[:999] + bytes(500) + data[1499:]]
)
def test_a_damaged_entry_is_compiled_and_replaced(package, spoil):
    run()
    for entry in (package / "__pycache__").iterdir():
        entry.write_bytes(spoil(entry.read_bytes()))
    assert run() == (121, False)
    assert run() == (121, True)


def test_a_full_disk_costs_only_the_compiling(package, monkeypatch):
    def no_space(path, content):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", no_space)
    assert run() == (121, False)
    assert list((package / "__pycache__").iterdir()) == []


def test_kernels_of_one_factory_are_kept_apart_across_processes(package):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "NUMBA_CACHE_DIR": ""}
    for step in (1, 2):
        program = f"from kernels.outer import adding; adding({step})(0)"
        subprocess.run([sys.executable, "-c", program], env=environment, check=True)
    kernels = [importlib.import_module("kernels.outer").adding(step) for step in (1, 2)]
    assert [kernel(0) for kernel in kernels] == [1, 2]
    assert all(kernel.stats.cache_hits for kernel in kernels)


def test_a_cached_kernel_runs_in_a_process_that_has_compiled_nothing(package):
    kernels = importlib.import_module("kernels.outer")
    kernels.allocating(2), kernels.hashing("a")
    program = """
from kernels.outer import allocating, hashing
assert len(allocating(2)) == 2 and allocating.stats.cache_hits
assert hashing("a") and not hashing("b") and hashing.stats.cache_hits
"""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "NUMBA_CACHE_DIR": ""}
    subprocess.run([sys.executable, "-c", program], env=environment, check=True)
