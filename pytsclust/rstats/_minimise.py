"""Maximise an ARMA likelihood by the variable metric method.

This is the method of Nash (1990), *Compact Numerical Methods for Computers*, chapter 15, with the
step sizes and limits of R's ``optim``. ARMA likelihoods have ridges and several peaks, so another
optimiser would often end somewhere other than R does.
"""

import math

import numpy as np

from pytsclust.core._jit import jit
from pytsclust.core._typing import FloatArray
from pytsclust.rstats._likelihood import Problem, objective

_WORK_AT_ONCE = 10**8  # operations between chances for Ctrl-C
# ?optim gives maxit = 100, which counts the start, and ndeps = 1e-3.
_MOST_STEPS = 99
_DIFFERENCE = 1e-3
# The line search of Nash's algorithm, on which ?optim says that its BFGS is based.
_SUFFICIENT_SHARE = 1e-4
_BACKTRACK = 0.2


def minimise(
    parameters: FloatArray, problem: Problem, offset: float, tolerance: float = 2.0**-26
) -> tuple[float, bool]:
    """Improve `parameters` in place; return the objective there, and whether it has converged.

    `tolerance` is relative to the objective plus `offset`.
    """
    size = len(parameters)
    metric, work = np.empty((size, size)), np.empty((5, size))
    if size == 0 or not math.isfinite(objective(parameters, problem)):
        return objective(parameters, problem), size == 0
    at_once = max(1, _WORK_AT_ONCE // (size * len(problem.values) * problem.work.shape[1]))
    converged, updates, left = False, 0, _MOST_STEPS
    while left > 0 and not converged:
        steps = min(left, at_once)
        converged, updates = _descend(
            parameters, problem, offset, tolerance, metric, work, updates, steps
        )
        left -= steps
    return objective(parameters, problem), converged


@jit
def _descend(
    point: FloatArray,
    problem: Problem,
    offset: float,
    tolerance: float,
    metric: FloatArray,
    work: FloatArray,
    updates: int,
    steps: int,
) -> tuple[bool, int]:
    """Take up to `steps` steps. `updates` counts those that `metric` has learnt from."""
    size = len(point)
    gradient, earlier, direction, origin = work[0], work[1], work[2], work[3]
    value = objective(point, problem)
    _differentiate(point, problem, gradient)
    while steps > 0:
        slope = 0.0
        for row in range(size):
            origin[row], earlier[row], direction[row] = point[row], gradient[row], 0.0
            for column in range(size):
                if updates == 0:
                    metric[row, column] = row == column
                direction[row] -= metric[row, column] * gradient[column]
            slope += direction[row] * gradient[row]

        before = value
        if -np.inf < slope < 0:
            value = _backtrack(origin, direction, value, slope, problem, point)
        if before - value > tolerance * (abs(before + offset) + tolerance):
            _differentiate(point, problem, gradient)
            steps -= 1
            for row in range(size):
                direction[row] = point[row] - origin[row]
                earlier[row] = gradient[row] - earlier[row]
            curved = _learn_curvature(metric, direction, earlier, work[4])
            updates = updates + 1 if curved and updates < 2 * size else 0
        elif updates == 0:
            return True, 0
        else:
            updates = 0  # stop only when steepest descent gains nothing either
    return False, updates


@jit
def _differentiate(point: FloatArray, problem: Problem, gradient: FloatArray) -> None:
    for index in range(len(point)):
        centre = point[index]
        point[index] = centre + _DIFFERENCE
        above = objective(point, problem)
        point[index] = centre - _DIFFERENCE
        gradient[index] = (above - objective(point, problem)) / (2 * _DIFFERENCE)
        point[index] = centre


@jit
def _backtrack(
    origin: FloatArray,
    direction: FloatArray,
    value: float,
    slope: float,
    problem: Problem,
    point: FloatArray,
) -> float:
    """Put `point` at the first of ever shorter steps that gains enough, and return its value."""
    step = 1.0
    while True:
        moved = False
        for index in range(len(point)):
            point[index] = origin[index] + step * direction[index]
            moved |= 10 + point[index] != 10 + origin[index]
        if not moved:
            return value
        trial = objective(point, problem)
        if -np.inf < trial <= value + _SUFFICIENT_SHARE * step * slope:
            return trial
        step *= _BACKTRACK


@jit
def _learn_curvature(
    metric: FloatArray, step: FloatArray, turn: FloatArray, image: FloatArray
) -> bool:
    """Make the BFGS update of the inverse Hessian, if the gradient's turn allows one."""
    size = len(step)
    along = across = 0.0
    for row in range(size):
        image[row] = 0.0
        for column in range(size):
            image[row] += metric[row, column] * turn[column]
        along += step[row] * turn[row]
        across += image[row] * turn[row]
    if not along > 0:
        return False
    for row in range(size):
        for column in range(size):
            mixed = image[row] * step[column] + step[row] * image[column]
            metric[row, column] += ((1 + across / along) * step[row] * step[column] - mixed) / along
    return True
