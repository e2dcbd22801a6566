"""Record R's answers, or compare the twins with a live R on fresh inputs."""

import argparse
import re
import sys
import warnings

from r_reference.neighbours._answers import MODULES, ask, cases_of, record


def main() -> int:
    """Return 1 if any call disagrees."""
    parser = argparse.ArgumentParser("python -m r_reference.neighbours", description=__doc__)
    parser.add_argument("action", choices=["record", "compare"])
    parser.add_argument("module", choices=MODULES)
    parser.add_argument(
        "--seeds", type=int, nargs="+", default=[1], help="the inputs to compare on"
    )
    parser.add_argument("--rscript", default="Rscript", help="the R that has the package")
    options = parser.parse_args()
    if options.action == "record":
        record(options.module, options.rscript)
        return 0

    warnings.simplefilter("ignore")
    cases = [case for seed in options.seeds for case in cases_of(options.module, seed)]
    versions, answers = ask(options.module, cases, options.rscript)
    failures = 0
    for case, answer in zip(cases, answers, strict=True):
        if problem := case.disagreement(answer):
            failures += 1
            print(re.sub(r"\bc\([^()]{50,}\)", "c(...)", case.in_r()), problem, sep="\n    ")
    print(f"{versions}: {len(cases)} calls, {answers.count(None)} refused, {failures} disagree")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
