"""Cluster time series by their dynamics: R's TSclust, natively in Python.

The names here, and those in `pytsclust.compat`, `pytsclust.simulate`, `pytsclust.parity` and
`pytsclust.sklearn`, are the public interface. Everything else may change between releases.
"""

import sys as _sys

from pytsclust import _moved, _public

# __init__.pyi lists the names. Each is loaded when it is first used, which keeps the start quick.
__all__ = _public.NAMES


def __getattr__(name: str) -> object:
    globals()[name] = found = _public.load(name)
    return found


def __dir__() -> list[str]:
    return __all__


_sys.meta_path.append(_moved.FormerModules())
