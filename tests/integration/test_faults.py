"""Faults, recoveries and their simulated cost."""
from math import comb

import pytest
from support import SCENARIOS, mesh, run, tet_fault

SMALL = dict(engine="smpi", mesh=mesh(2, 4), job={"ranks": 12, "ranks_per_node": 4})


def test_dn_makes_up_for_the_fault_of_scenario_three():
    keys = dict(engine="smpi", mesh__refinements=5, job__ranks=6)
    nothing = run(SCENARIOS / "paper/scenario-3.yaml", recovery__strategy="none", **keys)
    assert 3 <= nothing["extra_cycles"] <= 5
    assert nothing["kappa"] == pytest.approx(nothing["extra_cycles"] / 5)
    assert nothing["faults"][0]["lost_unknowns"] == comb(31, 3)
    recovered = run(SCENARIOS / "paper/scenario-3.yaml", **keys)
    assert recovered["extra_cycles"] <= 1
    assert [cycle for cycle, r in enumerate(recovered["residuals"]) if r is None] == [6, 7]


def test_more_supermen_do_the_same_work_sooner_but_not_for_free():
    faults = [run(engine="smpi", mesh=mesh(1, 5), faults__events=[tet_fault(5)],
                  recovery={"strategy": "lr", "eta": eta, "n_faulty": 8})["faults"][0]
              for eta in (1, 2, 4, 8)]
    times = [fault["recovery_time"] for fault in faults]
    assert [fault["spares_used"] for fault in faults] == [1, 2, 4, 8]
    assert times == sorted(times, reverse=True)
    assert 4 < times[0] / times[3] < 8


def test_supermen_and_healthy_ranks_work_at_the_same_time():
    result = run(engine="smpi", mesh=mesh(1, 6), faults__events=[tet_fault(5)])
    fault = result["faults"][0]
    healthy_time = fault["healthy_end"] - fault["time"]
    assert fault["recovery_time"] < 0.6 * (fault["superman_time"] + healthy_time)


@pytest.mark.parametrize("engine", ["smpi", "native"])
@pytest.mark.parametrize("strategy", ["none", "lr", "dd", "dn"])
def test_a_whole_node_and_then_an_heir_are_recovered(engine, strategy):
    events = [{"after_cycle": 3, "node": 0}, {"after_cycle": 7, "rank": 1}]
    result = run(**{**SMALL, "engine": engine}, problem__solution="linear",
                 recovery={"strategy": strategy, "eta": 2}, faults__events=events)
    assert [(f["lost_ranks"], f["lost_tetrahedra"]) for f in result["faults"]] == [(4, 16), (1, 4)]
    assert result["solution"]["max_error"] < 1e-10


@pytest.mark.parametrize("engine", ["smpi", "native"])
def test_losing_every_rank_still_ends_in_the_solution(engine):
    result = run(engine=engine, mesh=mesh(1, 3), recovery__eta=1, problem__solution="linear",
                 faults__events=[{"after_cycle": 2, "node": 0}])
    assert result["faults"][0]["lost_unknowns"] == result["unknowns"]
    assert result["solution"]["max_error"] < 1e-10


def test_detection_adds_its_delay_and_the_breakdown_adds_up():
    events = [tet_fault(4)]
    prompt = run(**SMALL, faults__events=events)
    late = run(**SMALL, faults={"events": events, "detection": "2s"})
    assert late["time"] - prompt["time"] == pytest.approx(2, abs=1e-9)
    assert late["breakdown"]["detection"] == pytest.approx(2)
    assert sum(late["breakdown"].values()) == pytest.approx(late["time"])


def test_a_timed_fault_takes_effect_when_its_cycle_ends():
    times = run(**SMALL)["times"]
    events = [{"at": f"{(times[3] + times[4]) / 2}s", "rank": 5}, {"at": "1h", "rank": 1}]
    result = run(**SMALL, faults__events=events)
    assert [fault["after_cycle"] for fault in result["faults"]] == [4]
    assert any("never struck" in note for note in result["notes"])


@pytest.mark.parametrize("engine", ["smpi", "native"])
def test_failed_jobs_exit_with_one_and_claim_no_cost(engine):
    keys = {**SMALL, "engine": engine}
    starved = run(**keys, status=1, spares__nodes=1, recovery__eta=1,
                  faults__events=[{"after_cycle": 2, "node": 0}, {"after_cycle": 6, "node": 1}])
    assert starved["status"] == "out_of_spares"
    assert [fault["outcome"] for fault in starved["faults"]] == ["recovered", "out_of_spares"]
    assert starved["extra_time"] is None
    assert run(**keys, status=1, solver__max_cycles=3)["status"] == "not_converged"
