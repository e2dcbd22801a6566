"""Cluster time series by their dynamics: R's TSclust, natively in Python.

The names here, and those in `pytsclust.simulate`, `pytsclust.parity` and `pytsclust.sklearn`, are
the public interface. Everything else may change between releases.
"""

from pytsclust import simulate
from pytsclust._as_dist import as_dist
from pytsclust._dist import Dist
from pytsclust._ts import ts
from pytsclust._version import __version__
from pytsclust._warnings import TSclustFlawWarning
from pytsclust.api._autocorrelation import diss_ACF, diss_PACF
from pytsclust.api._choose_lags import LagChoice, choose_lags
from pytsclust.api._compare import MeasureComparison, compare_measures
from pytsclust.api._correlation_matrices import diss_ACFM, diss_IACF
from pytsclust.api._dotted import diss, distance
from pytsclust.api._elastic import diss_CORT, diss_DTWARP, diss_FRECHET
from pytsclust.api._features import features
from pytsclust.api._forecast import ForecastDistance, diss_PRED
from pytsclust.api._lagged_pairs import diss_KS2D
from pytsclust.api._minkowski import diss_MINKOWSKI
from pytsclust.api._models import diss_AR_LPC_CEPS, diss_AR_MAH, diss_AR_PIC, diss_ARIMA_PIC
from pytsclust.api._neighbors import Neighbors, nearest_neighbors
from pytsclust.api._periodogram import diss_INT_PER, diss_PER
from pytsclust.api._preprocess import preprocess
from pytsclust.api._random import arima_sim, rnorm, runif, sample, set_seed
from pytsclust.api._raw import diss_CID, diss_COR, diss_EUCL
from pytsclust.api._raw_periodogram import diss_KL, diss_LR, diss_RAW_PER
from pytsclust.api._representations import diss_CDM, diss_DWT, diss_NCD, diss_PDC
from pytsclust.api._sax import MINDIST_SAX, PAA, SAX_plot, convert_to_SAX_symbol, diss_MINDIST_SAX
from pytsclust.api._spectral import diss_SPEC_GLK, diss_SPEC_ISD, diss_SPEC_LLR
from pytsclust.api._stat_ts_dist import stat_ts_dist
from pytsclust.api._thesis_frequency import (
    distance_GLK,
    distance_INTEGP,
    distance_ISD,
    distance_LNP,
    distance_NP,
    distance_P,
    distance_W_LK,
    distance_W_LS,
)
from pytsclust.api._thesis_models import distance_MAH, distance_MAHEXT, distance_PIC, distance_PRED
from pytsclust.api._thesis_time import (
    distance_ACFG,
    distance_ACFU,
    distance_CEPST,
    distance_CHOUAK_DTW,
    distance_CHOUAK_FRECH,
    distance_EUCL,
    distance_PACFG,
    distance_PACFU,
)
from pytsclust.api._total_variation import diss_CEP, diss_PARZEN, diss_SKL, diss_TV
from pytsclust.clustering._agnes import Agnes, agnes
from pytsclust.clustering._arma_mixture import arma_mixture
from pytsclust.clustering._arma_result import ArmaMixture
from pytsclust.clustering._clara import SampledPartition, clara
from pytsclust.clustering._cmdscale import Scaling, cmdscale
from pytsclust.clustering._diana import Diana, diana
from pytsclust.clustering._hclust import hclust
from pytsclust.clustering._hsm import SpectralTree, hsm
from pytsclust.clustering._hsm_bootstrap import HsmTest, hsm_test
from pytsclust.clustering._kmeans import KMeans, kmeans
from pytsclust.clustering._pam import Partition, pam
from pytsclust.clustering._pvalues import maharaj_clust, pvalues_clust
from pytsclust.clustering._segments import cut_segments
from pytsclust.clustering._tree import Tree, cophenetic, cutree
from pytsclust.evaluation._agreement import (
    adjusted_rand_index,
    cluster_evaluation,
    impurity,
    rand_index,
)
from pytsclust.evaluation._choose_k import KChoice, choose_k
from pytsclust.evaluation._inconsistency import inconsistency
from pytsclust.evaluation._loo1nn import loo1nn_cv
from pytsclust.evaluation._silhouette import Silhouette, silhouette
from pytsclust.io._example import example_series
from pytsclust.io._read import read_series
from pytsclust.io._tsclust_data import data
from pytsclust.measures._forecast import ForecastDistances
from pytsclust.measures._maharaj import MaharajTest
from pytsclust.plots._choose_k import plot_choose_k
from pytsclust.plots._clusters import plot_clusters
from pytsclust.plots._criteria import plot_bic, plot_elbow
from pytsclust.plots._dendrogram import plot_dendrogram
from pytsclust.plots._heatmap import plot_heatmap
from pytsclust.plots._lags import plot_lags
from pytsclust.plots._mds import plot_mds
from pytsclust.plots._silhouette import plot_silhouette
from pytsclust.plots._spectra import plot_spectra

