"""Every test in this folder needs an installed TSclust."""

import pytest

from pytsclust.parity import RUnavailableError
from pytsclust.parity._session import session


@pytest.fixture(scope="session", autouse=True)
def tsclust(unavailable):
    try:
        return session()
    except RUnavailableError as error:
        unavailable("tsclust", str(error))
