"""Campaigns against closed forms and against real solves, and the answers that they give."""
import csv
import math
import re
import statistics

import campaigns
import pytest
from campaigns import JOB, campaign, lost
from support import EMPTY, exafault, platform_file, refusal, run, sets

HOUR = 3600


def test_a_restart_loses_the_running_solve_or_if_chained_everything():
    result = campaign(recovery__strategy="restart", campaign__replicas=2000)
    assert lost(result, "restart") == pytest.approx(
        result["strategies"]["restart"]["faults"]["mean"]
        * campaigns.mean_over_all_faults("restart"), rel=0.015)
    chained = campaign(recovery__strategy="restart", campaign={"work": "5h", "chained": True,
                                                               "replicas": 20000})
    assert chained["strategies"]["restart"]["time"]["mean"] == pytest.approx(
        5 * HOUR * (math.e - 1), rel=0.02)
    hopeless = campaign(recovery__strategy="restart", campaign__chained=True, campaign__replicas=20)
    assert hopeless["strategies"]["restart"]["time"]["mean"] is None and hopeless["best"] is None


@pytest.mark.parametrize("strategy", ["none", "dn"])
def test_a_rare_fault_costs_the_mean_of_runs_at_every_node_and_cycle(strategy):
    result = campaign(recovery__strategy=strategy, faults__detection="30s")
    figures = result["strategies"][strategy]
    faults = figures["faults"]["mean"]
    assert figures["lost"]["detection"] == pytest.approx(30 * faults, rel=0.002)
    assert lost(result, strategy) - 30 * faults == pytest.approx(
        faults * campaigns.mean_over_all_faults(strategy), rel=0.04)
    row = result["fault_costs"][4]
    single = run(**JOB, recovery__strategy=strategy,
                 faults__events=[{"after_cycle": row["after_cycle"], **row["where"]}])
    assert row["extra_time"] == single["extra_time"]


@pytest.mark.parametrize("strategy", ["none", "dn", "checkpoint"])
def test_two_faults_in_a_solve_cost_what_they_cost_in_runs(strategy):
    figures = campaigns.beside_runs(strategy, 0.5, 200)
    assert figures["campaign"] == pytest.approx(figures["runs"], abs=1.5 * figures["runs_ci95"])


@pytest.mark.parametrize("strategy", ["dn", "checkpoint"])
def test_with_instant_faults_and_repair_times_it_still_agrees_with_real_solves(strategy):
    figures = campaigns.beside_runs(strategy, 1, 200, faults__timing="instant",
                                    faults__detection="3s", recovery__setup_time="5s")
    assert figures["campaign"] == pytest.approx(figures["runs"], abs=1.5 * figures["runs_ci95"])


def test_the_intervals_cover_the_scatter_between_seeds():
    results = campaigns.over_seeds(20, ["dn"], job__ranks_per_node=1)
    times = [result["strategies"]["dn"]["time"] for result in results]
    means = [time["mean"] for time in times]
    assert campaigns.covered(times, statistics.mean(means)) >= 17
    assert statistics.median(time["ci95"] for time in times) < 5 * statistics.stdev(means)


def test_a_fault_that_no_replica_meets_is_still_in_the_interval():
    result = campaign(recovery__strategy="restart", faults__random__system_mtbf="1000y",
                      campaign={"work": "1d", "replicas": 20, "chained": True})
    figures = result["strategies"]["restart"]
    assert figures["faults"]["mean"] == 0 and any("0 faults" in note for note in result["notes"])
    mtbf = result["mtbf"]
    assert figures["mean_time"]["high"] == pytest.approx(mtbf * math.expm1(24 * HOUR / mtbf),
                                                         abs=1e-3)


def test_the_causes_add_up_and_differences_are_paired():
    result = campaign(campaign__strategies=["restart", "checkpoint", "dd", "dn"],
                      faults__detection="10min", recovery__checkpoint__write_time="1min",
                      spares={"nodes": 3, "repair_time": "3h"}, campaign__replicas=300)
    figures = result["strategies"]
    for name, own in figures.items():
        assert sum(own["lost"].values()) == pytest.approx(lost(result, name))
        assert own["lost"]["waiting_for_spares"] > 0 and own["lost"]["extra_cycles"] > 0
        assert own["lost_quantiles"][38] == pytest.approx(own["time"]["p95"] - result["work"])
    assert any("waiting for them is up to" in note for note in result["notes"])
    pairs = {(pair["first"], pair["second"]): pair for pair in result["differences"]}
    assert len(pairs) == 6
    clear = pairs["restart", "dn"]
    assert clear["time"]["mean"] == pytest.approx(lost(result, "restart") - lost(result, "dn"))
    assert clear["better"] == "dn" and clear["time"]["ci95"] < figures["dn"]["time"]["ci95"] / 2
    assert pairs["restart", "checkpoint"]["better"] is None  # no solve is long enough for one