__all__ = [
    "MINDIST_SAX",
    "PAA",
    "Agnes",
    "ArmaMixture",
    "Diana",
    "Dist",
    "ForecastDistance",
    "ForecastDistances",
    "HsmTest",
    "KChoice",
    "KMeans",
    "LagChoice",
    "MaharajTest",
    "MeasureComparison",
    "Neighbors",
    "Partition",
    "SAX_plot",
    "SampledPartition",
    "Scaling",
    "Silhouette",
    "SpectralTree",
    "TSclustFlawWarning",
    "Tree",
    "__version__",
    "adjusted_rand_index",
    "agnes",
    "arima_sim",
    "arma_mixture",
    "as_dist",
    "choose_k",
    "choose_lags",
    "clara",
    "cluster_evaluation",
    "cmdscale",
    "compare_measures",
    "convert_to_SAX_symbol",
    "cophenetic",
    "cut_segments",
    "cutree",
    "data",
    "diana",
    "diss",
    "diss_ACF",
    "diss_ACFM",
    "diss_ARIMA_PIC",
    "diss_AR_LPC_CEPS",
    "diss_AR_MAH",
    "diss_AR_PIC",
    "diss_CDM",
    "diss_CEP",
    "diss_CID",
    "diss_COR",
    "diss_CORT",
    "diss_DTWARP",
    "diss_DWT",
    "diss_EUCL",
    "diss_FRECHET",
    "diss_IACF",
    "diss_INT_PER",
    "diss_KL",
    "diss_KS2D",
    "diss_LR",
    "diss_MINDIST_SAX",
    "diss_MINKOWSKI",
    "diss_NCD",
    "diss_PACF",
    "diss_PARZEN",
    "diss_PDC",
    "diss_PER",
    "diss_PRED",
    "diss_RAW_PER",
    "diss_SKL",
    "diss_SPEC_GLK",
    "diss_SPEC_ISD",
    "diss_SPEC_LLR",
    "diss_TV",
    "distance",
    "distance_ACFG",
    "distance_ACFU",
    "distance_CEPST",
    "distance_CHOUAK_DTW",
    "distance_CHOUAK_FRECH",
    "distance_EUCL",
    "distance_GLK",
    "distance_INTEGP",
    "distance_ISD",
    "distance_LNP",
    "distance_MAH",
    "distance_MAHEXT",
    "distance_NP",
    "distance_P",
    "distance_PACFG",
    "distance_PACFU",
    "distance_PIC",
    "distance_PRED",
    "distance_W_LK",
    "distance_W_LS",
    "example_series",
    "features",
    "hclust",
    "hsm",
    "hsm_test",
    "impurity",
    "inconsistency",
    "kmeans",
    "loo1nn_cv",
    "maharaj_clust",
    "nearest_neighbors",
    "pam",
    "plot_bic",
    "plot_choose_k",
    "plot_clusters",
    "plot_dendrogram",
    "plot_elbow",
    "plot_heatmap",
    "plot_lags",
    "plot_mds",
    "plot_silhouette",
    "plot_spectra",
    "preprocess",
    "pvalues_clust",
    "rand_index",
    "read_series",
    "rnorm",
    "runif",
    "sample",
    "set_seed",
    "silhouette",
    "simulate",
    "stat_ts_dist",
    "ts",
]
