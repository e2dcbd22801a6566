"""Hold pytsclust against a live TSclust on many generated calls, and keep the tally.

    python -m parity_tests.survey [EXAMPLES_OF_EACH_KIND]

This writes survey.json, from which ``python -m parity_tests.write_page`` makes docs/parity.md.
"""

import json
import pickle
import sys
from collections import Counter
from pathlib import Path

from hypothesis import HealthCheck, Phase, given, settings

from parity_tests.generated import CALLS
from pytsclust.parity._case import Case
from pytsclust.parity._errors import errors_by_part
from pytsclust.parity._judgement import judge
from pytsclust.parity._session import session
from pytsclust.parity._tolerances import tolerance_of

SURVEY = Path(__file__).with_name("survey.json")


class Tally:
    """For each function: how its calls ended, and the largest error under each tolerance."""

    def __init__(self):
        self.functions = {}

    def add(self, case):
        judgement, call = judge(case), case.call
        name = f"diss.{call.method}" if call.method else call.function
        entry = self.functions.setdefault(name, {"endings": Counter(), "errors": {}})
        refused = judgement.verdict == "agrees" and case.ours.error is not None
        entry["endings"]["refused" if refused else judgement.difference or judgement.verdict] += 1
        if judgement.errors.tolerable:
            for part, error in errors_by_part(call, case.ours, case.theirs).items():
                kind = tolerance_of(call, part).name
                entry["errors"][kind] = max(entry["errors"].get(kind, 0), error)
        return judgement


def distinct_calls(strategy, examples):
    calls = {}

    @settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(strategy)
    def collect(call):
        calls[pickle.dumps(call.arguments)] = call

    collect()
    return calls.values()


def main(examples=200):
    r, tally, disagreements = session(), Tally(), 0
    for name, strategy in CALLS.items():
        print(name, flush=True)
        for call in distinct_calls(strategy, examples):
            judgement = tally.add(Case(call, call.run(), r.run(call), r.run))
            if judgement.verdict == "disagrees":
                disagreements += 1
                print(judgement, call.arguments, sep="\n")
    survey = {"R": r.r_version, "TSclust": r.tsclust_version, "functions": tally.functions}
    SURVEY.write_text(json.dumps(survey, indent=1, sort_keys=True) + "\n")
    print(f"{disagreements} disagreements")
    return 1 if disagreements else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
