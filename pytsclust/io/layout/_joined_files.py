"""Join the series of several files: side by side, or end to end."""

from itertools import takewhile

import numpy as np
import pandas as pd

from pytsclust.core._spelling import setting
from pytsclust.core.times._labels import Times
from pytsclust.io._findings import Findings, choose_table, listed
from pytsclust.io._options import Request
from pytsclust.io.layout._series import IN_COLUMNS, Series, in_order
from pytsclust.io.source._content import require_room
from pytsclust.io.source._folder import stem_of
from pytsclust.io.time._clock_change import order_of_times

_LIKELIEST = ("close", "value", "adj close")


def joined(parts: dict[str, Series], request: Request, findings: Findings) -> Series:
    files, frames = list(parts), [part.frame for part in parts.values()]
    stems = [stem_of(name) for name in files]
    if len(set(stems)) < len(stems):
        folders = [name.split("/")[:-1] for name in files]
        n_shared = sum(
            1 for _ in takewhile(lambda own: len(set(own)) == 1, zip(*folders, strict=False))
        )
        stems = [
            "/".join([*own[n_shared:], stem]) for own, stem in zip(folders, stems, strict=True)
        ]
    words = f"{len(files):,} files"
    if all(frame.shape[1] == 1 for frame in frames):
        if _follow_each_other(frames):
            findings.notes.append("the files' times do not overlap")
        return Series(_aligned(frames, stems, files, findings), f"{words}, a series each")

    names = [name for frame in frames for name in frame.columns]
    shared = [name for name in frames[0].columns if all(name in frame for frame in frames)]
    if shared and _follow_each_other(frames):
        require_room(sum(map(len, frames)) * len(set(names)), 24)
        frame = pd.concat(sorted(frames, key=lambda frame: frame.index[0]))
        return Series(frame, f"{words}, joined end to end")
    is_by_column = all(part.layout == IN_COLUMNS for part in parts.values())
    if len(set(names)) < len(names) and request.layout is None:
        if shared and is_by_column:
            value = next((name for name in shared if name.lower() in _LIKELIEST), shared[0])
            findings.doubt_variables(
                shared,
                f"Each file has the columns {listed(shared)}. Choose one, as in "
                f"{setting('value', [value])}, or keep them all with "
                f"{setting('layout', 'columns')}.",
            )
            chosen = [frame[[value]] for frame in frames]
            return Series(_aligned(chosen, stems, files, findings), words)
        at, _ = choose_table("file", files, range(len(files)), request, findings)
        return parts[files[at]]
    if len(set(names)) < len(names):
        names = [
            f"{stem} / {name}" for stem, own in zip(stems, frames, strict=True) for name in own
        ]
    frame = _aligned(frames, names, files, findings)
    labels = [label for part in parts.values() for label in (part.labels or {}).values()]
    known = dict(zip(frame.columns, labels, strict=True)) if len(labels) == len(names) else None
    return Series(frame, f"{words}, side by side", known)


def _time_kind(index: pd.Index) -> str:
    if isinstance(index, pd.RangeIndex) and index.name is None:
        return "no times"
    if isinstance(index, pd.MultiIndex):
        return f"times in {index.nlevels} columns"
    return {"M": "dates", "i": "numbered times", "f": "numbered times"}.get(
        index.dtype.kind, "text"
    )


def _follow_each_other(frames: list[pd.DataFrame]) -> bool:
    """Tell whether each file covers a stretch of time of its own."""
    if {_time_kind(frame.index) for frame in frames} not in ({"dates"}, {"numbered times"}):
        return False
    spans = np.array(sorted((frame.index.min(), frame.index.max()) for frame in frames))
    return bool((spans[1:, 0] > spans[:-1, 1]).all())


def _aligned(
    frames: list[pd.DataFrame], names: list[str], files: list[str], findings: Findings
) -> pd.DataFrame:
    """Put frames side by side, by time. A time that recurs in a file is matched by its turn."""
    kinds = [_time_kind(frame.index) for frame in frames]
    if odd := [at for at, kind in enumerate(kinds) if kind != kinds[0]]:
        raise ValueError(
            f"{files[0]!r} has {kinds[0]}, but {files[odd[0]]!r} has {kinds[odd[0]]}. Leave one "
            f"out with {setting('exclude')}, or set {setting('time', False)} to line the files up "
            f"by their first values."
        )
    first = frames[0].index
    if all(frame.index.equals(first) for frame in frames):
        times = None if kinds[0] == "no times" else Times(first, ordered=False)
        return in_order(np.hstack(frames), names, times, findings)

    ordered = all(frame.index.is_monotonic_increasing for frame in frames) or kinds[0] == "dates"
    codes, distinct = first.append([frame.index for frame in frames[1:]]).factorize(sort=ordered)
    owners = np.repeat(np.arange(len(frames)), list(map(len, frames)))
    turns = pd.Series(codes).groupby([owners, codes]).cumcount().to_numpy()
    n_turns = turns.max() + 1
    slots, steps = np.unique(codes * n_turns + turns, return_inverse=True)
    index = distinct[slots // n_turns].set_names(first.names)
    require_room(len(slots) * len(names), 24)
    values, column = np.full((len(slots), len(names)), np.nan), 0
    for frame, own in zip(frames, np.split(steps, np.cumsum(list(map(len, frames)))), strict=False):
        values[own, column : column + frame.shape[1]] = frame.to_numpy()
        column += frame.shape[1]
    if kinds[0] == "dates":
        order = order_of_times(index, slots % n_turns > 0)
        values, index = values[order], index[order]
    times = None if kinds[0] == "no times" else Times(index, ordered=False)
    return in_order(values, names, times, findings)
