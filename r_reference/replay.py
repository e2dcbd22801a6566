"""R's answers to calls made through `pytsclust.parity`, kept so that they can be given without R.

Beside a call's own answer, the file holds those to the further questions that a verdict asks.
"""

import hashlib
import json
import lzma
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from pytsclust import Dist, ts
from pytsclust.parity._call import Call
from pytsclust.parity._case import Ask, Case
from pytsclust.parity._outcome import Outcome

#: By whether R is 4.4 or later. Of those, only the calls that depend on the release are kept.
PATHS = {
    False: Path(__file__).parent / "answers" / "replay.json.xz",
    True: Path(__file__).parent / "answers" / "replay-newer-r.json.xz",
}
#: Two more than a density's tolerance needs.
_DENSITY_DIGITS = 10


@dataclass
class Replay:
    """Generated calls by their kind, and R's answers by a digest of the question."""

    newer_r: bool = False
    calls: list[tuple[str, Call]] = field(default_factory=list)
    answers: dict[str, Any] = field(default_factory=dict)

    def ask(self, call: Call) -> Outcome:
        """Answer as R did. A question that was not recorded fails."""
        return _outcome(self.answers.get(digest(call), {"error": "No answer is recorded."}))

    def case(self, call: Call) -> Case:
        """Make the call in pytsclust, and set R's answer beside it."""
        assert digest(call) in self.answers, "Record again: python -m parity_tests.survey"
        call = call.for_r("4.4") if self.newer_r else call
        return Case(call, call.run(), self.ask(call), self.ask)

    def recording(self, ask_r: Ask) -> Ask:
        """Return `ask_r`, with every answer kept."""

        def ask(call: Call) -> Outcome:
            if digest(call) not in self.answers:
                self.answers[digest(call)] = _answer(ask_r(call))
            return self.ask(call)

        return ask

    def save(self) -> None:
        """Write the file."""
        calls = [[kind, *_question(call)] for kind, call in self.calls]
        text = json.dumps({"calls": calls, "answers": self.answers}, separators=(",", ":"))
        PATHS[self.newer_r].write_bytes(
            lzma.compress(text.encode(), preset=9 | lzma.PRESET_EXTREME)
        )


@cache
def replay(newer_r: bool = False) -> Replay:
    """Read the file."""
    stored = json.loads(lzma.decompress(PATHS[newer_r].read_bytes()), object_hook=_revived)
    calls = [
        (kind, Call(function, arguments, seed))
        for kind, function, arguments, seed in stored["calls"]
    ]
    return Replay(newer_r, calls, stored["answers"])


def digest(call: Call) -> str:
    """Name a question by its function, arguments and seed."""
    return hashlib.sha256(json.dumps(_question(call), sort_keys=True).encode()).hexdigest()[:12]


def _question(call: Call) -> list[Any]:
    return [call.function, _plain(dict(call.arguments)), call.seed]


def _plain(value: Any) -> Any:
    if isinstance(value, Dist):
        return {"Dist": np.asarray(value).tolist()}
    if isinstance(value, np.ndarray):
        return {"ndarray": value.tolist(), "frequency": float(getattr(value, "frequency", 1))}
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, list | tuple) else value


def _revived(stored: dict[str, Any]) -> Any:
    if "Dist" in stored:
        return Dist(stored["Dist"])
    if "ndarray" not in stored:
        return stored
    values, frequency = np.array(stored["ndarray"]), stored["frequency"]
    return values if frequency == 1 else ts(values, frequency=frequency)


def _answer(outcome: Outcome) -> dict[str, Any]:
    if outcome.error is not None:
        return {"error": outcome.error}
    parts = {name: _packed(part) for name, part in outcome.parts.items()}
    return {"parts": parts, "labels": outcome.labels}


def _outcome(answer: dict[str, Any]) -> Outcome:
    if "error" in answer:
        return Outcome.of_error(answer["error"])
    parts = {name: _unpacked(part) for name, part in answer["parts"].items()}
    return replace(Outcome.of(parts.get("value", parts)), labels=answer["labels"])


def _packed(part: np.ndarray) -> Any:
    """Keep a density as the ends of its even grid, its peak, and whole shares of that peak."""
    if part.ndim == 1:
        return part.tolist()
    if part.ndim == 3:
        return [_packed(each) for each in part]
    grid, heights = part.T
    shares = np.rint(heights / heights.max() * 10**_DENSITY_DIGITS).astype(np.int64)
    steps = np.diff(shares, 3, prepend=[0] * 3)  # a smooth curve's third differences are short
    return {"ends": [grid[0], grid[-1]], "peak": heights.max(), "steps": steps.tolist()}


def _unpacked(part: Any) -> np.ndarray:
    if isinstance(part, list):
        return np.array([_unpacked(each) if isinstance(each, dict) else each for each in part])
    heights = np.cumsum(part["steps"]).cumsum().cumsum() * (part["peak"] / 10**_DENSITY_DIGITS)
    return np.column_stack([np.linspace(*part["ends"], len(heights)), heights])
