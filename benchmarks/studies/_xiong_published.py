"""The designs and figures of Xiong and Yeung (2004), Tables A.1-A.11."""

from typing import NamedTuple


class Model(NamedTuple):
    """An ARMA model, with the paper's signs, which are R's."""

    variance: float
    ar: tuple[float, ...]
    constant: float = 0.0
    ma: tuple[float, ...] = ()


def _ar1(variance: float, *coefficients: float) -> list[Model]:
    return [Model(variance, (coefficient,)) for coefficient in coefficients]


# Tables A.1 and A.2: the two models; the least, mean and largest similarity of MAR, then of CEP.
TWO_GROUPS = {
    "0.30 and 0.60": (_ar1(0.01, 0.3, 0.6), [1, 1, 1, 1, 1, 1]),
    "0.30 and 0.55": (_ar1(0.01, 0.3, 0.55), [0.93, 0.99, 1, 0.93, 0.98, 1]),
    "0.30 and 0.50": (_ar1(0.01, 0.3, 0.5), [0.83, 0.93, 0.97, 0.80, 0.93, 0.97]),
    "0.30 and 0.45": (_ar1(0.01, 0.3, 0.45), [0.80, 0.88, 0.93, 0.71, 0.86, 0.93]),
    "0.30 and 0.40": (_ar1(0.01, 0.3, 0.4), [0.63, 0.77, 0.90, 0.63, 0.79, 0.93]),
    "0.30, variances 0.01 and 0.02": (
        _ar1(0.01, 0.3) + _ar1(0.02, 0.3),
        [1, 1, 1, 0.51, 0.59, 0.67],
    ),
}


class Selection(NamedTuple):
    """A design of Table A.3, with its figures from Tables A.4-A.7."""

    models: list[Model]
    bic_from_two: list[int]
    similarity: float
    trials_needed: list[int]


SELECTIONS = [
    Selection(
        _ar1(0.01, 0.2, 0.5, 0.8),
        [10051, 10116, 10110, 10105, 10100, 10094],
        1.00,
        [1, 1, 1, 1, 3, 1, 1, 1, 1, 3, 1, 1],
    ),
    Selection(
        _ar1(0.01, 0.2, 0.5) + _ar1(0.02, 0.2, 0.5),
        [10669, 10747, 10812, 10806, 10799, 10793, 10787],
        0.98,
        [1, 2, 5, 3, 9, 4, 5, 1, 1, 4, 1, 2],
    ),
    Selection(
        _ar1(0.01, 0.2, 0.5, 0.8) + _ar1(0.02, 0.2, 0.5, 0.8),
        [15450, 15872, 16083, 16149, 16208, 16201, 16195, 16188, 16180],
        1.00,
        [1, 3, 1, 6, 4, 1, 1, 2, 1, 3, 8, 4],
    ),
]

# Table A.8.
_FIRST, _SECOND, _THIRD = (-0.05, 0.52, -0.21), (0.36, 0.10, 0.16), (0.34, 0.27, 0.06)
AR_EXPERIMENTS = {
    1: [Model(0.26, _FIRST, 1.13), Model(0.07, _SECOND, 0.33), Model(0.34, _THIRD, 0.62)],
    2: [Model(0.27, _FIRST, 1.13), Model(0.27, _SECOND, 0.33), Model(0.27, _THIRD, 0.62)],
    3: [Model(0.26, _FIRST, 1.13), Model(0.07, _SECOND, 0.57), Model(0.34, _THIRD, 0.50)],
    4: [Model(0.27, _FIRST[:1], 1.13), Model(0.07, _SECOND[:2], 0.33), Model(0.34, _THIRD, 0.62)],
}

# Table A.9: impurity for AR(1) to AR(5) by (balance, experiment, length). All the others are 0.
IMPURITIES = {
    ("balanced", 1, 25): [0.03, 0.03, 0.03, 0.00, 0.03],
    ("balanced", 1, 50): [0.00, 0.03, 0.03, 0.03, 0.03],
    ("balanced", 2, 25): [0.10, 0.07, 0.03, 0.03, 0.03],
    ("balanced", 3, 25): [0.00, 0.00, 0.03, 0.03, 0.07],
    ("unbalanced", 1, 25): [0.03, 0.03, 0.03, 0.03, 0.03],
    ("unbalanced", 2, 25): [0.07, 0.07, 0.17, 0.23, 0.30],
    ("unbalanced", 3, 25): [0.03, 0.10, 0.17, 0.17, 0.20],
}


def _arma(*variances: float) -> list[Model]:
    parts = [(_FIRST, 0.44), (_SECOND, 0.06), (_THIRD, -0.25)]
    return [Model(v, ar[:2], ma=(ma,)) for v, (ar, ma) in zip(variances, parts, strict=True)]


# Tables A.10 and A.11: the models; the least, mean and largest similarity.
ARMA_EXPERIMENTS = {
    "1: unequal variances": (_arma(0.26, 0.07, 0.34), [1, 1, 1]),
    "2: equal variances": (_arma(0.27, 0.27, 0.27), [0.93, 0.98, 1]),
}
