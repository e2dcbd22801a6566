"""TSclust in an embedded R."""

import threading
from functools import cache
from pathlib import Path
from typing import Any

from pytsclust.parity._call import Call
from pytsclust.parity._conversion import Converter
from pytsclust.parity._installation import HOW_TO_GET_TSCLUST, RUnavailableError, one_line, start_r
from pytsclust.parity._outcome import Outcome

# R has one thread, and a call changes its settings for a while.
_LOCK = threading.RLock()


class Session:
    """A running R that has loaded TSclust."""

    def __init__(self) -> None:
        rinterface = start_r()
        bridge = rinterface.evalr(Path(__file__).with_name("_bridge.R").read_text("utf-8"))
        self._bridge = _fields(bridge)
        self._convert = Converter(rinterface, self._bridge)
        loaded = {name: value[0] for name, value in _fields(self._bridge["load"]()).items()}
        if "error" in loaded:
            raise RUnavailableError(
                f"TSclust is installed, but R cannot load it: {one_line(loaded['error'])}"
            )
        if "TSclust" not in loaded:
            raise RUnavailableError(
                f"TSclust is missing from R {loaded['R']}. {HOW_TO_GET_TSCLUST}"
            )
        self.r_version: str = loaded["R"]
        self.tsclust_version: str = loaded["TSclust"]

    def run(self, call: Call) -> Outcome:
        with _LOCK:
            arguments = self._convert.arguments(call)
            answer = _fields(self._bridge["run"](call.function, arguments, call.seed))
            seconds = answer["seconds"][0]
            if "error" in answer:
                return Outcome.of_error(one_line(answer["error"][0]), seconds)
            return Outcome.of(self._convert.result(answer["value"], call), seconds)


def session() -> Session:
    """Return the one session of this process, starting it if need be."""
    with _LOCK:
        return _started()


@cache
def _started() -> Session:
    return Session()


def _fields(r_list: Any) -> dict[str, Any]:
    return dict(zip(r_list.do_slot("names"), r_list, strict=True))
