"""The real job's cost from a proxy, against the same job computed whole."""
import csv
import json

import pytest
from support import EMPTY, ROOT, SCENARIOS, exafault, mesh, run, sets, tet_fault

LATE_FAULT = dict(engine="folded", mesh=mesh(2, 7),
                  faults__events=[{"after_cycle": 11, "rank": 33}])
SMALL = dict(engine="folded", mesh=mesh(1, 6), folded__refinements=4,
             faults__events=[tet_fault(5)])


def assert_covers(estimate, whole):
    for field, truth in whole["cost"].items():
        assert truth["low"] == truth["value"] == truth["high"]
        assert estimate["cost"][field]["low"] <= truth["value"] <= estimate["cost"][field]["high"]
    assert estimate["cost"]["cycles"]["value"] == pytest.approx(whole["extra_cycles_fractional"],
                                                                abs=0.5)


def width(result):
    return result["cost"]["cycles"]["high"] - result["cost"]["cycles"]["low"]


@pytest.mark.parametrize("engine", ["smpi", "folded"])
def test_the_cost_of_a_whole_mesh_is_what_was_measured(engine):
    result = run(engine=engine, mesh=mesh(1, 4), faults__events=[tet_fault(5)])
    assert result["cost"] == {
        field: dict.fromkeys(["value", "low", "high"], value) for field, value in dict(
            cycles=result["extra_cycles_fractional"], time=result["extra_time"],
            baseline_cycles=result["baseline"]["cycles"],
            baseline_time=result["baseline"]["time"]).items()}
    assert "proxy_fields" not in result["fidelity"]


def test_depth_is_allowed_for_and_effort_narrows_the_interval():
    whole = run(**LATE_FAULT)
    quick, usual = [run(**LATE_FAULT, folded={"refinements": 5, "effort": effort})
                    for effort in (0, 1)]
    assert usual["extra_cycles_fractional"] < whole["extra_cycles_fractional"] - 1
    assert_covers(quick, whole)
    assert_covers(usual, whole)
    assert width(usual) < width(quick)


def test_width_is_allowed_for():
    events = [[tet_fault(7, [4, 4, 4])], [{"after_cycle": 6, "node": 150}],
              [{"after_cycle": 4, "board": 3}], [tet_fault(4, [3, 3, 6]), tet_fault(8, [6, 5, 2])]]
    keys = dict(command="sweep", engine="folded", mesh=mesh(9, 4), recovery__eta=2,
                folded={"effort": 0, "window": 16}, sweep={"faults.events": events})
    for estimate, whole in zip(run(**keys, folded__cubes=5), run(**keys, folded__cubes=9)):
        assert_covers(estimate, whole)


@pytest.mark.parametrize("recovery", [
    {"strategy": "restart"}, {"strategy": "checkpoint", "checkpoint": {"interval": "50ms"}},
    {"strategy": "none"}, {"strategy": "lr"}, {"strategy": "dd", "n_healthy": "auto"},
], ids=lambda recovery: recovery["strategy"])
def test_every_strategy_has_a_cost(recovery):
    keys = dict(engine="folded", mesh=mesh(2, 6), recovery=recovery,
                faults__events=[{"after_cycle": 8, "rank": 10}])
    assert_covers(run(**keys, folded__refinements=4), run(**keys))


def test_a_mesh_from_a_file_has_a_cost():
    keys = dict(engine="folded", mesh__refinements=5, expect=None)
    assert_covers(*(run(SCENARIOS / "shell.yaml", **keys, folded__refinements=depth,
                        folded__effort=0) for depth in (4, 5)))


def test_a_job_has_one_baseline_whatever_its_faults():
    results = run(command="sweep", engine="folded", mesh=mesh(10, 4),
                  folded={"effort": 0, "window": 16},
                  sweep={"faults.events": [[], [tet_fault(7)], [{"after_cycle": 7, "node": 300}]]})
    assert not results[0]["fidelity"]["whole_mesh"]
    assert len({json.dumps([result["baseline"], result["cost"]["baseline_time"]])
                for result in results}) == 1


def test_a_fault_that_the_real_job_outruns_costs_nothing():
    keys = dict(engine="folded", mesh=mesh(2, 6),
                faults__events=[tet_fault(run(engine="folded", mesh=mesh(2, 4))["cycles"])])
    whole, estimate = run(**keys), run(**keys, folded__refinements=4)
    assert whole["faults"] == [] and estimate["extra_cycles"] > 1
    assert estimate["cost"]["cycles"]["value"] == 0
    assert any("may have converged before a fault" in note for note in estimate["notes"])


def test_the_proxys_figures_say_so(tmp_path):
    keys = {**SMALL, "expect": {"solution.max_error": {"max": 1}, "cost.cycles.high": {"max": 9}}}
    summary = exafault("sweep", EMPTY, "--out", tmp_path, "--vary", "recovery.eta=2",
                       "--show", "solution.max_error", *sets(keys)).stdout
    assert "(proxy)" in summary
    result, = json.loads((tmp_path / "result.json").read_text())
    assert "solution" in result["fidelity"]["proxy_fields"]
    assert [each.get("on_proxy", False) for each in result["expectations"]] == [True, False]
    with open(tmp_path / "results.csv") as table:
        row, = csv.DictReader(table)
    assert row["solution.max_error"] == ""
    assert float(row["proxy.solution.max_error"]) == pytest.approx(result["solution"]["max_error"])
    assert float(row["cost.cycles.high"]) == pytest.approx(result["cost"]["cycles"]["high"])


def test_the_headline_is_the_real_jobs(tmp_path):
    summary = exafault("run", EMPTY, "--out", tmp_path, *sets(SMALL)).stdout
    cycles = json.loads((tmp_path / "result.json").read_text())["cost"]["cycles"]
    headline = "the real job {value:.1f} extra cycles ({low:.1f} to {high:.1f})".format(**cycles)
    assert headline in summary and headline in (tmp_path / "report.html").read_text()
    assert "on the proxy" in summary


def test_the_summary_explains_what_surprises():
    keys = dict(engine="folded", mesh=mesh(2, 4), faults__events=[tet_fault(3)])
    summary = exafault("run", EMPTY, *sets({**keys, "platform.bandwidth_scale": 0.001})).stdout
    for words in "beats its baseline", "idle or not", "0 is a free recovery":
        assert words in summary
    on_frontier = run(**keys, platform__file=ROOT / "platforms/frontier.xml")
    assert any("GPUs are not modelled" in note for note in on_frontier["notes"])


def test_a_campaign_pays_the_real_jobs_costs():
    keys = dict(command="campaign", engine="folded", mesh=mesh(1, 6), recovery__eta=2,
                faults__random={"system_mtbf": "1min", "domain": "rank"}, spares__repair_time="1s",
                campaign={"work": "1h", "replicas": 100})
    whole, estimate = run(**keys), run(**keys, folded__refinements=4)
    assert estimate["solve"]["cycles"] == whole["solve"]["cycles"]
    bounds = estimate["strategies"]["dn"]["mean_time"]
    assert bounds["low"] <= whole["strategies"]["dn"]["time"]["mean"] <= bounds["high"]
    assert bounds["value"] - 3600 == pytest.approx(
        whole["strategies"]["dn"]["time"]["mean"] - 3600, rel=0.15)
