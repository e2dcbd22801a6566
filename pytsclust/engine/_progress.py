"""A progress bar for long work: in a terminal or a notebook, never in a pipe."""

import sys
import time
from types import TracebackType
from typing import Any, Self

_QUIET_SECONDS = 1.0


class Progress:
    """Counts finished work. With ``show=None`` a bar appears only once the work proves long."""

    def __init__(self, total: int, label: str, unit: str, show: bool | None = None) -> None:
        self._total, self._label, self._unit = total, label, unit
        self._done = 0
        self._bar: Any = None
        self._wanted = _someone_is_watching() if show is None else show
        self._due = time.monotonic() + (_QUIET_SECONDS if show is None else 0)

    def advance(self, amount: int = 1) -> None:
        self._done += amount
        if self._bar is not None:
            self._bar.update(amount)
        elif self._wanted and time.monotonic() >= self._due:
            self._bar = _bar_class()(
                total=self._total,
                initial=self._done,
                desc=self._label,
                unit=f" {self._unit}",
                unit_scale=self._total >= 10_000,
                leave=False,
            )

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        if self._bar is not None:
            self._bar.close()


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def _someone_is_watching() -> bool:
    return _in_notebook() or (sys.stderr is not None and sys.stderr.isatty())


def _bar_class() -> Any:
    from importlib.util import find_spec

    # Without widgets tqdm.auto warns, and then draws the plain bar anyway.
    if _in_notebook() and find_spec("ipywidgets"):
        from tqdm.auto import tqdm
    else:
        from tqdm import tqdm
    return tqdm
