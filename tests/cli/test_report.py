import html
import json
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from pytsclust import example_series

ODD_NAMES = ["<script>document.title='ran'</script>", "<b>a&amp;b</b>", "$x^$", '"><img src=x>']

# Opens the report in a frame, as the page itself allows no script, and writes down what it shows.
INSPECTOR = """<!DOCTYPE html><meta charset="utf-8">
<iframe src="out.html" width="380" height="600" onload="
  const page = this.contentDocument, all = (query) => [...page.querySelectorAll(query)];
  document.getElementById('seen').textContent = JSON.stringify({
    title: page.title,
    names: all('.name').map((name) => name.textContent),
    headings: all('h2').map((heading) => heading.textContent),
    pictures: all('img').map((picture) => picture.naturalWidth),
    foreign: all('script, b, link, [href], [src]:not([src^=data])').length,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
  })"></iframe><pre id="seen"></pre>"""


@pytest.fixture
def no_pictures(monkeypatch):
    monkeypatch.setattr("pytsclust.cli._report.save_picture", lambda draw, target: None)


def clusters_by_the_reports_python():
    page = Path("out.html").read_text(encoding="utf-8")
    names = {}
    exec(html.unescape(re.search(r'<pre id="python">(.*?)</pre>', page, re.DOTALL)[1]), names)
    return names["clusters"].to_dict()


@pytest.mark.parametrize(
    "line",
    [
        "--example",
        "series.csv --exclude GDP --diff 1 --standardize --method ACF --p 0.05 --algorithm ward",
        "series.csv -k 4 --method MINKOWSKI --q inf --algorithm pam",
        "series.csv --method AR.MAH --corrected --algorithm diana",
        "series.csv --method PRED --h 2 --B 50 --corrected --differences 1 -k 3 --seed 7",
        "series.csv --algorithm p-values --corrected --significance 0.01",
        "series.csv --algorithm hsm --merger average --lags 20",
        "series.csv --algorithm arma-mixture --order 1,0 --order 2,0 --restarts 2 --noise t",
        "series.csv --algorithm clara --method CORT --k 3",
    ],
)
@pytest.mark.usefixtures("no_pictures")
def test_the_python_lines_reproduce_the_clusters(cli, line):
    printed = cli(f"cluster {line} --report out.html").table()["cluster"]
    assert clusters_by_the_reports_python() == printed.to_dict()


@pytest.mark.parametrize("scale", [1, 1000], ids=["decimal commas", "thousands points"])
@pytest.mark.usefixtures("no_pictures")
def test_a_german_export_gives_a_report_in_two_commands(cli, scale):
    series = (example_series()[:24] + 9).round(3).rename(columns={"GDP": "Größe"})
    cells = series.map(lambda x: f"{x:.3f}" if scale == 1000 else f"{x:.3f}".replace(".", ","))
    cells.iloc[5, 2] = ""
    table = cells.to_csv(
        sep=";", index_label="Datum", date_format="%d.%m.%Y", lineterminator="\r\n"
    )
    Path("export.csv").write_bytes(f"Kennzahlen 1960-65{';' * 10}\r\n{table}".encode("cp1252"))

    message = cli("cluster export.csv --report out.html").error()
    assert "'investment' has a missing value at 1961-04-01" in message
    assert not Path("out.html").exists()
    needed = re.findall(r'--na interpolate|--decimal ","', message)
    second = cli("cluster export.csv --report out.html", *shlex.split(" ".join(needed)))
    assert list(second.table().index) == list(series.columns)
    assert clusters_by_the_reports_python() == second.table()["cluster"].to_dict()


@pytest.mark.usefixtures("no_pictures")
def test_warnings_reach_the_report(cli):
    cli("cluster --example --method AR.MAH --report out.html").table()
    assert re.search(r'class="warnings"><li>.*--corrected', Path("out.html").read_text("utf-8"))


def test_equal_series_still_get_a_report(cli):
    Path("equal.csv").write_text("a,b,c\n1,1,1\n2,2,2\n")
    assert cli("cluster equal.csv -k 2 --report out.html").status == 0


def test_the_page_in_a_browser(cli, unavailable, tmp_path):
    browser = next(
        filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
    )
    if browser is None:
        unavailable("browser", "Chromium is not on PATH")
    series = example_series()
    series.columns = [*ODD_NAMES, *series.columns[len(ODD_NAMES) :]]
    series.to_csv("odd.csv")
    cli("cluster odd.csv --report out.html").table()
    Path("inspector.html").write_text(INSPECTOR)

    flags = """--headless --disable-gpu --disable-quic --no-first-run --disable-sync --dump-dom
        --disable-background-networking --disable-component-update --allow-file-access-from-files"""
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    profile, page = (
        f"--user-data-dir={tmp_path / 'profile'}",
        (tmp_path / "inspector.html").as_uri(),
    )
    command = [browser, *flags.split(), *as_root, profile, page]
    dom = subprocess.run(command, capture_output=True, check=True, timeout=300).stdout.decode()
    seen = json.loads(html.unescape(re.search(r'<pre id="seen">(.*?)</pre>', dom)[1]))

    assert seen["title"] == "10 series in 3 clusters: odd.csv"
    assert sorted(seen["names"]) == sorted(series.columns)
    assert {"Dendrogram", "Heat map", "Silhouette", "Map"} < set(seen["headings"])
    assert len(seen["pictures"]) == 6
    assert min(seen["pictures"]) > 400
    assert (seen["foreign"], seen["overflow"]) == (0, 0)
