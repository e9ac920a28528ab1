"""Campaigns against closed forms, and fits against published figures."""
import csv
import json
import math
import random

import pytest
from support import EMPTY, ROOT, exafault, mesh, refusal, run, sets

HOUR = 3600
TRACES = ROOT.parent / "shared/traces"
MIRA = TRACES / "mira_fatal_events.csv"
needs_traces = pytest.mark.skipif(not MIRA.exists(), reason="the public failure logs are absent")

# Slow hosts make a solve last minutes.
JOB = dict(engine="folded", mesh=mesh(2, 3), job__ranks_per_node=4, platform__speed_scale=1e-5,
           faults__random__system_mtbf="5h", campaign__work="10d")


def campaign(*words, **keys):
    return run(EMPTY, *words, command="campaign", **{**JOB, **keys})


@pytest.mark.parametrize("write, restart, interval", [(300, 600, 3600), (60, 0, 1200),
                                                      (1200, 1800, 7200)])
def test_checkpointing_matches_its_closed_form(write, restart, interval):
    result = campaign(campaign__chained=True, recovery={"strategy": "checkpoint", "checkpoint": {
        "write_time": f"{write}s", "restart_time": f"{restart}s", "interval": f"{interval}s"}})
    mtbf = 5 * HOUR
    expected = (mtbf * math.exp(restart / mtbf) * math.expm1((interval + write) / mtbf)
                * result["work"] / interval)
    time = result["strategies"]["checkpoint"]["time"]
    assert time["mean"] == pytest.approx(expected, rel=0.01)
    assert abs(time["mean"] - expected) < 2 * time["ci95"] and time["p05"] < expected < time["p95"]


def test_a_restart_loses_the_running_solve_or_if_chained_everything():
    alone = campaign(recovery__strategy="restart", campaign__replicas=4000)
    solve, mtbf = alone["solve"]["time"], 5 * HOUR
    lost = alone["work"] * (mtbf * math.expm1(solve / mtbf) / solve - 1)
    assert alone["strategies"]["restart"]["time"]["mean"] - alone["work"] == pytest.approx(lost,
                                                                                           rel=0.02)
    chained = campaign(recovery__strategy="restart", campaign={"work": "5h", "chained": True,
                                                               "replicas": 20000})
    assert chained["strategies"]["restart"]["time"]["mean"] == pytest.approx(mtbf * (math.e - 1),
                                                                             rel=0.02)
    hopeless = campaign(recovery__strategy="restart", campaign__chained=True, campaign__replicas=20)
    assert hopeless["strategies"]["restart"]["time"]["mean"] is None and hopeless["best"] is None


def test_forward_recovery_pays_what_single_runs_pay_and_for_detection():
    result = campaign(campaign__strategies=["none", "dn"], faults__detection="30s")
    for name, summary in result["strategies"].items():
        costs = [row for row in result["fault_costs"] if row["strategy"] == name]
        per_fault = 30 + sum(row["extra_time"] for row in costs) / len(costs)
        assert summary["time"]["mean"] - result["work"] == pytest.approx(
            summary["faults"]["mean"] * per_fault, rel=0.02)
        efficiency = result["work"] / summary["time"]["mean"]
        assert summary["efficiency"]["mean"] == pytest.approx(efficiency, rel=1e-4)
    row = costs[4]
    single = run(**{**JOB, "faults": {"events": [{"after_cycle": 5, **row["where"]}]}})
    assert (row["after_cycle"], row["extra_time"]) == (5, single["extra_time"])


def test_chained_forward_recovery_pays_for_a_copy_in_each_solve():
    result = campaign(campaign__chained=True, faults__random__system_mtbf="1e6y",
                      platform__bandwidth_scale=1e-6)
    solve = result["solve"]
    assert result["strategies"]["dn"]["time"]["mean"] == pytest.approx(
        result["work"] * (1 + solve["partner_copy_time"] / solve["time"]))


