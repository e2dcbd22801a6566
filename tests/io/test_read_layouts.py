"""One known panel in the layouts of public data sources: each reads back, or asks and then does."""

import ast
import io
import re
import warnings

import numpy as np
import pandas as pd
import pytest

from pytsclust import read_series

NAMES = ["Arden", "Brill", "Cray", "Dun", "Esk", "Fal"]
YEARS = list(range(2011, 2021))
DATES = [f"2023-{month:02d}-01" for month in range(1, 11)]
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct"]
PANEL = (50 + np.random.default_rng(3).normal(1, 1, (6, 10)).cumsum(axis=1)).round(2)


def read(text, **options):
    return read_series(io.StringIO(text), quiet=True, **options)


def following_advice(text, *wanted):
    """Read as a user would who copies the named options from the message, once."""
    with warnings.catch_warnings(), pytest.raises((ValueError, UserWarning)) as caught:
        warnings.simplefilter("error")
        read(text)
    found = {}
    for name in wanted:
        given = re.search(rf'\b{name}=("[^"]*"|\[[^\]]*\]|\d+)', str(caught.value))
        found[name] = ast.literal_eval(given[1])
    return read(text, **found)


def line(*cells):
    return ",".join(map(str, cells)) + "\n"


def across(left="Name", cells="{name}", times=YEARS, right=(), order=slice(None)):
    """A series a row. `cells` is a pattern or a list, and `right` a heading and a pattern."""
    head = line(*[left] * bool(left), *list(times)[order], *right[:1]) if left is not None else ""
    cells = [cells] * 6 if isinstance(cells, str) else cells
    return head + "".join(
        line(*[own] * bool(own), *row[order], *right[1:]).format(name=name, at=at, odd=at % 2)
        for at, (name, own, row) in enumerate(zip(NAMES, cells, PANEL, strict=True))
    )


def down(corner="Date", times=DATES, under="", panel=PANEL):
    rows = (line(time, *row) for time, row in zip(times, panel.T, strict=True))
    return line(corner, *NAMES) + under + "".join(rows)


