"""Read calls.R and the recorded answers into Python.

The calls are R, but so plain that Python can read them once dots in names become underscores.
"""

import ast
import json
import re
import warnings
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import pytsclust
from pytsclust.parity._call import Call
from pytsclust.parity._case import Case
from pytsclust.parity._outcome import Outcome
from r_reference.replay import replay

FOLDER = Path(__file__).parent
RELEASE = "1.3.2"
#: record.R keeps every 32nd row of a density.
_DENSITY_STEP = 32


@dataclass(frozen=True)
class Listed:
    """One line of calls.R."""

    source: str
    seed: int
    difference: str | None
    right_in: str | None

    def __str__(self) -> str:
        return self.source

    @property
    def function(self) -> str:
        """The function's name in R."""
        return self.source.partition("(")[0]

    def arguments(self) -> tuple[list[Any], dict[str, Any]]:
        """Return the arguments by position and by name, as a Python user would write them."""
        python = re.sub(r'("[^"]*")|(?<=[A-Za-z])\.|\$', _python_spelling, self.source)
        call = ast.parse(python, mode="eval").body
        with warnings.catch_warnings(action="ignore"):  # of calls within the call
            return _arguments(call)

    def call(self) -> Call:
        """Return the call as `pytsclust.parity` reads it."""
        return Call.of(self.function, *self.arguments(), self.seed)

    def run(self, thin: bool = True) -> Outcome:
        """Make the call in pytsclust just as it is written, and keep what a record keeps."""
        arguments, keywords = self.arguments()
        function = getattr(pytsclust, self.function.replace(".", "_"))
        pytsclust.set_seed(self.seed)
        outcome = Outcome.of_call(lambda: function(*arguments, **keywords))
        return thinned(outcome) if thin else outcome

    def case(self) -> Case:
        """Set our outcome beside R's. A known difference needs R's further answers too."""
        if self.difference:
            return replace(replay().case(self.call()), ours=self.run(thin=False))
        return Case(self.call(), self.run(), self.recorded())

    def recorded(self, release: str = RELEASE) -> Outcome:
        """Return what that release of TSclust answered."""
        answer = record(release)["answers"][self.source]
        if "error" in answer:
            return Outcome.of_error(answer["error"])
        value = answer["value"]
        if not isinstance(value, dict):
            return Outcome.of(_numbers(value))
        names = (name.replace("bx.x", "bw.x").replace(".", "_") for name in value)
        return Outcome.of(dict(zip(names, map(_numbers, value.values()), strict=True)))


@cache
def listed_calls() -> list[Listed]:
    """Return the lines of calls.R."""
    calls = []
    for line in (FOLDER / "calls.R").read_text().splitlines():
        source, _, comment = line.partition("#")
        notes = dict(re.findall(r"(seed|differs|right in):? ([\w.-]+)", comment))
        if source:
            seed = int(notes.get("seed", 1))
            calls.append(Listed(source.strip(), seed, notes.get("differs"), notes.get("right in")))
    return calls


@cache
def record(release: str = RELEASE) -> dict[str, Any]:
    """Return a release's versions and answers."""
    return json.loads((FOLDER / "answers" / f"TSclust-{release}.json").read_text())


def thinned(outcome: Outcome) -> Outcome:
    """Keep the numbers of an outcome that a record keeps."""
    parts = outcome.parts.items()
    kept = {name: x[..., ::_DENSITY_STEP, :] if x.ndim > 1 else x for name, x in parts}
    return replace(outcome, parts=kept)


def _numbers(value: Any) -> np.ndarray:
    if isinstance(value, dict):
        value = list(value.values())
    return np.array(json.loads(json.dumps(value).replace('"NA"', '"NaN"')), float)


def _python_spelling(match: re.Match[str]) -> str:
    return match[1] or {".": "_", "$": "."}[match[0]]


def _arguments(call: ast.Call) -> tuple[list[Any], dict[str, Any]]:
    return [*map(_value, call.args)], {each.arg: _value(each.value) for each in call.keywords}


def _value(node: ast.expr) -> Any:
    match node:
        case ast.Call(func=ast.Name(id=name)):
            arguments, keywords = _arguments(node)
            return (_BASE_R.get(name) or getattr(pytsclust, name))(*arguments, **keywords)
        case ast.Attribute(value=owner, attr=name):
            return getattr(_value(owner), name)
        case ast.Name(id=name):
            return _variables().get(name, name)  # the rest are step patterns, which are text here
    return ast.literal_eval(node)


_BASE_R = {
    "as_list": lambda frame: dict(frame.items()),
    "c": lambda *items: list(items),
    "cbind": lambda *columns: np.column_stack(columns),
    "cumsum": np.cumsum,
    "list": lambda *items, **named: named or list(items),
    "rbind": lambda *rows: np.array(rows),
    "t": lambda frame: frame.to_numpy().T,
}


@cache
def _variables() -> dict[str, Any]:
    variables: dict[str, Any] = {"TRUE": True, "FALSE": False}
    for name, rows in json.loads((FOLDER / "inputs.json").read_text()).items():
        series = {f"{name}{number}": np.array(row, float) for number, row in enumerate(rows, 1)}
        variables |= series
        variables[name] = pd.DataFrame(series) if len(set(map(len, rows))) == 1 else series
    return variables
