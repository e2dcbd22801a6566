"""The public names. Type checkers read this list, and so does the package, on import."""

from typing import Generic, TypeVar

from pytsclust import simulate as simulate
from pytsclust._version import __version__ as __version__
from pytsclust.auto._auto_cluster import auto_cluster as auto_cluster
from pytsclust.auto._result import AutoClustering as AutoClustering
from pytsclust.centroids._dba import dba as dba
from pytsclust.centroids._shape import shape_extraction as shape_extraction
from pytsclust.centroids._soft_dtw import soft_dtw_barycenter as soft_dtw_barycenter
from pytsclust.clustering._cmdscale import Scaling as Scaling
from pytsclust.clustering._cmdscale import cmdscale as cmdscale
from pytsclust.clustering._contract import Clustering as Clustering
from pytsclust.clustering._pvalues import maharaj_clust as maharaj_clust
from pytsclust.clustering._pvalues import pvalues_clust as pvalues_clust
from pytsclust.clustering._segments import cut_segments as cut_segments
from pytsclust.clustering._silhouette import Silhouette as Silhouette
from pytsclust.clustering._silhouette import silhouette as silhouette
from pytsclust.clustering._tree import Tree as Tree
from pytsclust.clustering._tree import TreePartition as TreePartition
from pytsclust.clustering._tree import cophenetic as cophenetic
from pytsclust.clustering._tree import cutree as cutree
from pytsclust.clustering.arma._mixture import arma_mixture as arma_mixture
from pytsclust.clustering.arma._result import ArmaMixture as ArmaMixture
from pytsclust.clustering.centroid._kcentroids import kcentroids as kcentroids
from pytsclust.clustering.centroid._kdba import kdba as kdba
from pytsclust.clustering.centroid._kmeans import KMeans as KMeans
from pytsclust.clustering.centroid._kmeans import kmeans as kmeans
from pytsclust.clustering.centroid._kshape import kshape as kshape
from pytsclust.clustering.centroid._result import CentroidPartition as CentroidPartition
from pytsclust.clustering.centroid._tadpole import tadpole as tadpole
from pytsclust.clustering.fuzzy._cmeans import fuzzy_cmeans as fuzzy_cmeans
from pytsclust.clustering.fuzzy._cmeans import fuzzy_cmedoids as fuzzy_cmedoids
from pytsclust.clustering.fuzzy._fanny import Fanny as Fanny
from pytsclust.clustering.fuzzy._fanny import fanny as fanny
from pytsclust.clustering.fuzzy._result import FuzzyPartition as FuzzyPartition
from pytsclust.clustering.hierarchical._agnes import Agnes as Agnes
from pytsclust.clustering.hierarchical._agnes import agnes as agnes
from pytsclust.clustering.hierarchical._diana import Diana as Diana
from pytsclust.clustering.hierarchical._diana import diana as diana
from pytsclust.clustering.hierarchical._hclust import hclust as hclust
from pytsclust.clustering.medoids._clara import SampledPartition as SampledPartition
from pytsclust.clustering.medoids._clara import clara as clara
from pytsclust.clustering.medoids._pam import Partition as Partition
from pytsclust.clustering.medoids._pam import pam as pam
from pytsclust.clustering.merger._bootstrap import HsmTest as HsmTest
from pytsclust.clustering.merger._bootstrap import hsm_test as hsm_test
from pytsclust.clustering.merger._from_spectra import hsm_from_spectra as hsm_from_spectra
from pytsclust.clustering.merger._hcc import hcc as hcc
from pytsclust.clustering.merger._hsm import hsm as hsm
from pytsclust.clustering.merger._spectral_tree import SpectralPartition as SpectralPartition
from pytsclust.clustering.merger._spectral_tree import SpectralTree as SpectralTree
from pytsclust.clustering.spectral._spectral import SpectralClustering as SpectralClustering
from pytsclust.clustering.spectral._spectral import spectral_clustering as spectral_clustering
from pytsclust.core._dist import Dist as Dist
from pytsclust.core._errors import AmbiguousFileError as AmbiguousFileError
from pytsclust.core._errors import MissingValueError as MissingValueError
from pytsclust.core._errors import TableInUseError as TableInUseError
from pytsclust.core._errors import TooLargeError as TooLargeError
from pytsclust.core._errors import WorkerDiedError as WorkerDiedError
from pytsclust.core._ts import ts as ts
from pytsclust.core._warnings import BandwidthWarning as BandwidthWarning
from pytsclust.core._warnings import TSclustFlawWarning as TSclustFlawWarning
from pytsclust.core.input._as_dist import as_dist as as_dist
from pytsclust.core.input._preprocess import preprocess as preprocess
from pytsclust.core.input._to_series import to_series as to_series
from pytsclust.evaluation._choose_k import choose_k as choose_k
from pytsclust.evaluation._choose_lags import LagChoice as LagChoice
from pytsclust.evaluation._choose_lags import choose_lags as choose_lags
from pytsclust.evaluation._compare import MeasureComparison as MeasureComparison
from pytsclust.evaluation._compare import compare_measures as compare_measures
from pytsclust.evaluation._inconsistency import inconsistency as inconsistency
from pytsclust.evaluation._k_choice import KChoice as KChoice
from pytsclust.evaluation._loo1nn import loo1nn_cv as loo1nn_cv
from pytsclust.evaluation.indices._agreement import adjusted_rand_index as adjusted_rand_index
from pytsclust.evaluation.indices._agreement import cluster_evaluation as cluster_evaluation
from pytsclust.evaluation.indices._agreement import impurity as impurity
from pytsclust.evaluation.indices._agreement import rand_index as rand_index
from pytsclust.evaluation.indices._external import external_indices as external_indices
from pytsclust.evaluation.indices._internal import internal_indices as internal_indices
from pytsclust.io._read import read_series as read_series
from pytsclust.io.datasets._example import example_series as example_series
from pytsclust.io.datasets._tsclust_data import data as data
from pytsclust.measures._diss import diss as _diss
from pytsclust.measures._features import features as features
from pytsclust.measures._neighbors import Neighbors as Neighbors
from pytsclust.measures._neighbors import nearest_neighbors as nearest_neighbors
from pytsclust.measures._stat_ts_dist import stat_ts_dist as stat_ts_dist
from pytsclust.measures.correlation._acf import diss_ACF as diss_ACF
from pytsclust.measures.correlation._acfm import diss_ACFM as diss_ACFM
from pytsclust.measures.correlation._iacf import diss_IACF as diss_IACF
from pytsclust.measures.correlation._ks2d import diss_KS2D as diss_KS2D
from pytsclust.measures.correlation._pacf import diss_PACF as diss_PACF
from pytsclust.measures.elastic._alignment import Alignment as Alignment
from pytsclust.measures.elastic._alignment import warping_path as warping_path
from pytsclust.measures.elastic._cort import diss_CORT as diss_CORT
from pytsclust.measures.elastic._dtwarp import diss_DTWARP as diss_DTWARP
from pytsclust.measures.elastic._edr import diss_EDR as diss_EDR
from pytsclust.measures.elastic._erp import diss_ERP as diss_ERP
from pytsclust.measures.elastic._frechet import diss_FRECHET as diss_FRECHET
from pytsclust.measures.elastic._gak import diss_GAK as diss_GAK
from pytsclust.measures.elastic._lcss import diss_LCSS as diss_LCSS
from pytsclust.measures.elastic._lower_bounds import dtw_lower_bound as dtw_lower_bound
from pytsclust.measures.elastic._msm import diss_MSM as diss_MSM
from pytsclust.measures.elastic._soft_dtw import diss_SOFT_DTW as diss_SOFT_DTW
from pytsclust.measures.elastic._tam import diss_TAM as diss_TAM
from pytsclust.measures.elastic._twe import diss_TWE as diss_TWE
from pytsclust.measures.forecast._pred import diss_PRED as diss_PRED
from pytsclust.measures.forecast._results import ForecastDistance as ForecastDistance
from pytsclust.measures.forecast._results import ForecastDistances as ForecastDistances
from pytsclust.measures.lockstep._cid import diss_CID as diss_CID
from pytsclust.measures.lockstep._cor import diss_COR as diss_COR
from pytsclust.measures.lockstep._dissim import diss_DISSIM as diss_DISSIM
from pytsclust.measures.lockstep._dwt import diss_DWT as diss_DWT
from pytsclust.measures.lockstep._eucl import diss_EUCL as diss_EUCL
from pytsclust.measures.lockstep._fourier import diss_FOURIER as diss_FOURIER
from pytsclust.measures.lockstep._minkowski import diss_MINKOWSKI as diss_MINKOWSKI
from pytsclust.measures.lockstep._spearman import diss_SPEARMAN as diss_SPEARMAN
from pytsclust.measures.lockstep._sts import diss_STS as diss_STS
from pytsclust.measures.model._ar_lpc_ceps import diss_AR_LPC_CEPS as diss_AR_LPC_CEPS
from pytsclust.measures.model._ar_mah import MaharajTest as MaharajTest
from pytsclust.measures.model._ar_mah import diss_AR_MAH as diss_AR_MAH
from pytsclust.measures.model._ar_pic import diss_AR_PIC as diss_AR_PIC
from pytsclust.measures.model._arima_pic import diss_ARIMA_PIC as diss_ARIMA_PIC
from pytsclust.measures.sliding._ccor import diss_CCOR as diss_CCOR
from pytsclust.measures.sliding._sbd import diss_SBD as diss_SBD
from pytsclust.measures.spectral._cep import diss_CEP as diss_CEP
from pytsclust.measures.spectral._coh import diss_COH as diss_COH
from pytsclust.measures.spectral._int_per import diss_INT_PER as diss_INT_PER
from pytsclust.measures.spectral._kl import diss_KL as diss_KL
from pytsclust.measures.spectral._lr import diss_LR as diss_LR
from pytsclust.measures.spectral._parzen import diss_PARZEN as diss_PARZEN
from pytsclust.measures.spectral._per import diss_PER as diss_PER
from pytsclust.measures.spectral._raw_per import diss_RAW_PER as diss_RAW_PER
from pytsclust.measures.spectral._skl import diss_SKL as diss_SKL
from pytsclust.measures.spectral._spec_glk import diss_SPEC_GLK as diss_SPEC_GLK
from pytsclust.measures.spectral._spec_isd import diss_SPEC_ISD as diss_SPEC_ISD
from pytsclust.measures.spectral._spec_llr import diss_SPEC_LLR as diss_SPEC_LLR
from pytsclust.measures.spectral._tv import diss_TV as diss_TV
from pytsclust.measures.symbolic._cdm import diss_CDM as diss_CDM
from pytsclust.measures.symbolic._mindist_sax import MINDIST_SAX as MINDIST_SAX
from pytsclust.measures.symbolic._mindist_sax import diss_MINDIST_SAX as diss_MINDIST_SAX
from pytsclust.measures.symbolic._ncd import diss_NCD as diss_NCD
from pytsclust.measures.symbolic._pdc import diss_PDC as diss_PDC
from pytsclust.measures.symbolic._sax import PAA as PAA
from pytsclust.measures.symbolic._sax import convert_to_SAX_symbol as convert_to_SAX_symbol
from pytsclust.measures.symbolic._tquest import diss_TQUEST as diss_TQUEST
from pytsclust.measures.thesis._frequency import distance_GLK as distance_GLK
from pytsclust.measures.thesis._frequency import distance_INTEGP as distance_INTEGP
from pytsclust.measures.thesis._frequency import distance_ISD as distance_ISD
from pytsclust.measures.thesis._frequency import distance_LNP as distance_LNP
from pytsclust.measures.thesis._frequency import distance_NP as distance_NP
from pytsclust.measures.thesis._frequency import distance_P as distance_P
from pytsclust.measures.thesis._frequency import distance_W_LK as distance_W_LK
from pytsclust.measures.thesis._frequency import distance_W_LS as distance_W_LS
from pytsclust.measures.thesis._models import distance_MAH as distance_MAH
from pytsclust.measures.thesis._models import distance_MAHEXT as distance_MAHEXT
from pytsclust.measures.thesis._models import distance_PIC as distance_PIC
from pytsclust.measures.thesis._models import distance_PRED as distance_PRED
from pytsclust.measures.thesis._time import distance_ACFG as distance_ACFG
from pytsclust.measures.thesis._time import distance_ACFU as distance_ACFU
from pytsclust.measures.thesis._time import distance_CEPST as distance_CEPST
from pytsclust.measures.thesis._time import distance_CHOUAK_DTW as distance_CHOUAK_DTW
from pytsclust.measures.thesis._time import distance_CHOUAK_FRECH as distance_CHOUAK_FRECH
from pytsclust.measures.thesis._time import distance_EUCL as distance_EUCL
from pytsclust.measures.thesis._time import distance_PACFG as distance_PACFG
from pytsclust.measures.thesis._time import distance_PACFU as distance_PACFU
from pytsclust.measures.traits._traits import diss_TRAITS as diss_TRAITS
from pytsclust.plots._alignment import plot_alignment as plot_alignment
from pytsclust.plots._choose_k import plot_choose_k as plot_choose_k
from pytsclust.plots._clusters import plot_centroids as plot_centroids
from pytsclust.plots._clusters import plot_clusters as plot_clusters
from pytsclust.plots._criteria import plot_bic as plot_bic
from pytsclust.plots._criteria import plot_elbow as plot_elbow
from pytsclust.plots._dendrogram import plot_dendrogram as plot_dendrogram
from pytsclust.plots._heatmap import plot_heatmap as plot_heatmap
from pytsclust.plots._lags import plot_lags as plot_lags
from pytsclust.plots._mds import plot_mds as plot_mds
from pytsclust.plots._sax import SAX_plot as SAX_plot
from pytsclust.plots._silhouette import plot_silhouette as plot_silhouette
from pytsclust.plots._spectra import plot_spectra as plot_spectra
from pytsclust.simulate._random import arima_sim as arima_sim
from pytsclust.simulate._random import rnorm as rnorm
from pytsclust.simulate._random import runif as runif
from pytsclust.simulate._random import sample as sample
from pytsclust.simulate._random import set_seed as set_seed

