"""The twins of R's other packages against recorded answers; R itself is not needed."""

from functools import cache

import pytest

from r_reference.neighbours._answers import MODULES, cases_of, recorded

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

CASES = [(module, case) for module in MODULES for case in cases_of(module)]
answers_of = cache(recorded)


@pytest.mark.parametrize(
    ("module", "case"), CASES, ids=[f"{name}-{case.call.name}-{case.key}" for name, case in CASES]
)
def test_the_twin_answers_as_r_did(module, case):
    answers = answers_of(module)
    assert case.key in answers, f"Record again: python -m r_reference.neighbours record {module}"
    assert case.disagreement(answers[case.key]) is None
