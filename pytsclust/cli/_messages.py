"""Messages on standard error: one line each, in the command line's own terms."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

# Python's keywords whose flags are not simply the same word. None is the keyword by itself.
_FLAGS = {
    ("k", None): "-k",
    ("logarithm", "True"): "--logarithm",
    ("dayfirst", "False"): "--monthfirst",
    ("dayfirst", None): "--dayfirst or --monthfirst",
    ("time", "False"): "--no-time",
    ("n_jobs", None): "--jobs",
    ("client", None): "--scheduler",
    ("out", None): "diss --out",
}
_KEYWORDS = frozenset(
    """
    layout time id value label exclude table na_values skip header sep decimal dayfirst encoding
    na logarithm differences standardize against out client n_jobs k seed order restarts algorithm
    """.split()  # noqa: SIM905
)
_PHRASES = {
    r"(?<![\w'])METHOD(?![\w'])": "--method",
    r"The DataFrame seems": "The table seems",
    r"; if that is meant, pass --layout columns": "",
    r"True or False": "true or false",
    r"\bclara\(\)": "cluster --algorithm clara",
    r'\bclara\(series, k, "([\w.]+)"\)': r"cluster --algorithm clara --method \1",
    r"\bnearest_neighbors\(\)": "Python's nearest_neighbors()",
}
# Names of series stand in single quotes, and are matched only so that they are left alone.
_SETTING = re.compile(
    r"""(?<!\w)'[^']*'|(?<![\w-])(?P<name>[A-Za-z]\w*)
        (?P<equals>=(?P<value>"[^"]*"|'[^']*'|\([\d, ]+\)|\[(?:(?:"[^"]*"|'[^']*')(?:,\ )?)+\]
        |[-+]?\w+(?:\.\w+)*)?)?""",
    re.VERBOSE,
)
_CONVERSION = re.compile(r"to_series\(frame, (layout=[^)]*)\)")
_PLAIN_WORD = re.compile(r"[\w+.,/:-]+")


def flag_for(name: str) -> str:
    return "--" + name.replace("_", "-")


def in_flags(message: str) -> str:
    """Rewrite ``na="trim"`` as ``--na trim``, and so on, and make the message one line."""

    def rewritten(match: re.Match[str]) -> str:
        name, value = match["name"], match["value"]
        if name is None or not (match["equals"] or "_" in name):  # a bare p is just a word
            return match[0]
        if name not in _KEYWORDS and not _measures_with(name):
            return match[0]
        if (name, value) in _FLAGS:
            return _FLAGS[name, value]
        flag = flag_for(name)
        if value in ("True", "False"):
            return flag if value == "True" else flag_for(f"no_{name}")
        if not (name == "k" and any(measure in message for measure in _measures_with("k"))):
            flag = _FLAGS.get((name, None), flag)
        if value is None:
            return flag
        if value.startswith("("):
            return f"{flag} {value.strip('()').replace(' ', '')}"
        words = [each[1:-1] for each in re.findall(r"\"[^\"]*\"|'[^']*'", value)] or [value]
        return " ".join(f"{flag} {word if _is_plain(word) else _quoted(word)}" for word in words)

    message = _CONVERSION.sub(
        lambda call: call[1].replace(", id=", " id=").replace(", time=", " time="), message
    )
    message = _SETTING.sub(rewritten, message)
    for pattern, replacement in _PHRASES.items():
        message = re.sub(pattern, replacement, message)
    message = re.sub(r"^k (?=must )", "-k ", message)
    message = re.sub(r"^(differences|restarts|seed|skip) (?=must )", r"--\1 ", message)
    return one_line(message)


def _measures_with(option: str) -> list[str]:
    """Name the measures that have this option. That loads them all, so ask only if need be."""
    from pytsclust.engine._registry import all_measures

    kinds = all_measures().items()
    return [name for name, kind in kinds if any(each.name == option for each in kind.options())]


def _is_plain(word: str) -> bool:
    return _PLAIN_WORD.fullmatch(word) is not None and word not in (".", ",")


def _quoted(word: str) -> str:
    """Quote for the shell: double quotes suit Windows too, but leave a dollar sign live."""
    import shlex

    return shlex.quote(word) if re.search(r'[$`"\\!]', word) else f'"{word}"'


def one_line(message: str) -> str:
    """Join lines, and spell out characters that a terminal would obey rather than show."""
    from pytsclust.core._names import printable  # loads pandas, which --help does without

    joined = " ".join(part.strip() for part in message.splitlines() if part.strip())
    return printable(joined)


def say(message: str) -> None:
    click.echo(in_flags(message), err=True)


@contextmanager
def warnings_said() -> Iterator[list[str]]:
    """Print each distinct warning as it comes, and collect them."""
    said: list[str] = []

    def show(message: Warning | str, *_: Any, **__: Any) -> None:
        if (text := in_flags(str(message))) not in said:
            said.append(text)
            click.echo(f"Warning: {text}", err=True)

    with warnings.catch_warnings():
        warnings.filterwarnings("always", category=UserWarning)
        warnings.showwarning = show
        yield said
