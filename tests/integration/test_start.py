"""Full multigrid as the first cycle, and over-relaxation."""
import pytest
import schedules
from instants import ENGINES, sweep
from support import EMPTY, SCENARIOS, mesh, refusal, run, sets, tet_fault

FMG = dict(solver__start="fmg")
BOTH = dict(FMG, solver__omega=1.25)


@pytest.mark.parametrize("equation", ["poisson", "stokes"])
def test_one_pass_of_full_multigrid_comes_near_the_discretisation_error(equation):
    keys = dict(engine="native", mesh=mesh(2, 5), job__ranks=1, problem__equation=equation,
                solver__tolerance=1e-6)
    converged = run(**keys)
    plain, full = [run(**keys, solver__start=start, solver__max_cycles=1, status=1)
                   for start in ("zero", "fmg")]
    errors = [result["solution"]["max_error"] for result in (converged, full, plain)]
    assert errors[1] < 3 * errors[0] < errors[2]


@pytest.mark.parametrize("keys", [FMG, {"solver__omega": 1.25}, BOTH], ids=str)
def test_they_reach_the_same_solution_in_fewer_cycles(keys):
    job = dict(engine="native", mesh=mesh(2, 5), job__ranks=1)
    usual, faster = run(**job), run(**job, **keys)
    assert faster["cycles"] <= usual["cycles"] - 3
    assert faster["solution"]["at_centre"] == pytest.approx(usual["solution"]["at_centre"],
                                                            abs=1e-10)


@pytest.mark.parametrize("equation", ["poisson", "stokes"])
def test_every_engine_gets_the_same_residuals_and_the_simulated_ones_the_same_times(equation):
    keys = dict(mesh=mesh(1, 4), problem__equation=equation, solver__tolerance=1e-6, job__ranks=3,
                recovery__eta=1, faults__events=[tet_fault(2)], **FMG, solver__omega=1.15)
    smpi, folded, native = [run(engine=engine, **keys) for engine in (*ENGINES, "native")]
    assert smpi["residuals"] == folded["residuals"] == native["residuals"]
    assert smpi["messages"] == folded["messages"]
    assert folded["times"][1] == pytest.approx(smpi["times"][1], rel=0.02)
    assert folded["time"] == pytest.approx(smpi["time"], rel=0.02)


@pytest.mark.parametrize("engine", ENGINES)
def test_their_work_is_charged(engine):
    """Full multigrid is a V-cycle on every level, each with an eighth of the next one's nodes, and
    two transfers of 3 operations. Over-relaxation adds 2 to each of six sweeps. A cycle has
    8/7 (6 x 30 + 33 + 3), and its norm 32."""
    def first_cycle_s(**keys):
        return run(engine=engine, mesh=mesh(1, 7), job__ranks=1, solver__max_cycles=1, status=1,
                   **keys)["time"]

    cycle, usual_s = 8 / 7 * 216, first_cycle_s()
    assert first_cycle_s(**FMG) / usual_s - 1 == pytest.approx(
        (cycle / 7 + 8 / 7 * 6) / (cycle + 32), rel=0.15)
    assert first_cycle_s(solver__omega=1.25) / usual_s - 1 == pytest.approx(
        8 / 7 * 12 / (cycle + 32), rel=0.05)


@pytest.mark.parametrize("engine", [*ENGINES, "native"])
def test_a_restart_begins_with_full_multigrid_again(engine):
    result = run(engine=engine, mesh=mesh(1, 4), recovery__strategy="restart",
                 faults__events=[tet_fault(3)], **FMG)
    assert result["residuals"][4:] == result["baseline"]["residuals"][1:]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_crash_early_in_the_pass_repeats_it_and_a_late_one_is_recovered(engine):
    keys = dict(engine=engine, mesh=mesh(2, 4), job__ranks=6, problem__solution="sines", **FMG)
    baseline = run(**keys)
    early, late = sweep([[{"at": f"{share * baseline['times'][1]}s", "rank": 2}]
                         for share in (0.4, 0.97)], faults__timing="instant", **keys)
    assert early["extra_cycles"] == 0 and early["faults"][0]["n_healthy"] == 0
    assert early["residuals"][1] < 2 * baseline["residuals"][1]
    assert 0.4 < early["extra_time"] / baseline["times"][1] < 0.6
    assert late["faults"][0]["after_cycle"] == 1 and late["faults"][0]["n_healthy"] == 2
    for result in early, late:
        assert result["solution"]["max_error"] == pytest.approx(baseline["solution"]["max_error"])


@pytest.mark.parametrize("omega", [0.8, 1.25, 1.6])
def test_the_check_for_corruption_raises_no_alarm_and_finds_a_flip(omega):
    flip = {"kind": "bit_flip", "bit": 55, **tet_fault(2)}
    clean, flipped = sweep([[], [flip]], engine="folded", mesh=mesh(2, 5), solver__omega=omega,
                           recovery__corruption="recover", **FMG)
    assert clean["faults"] == []
    assert [fault["detected"] for fault in flipped["faults"]] == [True]


@pytest.mark.parametrize("number", range(2))
def test_random_schedules_end_well(number):
    assert schedules.throw(number, **BOTH)["converged"] > 0


def test_the_cost_of_a_proxy_covers_the_whole_mesh():
    events = [[tet_fault(0)], [tet_fault(2)], [tet_fault(6)]]
    keys = dict(engine="folded", mesh=mesh(3, 6), recovery__eta=2, **BOTH)
    estimates = sweep(events, **keys, folded={"refinements": 4, "effort": 0})
    for estimate, whole in zip(estimates, sweep(events, **keys, folded__refinements=6)):
        assert estimate["baseline"]["cycles"] > whole["baseline"]["cycles"]
        for field, truth in whole["cost"].items():
            interval = estimate["cost"][field]
            assert interval["low"] <= truth["value"] <= interval["high"]
        assert estimate["cost"]["cycles"]["value"] == pytest.approx(
            whole["extra_cycles_fractional"], abs=0.75)


def test_a_campaign_refuses_full_multigrid_and_a_run_an_omega_that_diverges():
    assert "equally long" in refusal("campaign", SCENARIOS / "month.yaml", *sets(FMG))
    assert "solver.omega" in refusal("run", EMPTY, *sets({"mesh": mesh(1, 3), "solver.omega": 2}))
