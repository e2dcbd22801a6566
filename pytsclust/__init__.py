"""Cluster time series by their dynamics: R's TSclust, natively in Python."""

from pytsclust._as_dist import as_dist
from pytsclust._dist import Dist
from pytsclust._ts import ts
from pytsclust._version import __version__
from pytsclust._warnings import TSclustFlawWarning
from pytsclust.api._diss import diss
from pytsclust.api._raw import diss_CID, diss_COR, diss_EUCL
