"""Panels as other libraries hold them: read rightly, or met with a message that names the way."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from pytsclust import compat, diss, features, preprocess
from pytsclust.core._panel import as_panel
from pytsclust.core._to_series import to_series

RANDOM = np.random.default_rng(0)
X = RANDOM.normal(size=(5, 24))
CUBE = RANDOM.normal(size=(5, 3, 24))
DAYS = pd.date_range("2024-01-01", periods=24)
SHOPS = list("abcde")


def long(id="store", time="week", ids=(3, 7, 11, 20, 21), times=range(24)):
    columns = {id: np.repeat(ids, 24), time: np.tile(np.asarray(times), 5), "sales": X.ravel()}
    return pd.DataFrame(columns).sample(frac=1, random_state=0)


def rows_of(series):
    return np.array([*as_panel(series)])


FOREIGN = {
    "long": long(),
    "long, sorted by time": long().sort_values("week").reset_index(drop=True),
    "long, floats": long().astype(float),
    "long, other order": long()[["sales", "week", "store"]],
    "long, text ids": long("a", "b", SHOPS),
    "long, dates": long("a", "b", times=DAYS),
    "long, dates as text": long("a", "b", times=DAYS.strftime("%Y-%m-%d")),
    "long, numbers as text": long(times=[str(week) for week in range(24)]),
    "long, indexed by date": long(times=DAYS).set_index("week"),
    "long, indexed by id": long().set_index("store"),
    "long, times of their own": long().assign(week=lambda rows: rows.week + 100 * rows.store),
    "case and time": long().set_index(["store", "week"]),
    "time and case": long("a", "b", SHOPS, DAYS).set_index(["b", "a"]),
    "unnamed levels": long().set_index(["store", "week"]).rename_axis([None, None]),
    "a Series": long().set_index(["store", "week"])["sales"],
    "dates as labels": pd.DataFrame(X, columns=DAYS),
    "periods as labels": pd.DataFrame(X, columns=DAYS.to_period()),
    "text dates as labels": pd.DataFrame(X, columns=DAYS.strftime("%m/%d/%y")),
    "dates and an id": pd.DataFrame(X, columns=DAYS.strftime("%Y-%m-%d")).assign(shop=range(5)),
    "years as labels": pd.DataFrame(X, SHOPS, range(1990, 2014)),
    "nested": pd.DataFrame({"dim_0": [pd.Series(row) for row in X]}),
}


@pytest.mark.parametrize("name", FOREIGN)
def test_a_foreign_layout_is_named_and_converted(name):
    with pytest.raises((UserWarning, TypeError, ValueError), match=r"to_series\("):
        diss(FOREIGN[name], "EUCL")
    assert_array_equal(rows_of(to_series(FOREIGN[name])), X)


def counts(n_rows, n_columns, mean):
    return pd.DataFrame(RANDOM.poisson(mean, (n_rows, n_columns)))


def indexed(*levels, names=None):
    return pd.DataFrame(X.T, pd.MultiIndex.from_product(levels, names=names))


ORDINARY = [
    pd.DataFrame(X.T, DAYS),
    compat.ts(X.T, frequency=12),
    pd.DataFrame(X.T, columns=range(2000, 2005)),
    pd.DataFrame(X.T, pd.timedelta_range(0, periods=24, freq="h"), DAYS[:5]),
    pd.DataFrame(X.T[:3], ["Jan", "Feb", "Mar"], range(2000, 2005)),
    pd.DataFrame(X.T, columns=["1001", "1002", "1003", "May", "2020"]),
    pd.DataFrame(X.T).assign(ramp=range(24), step=np.arange(24) // 12, flat=1),
    indexed([2023, 2024], range(1, 13), names=["year", "month"]),
    indexed([2023, 2024], range(1, 13)),
    pd.DataFrame({"patients": np.arange(24) % 5, "wait_time": X[0], "cost": X[1]}),
    indexed(DAYS[:2], range(12)),
    indexed(range(2019, 2025), ["Q1", "Q2", "Q3", "Q4"]),
    indexed(["only"], DAYS),
    *(counts(*size, mean) for size in [(6, 4), (12, 25), (40, 8), (300, 5)] for mean in (1, 5, 50)),
    RANDOM.normal(size=(5, 24, 3)),
    RANDOM.normal(size=(5, 24, 1)),
    [pd.DataFrame(X, columns=range(24))] * 2,
]


@pytest.mark.parametrize("series", ORDINARY, ids=range(len(ORDINARY)))
def test_ordinary_input_stays_quiet_and_converts_to_itself(series):
    assert_array_equal(rows_of(to_series(series)), rows_of(series))


def test_a_long_table_with_no_telling_names():
    frame = long("a", "b")
    with pytest.warns(UserWarning, match="id='a', time='b'"):
        assert len(as_panel(frame)) == 3
    with pytest.raises(ValueError, match="Say which column"):
        to_series(frame)
    assert_array_equal(rows_of(to_series(frame, id="a")), X)
    assert len(as_panel(to_series(frame, "columns"))) == 3


def test_a_polars_table_is_treated_alike():
    frame = pytest.importorskip("polars").DataFrame(long().to_dict("list"))
    with pytest.warns(UserWarning, match="long form"):
        as_panel(frame)
    assert_array_equal(rows_of(to_series(frame)), X)


def test_absent_rows_become_missing_values_and_repeated_rows_an_error():
    frame = long().query("not (store == 7 and week in (0, 5))")
    assert to_series(frame)[7].isna().to_dict() == {week: week == 5 for week in range(1, 24)}
    with pytest.raises(ValueError, match="series 3 has several rows for 'week' 4"):
        to_series(pd.concat([frame, frame.query("store == 3 and week == 4")]))
    with pytest.raises(ValueError, match="order is unclear"):
        to_series(long(times=DAYS.strftime("%d/%m/%Y")))
    with pytest.raises(ValueError, match=r"id='stor' is not a column\. The columns are 'store'"):
        to_series(frame, id="stor", time="week")


def test_several_ids_and_values():
    frame = long().assign(region="north", price=lambda rows: -rows.sales)
    series = to_series(frame, id=["region", "store"], time="week")
    assert_array_equal(series["north", 7], np.column_stack([X[1], -X[1]]))
    assert list(to_series(frame.set_index(["region", "store", "week"]))) == list(series)


def test_one_channel_first_is_read_rightly():
    assert_array_equal(diss(X[:, None], "EUCL"), diss(X, "EUCL"))
    assert_array_equal(as_panel([X[:1], X[:1, :9]]).lengths, [24, 9])


def test_several_channels_first():
    for use in (as_panel, preprocess, lambda cube: as_panel(list(cube))):
        with pytest.warns(UserWarning, match='3 time points and 24 variables.*"channels-first"'):
            use(CUBE)
    assert_array_equal(rows_of(to_series(CUBE)), CUBE.transpose(0, 2, 1))
    assert_array_equal(rows_of(to_series(CUBE, "channels-last")), CUBE)
    ragged = [CUBE[0], CUBE[1, :, :9]]
    with pytest.raises(ValueError, match="channels-first"):
        as_panel(ragged)
    assert_array_equal(as_panel(to_series(ragged)).lengths, [24, 9])


def test_every_entry_point_speaks():
    with pytest.warns(UserWarning, match="long form"):
        features(long(), "ACF")
    with pytest.warns(UserWarning, match="long form"):
        diss(X.reshape(1, -1), "EUCL", against=long())
    with pytest.warns(UserWarning, match="indexed by case and time"):
        preprocess(FOREIGN["a Series"], differences=1)


FRAMES = [pd.DataFrame(case.T, columns=["x", "y", "z"]) for case in CUBE]
SHUFFLED = [frame[list(RANDOM.permutation(["x", "y", "z"]))] for frame in FRAMES]


def total_gap(x, y):
    return abs(x - y).sum()


def test_variables_are_matched_by_name():
    assert_array_equal(diss(SHUFFLED, total_gap).as_matrix().round(9), distances(FRAMES))
    assert_array_equal(diss(SHUFFLED, total_gap, against=FRAMES).round(9), distances(FRAMES))
    with pytest.warns(UserWarning, match="matched by position"):
        as_panel([FRAMES[0], FRAMES[1].set_axis(["y", "x", "w"], axis=1)])


def distances(frames):
    return diss([frame.to_numpy() for frame in frames], total_gap).as_matrix().round(9)


def test_estimators_benefit():
    pytest.importorskip("sklearn")
    from pytsclust.sklearn import DistanceTransformer

    model = DistanceTransformer(total_gap).fit(FRAMES)
    assert_array_equal(model.transform(SHUFFLED[::-1]).round(9), distances(FRAMES)[::-1])
    model, expected = DistanceTransformer("EUCL"), diss(X, "EUCL").as_matrix()
    for right in (X[:, None], to_series(long()), FOREIGN["dates as labels"]):
        assert_array_equal(model.fit_transform(right), expected)
    for wrong in (long(), long().set_index(["store", "week"]), CUBE):
        with pytest.warns(UserWarning, match="to_series"):
            DistanceTransformer(total_gap).fit(wrong)


def test_preprocess_keeps_each_variable_with_its_name():
    done = preprocess(SHUFFLED, differences=1)
    total = diss(done, total_gap)
    np.testing.assert_allclose(total, diss(preprocess(FRAMES, differences=1), total_gap))
