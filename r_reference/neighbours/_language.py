"""Write a call once, and run it in R or in Python.

``Package("tsdist").ERPDistance(x, y, g=0)`` is an `Expression`. A tuple or 1-D array in it is R's
vector, a 2-D or 3-D array its array, and a list or dict its list.
"""

import hashlib
import importlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

import pytsclust

# Fields that hold positions, which count from 0 in Python.
_POSITIONS = ("index1", "index2", "index1s", "index2s", "jmin", "series_id")


@dataclass(frozen=True, eq=False)
class Expression:
    """A name of a module of `pytsclust.compat`, or of R's base if there is no module; or a call."""

    module: str | None
    name: str
    arguments: tuple[Any, ...] | None = None
    options: dict[str, Any] | None = None

    def __call__(self, /, *arguments: Any, **options: Any) -> "Expression":
        return Expression(self.module, self.name, arguments, options)


class Package:
    """Makes an `Expression` of any attribute."""

    def __init__(self, module: str | None = None) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Expression:
        return Expression(self._module, name)


@dataclass(frozen=True, eq=False)
class Case:
    """A call, and the parts of its result that must agree with R's."""

    call: Expression
    #: Each a field, or a path such as "1/cluster" into a list; "" is the result itself.
    fields: Sequence[str] = ("",)
    #: Further fields that hold positions.
    positions: Sequence[str] = ()
    seed: int | None = None
    kind: str = "Mersenne-Twister"
    #: The largest error allowed, as a share of R's largest number.
    tolerance: float = 1e-9

    def in_r(self) -> str:
        """Return R code that gives the numbers of each field, with the help of ``_ask.R``."""
        seeding = "" if self.seed is None else f"set.seed({self.seed}, kind={_r(self.kind)}); "
        return f"{{{seeding}fields({_r(self.call)}, {_r(tuple(self.fields))})}}"

    @property
    def key(self) -> str:
        """A digest of the call with its inputs, under which R's answer is kept."""
        return hashlib.sha256(self.in_r().encode()).hexdigest()[:12]

    def in_python(self) -> list[Any]:
        """Return the numbers of each field, row by row, with positions counted as in R."""
        if self.seed is not None:
            kind = {} if self.kind == Case.kind else {"kind": self.kind}
            pytsclust.set_seed(self.seed, **kind)
        result, answers = _evaluate(self.call), []
        for field in self.fields:
            part, step = result, ""
            for step in filter(None, field.split("/")):
                part = part[int(step)] if step.isdigit() else getattr(part, step)
            answers.append(_numbers(part) + (step in _POSITIONS or field in self.positions))
        return answers

    def disagreement(self, answer: Any) -> str | None:
        """Compare with R's answer. None stands for an error or a bare NA, where we must raise."""
        try:
            ours = self.in_python()
        except (TypeError, ValueError) as error:
            return None if answer is None else f"R has an answer, but here: {error}"
        if answer is None:
            return f"R refuses, but here the result is {ours}"
        for field, got, numbers in zip(self.fields, ours, answer, strict=True):
            wanted = np.array(numbers, float)
            scale = np.abs(wanted[np.isfinite(wanted)]).max(initial=0) or 1
            limits = {"rtol": 0, "atol": self.tolerance * scale, "equal_nan": True}
            if got.shape != wanted.shape or not np.allclose(got, wanted, **limits):
                return f"{field or 'The result'} is {got}, but in R {wanted}"
        return None


def _numbers(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return np.concatenate([_numbers(item) for item in value])
    return np.asarray(value, float).ravel()


def _evaluate(value: Any) -> Any:
    if isinstance(value, Expression):
        home = ".".join(filter(None, ["pytsclust.compat", value.module]))
        found = getattr(importlib.import_module(home), value.name.replace(".", "_"))
        if value.arguments is None:
            return found
        return found(*map(_evaluate, value.arguments), **_evaluate(value.options))
    if isinstance(value, dict):
        return {name: _evaluate(item) for name, item in value.items()}
    return [_evaluate(item) for item in value] if isinstance(value, list) else value


def _r(value: Any) -> str:
    if isinstance(value, Expression):
        if value.arguments is None:
            return value.name
        return f"{value.name}({_r_arguments(value.arguments, value.options or {})})"
    if isinstance(value, pd.DataFrame):
        return f"as.data.frame({_r(value.to_numpy())})"
    if isinstance(value, np.ndarray) and value.ndim > 1:
        return f"array({_r(value.ravel('F'))}, {_r(value.shape)})"
    if isinstance(value, tuple | np.ndarray):
        return f"c({_r_arguments(value, {})})"
    if isinstance(value, list):
        return f"list({_r_arguments(value, {})})"
    if isinstance(value, dict):
        return f"list({_r_arguments((), value)})"
    if value is None or isinstance(value, bool | np.bool_):
        return "NULL" if value is None else str(value).upper()
    if isinstance(value, str):
        return json.dumps(value)
    # R reads some decimals one bit off, which would move ties; it reads hexadecimal exactly.
    return str(int(value)) if float(value).is_integer() else float(value).hex()


def _r_arguments(arguments: Any, options: dict[str, Any]) -> str:
    named = [f"{name.replace('_', '.')}={_r(value)}" for name, value in options.items()]
    return ", ".join([*map(_r, arguments), *named])
