"""Ordinary calls, with the types that a user's checker must see. test_types.py checks this file."""

from typing import assert_type

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import pytsclust as tc

rows = np.zeros((3, 9))

d = tc.diss(rows, "ACF", p=0.05)
assert_type(d, tc.Dist)
assert_type(tc.diss(rows, tc.diss_COR), tc.Dist)
assert_type(tc.diss(rows, "AR.MAH", corrected=True), tc.MaharajTest)
assert_type(tc.diss(rows, "PRED", h=2), tc.ForecastDistances)
assert_type(tc.diss.AR.PIC(rows[0], rows[1]), float)
assert_type(tc.distance.W.LK(rows[0], rows[1]), float)

assert_type(tc.preprocess(rows, differences=1), NDArray[np.float64])
assert_type(tc.preprocess([[1.0, 2.0]], na="trim"), list[NDArray[np.float64]])
assert_type(list(tc.preprocess({"a": [1.0, 2.0]})), list[str])

tree = tc.hclust(d)
assert_type(tree, tc.Tree)
# Without its stubs, every class of pandas is Any to the checker; the rest of each type is not.
assert_type(tc.cutree(tree, 2), pd.Series | NDArray[np.int64])
assert_type(tc.cmdscale(d), pd.DataFrame | NDArray[np.float64])
assert_type(tc.cmdscale(d, eig=True), tc.Scaling)
