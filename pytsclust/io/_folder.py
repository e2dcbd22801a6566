"""A folder or a zip file, with a file for each series or for each stretch of time."""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from itertools import takewhile
from pathlib import Path, PurePosixPath

import numpy as np
import pandas as pd

from pytsclust.io._clock_change import order_of_times
from pytsclust.io._formats import read_file
from pytsclust.io._request import Findings, Request, choose_table, listed, setting
from pytsclust.io._results import is_result
from pytsclust.io._series import IN_COLUMNS, Series, in_order
from pytsclust.io._source import read_content, require_room, require_within_limit, unpacked
from pytsclust.io._times import Times
from pytsclust.io._zip import open_zip, unzipped

Files = Mapping[str, Callable[[], bytes | str]]
"""By name, what returns each file's content."""

_MOST_FILES = 200_000
_NOT_DATA = re.compile(
    r"(readme|licen[sc]e|copying|changelog|meta_?data|thumbs\.db|desktop\.ini|~\$).*"
    r"|.*description\.txt|.*\.(md|rst|pdf|docx?|html?|png|jpe?g|svg|py|ipynb|r|m|sh|names|info|ya?ml|toml|log)",
    re.IGNORECASE,
)
_ENDINGS = re.compile(r"(\.[A-Za-z]\w{0,6})?(\.(gz|bz2|xz|zst))?$")
_LIKELIEST = ("close", "value", "adj close")


def files_of_folder(folder: Path) -> Files:
    files = {}
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        for path in (Path(parent, name) for name in names):
            if path.is_file():
                files[path.relative_to(folder).as_posix()] = partial(read_content, path)
        if len(files) > _MOST_FILES:
            raise ValueError(f"It holds over {_MOST_FILES:,} files. Name a folder inside it.")
    return files


def holds_as_data(folder: Path, file: os.stat_result) -> bool:
    """Tell whether a file may be read from this folder as series: it is no note or result."""
    files = files_of_folder(folder)
    stems = set(map(_stem, files))
    return any(
        os.path.samestat(file, (folder / name).stat())
        and not is_result(name, (folder / name).read_bytes(), files, stems)
        for name in _data_files(list(files), Request(), Findings())
    )


def files_of_zip(content: bytes) -> Files:
    archive = open_zip(content)
    return {
        member.filename: partial(lambda member: unpacked(unzipped(archive, member)), member)
        for member in archive.infolist()
        if member.filename and not member.is_dir()
    }


def read_files(files: Files, request: Request, findings: Findings) -> Series:
    names = _data_files(list(files), request, findings)
    if request.table and (len(names) > 1 or request.table[0] in files):
        wanted = request.table[0]
        alike = [name for name in files if wanted in (name, _file_name(name), _stem(name))]
        if alike:
            findings.chosen.append(alike[0])
            findings.notes.append(f"file {alike[0]!r}, leaving out the others")
            return read_file(files[alike[0]](), replace(request, table=request.table[1:]), findings)
        if inside := [name for name in names if f"/{wanted.strip('/')}/" in f"/{name}"]:
            findings.chosen.append(wanted)
            findings.notes.append(f"folder {wanted!r}, leaving out the rest")
            names, request = inside, replace(request, table=request.table[1:])
    if len(names) == 1:
        findings.notes.append(f"file {names[0]!r}")
        return read_file(files[names[0]](), request, findings)

    parts, n_bytes, n_cells = {}, 0, 0
    notes: dict[str, str] = {}
    stems, results = set(map(_stem, files)), []
    for name in names:
        own = Findings(chosen=list(findings.chosen))
        try:
            content = files[name]()
            if is_result(name, content, files, stems):
                results.append(name)
                continue
            require_within_limit(n_bytes := n_bytes + len(content))
            parts[name] = read_file(content, request, own)
            require_room(n_cells := n_cells + parts[name].frame.size, 24)
        except ValueError as error:
            if isinstance(error, MemoryError):
                raise
            other = next(each for each in [*parts, *names] if each != name)
            raise ValueError(
                f"In {name!r}: {' '.join(own.doubts) or error} Leave that file out with "
                f"{setting('exclude', [*request.exclude, name])}, or read one alone, as in "
                f"{setting('table', [other])}."
            ) from None
        notes |= {note: name for note in own.notes if note not in notes}
        if own.doubts and not findings.doubts:
            findings.doubts.append(f"In {name!r}: {' '.join(own.doubts)}")
        if own.warnings and not findings.warnings:
            findings.warnings.append(f"In {name!r}: {' '.join(own.warnings)}")
    if results:
        findings.warnings.append(
            f"Left out {listed(results)}, which pytsclust wrote. Keep results in another folder."
        )
    if not parts:
        raise ValueError("It holds only results of pytsclust, and no series.")
    if len(parts) == 1:
        return next(iter(parts.values()))
    findings.notes += [f"as in {name!r}, {note}" for note, name in list(notes.items())[:4]]
    series = _combined(parts, request, findings)
    headings = {heading for part in parts.values() for heading in part.headings}
    aliases = [alias for name in files for alias in (name, _file_name(name), _stem(name))]
    return replace(series, headings=[*headings, *aliases])


def _file_name(name: str) -> str:
    return PurePosixPath(name).name


def _stem(name: str) -> str:
    return _ENDINGS.sub("", _file_name(name), count=1)


def _data_files(names: list[str], request: Request, findings: Findings) -> list[str]:
    """Return the files to read, with 2 before 10."""
    names = [name for name in names if not re.search(r"(^|/)(\.[^./]|__MACOSX)", name)]
    if others := [name for name in names if _NOT_DATA.fullmatch(_file_name(name))]:
        findings.notes.append(f"{listed(others, 3)} left out")
    unwanted = {*others, *request.exclude}
    names = [name for name in names if unwanted.isdisjoint((name, _file_name(name), _stem(name)))]
    if not names:
        raise ValueError("It holds no files of data.")
    return sorted(names, key=lambda name: re.sub(r"\d+", lambda digits: digits[0].zfill(20), name))


def _combined(parts: dict[str, Series], request: Request, findings: Findings) -> Series:
    files, frames = list(parts), [part.frame for part in parts.values()]
    stems = [_stem(name) for name in files]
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
            findings.doubts.append(
                f"Each file has the columns {listed(shared)}. Choose one, as in "
                f'{setting("value", [value])}, or keep them all with layout="columns".'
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
            "out with exclude=, or set time=False to line the files up by their first values."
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