_Function = TypeVar("_Function")

# R's dotted spellings, as in diss.AR.PIC.
class _Diss(Generic[_Function]):
    def __init__(self, function: _Function) -> None: ...
    __call__: _Function
    ACF = staticmethod(diss_ACF)
    ACFM = staticmethod(diss_ACFM)
    CCOR = staticmethod(diss_CCOR)
    CDM = staticmethod(diss_CDM)
    CEP = staticmethod(diss_CEP)
    CID = staticmethod(diss_CID)
    COH = staticmethod(diss_COH)
    COR = staticmethod(diss_COR)
    CORT = staticmethod(diss_CORT)
    DISSIM = staticmethod(diss_DISSIM)
    DTWARP = staticmethod(diss_DTWARP)
    DWT = staticmethod(diss_DWT)
    EDR = staticmethod(diss_EDR)
    ERP = staticmethod(diss_ERP)
    EUCL = staticmethod(diss_EUCL)
    FOURIER = staticmethod(diss_FOURIER)
    FRECHET = staticmethod(diss_FRECHET)
    GAK = staticmethod(diss_GAK)
    IACF = staticmethod(diss_IACF)
    KL = staticmethod(diss_KL)
    KS2D = staticmethod(diss_KS2D)
    LCSS = staticmethod(diss_LCSS)
    LR = staticmethod(diss_LR)
    MINKOWSKI = staticmethod(diss_MINKOWSKI)
    MSM = staticmethod(diss_MSM)
    NCD = staticmethod(diss_NCD)
    PACF = staticmethod(diss_PACF)
    PARZEN = staticmethod(diss_PARZEN)
    PDC = staticmethod(diss_PDC)
    PER = staticmethod(diss_PER)
    PRED = staticmethod(diss_PRED)
    SBD = staticmethod(diss_SBD)
    SKL = staticmethod(diss_SKL)
    SPEARMAN = staticmethod(diss_SPEARMAN)
    STS = staticmethod(diss_STS)
    TAM = staticmethod(diss_TAM)
    TQUEST = staticmethod(diss_TQUEST)
    TRAITS = staticmethod(diss_TRAITS)
    TV = staticmethod(diss_TV)
    TWE = staticmethod(diss_TWE)
    class ARIMA:
        PIC = staticmethod(diss_ARIMA_PIC)

    class AR:
        MAH = staticmethod(diss_AR_MAH)
        PIC = staticmethod(diss_AR_PIC)
        class LPC:
            CEPS = staticmethod(diss_AR_LPC_CEPS)

    class INT:
        PER = staticmethod(diss_INT_PER)

    class MINDIST:
        SAX = staticmethod(diss_MINDIST_SAX)

    class RAW:
        PER = staticmethod(diss_RAW_PER)

    class SOFT:
        DTW = staticmethod(diss_SOFT_DTW)

    class SPEC:
        GLK = staticmethod(diss_SPEC_GLK)
        ISD = staticmethod(diss_SPEC_ISD)
        LLR = staticmethod(diss_SPEC_LLR)

class _Distance:
    ACFG = staticmethod(distance_ACFG)
    ACFU = staticmethod(distance_ACFU)
    CEPST = staticmethod(distance_CEPST)
    EUCL = staticmethod(distance_EUCL)
    GLK = staticmethod(distance_GLK)
    INTEGP = staticmethod(distance_INTEGP)
    ISD = staticmethod(distance_ISD)
    LNP = staticmethod(distance_LNP)
    MAH = staticmethod(distance_MAH)
    MAHEXT = staticmethod(distance_MAHEXT)
    NP = staticmethod(distance_NP)
    P = staticmethod(distance_P)
    PACFG = staticmethod(distance_PACFG)
    PACFU = staticmethod(distance_PACFU)
    PIC = staticmethod(distance_PIC)
    PRED = staticmethod(distance_PRED)
    class CHOUAK:
        DTW = staticmethod(distance_CHOUAK_DTW)
        FRECH = staticmethod(distance_CHOUAK_FRECH)

    class W:
        LK = staticmethod(distance_W_LK)
        LS = staticmethod(distance_W_LS)

diss = _Diss(_diss)
distance: _Distance
