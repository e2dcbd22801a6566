"""Find each package's calls, ask R, and keep what it said.

The calls of a package are ``cases(random)`` in the module of that name here, whose ``PACKAGES``
are attached in R, the package itself last.
"""

import importlib
import json
import pkgutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from r_reference.neighbours._language import Case

HERE = Path(__file__).parent
MODULES = [each.name for each in pkgutil.iter_modules([str(HERE)]) if each.name[0] != "_"]


def cases_of(module: str, seed: int = 0) -> list[Case]:
    """Return the calls for a seed. Those of seed 0 are recorded."""
    random = np.random.RandomState(seed)  # whose stream NumPy never changes
    return list(importlib.import_module(f"{__package__}.{module}").cases(random))


def ask(module: str, cases: list[Case], rscript: str) -> tuple[str, list[Any]]:
    """Return the versions of R and the package, and their answers."""
    packages = ",".join(importlib.import_module(f"{__package__}.{module}").PACKAGES)
    with TemporaryDirectory() as folder:
        calls, answers = Path(folder, "calls"), Path(folder, "answers")
        calls.write_text("".join(f"{case.in_r()}\n" for case in cases))
        command = [rscript, str(HERE / "_ask.R"), packages, str(calls), str(answers)]
        run = subprocess.run(command, capture_output=True, text=True, check=False, cwd=folder)
        if run.returncode:
            raise RuntimeError(f"R stopped with status {run.returncode}:\n{run.stderr[-2000:]}")
        versions, *numbers = map(json.loads, answers.read_text().splitlines())
    return versions, numbers


def recorded(module: str) -> dict[str, Any]:
    """Return R's answers by the key of their case."""
    answers: dict[str, Any] = json.loads((HERE / f"{module}.json").read_text())
    return answers


def record(module: str, rscript: str) -> None:
    """Ask R the calls of seed 0, and write its answers, one a line."""
    cases = cases_of(module)
    versions, answers = ask(module, cases, rscript)
    entries = {"versions": versions} | dict(zip([case.key for case in cases], answers, strict=True))
    lines = [
        f'"{key}":{json.dumps(value, separators=(",", ":"))}' for key, value in entries.items()
    ]
    (HERE / f"{module}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
