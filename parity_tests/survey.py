"""Hold pytsclust against a live TSclust on many generated calls, and keep the tally.

    python -m parity_tests.survey [EXAMPLES_OF_EACH_KIND]

This writes survey.json, from which ``python -m parity_tests.write_page`` makes docs/parity.md.
It also records some of the calls with R's answers, for test_replayed.py to run without R.
Run it with R 4.2, and with the newest R, which is asked only what depends on the release.
"""

import json
import pickle
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
from hypothesis import HealthCheck, Phase, given, settings

from parity_tests.faults import wrong, wrong_results
from parity_tests.generated import CALLS
from pytsclust.parity._case import Case
from pytsclust.parity._errors import errors_by_part
from pytsclust.parity._installation import version_numbers
from pytsclust.parity._judgement import judge
from pytsclust.parity._session import session
from pytsclust.parity._tolerances import tolerance_of
from r_reference.reader import listed_calls
from r_reference.replay import Replay

SURVEYS = {
    False: Path(__file__).with_name("survey.json"),
    True: Path(__file__).with_name("survey-newer-r.json"),
}
KINDS_FOR_NEWER_R = [name for name in CALLS if name.startswith(("CDM", "NCD", "PRED", "DWT"))]
#: How many calls are recorded of each kind that agree, and of each that end in another way.
AGREEING, OTHERS = 7, 4
#: A forecast's densities, or a matrix of weights, would soon outweigh all else in the record.
MOST_NUMBERS = 400
#: Rounding the series would remove the causes of these.
FRAGILE = ("rounding", "twins", "level", "quadrature")


class Tally:
    """For each function: how its calls ended, and the largest error under each tolerance."""

    def __init__(self):
        self.functions = {}

    def add(self, case):
        judgement, call = judge(case), case.call
        name = f"diss.{call.method}" if call.method else call.function
        entry = self.functions.setdefault(name, {"endings": Counter(), "errors": {}})
        entry["endings"][ending(case, judgement)] += 1
        if judgement.errors.tolerable:
            for part, error in errors_by_part(call, case.ours, case.theirs).items():
                kind = tolerance_of(call, part).name
                entry["errors"][kind] = max(entry["errors"].get(kind, 0), error)
        return judgement


def ending(case, judgement):
    if judgement.verdict == "not checked":
        return f"{judgement.difference}, not checked"
    refused = judgement.verdict == "agrees" and case.ours.error is not None
    return "refused" if refused else judgement.difference or judgement.verdict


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


def shortened(call):
    """Round the series to about four digits of their spread, so that they take little room."""
    if not call.series:
        return call
    return call.with_series(lambda x: x.round(3 - int(np.floor(np.log10(np.std(x))))))


def is_small(call):
    numbers = sum(map(len, call.series)) + np.size(call.arguments.get("omega", []))
    return numbers <= MOST_NUMBERS and (call.method != "PRED" or len(call.series) <= 3)


def record(call, ask_r, known):
    """Ask what a verdict asks; where a wrong value might be excused, also what it asks then."""
    judge(Case(call, call.run(), ask_r(call), ask_r))
    if known or call.method is None:
        with wrong_results():
            judge(Case(call, call.run(), ask_r(call), ask_r))


def main(examples=200):
    r, tally, disagreements, missed = session(), Tally(), 0, 0
    replay = Replay(newer_r=version_numbers(r.r_version) >= (4, 4))
    keeping = replay.recording(r.run)
    for listed in [] if replay.newer_r else listed_calls():
        if listed.difference:
            record(listed.call(), keeping, known=True)
    for name in KINDS_FOR_NEWER_R if replay.newer_r else CALLS:
        print(name, flush=True)
        kept = Counter()
        for call in (each.for_r(r.r_version) for each in distinct_calls(CALLS[name], examples)):
            case = Case(call, call.run(), r.run(call), r.run)
            judgement = tally.add(case)
            if judgement.verdict == "disagrees":
                disagreements += 1
                print(judgement, call.arguments, sep="\n")
            if judgement.difference:
                with wrong_results():
                    missed += judge(replace(case, ours=wrong(case.ours))).verdict != "disagrees"
            how = ending(case, judgement)
            if kept[how] < (AGREEING if how == "agrees" else OTHERS) and is_small(call):
                kept[how] += 1
                small = call if judgement.difference in FRAGILE else shortened(call)
                record(small, keeping, known=judgement.difference is not None)
                replay.calls.append((name, small))
    survey = {
        "R": r.r_version,
        "TSclust": r.tsclust_version,
        "wrong results that pass": missed,
        "functions": tally.functions,
    }
    SURVEYS[replay.newer_r].write_text(json.dumps(survey, indent=1, sort_keys=True) + "\n")
    replay.save()
    print(f"{disagreements} disagreements; {missed} wrong results pass for known differences")
    return 1 if disagreements or missed else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
