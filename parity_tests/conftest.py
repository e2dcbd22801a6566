"""Live R for the parity tests."""

import warnings

import numpy as np
import pytest

from pytsclust.parity._installation import start_r


@pytest.fixture(scope="session")
def r(unavailable):
    """Call R source for a function on NumPy values: ``r("function(x) acf(x)$acf", x)``.

    Vectors and matrices come back as arrays, and lists as dicts or lists.
    """
    try:
        start_r()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            from rpy2 import robjects
            from rpy2.rinterface_lib.embedded import RRuntimeError
    except Exception as error:
        unavailable("r", f"R cannot be reached through rpy2: {error}")

    def to_r(value):
        if value is None:
            return robjects.NULL
        if isinstance(value, str | bool):
            return value
        array = np.asarray(value, float)
        vector = robjects.FloatVector(array.ravel(order="F"))
        return robjects.r.matrix(vector, nrow=len(array)) if array.ndim == 2 else vector

    def from_r(value):
        if value is robjects.NULL:
            return None
        if isinstance(value, robjects.ListVector):
            items = [from_r(item) for item in value]
            named = value.names is not robjects.NULL
            return dict(zip(value.names, items, strict=True)) if named else items
        shape = robjects.r.dim(value)
        array = np.array(list(value))
        return array if shape is robjects.NULL else array.reshape(tuple(shape), order="F")

    def call(source, *arguments):
        try:
            return from_r(robjects.r(source)(*map(to_r, arguments)))
        except RRuntimeError as error:
            if "there is no package called" not in str(error):
                raise
            unavailable("r-packages", str(error))

    return call
