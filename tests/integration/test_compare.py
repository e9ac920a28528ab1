"""`exafault compare`."""
import json
import re

from campaigns import campaign
from support import ROOT, SCENARIOS, exafault, refusal, run

RELEASED = ROOT / "tests/data/format-1"


def compare(*results):
    return json.loads(exafault("compare", *results, "--json").stdout)


def values(row):
    return [entry["value"] for entry in row["values"]]


def test_it_names_the_settings_that_differ_and_the_figures(tmp_path):
    results = [run(SCENARIOS / "smoke.yaml", "--out", tmp_path / name, engine="folded", expect=None,
                   faults__detection=delay) for name, delay in (("a", "0s"), ("b", "10min"))]
    both = compare(tmp_path / "a", tmp_path / "b/result.json")
    assert {key: values(row) for key, row in both["settings"].items()} == {
        "faults.detection": ["0s", "600s"]}
    assert values(both["figures"]["cost.time"]) == [result["extra_time"] for result in results]
    text = exafault("compare", "a", "b", cwd=tmp_path).stdout
    assert re.search(r"faults.detection +0 s +10 min\n", text)
    assert re.search(r"cost.time .* \* 10 min +\+10 min\n", text)
    assert "No setting differs" in exafault("compare", "a", "a", cwd=tmp_path).stdout


def test_campaigns_differ_only_beyond_their_intervals(tmp_path):
    for name, keys in ("a", {}), ("b", {"seed": 2}), ("c", {"faults__detection": "1min"}):
        campaign("--out", tmp_path / name, campaign__replicas=50, **keys)
    lost = compare(*(tmp_path / name for name in "abc"))["figures"]["dn.lost"]["values"]
    assert lost[0]["value"] != lost[1]["value"]
    assert [entry["distinct"] for entry in lost] == [False, False, True]


def test_released_results_and_the_cells_of_a_sweep_are_compared():
    for name in "run", "campaign", "fit":
        both = compare(RELEASED / f"{name}.json", RELEASED / f"{name}.json")
        assert both["figures"] and not both["settings"]
    cells = json.loads((RELEASED / "sweep.json").read_text())
    assert len(compare(RELEASED / "sweep.json")["results"]) == len(cells)


def test_what_cannot_be_compared_is_refused(tmp_path):
    assert "nothing to compare" in refusal("compare", RELEASED / "run.json")
    assert "of one kind" in refusal("compare", RELEASED / "run.json", RELEASED / "fit.json")
    assert "result.json" in refusal("compare", RELEASED / "run.json", tmp_path)
