"""HMClust's clustering by coherence."""

from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike, NDArray

from pytsclust.clustering.merger._hcc import eigenvalues_among, merge_coherent
from pytsclust.compat._matching import Record, r_arguments
from pytsclust.compat.hmclust._groups import hierarchy
from pytsclust.compat.hmclust._spectra import POSITIVE, varying_columns
from pytsclust.core._checks import Flag, Number
from pytsclust.core._memory import require_memory
from pytsclust.core._typing import FloatArray
from pytsclust.core._warnings import warn_of_flaw
from pytsclust.measures.spectral._coh import hann_weights
from pytsclust.rstats._acf import centred

# The smoother is known from HMClust's spectra of pure waves.
_NEIGHBOURS = 20


@r_arguments
def HCC(
    X: ArrayLike,
    Clustfreq: ArrayLike | None = None,
    freq: float = 1,
    dist: float = 1,
    *,
    corrected: bool = False,
) -> Record:
    """Cluster the columns of `X` by their coherence; see `pytsclust.hcc`.

    Parameters
    ----------
    X : array_like
        Series of at least 41 values.
    Clustfreq : float or (float, float), optional
        A frequency, or the ends of a band. Without it nothing is clustered.
    freq : float, default 1
        The sampling frequency.
    dist : float, default 1
        The power of the norm in which eigenvalues are compared.
    corrected : bool, default False
        Average over the whole band. HMClust takes only its lowest two frequencies.

    Returns
    -------
    Record
        As from `HSM`, and with each group's eigenvalues in ``Lambda_Groups``. Without `Clustfreq`,
        the frequencies ``w``, and the ``Spectral_Matrix`` and ``Coherence`` at each.

    Examples
    --------
    >>> from pytsclust.compat.hmclust import cutk
    >>> x, y, noise = np.random.default_rng(1).normal(size=(3, 500))
    >>> cutk(HCC(np.column_stack([x, y, x + noise]), 0.1), 2)
    [array([2]), array([3, 1])]
    """
    rows, rate = varying_columns(X), POSITIVE("freq", freq)
    power, corrected = Number(1)("dist", dist), Flag()("corrected", corrected)
    size, length = rows.shape
    if length <= 2 * _NEIGHBOURS:
        raise ValueError(f"HCC needs at least {2 * _NEIGHBOURS + 1} values, but X has {length}.")
    # HMClust stretches these labels, so that the last is half the sampling frequency.
    w = np.linspace(0, rate / 2, (length + 1) // 2)
    if Clustfreq is None:
        spectra = _cross_spectra(rows, range(length // 2)) / rate
        upper = np.where(np.tri(size, k=-1), np.nan, _coherences(spectra))
        return Record(w=w, Spectral_Matrix=spectra, Coherence=upper)

    ends = [Number(0, rate / 2)("Clustfreq", end) for end in np.ravel(Clustfreq).tolist()]
    if len(ends) not in (1, 2) or ends[0] > ends[-1]:
        raise ValueError(
            "Clustfreq must be one frequency, or the lowest and the highest of a band."
        )
    first, last = np.searchsorted(w, [ends[0], ends[-1]], side="right") - 1
    ordinates = range(first, last + 1)
    if len(ordinates) > 2 and not corrected:
        warn_of_flaw(
            f"HCC uses only the lowest 2 of the band's {len(ordinates)} frequencies.", "HMClust"
        )
        ordinates = ordinates[:2]
    coherences = _coherences(_cross_spectra(rows, ordinates)).mean(axis=0)
    np.fill_diagonal(coherences, 1)
    result = hierarchy(1 - coherences, *merge_coherent(coherences, power))
    known: dict[bytes, FloatArray] = {}
    for group in (*np.arange(1, size + 1)[:, None], *(step[-1] for step in result.Groups)):
        known[group.tobytes()] = eigenvalues_among(coherences, group - 1)[::-1]
    lambdas = [[known[group.tobytes()] for group in step] for step in result.Groups]
    return Record(**vars(result), Lambda_Groups=lambdas)


def _cross_spectra(rows: FloatArray, ordinates: range) -> NDArray[Any]:
    size, length = rows.shape
    require_memory(
        48 * len(ordinates) * size**2,
        f"The cross-spectra of {size:,} series at {len(ordinates):,} frequencies",
        "pytsclust.hcc needs one matrix only.",
    )
    waves = scipy.fft.fft(centred(rows)) / np.sqrt(length)
    weights, spectra = hann_weights(_NEIGHBOURS), np.empty((len(ordinates), size, size), complex)
    for at, ordinate in enumerate(ordinates):
        near = np.arange(ordinate - _NEIGHBOURS, ordinate + _NEIGHBOURS + 1) % length
        spectra[at] = (waves[:, near] * weights) @ waves[:, near].conj().T
        # As in R's spec.pgram, the mean of its two neighbours stands in for frequency 0.
        spectra[at] += weights[near == 0].sum() * np.outer(waves[:, 1], waves[:, 1].conj()).real
    return spectra


def _coherences(spectra: NDArray[Any]) -> FloatArray:
    power = np.einsum("fii->fi", spectra).real
    if not power.all():
        raise ValueError(
            f"Column {int(power.min(axis=0).argmin()) + 1} of X has no power at some frequencies, "
            "so its coherence is undefined there."
        )
    return np.abs(spectra) ** 2 / (power[:, :, None] * power[:, None, :])
