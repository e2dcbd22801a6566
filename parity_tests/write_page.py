"""Write docs/parity.md from page.md, the recorded answers and survey.json. No R is needed.

python -m parity_tests.write_page
"""

import json
from collections import Counter
from dataclasses import replace
from pathlib import Path
from string import Template

from parity_tests.survey import SURVEYS, Tally
from pytsclust.parity._differences import DIFFERENCES
from pytsclust.parity._tolerances import TOLERANCES
from r_reference.reader import listed_calls, record
from r_reference.replay import replay

FOLDER = Path(__file__).parent
PAGE = FOLDER.parent / "docs" / "parity.md"


def recorded():
    tally = Tally()
    for listed in listed_calls():
        if listed.function != "SAX.plot":
            case = listed.case()
            older = listed.right_in and listed.recorded(listed.right_in)
            tally.add(replace(case, theirs=older) if older else case)
    return tally.functions


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, cells))} |" for cells in lines)


def function_rows(listed, generated):
    for name in sorted(listed, key=lambda name: (not name.startswith("diss"), name.lower())):
        entries = listed[name], generated[name]
        counts = [f"{each['endings'].get('agrees', 0)} of {total(each)}" for each in entries]
        first_cells = [f"`{name}`", *counts]
        for tolerance in TOLERANCES:
            errors = [
                each["errors"][tolerance.name]
                for each in entries
                if tolerance.name in each["errors"]
            ]
            if errors:
                largest = f"{max(errors):.0e}" if max(errors) else "0"
                yield [*first_cells, largest, f"{tolerance.relative:.0e} ({tolerance.name})"]
                first_cells = ["", "", ""]


def total(entry):
    return sum(entry["endings"].values())


def endings(functions):
    return sum((Counter(entry["endings"]) for entry in functions.values()), Counter())


def main():
    survey, newer = (json.loads(path.read_text()) for path in SURVEYS.values())
    listed = recorded()
    generated = endings(survey["functions"]) + endings(newer["functions"])
    page = Template((FOLDER / "page.md").read_text("utf-8")).substitute(
        recorded_calls=len(listed_calls()),
        recorded_versions="TSclust {TSclust} in R {R}".format(**record()["versions"]),
        recorded_disagreements=endings(listed)["disagrees"] or "no",
        older_calls=len(record("1.2.3")["answers"]),
        generated_calls=f"{generated.total():,}",
        generated_versions="TSclust {TSclust} in R {R}".format(**survey),
        newer_calls=endings(newer["functions"]).total(),
        newer_r=newer["R"],
        agreements=f"{generated['agrees']:,}",
        refusals=generated["refused"],
        known=f"{sum(generated[each.name] for each in DIFFERENCES):,}",
        unchecked=sum(generated[f"{each.name}, not checked"] for each in DIFFERENCES),
        replayed=len(replay().calls) + len(replay(True).calls),
        missed=sum(each["wrong results that pass"] for each in (survey, newer)) or "none",
        routes=table(
            ["Difference", "Our value is checked by", "Confirmed", "Not checked"],
            (
                [f"`{name}`", route.name, generated[name], generated[f"{name}, not checked"]]
                for name, route in ((each.name, each.route) for each in DIFFERENCES)
                if route
            ),
        ),
        disagreements=generated["disagrees"] or "no",
        functions=table(
            ["Function", "Recorded", "Generated", "Largest error", "Tolerance"],
            function_rows(listed, survey["functions"]),
        ),
        tolerances=table(
            ["Kind", "Tolerance", "Floor", "Why"],
            ([each.name, f"{each.relative:.0e}", each.floor, each.reason] for each in TOLERANCES),
        ),
    )
    PAGE.write_text(page, "utf-8")


if __name__ == "__main__":
    main()
