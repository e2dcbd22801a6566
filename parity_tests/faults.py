"""Make pytsclust wrong on purpose, to show that a verdict notices."""

from contextlib import contextmanager
from dataclasses import replace
from unittest.mock import patch

from pytsclust.parity._call import Call
from pytsclust.parity._outcome import Outcome


def wrong(outcome):
    """Turn every number x into 1000x + 7, and a refusal into 7."""
    if outcome.error is not None:
        return Outcome.of(7.0)
    return replace(outcome, parts={name: 1000 * x + 7 for name, x in outcome.parts.items()})


@contextmanager
def wrong_results():
    """Make every call wrong, also those that a verdict makes for itself."""
    run = Call.run
    with patch.object(Call, "run", lambda call: wrong(run(call))):
        yield