def test_strategies_that_cannot_be_told_apart_are_said_to_be():
    keys = {**JOB, "faults.random.system_mtbf": "5h", "recovery.n_healthy": 0,
            "campaign": {"work": "1d", "replicas": 50, "strategies": ["dd", "dn", "restart"]}}
    assert campaign(**keys)["tied_with_best"] == ["dn"]
    assert "but it cannot be told apart from dn." in exafault("campaign", EMPTY, *sets(keys)).stdout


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


@pytest.mark.parametrize("keys", [
    dict(spares__repair_time="1d"),
    dict(spares__repair_time="never", campaign__work="1d"),
], ids=["repaired", "never repaired"])
def test_with_the_spares_needed_that_share_of_fresh_replicas_waits(keys):
    keys = dict(recovery__strategy="restart", platform__speed_scale=1, **keys)
    needed = campaign(**keys, spares__nodes=2)["strategies"]["restart"]["spares_needed"]

    def waits(nodes):
        result = campaign(**keys, seed=7, spares__nodes=int(nodes), campaign__replicas=2000)
        return result["strategies"]["restart"]["out_of_spares"]["mean"]
    assert waits(needed["p99"]) < 0.017 and waits(needed["p99"] - 1) > 0.005
    assert waits(needed["p50"]) < 0.54 and waits(needed["p50"] - 1) > 0.46


def test_default_spares_allow_for_their_own_failures():
    result = campaign(job__ranks_per_node=16, faults__random__system_mtbf="6h",
                      campaign={"work": "30d", "replicas": 200, "strategies": ["restart"]})
    assert result["strategies"]["restart"]["out_of_spares"]["mean"] == 0


def test_racks_fail_in_a_run_and_in_a_campaign(tmp_path):
    platform = platform_file(tmp_path, """<zone id="z" routing="Full">
        <cluster id="c" prefix="n" suffix="" radical="0-255" core="4" speed="1Gf" bw="1GBps"
                 lat="1us"><prop id="exafault/nodes_per_board" value="2"/>
        <prop id="exafault/nodes_per_rack" value="8"/></cluster></zone>""")
    keys = {**JOB, "platform__file": platform, "platform__speed_scale": 1e-3}
    runs = [run(**keys, faults__events=[{"after_cycle": 5, "rack": rack}]) for rack in (0, 1)]
    assert [result["faults"][0]["lost_ranks"] for result in runs] == [32, 16]
    assert all(int(host[1:]) >= 16 for result in runs
               for host in result["faults"][0]["spare_hosts"])
    result = campaign(**keys, faults__random__domain="rack", campaign__chained=True,
                      campaign__strategies=["dn", "checkpoint"], campaign__replicas=200)
    assert {row["where"]["rack"] for row in result["fault_costs"]} == {0, 1}
    for figures in result["strategies"].values():
        assert (figures["finished"], figures["checkpoints_lost"]) == (200, 0)
        assert figures["spares_used"]["mean"] == pytest.approx(
            figures["faults"]["mean"] * (8 * 8 + 4 * 4) / 12, rel=0.02)


def test_a_swept_campaign_reuses_its_solves_and_shows_a_field(tmp_path):
    keys = sets({**JOB, "faults.random.system_mtbf": "5h", "spares.nodes": 60,
                 "campaign": {"work": "1d", "replicas": 50, "strategies": ["restart", "dn"]}})
    alone = exafault("campaign", EMPTY, *keys, "--out", tmp_path, "--show", "solve.cycles").stdout
    assert re.match(r"solve.cycles\s+\d+\n", alone)
    solves = set(tmp_path.glob("solves/*.json"))
    shown = exafault("campaign", EMPTY, *keys, "--out", tmp_path, "--show", "lost.detection",
                     "--vary", "faults.detection=0s,1min", "--vary", "seed=1").stdout
    assert set(tmp_path.glob("solves/*.json")) == solves
    with open(tmp_path / "results.csv") as file:
        times = [float(row["lost.detection"]) for row in csv.DictReader(file)]
    assert times[0] == 0 < times[3] and f"{times[3]:.8g}" in shown
    assert "no such field" in refusal("campaign", EMPTY, *keys, "--show", "kappa")


def test_a_sweep_names_the_best_strategy_on_each_side_of_a_crossover():
    table = exafault("campaign", EMPTY, "--vary", "faults.random.system_mtbf=10min,30d", *sets({
        **JOB, "recovery.checkpoint": {"storage": "filesystem", "write_time": "2s"},
        "spares": {"nodes": 60, "repair_time": "1s"}, "campaign": {
            "work": "1d", "replicas": 50, "chained": True, "strategies": ["dn", "checkpoint"]}}))
    assert re.search(r"10min +dn\n +30d +checkpoint\n", table.stdout)
    assert "dn is the best strategy in 1, checkpoint in 1." in table.stdout


def test_a_campaign_needs_work_and_faults():
    assert "amount of work" in refusal("campaign", EMPTY, *sets({"mesh.cubes": 1}))
    assert "needs faults.random" in refusal("campaign", EMPTY,
                                            *sets({"mesh.cubes": 1, "campaign.work": "1d"}))