def long(header, pattern, times=DATES):
    return f"{header}\n" + "".join(
        pattern.format(name=name, at=at, odd=at % 2, pair=at // 2, t=time, v=value) + "\n"
        for at, name in enumerate(NAMES)
        for time, value in zip(times, PANEL[at], strict=True)
    )


def two_rows(upper, lower, corners=("", "Date"), under=""):
    head = line(corners[0], *upper) + line(corners[1], *lower) + under
    return head + "".join(line(t, *row, *(2 * row)) for t, row in zip(DATES, PANEL.T, strict=True))


def assert_panel(frame, names=NAMES):
    np.testing.assert_array_equal(frame.T, PANEL)
    assert names is None or list(frame.columns) == names


LEGEND = "\nKey\n:,not available\np,provisional\n"
NAMED = {
    "attributes first": across("Id,Rank,Name,Lat", "7{at}1,{at},{name},4{at}.5", DATES),
    "attributes last": across(right=("Total,Growth,Estimates start after", "9{at}.5,1.{at},2018")),
    "an attribute that is a date": across("Name,Opened", "{name},199{at}-05-01"),
    "an attribute that is a year": across("Year founded,Name", "19{at}0,{name}", DATES),
    "a running number": across("No,Name", "{at},{name}"),
    "row numbers": across(",Name", "{at},{name}", DATES),
    "newest first": across(order=slice(None, None, -1)),
    "uneven years": across("Name,Area", "{name},{at}7", [1950, 1960, 1975, *YEARS[3:]]),
    "uneven years alone": across(times=[1950, 1960, 1975, *YEARS[3:]]),
    "footnoted years": across(times=[*YEARS[:-2], "2019*", "2020 (p)"]),
    "years twice": across("Name,Area", "{name},{at}", [f"{year} [YR{year}]" for year in YEARS]),
    "prefixed years": across("Code,Name", "{at}4,{name}", [f"Y{year}" for year in YEARS]),
    "years with a word": across("Rank,Name", "{at},{name}", [f"{y} Population" for y in YEARS]),
    "R's dates": across("Name,Lat", "{name},1.{at}", ["X" + d.replace("-", ".") for d in DATES]),
    "fiscal years": across("Name,Lat", "{name},1.{at}", [f"{y}-{y - 1999}" for y in YEARS]),
    "months as numbers": across("Name,Lat", "{name},1.{at}", range(202301, 202311)),
    "weeks": across("Name,Lat", "{name},1.{at}", [f"2023-W{week:02d}" for week in range(1, 11)]),
    "months": across("Name,Height", "{name},1{at}0", MONTHS, ("Year", "5{at}.5")),
    "counted days": across("id,dept,size", "{name},D{odd},1{at}", [f"d_{at}" for at in range(10)]),
    "counted weeks": across(times=[f"W{at}" for at in range(10)], right=("MIN,MAX", "1,9{at}")),
    "a title and groups": "Output\n\n" + line("", *["Actual"] * 8, "Plan", "Plan") + across(),
    "time in the corner": across("time", times=range(0, 100, 10)),
    "uneven time in the corner": across("Time (min)", times=[0, 2, 5, 10, 20, 30, 45, 60, 90, 120]),
    "fractions in the header": across("t", times=np.arange(10) / 2),
    "year in the corner": across("Year"),
    "two words in the corner": across("geo\\time", times=DATES),
    "a heading under the corner": across("TIME").replace("\n", "\nGEO (Labels)\n", 1) + LEGEND,
    "a legend below rows": across() + LEGEND + "\nLast update,1 May 2024\n",
    "a legend without a gap": across() + LEGEND[1:],
    "codes": down(under="Transform:,5,2,6,5,1,1\n"),
    "two rows of codes": down(under="factors,1,0,1,1,0,0\ntransform,5,2,6,5,1,1\n"),
    "codes above years": down("Year", YEARS, "Code,11,12,13,14,15,16\n"),
    "codes above counted times": down("t", range(10), "Base 2015,1,2,1,1,2,2\n"),
    "codes above rows": across().replace("\n", "\n" + line("Code", *range(10)), 1),
    "a start and an end": long("id,from,to,v", "{name},{t},{t},{v}"),
    "a start and an end, wide": down("From,To", [f"{day},{day[:-1]}9" for day in DATES]),
    "a time column and lettered series": down("week", [f"W{at}" for at in range(10)]),
    "codes above unnamed months": down("", range(202301, 202311), "Code,1,2,1,1,2,2\n"),
    "years under any heading": down("FY", YEARS),
    "codes with the dates last": re.sub(
        r"(?m)^([^,]*),(.*)", r"\2,\1", down(under="f,5,2,6,5,1,1\n")
    ),
    "codes without a label": down(under=",101,102,103,104,105,106\n"),
    "units and positions": down(under="Unit,m,m,m,m,m,m\nLatitude,1.5,2.5,3.5,4.5,5.5,6.5\n"),
    "a legend": down() + LEGEND,
    "a legend below years": down("Year", YEARS) + LEGEND,
    "a numbered legend": down("Year", YEARS) + "\nNotes\n1,Break in series\n2,Estimate\n",
    "a legend with numbers": down() + "\nBase year,2015\nRows,10\n",
    "a legend that touches": down() + "Flags:\nb,break\ne,estimated\n",
    "details with a header": "latitude,longitude,height\n52.5,13.4,38\n\n" + down(),
    "a repeated header": down().replace(DATES[5], line("Date", *NAMES) + DATES[5]),
    "status letters": re.sub(r"(\d\.\d?[1-3])\b", r"\1 ep", down()),
    "other status marks": re.sub(r"(\.\d1)\b", r"\1*", re.sub(r"(\.\d2)\b", r"\1 (p)", across())),
    "long with attributes": long(
        "Name,Lat,Unit,Year,Value,Flag", "{name},1.{at},kg,{t},{v},", YEARS
    ),
    "long with a line twice": long("id,date,v", "{name},{t},{v}")
    + f"Arden,{DATES[0]},{PANEL[0, 0]}",
    "long with a coarse key": long("Zone,Name,Date,v", "Z{odd},{name},{t},{v}"),
    "long by month and year": "id,month,year,v\n"
    + "".join(
        sorted(
            long(
                "",
                "{name},{t},{v}",
                [f"{(m + 6) % 12 + 1},{2020 + (m + 6) // 12}" for m in range(10)],
            ).splitlines(keepends=True)[1:]
        )
    ),
}


@pytest.mark.parametrize("layout", NAMED)
def test_reads_without_options(layout):
    assert_panel(read(NAMED[layout]))


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (across("Id,Lat", "7{at},1.{at}"), "70 71 72 73 74 75"),
        (across("Kind,StoreID", "shop,7{at}"), "70 71 72 73 74 75"),
        (across("State,Land", [",P", "a,Q", "b,Q", ",R", "a,R", ",S"]), "P Q/a Q/b R R/a S"),
        (across("Land,Kind", ["P,a", ",b", "Q,a", ",b", "R,a", ",b"]), "P/a P/b Q/a Q/b R/a R/b"),
        (
            across("Land,State,Town", ["P,,", "P,a,", "P,a,x", "Q,,", "Q,b,", "Q,b,y"]),
            "P P/a P/a/x Q Q/b Q/b/y",
        ),
        (
            across("Town,State", ["a,P", "b,P", "c,P", "d,P", "e,Q", "a,Q"]),
            "a/P b/P c/P d/P e/Q a/Q",
        ),
        (
            long("geo,sex,unit,time,v", "G{pair},S{odd},kg,{t},{v}"),
            "G0/S0 G0/S1 G1/S0 G1/S1 G2/S0 G2/S1",
        ),
        (long("date,store,item,sales", "{t},{pair},{odd},{v}"), "0/0 0/1 1/0 1/1 2/0 2/1"),
    ],
)
def test_names_come_from_as_many_columns_as_it_takes(text, names):
    assert_panel(read(text), [name.replace("/", " / ") for name in names.split()])