def test_the_chance_of_running_out_is_poissons_and_idle_spares_draw_power():
    # One spare is too few once two of the 13 nodes have failed, one of them a working one at least.
    result = campaign(recovery__strategy="restart", spares={"nodes": 1, "repair_time": "never"},
                      campaign={"work": "5h", "replicas": 20000}, platform__speed_scale=1)
    survives = math.exp(-1) * (1 + 12 * (1 - math.exp(-1 / 12)))
    chance = result["strategies"]["restart"]["out_of_spares"]
    assert chance["mean"] == pytest.approx(1 - survives, abs=2 * chance["ci95"])
    quiet = campaign(faults__random__system_mtbf="1e6y", spares__nodes=3)
    assert quiet["strategies"]["dn"]["energy"]["mean"] == pytest.approx(
        quiet["work"] * (12 * (50 + 30 / 4) + 3 * 50))


def test_a_swept_campaign_reuses_its_solves(tmp_path):
    results = campaign("--vary", "faults.detection=0s,1min", "--vary", "spares.nodes=40,60",
                       "--out", tmp_path, campaign__replicas=50)
    assert len(list(tmp_path.glob("solves/*.json"))) == 1 + results[0]["solve"]["cycles"]
    with open(tmp_path / "results.csv") as file:
        times = [float(row["time.mean"]) for row in csv.DictReader(file)]
    assert times[0] == times[1] < times[2] == times[3]


def test_a_campaign_needs_work_and_faults():
    assert "amount of work" in refusal("campaign", EMPTY, *sets({"mesh.cubes": 1}))
    assert "needs faults.random" in refusal("campaign", EMPTY,
                                            *sets({"mesh.cubes": 1, "campaign.work": "1d"}))


def test_a_fits_snippet_runs_and_its_test_tells_the_right_family(tmp_path):
    dice = random.Random(1)
    times = [0.0]
    for _ in range(2000):
        times.append(times[-1] + dice.weibullvariate(10, 0.6))
    log = tmp_path / "log.json"
    log.write_text(json.dumps([{"time_h": time} for time in reversed(times + times[:5])]))
    fit = run(log, command="fit")
    assert (fit["events"], fit["gaps"], fit["best"]) == (2006, 2000, "weibull")
    assert fit["weibull"]["scale"] == pytest.approx(10 * HOUR, rel=0.1)
    assert fit["weibull"]["p_value"] > 0.05 > fit["gamma"]["p_value"]
    scenario = tmp_path / "pasted.yaml"
    scenario.write_text("mesh: {cubes: 1, refinements: 2}\n" + fit["snippet"])
    exafault("run", scenario)


@needs_traces
def test_the_public_logs_give_their_published_shapes():
    assert run(MIRA, command="fit")["weibull"]["shape"] == pytest.approx(0.680, abs=0.001)
    fit = run(TRACES / "infinitehbd_fault_trace.json", "--where", "event_type=fault_start",
              "--time-unit", "d", command="fit")
    assert fit["weibull"]["shape"] == pytest.approx(0.624, abs=0.001)
    assert fit["weibull"]["scale"] == pytest.approx(11.3 * HOUR, rel=0.005)


@needs_traces
def test_the_mira_log_strikes_miras_nodes_and_boards():
    result = run(engine="folded", mesh=mesh(20, 3), folded=mesh(5, 3), platform__name="mira",
                 job__ranks_per_node=1, recovery__strategy="none",
                 spares__nodes=1100, status=None,
                 faults__trace={"file": MIRA, "time_scale": 5e-10}, solver__tolerance=1e-3)
    with open(MIRA) as file:
        places = [row["location"].split("-") for row in csv.DictReader(file)]
    boards = [(int(p[0][1:], 16) * 2 + int(p[1][1:])) * 16 + int(p[2][1:]) if p[2:] and
              p[2][0] == "N" else None for p in places]
    struck = [fault["where"] for fault in result["faults"]]
    assert {"board": next(b for b, p in zip(boards, places) if b and len(p) == 3)} in struck
    node = next(32 * b + int(p[3][1:]) for b, p in zip(boards, places) if b and p[-1][0] == "J")
    assert {"host": f"node-{node}"} in struck
