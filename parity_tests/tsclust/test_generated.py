"""A live TSclust on generated inputs. --hypothesis-profile=thorough tries more of them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from parity_tests.generated import CALLS
from pytsclust.parity._compare import report_on


@pytest.mark.parametrize("name", CALLS)
@given(data=st.data())
def test_generated_call_does_not_disagree(name, data):
    report = report_on(data.draw(CALLS[name]))
    assert report.verdict != "disagrees", report
