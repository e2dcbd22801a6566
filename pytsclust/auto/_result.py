"""The result of `auto_cluster`, and its account in words."""

import textwrap
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pytsclust.auto._descriptions import listed
from pytsclust.auto._predictor import Rule
from pytsclust.auto.meanings._base import Strength
from pytsclust.clustering._contract import Clustering
from pytsclust.core import _names
from pytsclust.core._dist import Dist
from pytsclust.core._panel import Panel
from pytsclust.core._pictures import draw
from pytsclust.core._typing import FloatArray, IntArray, MissingPolicy, SeriesSet
from pytsclust.core.input._as_panel import as_panel
from pytsclust.engine._requirements import whole_series
from pytsclust.evaluation._verdict import lopsidedness

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_WIDTH = 88
_NAMES_SHOWN = 8
_CLUSTERS_SHOWN = 20
_STABLE = 0.75  # Hennig's least Jaccard similarity for a valid, stable cluster
_MEANINGS = {
    "shape": "By shape (the curve, whatever its level and unit)",
    "dynamics": "By dynamics (how each series depends on its past)",
    "level": "By level (the values as they are)",
}


@dataclass(frozen=True, eq=False)
class Portrait:
    """The series that a picture shows: first each cluster's typical one, then the compared ones.

    Attributes
    ----------
    spectra
        For dynamics, the log spectra of the latter: series by variables by frequencies.
    """

    panel: Panel
    labels: IntArray
    spectra: FloatArray | None
    times: pd.Index | None

    @classmethod
    def of(
        cls,
        panel: Panel,
        labels: IntArray,
        members: IntArray,
        typical: IntArray,
        spectra: FloatArray | None,
    ) -> "Portrait":
        shown = np.concatenate([typical, members])
        return cls(
            panel.take(shown), labels[shown], spectra, None if panel.has_own_times else panel.times
        )


