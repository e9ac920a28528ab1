"""Reports in a real browser, and the files that other tools read."""
import base64
import csv
import io
import json
import os
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree

import meshio
import numpy
import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from support import SCENARIOS, exafault, run, sets

SMOKE = SCENARIOS / "smoke.yaml"
NASTY = "<script>alert(1)</script> `x` '\"&"
CAMPAIGN = sets(dict(name=NASTY, engine="folded", expect=None, mesh__refinements=3,
                     faults={"random": {"system_mtbf": "1h"}},
                     campaign={"work": "1d", "replicas": 50,
                               "strategies": ["none", "dn", "restart"]}))
CASES = sets(dict(expect=None, sweep={"cases": [{"name": NASTY}, {"name": "=1+1"}],
                                      "recovery.eta": [1, 2]}))
KINDS = {
    "run": (["run", SMOKE, *sets({"name": NASTY})],
            ["residual-by-cycle", "residual-by-time", "timeline", "breakdown", "machine",
             "pollution"]),
    "quiet run": (["run", SMOKE, *sets({"name": NASTY, "faults": None, "engine": "native"})],
                  ["residual-by-cycle", "residual-by-time", "breakdown"]),
    "sweep": (["sweep", SMOKE, *CASES], ["extra-time"]),
    "line sweep": (["sweep", SMOKE, "--vary", "platform.speed_scale=1,2", *sets({"name": NASTY})],
                   ["extra-time", "time"]),
    "campaign": (["campaign", SMOKE, *CAMPAIGN],
                 ["lost-time", "distribution", "differences", "efficiency", "energy"]),
    "swept campaign": (["campaign", SMOKE, *CAMPAIGN, "--vary", "faults.detection=0s,1s"],
                       ["winners", "lost-time", "efficiency", "energy"]),
    "fit": (["fit", "log.csv", "--time-column", "<script>", "--time-unit", "h",
             "--where", "<script>!=2"], ["fit"]),
}


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update",
                 *(["no-sandbox"] if os.geteuid() == 0 else [])):
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


def requested_urls(browser):
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    return [event["params"]["request"]["url"] for event in events
            if event["method"] == "Network.requestWillBeSent"]


def download(figure, extension):
    link = figure.find_element("css selector", f"a[download$='.{extension}']")
    return base64.b64decode(link.get_attribute("href").split(",")[1]).decode()


@pytest.mark.parametrize("kind", KINDS)
def test_a_report_shows_offline_with_every_figure_and_its_data(kind, browser, tmp_path):
    words, names = KINDS[kind]
    (tmp_path / "log.csv").write_text("<script>\n" + "\n".join(str(i * i)
                                                               for i in range(40)) + "\n2")
    assert exafault(*words, "--out", tmp_path, cwd=tmp_path).stderr == ""
    page = (tmp_path / "report.html").as_uri()
    requested_urls(browser)
    browser.get(page)
    assert browser.get_log("browser") == []
    assert [url for url in requested_urls(browser) if not url.startswith("data:")] == [page]
    assert browser.find_element("tag name", "h1").text.endswith(".")
    assert browser.find_elements("tag name", "script") == []
    assert "<script>" in browser.find_element("tag name", "body").text

    figures = browser.find_elements("tag name", "figure")
    assert [figure.get_attribute("id") for figure in figures] == names
    for figure in figures:
        assert figure.find_element("tag name", "svg").size["height"] > 80
        assert ElementTree.fromstring(download(figure, "svg")).tag.endswith("svg")
        assert len(list(csv.DictReader(io.StringIO(download(figure, "csv"))))) >= 2


def test_formulas_stay_text_in_csv(tmp_path):
    exafault("sweep", SMOKE, *CASES, "--out", tmp_path)
    with open(tmp_path / "results.csv") as file:
        assert [row["case"] for row in csv.DictReader(file)] == [NASTY] * 2 + ["'=1+1"] * 2


def test_the_slices_show_the_pollution():
    slices = run(SCENARIOS / "quickstart.yaml", engine="folded")["slices"]
    before, after = [numpy.median([ord(code) for row in slices[key] for code in row]) / 4
                     for key in ("after_fault", "next_cycle")]
    assert after > before + 1  # decades, over the whole plane


def test_pj_dump_reads_the_trace_and_its_times_are_the_results(tmp_path):
    result = run(SMOKE, "--paje", "--out", tmp_path, faults__detection="1ms")
    dump = subprocess.run(["pj_dump", tmp_path / "trace.paje"], capture_output=True, text=True,
                          check=True).stdout
    states = [line.split(", ") for line in dump.splitlines() if line.startswith("State")]
    phases = {state[7]: state for state in states if state[2] == "Phase"}
    assert phases.keys() == {"cycle", "spare", "failed", "detection", "recovery (DN): superman",
                             "recovery (DN): healthy side", "recovery (DN): rejoin"}
    assert float(phases["detection"][3]) == pytest.approx(result["faults"][0]["time"], abs=1e-6)
    assert float(phases["detection"][5]) == pytest.approx(0.001, abs=1e-6)


@pytest.mark.parametrize("engine", ["smpi", "folded", "native"])
def test_meshio_reads_the_fields(engine, tmp_path):
    result = run(SMOKE, "--vtk", "--out", tmp_path, engine=engine, problem__solution="linear",
                 expect=None)
    grid = meshio.read(tmp_path / "fields.vtu")
    assert grid.point_data["solution"] == pytest.approx(1 + grid.points @ [1, 2, 3], abs=1e-5)
    assert 0 < abs(grid.point_data["residual"]).max() < 1e-6
    corners = grid.points[grid.cells_dict["tetra"]].astype(float)
    volumes = numpy.linalg.det(corners[:, 1:] - corners[:, :1]) / 6
    assert volumes.min() > 0 and volumes.sum() == pytest.approx(1)
    owners = set(grid.cell_data["owner"][0])
    assert len(owners) == result["ranks"] and not owners & {4, 5}


def test_junit_has_a_case_for_each_expectation(tmp_path):
    done = exafault("run", SMOKE, "--json", "--junit", tmp_path / "junit.xml", "--set",
                    'expect.engine="<smpi>"', status=1)
    assert "engine is smpi, expected <smpi>" in done.stderr
    suite = ElementTree.parse(tmp_path / "junit.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures")) == ("5", "1")
    assert suite.find("testcase/failure").get("message") == "engine is smpi, expected <smpi>"