CLOSE, VOLUME = ["Close"] * 6, ["Volume"] * 6
MERGED = ["Close", *[""] * 5, "Volume", *[""] * 5]
ASKING = {
    "variables above names": (two_rows(CLOSE + VOLUME, NAMES * 2), "value"),
    "variables below names": (two_rows(NAMES * 2, CLOSE + VOLUME), "value"),
    "merged variables": (two_rows(MERGED, NAMES * 2), "value"),
    "pandas' three rows": (
        two_rows(CLOSE + VOLUME, NAMES * 2, ("Price", "Ticker"), "Date\n"),
        "value",
    ),
    "variables above years": (
        line("", "Sales", *[""] * 9, "Staff", *[""] * 9)
        + across(right=(line(*YEARS).strip(), line(*range(10)).strip())),
        "value",
    ),
    "variables in the headings": (
        across(
            times=[f"POP{year}" for year in YEARS],
            right=(",".join(f"BIRTHS{year}" for year in YEARS), line(*range(10)).strip()),
        ),
        "value",
    ),
    "stacked": ("First\n" + down() + "\nSecond\n" + down(panel=2 * PANEL), "table"),
    "stacked without titles": (down() + "\n" + down(panel=2 * PANEL), "table"),
    "stacked without a gap": (down() + down(panel=2 * PANEL), "table"),
    "stacked rows": ("Sales\n" + across() + "\nStaff\n" + across(times=range(1991, 2001)), "table"),
    "stacked unlike": (down() + "\nYear,x,y\n2001,1,2\n2002,3,4\n2003,5,6\n\nSource: x\n", "table"),
    "counted both ways": (across("time", "g{at}", range(10)), "layout"),
    "R's names above names": (across("V1", "H{at}", [f"V{at}" for at in range(2, 12)]), "layout"),
    "no header": (across(None, ""), "layout"),
}


@pytest.mark.parametrize("layout", ASKING)
def test_the_advice_works_at_the_first_try(layout):
    text, option = ASKING[layout]
    assert_panel(following_advice(text, option), None if option == "layout" else NAMES)


def test_choosing_among_stacked_tables_and_variables():
    text = ASKING["stacked"][0]
    assert read(text, table=2).equals(2 * read(text, table="First"))
    with pytest.raises(ValueError, match="no table '3'"):
        read(text, table=3)
    text = ASKING["merged variables"][0]
    assert read(text, value="Volume").equals(2 * read(text, value="Close"))
    assert read(text, layout="columns").columns[-1] == "Volume / Fal"
    with pytest.raises(ValueError, match="'Close', 'Volume'"):
        read(text, value="Open")


def test_rows_below_a_blank_line_stay_in_the_table():
    assert read("a,b\n1,2\n3,4\n\n5,\n6,\n").count().tolist() == [4, 2]
    assert read("Name,2001,2002,2003\nx,1,2,3\n\ny,1900,1950,2100\nz,1,5,2\n").shape == (3, 3)


def test_years_above_quarters():
    frame = read(",2022,,2023,\nShop,Q3,Q4,Q1,Q2\nArden,1,2,3,4\nBrill,5,6,7,9\n")
    assert frame["Brill"].tolist() == [5, 6, 7, 9]
    assert frame.index[2] == pd.Timestamp("2023-01-01")


