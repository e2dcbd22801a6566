"""Write inputs.json, the series that calls.R names: seeded simulations and real data."""

import json
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.signal import lfilter
from statsmodels import datasets


def simulated() -> dict[str, list[ArrayLike]]:
    """Return sets of series, each awkward in its own way."""
    rng = np.random.default_rng(2014)

    def arma(length: int, ar: ArrayLike = (), ma: ArrayLike = ()) -> NDArray[np.float64]:
        noise = rng.standard_normal(length + 100)
        return lfilter(np.r_[1, ma], np.r_[1, np.negative(ar)], noise)[100:]

    sets = {
        "arma": [
            arma(96, [0.7]),
            arma(96, [0.5, -0.4]),
            arma(96, ma=[0.8]),
            arma(96, [-0.5], [-0.3]),
            arma(96),
        ],
        "odd": [arma(37, [phi]) for phi in (0.6, -0.6, 0.1)],
        "trend": [50 + np.cumsum(drift + arma(72, [0.4])) for drift in (0.5, 0.1, -0.2, 1)],
        "tied": [np.round(1.5 * arma(48, [phi])) for phi in (0.5, 0, -0.5, 0.7)],
        "uneven": [arma(length, [0.5]) for length in (53, 61, 70)],
        "quarterly": [arma(120, [phi, 0, 0, 0.6, -0.6 * phi]) for phi in (0.5, -0.3, 0.1)],
        "tiny": [arma(8) for _ in range(2)],
    }
    rounded = {name: [x.round(4) for x in series] for name, series in sets.items()}
    # Every digit, at sizes that R writes in fixed and in scientific notation.
    return rounded | {"digits": [arma(30) * scale for scale in (1, 1e-5, 1e15)]}


def real() -> dict[str, list[ArrayLike]]:
    """Return public-domain series from statsmodels."""
    macro = datasets.macrodata.load_pandas().data
    nile = datasets.nile.load_pandas().data["volume"]
    sunspots = datasets.sunspots.load_pandas().data["SUNACTIVITY"]
    return {
        "macro": [macro[column] for column in ("unemp", "infl", "tbilrate", "realint")],
        "nature": [nile, sunspots[-len(nile) :]],
    }


def main() -> None:
    """Write a series a line, so that a change is easy to review."""
    blocks = []
    for name, series in (simulated() | real()).items():
        rows = (json.dumps(np.asarray(x).tolist(), separators=(",", ":")) for x in series)
        blocks.append(f'"{name}": [\n' + ",\n".join(rows) + "\n]")
    Path(__file__).with_name("inputs.json").write_text("{\n" + ",\n".join(blocks) + "\n}\n")


if __name__ == "__main__":
    main()
