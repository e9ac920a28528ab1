"""Failure logs: their fits against published figures, and their replay."""
import csv
import json
import random

import pytest
from campaigns import JOB, campaign
from support import ROOT, exafault, mesh, run

HOUR = 3600
TRACES = ROOT.parent / "shared/traces"
MIRA = TRACES / "mira_fatal_events.csv"
needs_traces = pytest.mark.skipif(not MIRA.exists(), reason="the public failure logs are absent")


def log_of(folder, hours, places=None):
    rows = zip(hours, places) if places else zip(hours)
    (folder / "log.csv").write_text("\n".join(
        ["time_h,node" if places else "time_h", *(",".join(map(str, row)) for row in rows)]))
    return folder / "log.csv"


def replay(log, **trace):
    result = campaign(faults={"trace": {"file": log, **trace}}, recovery__strategy="restart",
                      campaign__replicas=20, platform__speed_scale=1, spares__nodes=100)
    return result["strategies"]["restart"]["faults"]["mean"], result


@pytest.mark.parametrize("places, faults", [
    (None, 240), ([f"other{i}" for i in range(240)], 240), (["other"] * 240, 10),
    (["node-3"] * 240, 10)], ids=["none", "all different", "one foreign", "one of ours"])
def test_only_the_logs_own_repeats_are_dropped(places, faults, tmp_path):
    count, result = replay(log_of(tmp_path, range(240), places))
    assert count == pytest.approx(faults, abs=1)
    assert any("still under repair" in note for note in result["notes"]) == (faults < 240)


def test_a_fault_without_a_place_follows_the_work_in_a_run(tmp_path):
    result = run(**{**JOB, "job__ranks_per_node": 24}, spares__nodes=40, recovery__strategy="none",
                 faults__trace={"file": log_of(tmp_path, range(6)), "time_scale": 0.006})
    assert [fault["lost_ranks"] for fault in result["faults"]] == [24] * 6


def test_a_start_holds_for_every_replica_and_without_one_they_start_anywhere(tmp_path):
    log = log_of(tmp_path, [1, 2, 3, 4, 24000])
    assert replay(log, start="0s")[0] == 4
    count, result = replay(log)
    assert count < 1 and "start" not in result["scenario"]["faults"]["trace"]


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
    result = run(engine="folded", mesh=mesh(20, 3), platform__name="mira",
                 folded={**mesh(5, 3), "effort": 0, "window": 16},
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
