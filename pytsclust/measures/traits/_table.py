"""Features of a series that have names: its level, trend, season and so on."""

import numpy as np
import pandas as pd
import scipy

from pytsclust.core._panel import Panel
from pytsclust.core._scaling import restandardised, standard_scores
from pytsclust.core._stacks import stacks
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.core.times._axis import as_times
from pytsclust.core.times._calendar import is_monthly, time_of_day
from pytsclust.core.times._periods import cycles_of
from pytsclust.measures._traits import autocorrelations_of

#: The traits that go round, with the length of their circle; None stands for the period.
CIRCLES = {"peak_hour": 24, "peak_weekday": 7, "peak_month": 12, "peak_step": None}

_PEAKS = {"day": "peak_hour", "week": "peak_weekday", "year": "peak_month"}
_SAMPLE = 200
_CLEAR_GAIN = 0.1
_DIGITS = 10  # so that a series has the same traits in any company


def trait_table(panel: Panel, period: int) -> pd.DataFrame:
    """Return a row for each series. With several variables, a column is (variable, trait)."""
    peak = _PEAKS.get(_cycle_with(panel, period), "peak_step")
    found: dict[tuple[int, str], FloatArray] = {}
    for chosen, stack in stacks(panel):
        for variable in range(panel.n_variables):
            own = _of_rows(np.ascontiguousarray(stack[:, :, variable]), period)
            if period > 1:
                own[peak] = _in_cycle(panel, chosen, own.pop("peak_step"), peak)
            for name, values in own.items():
                found.setdefault((variable, name), np.empty(len(panel)))[chosen] = values
    if panel.n_variables == 1:
        return pd.DataFrame({name: values for (_, name), values in found.items()})
    variables = panel.variables or range(panel.n_variables)
    return pd.DataFrame({(variables[at], name): values for (at, name), values in found.items()})


def likeliest_period(panel: Panel) -> int:
    """Take the ``ts`` frequency, a cycle of the dates, or a lag at which series repeat; or 1."""
    if (frequency := round(panel.frequencies.max())) > 1:
        return int(frequency)
    longest = int(panel.lengths.argmax())
    # Chosen by their values, so that the order of the series does not matter.
    sample = panel.take(
        np.argsort(panel.values[panel.offsets[:-1], 0])[:: len(panel) // _SAMPLE + 1]
    )
    rows = [
        standard_scores(stack, axis=1, ddof=0).swapaxes(1, 2).reshape(-1, stack.shape[1])
        for _, stack in stacks(sample)
    ]
    best, best_strength = 1, -np.inf
    for period in cycles_of(panel.times_of(longest)).values() or _repeating_lag(rows):
        strength = np.concatenate([_season(each, period)[0] for each in rows]).mean()
        if strength > best_strength + _CLEAR_GAIN:  # a week holds the day's pattern too
            best, best_strength = period, strength
    return best


def _repeating_lag(rows: list[FloatArray]) -> list[int]:
    """Return the lag of the highest clear peak of the mean autocorrelation, if there is one."""
    lags = min(each.shape[1] for each in rows) // 2
    level = [restandardised(scipy.signal.detrend(each, axis=1)) for each in rows]
    mean = np.concatenate([autocorrelations_of(each, lags) for each in level]).mean(axis=0)
    peaks, found = scipy.signal.find_peaks(
        np.append(1, mean), height=_CLEAR_GAIN, prominence=2 * _CLEAR_GAIN
    )
    return [int(peaks[found["peak_heights"].argmax()])] if len(peaks) else []


def _of_rows(rows: FloatArray, period: int) -> dict[str, FloatArray]:
    length = rows.shape[1]
    scores = standard_scores(rows, axis=1, ddof=0)
    time = standard_scores(np.arange(length, dtype=np.float64), ddof=0)
    smooth = scipy.ndimage.uniform_filter1d(
        scores, min(max(period, length // 20), length) | 1, axis=1
    )
    rest = restandardised(scores - scipy.ndimage.uniform_filter1d(scores, 5, axis=1))
    squares = scores * scores
    shape = {
        "trend": (scores * time).mean(axis=1),
        "peak_time": smooth.round(_DIGITS).argmax(axis=1) / (length - 1),
        "autocorrelation": (scores[:, 1:] * scores[:, :-1]).sum(axis=1) / length,
        "skewness": (squares * scores).mean(axis=1),
        "spikiness": 1 - np.abs(rest).mean(axis=1) * np.sqrt(np.pi / 2) - ~rest.any(axis=1),
        "zero_share": (rows == 0).mean(axis=1),
    }
    if period > 1:
        shape["seasonal_strength"], shape["peak_step"] = _season(scores, period)
    level = rows.mean(axis=1)
    spread = ((rows - rows[:, :1]) * scores).sum(axis=1) / np.sqrt(length * (length - 1))
    return {"level": level, "spread": spread} | {
        name: values.round(_DIGITS) + 0.0 for name, values in shape.items()
    }


def _season(scores: FloatArray, period: int) -> tuple[FloatArray, FloatArray]:
    """Return the adjusted share of the detrended variance that repeats, and its peak."""
    from statsmodels.tsa.seasonal import seasonal_decompose

    count, length = scores.shape
    if length < 2 * period:
        return np.zeros(count), scores[:, :period].argmax(axis=1).astype(np.float64)
    parts = seasonal_decompose(scores.T, period=period)
    seasonal, rest = (np.reshape(part, (length, count)) for part in (parts.seasonal, parts.resid))
    inside = ~np.isnan(rest[:, 0])
    both, kept = (seasonal + rest)[inside].var(axis=0), int(inside.sum())
    # Means of noise by season explain some of it, and more of a shorter series.
    unexplained = rest[inside].var(axis=0) * (kept - 1) / max(kept - period, 1)
    varies = both > 10.0**-_DIGITS
    strength = np.where(varies, np.clip(1 - unexplained / np.where(varies, both, 1), 0, 1), 0)
    return strength, seasonal[:period].round(_DIGITS).argmax(axis=0).astype(np.float64)


def _cycle_with(panel: Panel, period: int) -> str:
    """Name the cycle of the calendar that has about this many steps, if there is one."""
    cycles = cycles_of(panel.times_of(int(panel.lengths.argmax())))
    return next((name for name, count in cycles.items() if abs(count - period) <= period // 30), "")


def _in_cycle(panel: Panel, chosen: IntArray, steps: FloatArray, peak: str) -> FloatArray:
    """Turn a step of each chosen series into an hour, a weekday or a month."""
    if peak == "peak_step":
        return steps
    rows = steps.astype(np.int64)
    times: pd.Index = as_times(panel.times)
    dates = times[rows if panel.steps is None else panel.steps[panel.offsets[chosen] + rows]]
    if panel.zones is not None:
        local = (date.tz_convert(panel.zones[at]) for date, at in zip(dates, chosen, strict=True))
        dates = pd.DatetimeIndex([date.tz_localize(None) for date in local])
    hours = np.asarray(time_of_day(dates) / pd.Timedelta(hours=1))
    if peak == "peak_hour":
        return hours
    if peak == "peak_weekday":
        return np.asarray(dates.day_of_week + hours / 24)
    within_month = 0 if is_monthly(times) else (dates.day - 1) / dates.days_in_month
    return np.asarray(dates.month + within_month, np.float64)
