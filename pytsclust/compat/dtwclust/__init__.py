"""R's dtwclust 6.0, with its names, defaults, random draws and fields.

Dots in names become underscores, slots become attributes, and positions count from 0. Attaching
dtwclust changes R's generator, so a script's ``set.seed(s)`` becomes
``set_seed(s, kind="L'Ecuyer-CMRG")``. Series are always checked, whatever ``error_check`` says.
"""

from pytsclust.compat.dtw import symmetric1, symmetric2
from pytsclust.compat.dtwclust._centroids import DBA, sdtw_cent, shape_extraction
from pytsclust.compat.dtwclust._controls import (
    fuzzy_control,
    hierarchical_control,
    partitional_control,
    tadpole_control,
    tsclust_args,
)
from pytsclust.compat.dtwclust._cvi import cvi
from pytsclust.compat.dtwclust._distances import (
    GAK,
    SBD,
    NCCc,
    compute_envelope,
    dtw2,
    dtw_basic,
    dtw_lb,
    lb_improved,
    lb_keogh,
    sdtw,
)
from pytsclust.compat.dtwclust._result import TSClusters, predict
from pytsclust.compat.dtwclust._sets import reinterpolate, tslist, zscore
from pytsclust.compat.dtwclust._tadpole import TADPole
from pytsclust.compat.dtwclust._tsclust import tsclust

dba, gak, sbd, tadpole = DBA, GAK, SBD, TADPole

__all__ = [
    "DBA",
    "GAK",
    "SBD",
    "NCCc",
    "TADPole",
    "TSClusters",
    "compute_envelope",
    "cvi",
    "dba",
    "dtw2",
    "dtw_basic",
    "dtw_lb",
    "fuzzy_control",
    "gak",
    "hierarchical_control",
    "lb_improved",
    "lb_keogh",
    "partitional_control",
    "predict",
    "reinterpolate",
    "sbd",
    "sdtw",
    "sdtw_cent",
    "shape_extraction",
    "symmetric1",
    "symmetric2",
    "tadpole",
    "tadpole_control",
    "tsclust",
    "tsclust_args",
    "tslist",
    "zscore",
]
