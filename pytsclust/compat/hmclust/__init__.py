"""R's HMClust package: ``from pytsclust.compat.hmclust import *``.

As in that package, the series are the **columns** of a matrix, and groups list their members by
number, counting from 1.
"""

from pytsclust.compat.hmclust._coherence import HCC
from pytsclust.compat.hmclust._groups import cutk
from pytsclust.compat.hmclust._merger import HSM, HMAlgo, boot_clus, check_clust
from pytsclust.compat.hmclust._spectra import TVD, Sim_Ar, spec_parzen

__all__ = [
    "HCC",
    "HSM",
    "TVD",
    "HMAlgo",
    "Sim_Ar",
    "boot_clus",
    "check_clust",
    "cutk",
    "spec_parzen",
]
