"""Type aliases shared by the package."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

FloatArray: TypeAlias = NDArray[np.float64]
IntArray: TypeAlias = NDArray[np.int64]

SeriesSet: TypeAlias = (
    "ArrayLike | pd.DataFrame | Mapping[Hashable, ArrayLike] | Iterable[ArrayLike]"
)
"""A 2-D array (a series a row), a data frame (a series a column), a list or a dict."""

MissingPolicy: TypeAlias = Literal[
    "error", "interpolate", "trim", "trim+interpolate", "drop", "overlap", "auto"
]