@dataclass(frozen=True, eq=False, repr=False)
class AutoClustering(Clustering):
    """The result of `auto_cluster`. Print it to read what was done and how far to trust it.

    Attributes
    ----------
    clustering : Series or ndarray
        Each series' cluster, from 1 in order of first appearance.
    k : int
        The number of clusters.
    by : {"shape", "dynamics", "level"}
        What was compared.
    strength : {"clear", "weak", "none"}
        The evidence that the series form groups at all, whether or not `k` was given.
    clusters : DataFrame
        Each cluster's ``size``, ``stability``, ``typical`` member and ``description``. Stability is
        the mean Jaccard similarity to the best matching cluster when a quarter of the series are
        left out; from 0.75 a cluster counts as stable.
    other_k : list of int
        Other plausible numbers of clusters.
    doubtful : list
        The names, or positions, of the series that often change cluster when others are left out.
    outliers : list
        Those of the series that resemble no other. They have a cluster all the same.
    dist : Dist or None
        The distance matrix that was clustered; for shape and level, a typical rank as neighbours.
        None if some series were placed afterwards, as are those beyond the sample.

    Examples
    --------
    >>> from pytsclust import auto_cluster
    >>> groups = auto_cluster([[1, 2, 1], [2, 1, 2], [9, 8, 9], [8, 9, 9]], k=2, by="level")
    >>> groups.predict([[7, 7, 8]])
    array([2])
    """

    clustering: Any
    k: int = field()
    by: str
    strength: Strength
    clusters: pd.DataFrame
    other_k: list[int]
    doubtful: list[Any]
    outliers: list[Any]
    dist: Dist | None
    #: What the data suggest, if k was given.
    _found_k: int | None
    _compared: str
    _evidence: str
    _notes: list[str]
    _rule: Rule
    _portrait: Portrait

    def predict(self, series: SeriesSet, *, na: MissingPolicy = "error") -> Any:
        """Return the cluster of each new series. One that was clustered keeps its own."""
        panel = as_panel(series, na, whole_series("auto_cluster"), least=1)
        return _names.by_name(self._rule(panel), panel.names)

    def plot(self) -> "Axes":
        """Draw each cluster's series, and for dynamics their spectra. Return the first panel."""
        return draw("plot_auto_clustering", self)

    @property
    def verdict(self) -> str:
        """The answer in one sentence."""
        series = f"{len(self.clustering):,} series"
        if self.k == 1 and self.strength == "none":
            return f"No groups were found among the {series}."
        if self.k == 1:
            return f"The {series} are in one cluster, as asked, although they form groups."
        clusters = f"{self.k} clusters by {self.by}"
        if self.strength == "none" and self._found_k is None:
            return f"Apart from the constant ones, no groups were found among the {series}."
        if self.strength == "none":
            return f"The {series} are split into {clusters} as asked, but no better than chance."
        if self.strength == "weak":
            return f"The {series} form {clusters}, but the split is weak: the groups overlap."
        if (self.clusters["stability"] < _STABLE).any():
            return f"The {series} form clear groups, but not all of these {clusters} are stable."
        if self._found_k not in (None, self.k):
            return f"The {series} are split into {clusters} as asked; they form {self._found_k}."
        return f"The {series} form {self.k} clear clusters by {self.by}."

    def _account(self) -> dict[str, str]:
        """Return the paragraphs that follow the verdict, under their headings."""
        unstable = self.clusters.index[self.clusters["stability"] < _STABLE].tolist()
        paragraphs = {
            "Compared": f"{_MEANINGS[self.by]}, {self._compared}",
            "Evidence": self._evidence,
            "Other k": self._other_k(),
            "Caution": lopsidedness(self.clusters["size"].to_numpy()),
            "Unstable": _some(
                unstable, "often split or merged when series are left out", "Cluster"
            ),
            "Doubtful": _some(self.doubtful, "could as well be in another cluster"),
            "Outlying": _some(self.outliers, "unlike all other series"),
            "Notes": " ".join(self._notes),
        }
        if self.k > 1 and not (self.doubtful or self.outliers):
            paragraphs["Doubtful"] = "No series is doubtful or outlying."
        return {heading: text for heading, text in paragraphs.items() if text}

    def _other_k(self) -> str:
        others = [k for k in self.other_k if k != self._found_k]
        text = f"Also plausible: {listed(others, 'or')}." if others else ""
        if self._found_k is None:
            return text or ("No other number of clusters stands out." if self.k > 1 else "")
        agree = "also " * (self._found_k == self.k)
        return f"Left to choose, it would {agree}take {self._found_k}. {text}".strip()

    def __repr__(self) -> str:
        lines = [*textwrap.wrap(self.verdict, _WIDTH), ""]
        for label, size, stable, typical, words in self.clusters[:_CLUSTERS_SHOWN].itertuples():
            facts = f"{size:,} series" + ("" if np.isnan(stable) else f", stability {stable:.2f}")
            lines += _paragraph(
                f"Cluster {label}", f"{facts}, typical: {_names.printable(typical)}"
            )
            lines += _paragraph("", f"{words[0].upper()}{words[1:]}.")
        if self.k > _CLUSTERS_SHOWN:
            lines.append(f"... and {self.k - _CLUSTERS_SHOWN:,} more clusters")
        lines.append("")
        for heading, text in self._account().items():
            lines += _paragraph(heading, text)
        return "\n".join(lines)


def _paragraph(heading: str, text: str) -> list[str]:
    indents = {"initial_indent": f"{heading:11}", "subsequent_indent": " " * 11}
    return textwrap.TextWrapper(_WIDTH, break_on_hyphens=False, **indents).wrap(text)  # type: ignore[arg-type]


def _some(names: list[Any], remark: str, noun: str = "") -> str:
    if not names:
        return ""
    shown = [_names.printable(name) for name in names[:_NAMES_SHOWN]]
    shown += [f"{len(names) - _NAMES_SHOWN:,} more"] * (len(names) > _NAMES_SHOWN)
    noun = noun and f"{noun}{'s' * (len(names) > 1)} "
    return f"{noun}{listed(shown)}: {remark}."