def test_years_down_and_months_across_can_be_joined():
    text = "site,year,Jan,Feb,Mar\na,2001,1,2,3\na,2002,4,5,6\nb,2002,7,8,9\nb,2001,1,1,1\n"
    frame = following_advice(text, "layout")
    assert frame.to_dict("list") == {"a": [1, 2, 3, 4, 5, 6], "b": [1, 1, 1, 7, 8, 9]}
    assert read(text, layout="rows").shape == (3, 4)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (across(None, "{odd}"), {}),
        (across(None, "{odd}.0000000e+00").replace(",", "  "), {}),
        (across(None, "", right=("", "{odd}")), {}),
        (across("class", "{odd}", [f"t{at}" for at in range(10)]), {}),
        (across("", "", [f"att{at}" for at in range(10)], ("target", "{odd}")), {}),
        (across("Name,Kind", "{name},{odd}"), {"label": "Kind"}),
        (across(None, "", right=("", "{odd}")), {"label": -1}),
        (long("id,kind,date,v", "{name},{odd},{t},{v}"), {"label": "kind"}),
    ],
)
def test_known_classes_are_kept_apart_from_the_values(text, options):
    frame = read(text, **options)
    assert_panel(frame, None)
    assert frame.attrs["labels"] == dict(zip(frame.columns, "010101", strict=True))


def test_classes_among_whole_numbers_are_asked_about():
    counts = (100 * PANEL).round().astype(int)
    text = "".join(line(at % 2, *row) for at, row in enumerate(counts))
    np.testing.assert_array_equal(following_advice(text, "label").T, counts)
    assert len(read(text, layout="rows", label=False)) == 11


def test_a_tall_table_without_a_header_is_judged_by_its_smoothness():
    walks = np.random.default_rng(0).normal(size=(60, 20))
    assert read("".join(line(*row) for row in walks.cumsum(axis=0))).shape == (60, 20)
    with pytest.raises(ValueError, match='layout="rows"'):
        read("".join(line(*row) for row in walks.cumsum(axis=1)))
    with pytest.warns(UserWarning, match='layout="rows"'):
        read("".join(line(*row) for row in walks))


def test_a_misspelt_name_in_a_long_table_is_pointed_out():
    with pytest.warns(UserWarning, match=r"'ARDEN\.' and 'Arden'"):
        read(long("shop,date,v", "{name},{t},{v}").replace("Arden", "ARDEN.", 1))


def test_a_missing_key_is_named():
    text = long("geo,sex,time,v", "G{pair},S{odd},{t},{v}")
    with pytest.raises(ValueError, match=r'id=\["geo", "sex"\]'):
        read(text, id="geo")
    assert read(text, id=["sex", "geo"]).columns[1] == "S1 / G0"


NIGHT = ["01:30", "02:00", "02:30", "02:00", "02:30", "03:00", "03:30", "04:00", "04:30", "05:00"]


@pytest.mark.parametrize("step", [1, -1])
def test_the_hour_that_repeats_when_the_clocks_go_back(step):
    text = long(
        "id,time,zone,v",
        "{name},2023-10-29 {t},{v}",
        [f"{t},S" for t in NIGHT[:3]] + [f"{t},W" for t in NIGHT[3:]],
    )
    header, *rows = text.splitlines(keepends=True)
    assert_panel(read(header + "".join(rows[::step]))[NAMES])
    with pytest.raises(ValueError, match="second value"):
        read(text.replace("10-29", "07-12"))


def test_an_unsorted_wide_table_with_a_clock_change_is_sorted():
    header, *rows = down(times=[f"2023-10-29 {time}" for time in NIGHT]).splitlines(keepends=True)
    assert_panel(read(header + "".join(rows[6:] + rows[:6])))


@pytest.mark.parametrize(
    "text",
    [
        long("shop,date,v", "{name},{t},{v}"),
        long("shop,year,v", "{name},{t},{v}", YEARS),
        long("date,shop,v", "{t},{name},{v}"),
        long("shop,v", "{name},{v}"),
        down(),
        down().partition("\n")[2],
        across(),
        across(None, "{name}"),
        line("v") + "".join(map(line, PANEL[0])),
    ],
)
@pytest.mark.parametrize("at", [0, -1])
def test_text_in_the_first_or_last_value_is_an_error(text, at):
    if at and text.startswith("v\n"):
        at = 1  # a last line of words under a single column is a footnote
    value = PANEL[0, 1] if at == 1 else PANEL[at, at]
    with pytest.raises(ValueError, match=r"'about 40\.3'"):
        read(re.sub(rf"(?<=[,\n]){value}(?=[,\n])", "about 40.3", text))


