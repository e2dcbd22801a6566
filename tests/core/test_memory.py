import ctypes
from types import SimpleNamespace

import pytest

from pytsclust.core import _memory


@pytest.fixture
def system(tmp_path, monkeypatch):
    def write(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)

    monkeypatch.setattr(_memory, "_ROOT", tmp_path)
    return write


@pytest.mark.parametrize(
    "files",
    [
        {"sys/fs/cgroup/memory.max": "5120\n"},
        {
            "proc/self/cgroup": "0::/slurm/job/step\n",
            "sys/fs/cgroup/slurm/memory.max": "9000\n",
            "sys/fs/cgroup/slurm/job/memory.max": "5120\n",
            "sys/fs/cgroup/slurm/job/step/memory.max": "max\n",
        },
        {
            "proc/self/cgroup": "5:cpu,cpuacct:/other\n4:memory:/job/step\n",
            "sys/fs/cgroup/memory/other/memory.limit_in_bytes": "1\n",
            "sys/fs/cgroup/memory/job/step/memory.limit_in_bytes": "5120\n",
        },
        {
            "proc/self/limits": "Max address space   6144   unlimited   bytes\n",
            "proc/self/status": "VmSize:\t 1 kB\n",
        },
        {"proc/meminfo": "MemFree: 1 kB\nMemAvailable: 5 kB\n"},
    ],
)
def test_the_tightest_limit_counts(system, files):
    system(files)
    assert _memory.available_memory() == 5120


def test_windows_is_asked(system, monkeypatch):
    def fill(pointer):
        words = ctypes.cast(pointer, ctypes.POINTER(ctypes.c_uint64))
        words[1], words[2] = 9000, 5120
        return ctypes.cast(pointer, ctypes.POINTER(ctypes.c_uint32))[0] == 64

    windll = SimpleNamespace(kernel32=SimpleNamespace(GlobalMemoryStatusEx=fill))
    monkeypatch.setattr(ctypes, "windll", windll, raising=False)
    assert _memory.available_memory() == 5120
