"""R's dotted spellings, as in ``diss.AR.PIC``. Written out, so that editors and mypy see them."""

from functools import update_wrapper

from pytsclust.api._autocorrelation import diss_ACF, diss_PACF
from pytsclust.api._correlation_matrices import diss_ACFM, diss_IACF
from pytsclust.api._diss import diss as _diss
from pytsclust.api._elastic import diss_CORT, diss_DTWARP, diss_FRECHET
from pytsclust.api._forecast import diss_PRED
from pytsclust.api._lagged_pairs import diss_KS2D
from pytsclust.api._minkowski import diss_MINKOWSKI
from pytsclust.api._models import diss_AR_LPC_CEPS, diss_AR_MAH, diss_AR_PIC, diss_ARIMA_PIC
from pytsclust.api._periodogram import diss_INT_PER, diss_PER
from pytsclust.api._raw import diss_CID, diss_COR, diss_EUCL
from pytsclust.api._raw_periodogram import diss_KL, diss_LR, diss_RAW_PER
from pytsclust.api._representations import diss_CDM, diss_DWT, diss_NCD, diss_PDC
from pytsclust.api._sax import diss_MINDIST_SAX
from pytsclust.api._spectral import diss_SPEC_GLK, diss_SPEC_ISD, diss_SPEC_LLR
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


class _Diss:
    __call__ = staticmethod(_diss)

    def __init__(self) -> None:
        update_wrapper(self, _diss)

    def __repr__(self) -> str:
        return "<function pytsclust.diss>"

    ACF = staticmethod(diss_ACF)
    ACFM = staticmethod(diss_ACFM)
    CDM = staticmethod(diss_CDM)
    CEP = staticmethod(diss_CEP)
    CID = staticmethod(diss_CID)
    COR = staticmethod(diss_COR)
    CORT = staticmethod(diss_CORT)
    DTWARP = staticmethod(diss_DTWARP)
    DWT = staticmethod(diss_DWT)
    EUCL = staticmethod(diss_EUCL)
    FRECHET = staticmethod(diss_FRECHET)
    IACF = staticmethod(diss_IACF)
    KL = staticmethod(diss_KL)
    KS2D = staticmethod(diss_KS2D)
    LR = staticmethod(diss_LR)
    MINKOWSKI = staticmethod(diss_MINKOWSKI)
    NCD = staticmethod(diss_NCD)
    PACF = staticmethod(diss_PACF)
    PARZEN = staticmethod(diss_PARZEN)
    PDC = staticmethod(diss_PDC)
    PER = staticmethod(diss_PER)
    PRED = staticmethod(diss_PRED)
    SKL = staticmethod(diss_SKL)
    TV = staticmethod(diss_TV)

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

    class SPEC:
        GLK = staticmethod(diss_SPEC_GLK)
        ISD = staticmethod(diss_SPEC_ISD)
        LLR = staticmethod(diss_SPEC_LLR)


class _Distance:
    """The functions of Montero's thesis under their R names: ``distance.W.LK`` is `distance_W_LK`.

    Examples
    --------
    >>> distance.EUCL([0, 0], [3, 4])
    5.0
    """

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


diss = _Diss()
distance = _Distance()
