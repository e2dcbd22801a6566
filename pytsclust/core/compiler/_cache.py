"""Compiled kernels on disk, each filed under a digest of everything that went into it.

numba's own cache watches a kernel's file alone, although the machine code holds a copy of every
kernel and constant that it reaches. It also trusts what it reads, and fails on a full disk.
"""

import hashlib
import pickle
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from enum import EnumMeta
from functools import cached_property
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.core.caching import CompileResultCacheImpl, NullCache
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from pytsclust.core.compiler._fallback import fall_back

_CHECKSUM_BYTES = 32
_MOST_ENTRIES_A_KERNEL = 64  # its signatures, closures and past versions together


def attach_cache(kernel: Any) -> None:
    if not isinstance(kernel._cache, NullCache):
        raise TypeError("a kernel keeps its cache in another way")
    kernel._cache = KernelCache(kernel)


class KernelCache(NullCache):  # type: ignore[misc]
    """Stands in for numba's cache of one kernel. Whatever goes wrong, the kernel is compiled."""

    def __init__(self, kernel: Any) -> None:
        self._kernel = kernel
        self._name = kernel.__qualname__

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        with _never_failing():
            function = self._kernel.py_func
            if function.__closure__:
                # Symbols are named after the function. Two kernels from one factory, cached by
                # different processes, could otherwise share a name and run each other's code.
                function.__qualname__ = f"{self._name}_{self._sources[:12]}"
            stored = self._path(signature, target_context.codegen()).read_bytes()
            checksum, payload = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
            if hashlib.sha256(payload).digest() == checksum:  # damaged machine code would crash
                _prepare_to_link(payload, target_context)
                return self._numba.rebuild(target_context, pickle.loads(payload))
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with _never_failing():
            if self._numba.check_cachable(compiled) and "Dispatcher" not in str(signature):
                path = self._path(signature, compiled.codegen)
                payload = dumps(self._numba.reduce(compiled))
                _write(path, hashlib.sha256(payload).digest() + payload)
                entries = path.parent.glob(f"{self._stem}-*.kernel")
                newest_first = sorted(entries, key=lambda entry: -entry.stat().st_mtime)
                for entry in newest_first[_MOST_ENTRIES_A_KERNEL:]:
                    entry.unlink()

    @cached_property
    def _numba(self) -> Any:
        """The part of numba's cache that finds a folder and serialises machine code."""
        return CompileResultCacheImpl(self._kernel.py_func)

    @cached_property
    def _sources(self) -> str:
        # Not before the first call: a kernel may use names that its module defines further down.
        package = self._kernel.py_func.__module__.partition(".")[0]
        return _digest(list(_Ingredients(package).of(self._kernel)))

    @property
    def _stem(self) -> str:
        function = self._kernel.py_func
        return f"{Path(function.__code__.co_filename).stem}.{function.__name__.strip('<>')}"

    def _path(self, signature: Any, codegen: Any) -> Path:
        fields = [getattr(argument, "fields", None) for argument in signature]
        tools = sys.version, numba.__version__, np.__version__, codegen.magic_tuple()
        settings = numba.config.BOUNDSCHECK, numba.config.OPT
        key = _digest([self._sources, signature, fields, tools, settings])
        return Path(self._numba.locator.get_cache_path(), f"{self._stem}-{key[:24]}.kernel")


class _Ingredients:
    """Lists the code and constants that a kernel reaches within its package, at any depth.

    They are taken from memory, so a file that is edited while a process runs misleads nobody.
    """

    def __init__(self, package: str) -> None:
        self._package = package
        self._seen: dict[int, int] = {}

    def of(self, value: Any, names: tuple[str, ...] = ()) -> Iterator[Any]:
        """Describe a value that is read by code that uses `names`."""
        if hasattr(value, "py_func"):
            yield from self.of(sorted(value.targetoptions.items()))
            yield from self._of_function(value.py_func)
        elif isinstance(value, ModuleType):
            yield value.__name__
            if self._is_ours(value.__name__):
                yield from self._of_names(vars(value), names)
        elif isinstance(value, tuple | list):
            yield type(value).__name__, getattr(value, "_fields", len(value))
            for item in value:
                yield from self.of(item, names)
        elif isinstance(value, dict):
            yield from self.of(list(value.items()))
        elif isinstance(value, set | frozenset):
            yield sorted(map(repr, value))
        elif isinstance(value, np.ndarray):
            yield value.dtype, value.shape, value.tobytes()
        elif isinstance(value, CodeType):
            yield value.co_code, value.co_names, value.co_varnames, value.co_exceptiontable
            yield from self.of(value.co_consts)
        elif isinstance(value, EnumMeta):
            yield list(value)
        elif callable(value):
            yield from self._of_extension(getattr(value, "_defn", value))
        else:
            yield repr(value)

    def _of_extension(self, value: Any) -> Iterator[Any]:
        """Describe an intrinsic, overload or class. Its file may register more than it names."""
        module = getattr(value, "__module__", None) or ""
        yield module, getattr(value, "__name__", type(value).__name__)
        if self._is_ours(module):
            with suppress(OSError, KeyError, AttributeError):
                yield Path(sys.modules[module].__file__ or "").read_bytes()
            if isinstance(value, FunctionType):
                yield from self._of_function(value)

    def _of_function(self, function: FunctionType) -> Iterator[Any]:
        if id(function) in self._seen:
            yield self._seen[id(function)]
            return
        self._seen[id(function)] = len(self._seen)
        names = tuple(_names_in(function.__code__))
        cells = [cell.cell_contents for cell in function.__closure__ or ()]
        yield function.__module__, function.__name__
        yield from self.of([function.__code__, function.__defaults__, cells], names)
        yield from self._of_names(function.__globals__, names)

    def _of_names(self, scope: dict[str, Any], names: tuple[str, ...]) -> Iterator[Any]:
        for name in sorted(scope.keys() & names):
            yield name
            yield from self.of(scope[name], tuple(other for other in names if other != name))

    def _is_ours(self, module: str) -> bool:
        return module.partition(".")[0] == self._package


@contextmanager
def _never_failing() -> Iterator[None]:
    try:
        yield
    except (OSError, RuntimeError):  # no entry yet; a full disk; no folder that can be written
        pass
    except Exception as error:
        fall_back("kernels are compiled anew in each process", error)


def _prepare_to_link(payload: bytes, target_context: Any) -> None:
    """Define the symbols that machine code needs, without loading numba's whole compiler.

    That would take most of a cached start. It defines no symbols but those of hashing.
    """
    rtsys.initialize(target_context)
    if b"_numba_hashsecret" in payload:
        target_context.refresh()


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


def _digest(parts: list[Any]) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def _write(path: Path, content: bytes) -> None:
    draft = path.with_suffix(f".{uuid.uuid4().hex[:8]}")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
