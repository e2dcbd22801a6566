"""The distances that TSdist takes from TSclust, with TSclust's options and flaws."""

from collections.abc import Callable
from typing import Any

from numpy.typing import ArrayLike

import pytsclust
from pytsclust.compat._matching import r_arguments, r_fields


def _twin(name: str, native: Callable[..., Any], field: str | None = None) -> Callable[..., Any]:
    matched = r_arguments(native)

    def distance(x: ArrayLike, y: ArrayLike, *arguments: Any, **options: Any) -> Any:
        result = matched(x, y, *arguments, **options)
        return r_fields(result) if field is None else getattr(result, field)

    part = f"the ``{field}`` of " if field else ""
    distance.__name__ = distance.__qualname__ = name
    distance.__doc__ = f"Return {part}`pytsclust.{native.__name__}`, whose options it takes."
    return distance


ACFDistance = _twin("ACFDistance", pytsclust.diss_ACF)
ARLPCCepsDistance = _twin("ARLPCCepsDistance", pytsclust.diss_AR_LPC_CEPS)
ARMahDistance = _twin("ARMahDistance", pytsclust.diss_AR_MAH)
ARPicDistance = _twin("ARPicDistance", pytsclust.diss_AR_PIC)
CDMDistance = _twin("CDMDistance", pytsclust.diss_CDM)
CIDDistance = _twin("CIDDistance", pytsclust.diss_CID)
CorDistance = _twin("CorDistance", pytsclust.diss_COR)
CortDistance = _twin("CortDistance", pytsclust.diss_CORT)
IntPerDistance = _twin("IntPerDistance", pytsclust.diss_INT_PER)
MindistSaxDistance = _twin("MindistSaxDistance", pytsclust.diss_MINDIST_SAX)
NCDDistance = _twin("NCDDistance", pytsclust.diss_NCD)
PACFDistance = _twin("PACFDistance", pytsclust.diss_PACF)
PDCDistance = _twin("PDCDistance", pytsclust.diss_PDC)
PerDistance = _twin("PerDistance", pytsclust.diss_PER)
PredDistance = _twin("PredDistance", pytsclust.diss_PRED, "L1dist")
SpecGLKDistance = _twin("SpecGLKDistance", pytsclust.diss_SPEC_GLK)
SpecISDDistance = _twin("SpecISDDistance", pytsclust.diss_SPEC_ISD)
SpecLLRDistance = _twin("SpecLLRDistance", pytsclust.diss_SPEC_LLR)