def test_marks_among_the_numbers(capsys):
    text = "Year,a,b\n2001,41.5 p,: c\n2002,<1,3 be\n2003,< 0.5,4E\n"
    frame = read_series(io.StringIO(text))
    np.testing.assert_array_equal(frame, [[41.5, np.nan], [0.5, 3], [0.25, 4]])
    said = capsys.readouterr().err
    assert "'41.5 p'" in said
    assert "'<1'" in said


@pytest.mark.parametrize("cell", ["12k", "3.2M", "1.5 bn", "2 B", "5 kg", ">100"])
def test_letters_that_could_scale_a_number_are_refused(cell):
    with pytest.raises(ValueError, match=f"holds '{cell}'"):
        read(f"Year,a\n2001,1\n2002,{cell}\n2003,3\n")


@pytest.mark.parametrize("write", [down, across])
@pytest.mark.parametrize("marks", [("***", "X"), ("-99.99", "-999"), ("9999", "9999.0")])
def test_the_advice_on_marks_of_missing_values(write, marks):
    text = write().replace(f",{PANEL[0, 0]},", f",{marks[0]},")
    text = text.replace(f",{PANEL[5, 9]}\n", f",{marks[1]}\n")
    expected = PANEL.copy()
    expected[0, 0] = expected[5, 9] = np.nan
    np.testing.assert_array_equal(following_advice(text, "na_values").T, expected)


def test_a_row_or_column_that_is_mostly_marks():
    text = "Year,a,b\n2001,X,X\n2002,X,1\n2003,X,2\n2004,5,3\n2005,X,X\n"
    assert following_advice(text, "na_values").count().tolist() == [1, 3]


@pytest.mark.parametrize("values", ["89.99 99.99 94.5 79", "990 999 1010 985", "-90 -99 -104 -80"])
def test_nines_among_their_like_are_values(values):
    assert read("a\n" + values.replace(" ", "\n")).count().item() == 4


def test_an_empty_list_of_marks_silences_the_warning():
    assert read("a\n1\n-999\n2\n", na_values=[])["a"].tolist() == [1, -999, 2]


def test_the_summary_names_what_was_left_out(capsys):
    read_series(io.StringIO("Sales\n\n" + NAMED["attributes first"] + LEGEND))
    said = capsys.readouterr().err
    assert all(f"'{part}'" in said for part in ("Sales", "Id", "Rank", "Lat", "Key"))


@pytest.mark.parametrize("seed", range(150))
def test_a_random_panel_in_a_random_layout_reads_back(seed):
    rng = np.random.default_rng(seed)

    def pick(*choices):
        return choices[rng.integers(len(choices))]

    count, length = rng.integers(3, 9), rng.integers(5, 15)
    panel = (pick(0, 40, 2000) + pick(1, 50) * rng.normal(size=(count, length))).round(pick(0, 2))
    panel[rng.integers(count), rng.integers(length)] = np.nan
    names = [
        f"{pick('Old ', '', 'St. ')}{chr(65 + at)}{pick('ham', 'by', 'ön')}" for at in range(count)
    ]
    moments = pd.date_range("2001-01-13", periods=length, freq=pd.DateOffset(years=1))
    times = list(moments.strftime(pick("%Y", "%Y-%m-%d", "%d.%m.%Y", "%YM%m", "%b %Y", "%Y-Q1")))
    attributes = {"Rank": range(count), "Lat": rng.random(count).round(4), "Kind": ["town"] * count}
    about = pd.DataFrame({"Name": names, **attributes})
    about = about[list(rng.permutation(["Name", *list(attributes)[: rng.integers(4)]]))]
    table = about.join(pd.DataFrame(panel, columns=times).iloc[:, :: pick(1, -1)])
    layout = pick("rows", "columns", "long")
    if layout == "columns":
        table = table.set_index("Name")[times].T.rename_axis(pick("Date", "Period")).reset_index()
    elif layout == "long":
        table = table.melt(list(about), var_name="Time", value_name="Sales")
        table = table.sample(frac=1, random_state=seed)[list(rng.permutation(table.columns))]
    separator, decimal = pick((",", "."), ("\t", "."), (";", ","))
    text = table.to_csv(index=False, sep=separator, decimal=decimal, na_rep=pick("", "NA", ":"))
    text = pick("", "Sales by town\n", "Sales\n\nSource: tills\n\n") + text
    text += pick("", "Source: the tills\n", LEGEND.replace(",", separator))
    np.testing.assert_array_equal(read(text)[names].T, panel, text)
