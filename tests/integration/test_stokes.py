"""The Stokes system, with every strategy and kind of fault, on every engine."""
import math

import campaigns
import cases
import instants
import meshio
import numpy
import pytest
import stokes
from stokes import STOKES
from support import SCENARIOS, distorted_mesh, mesh, reference, run, tet_fault

SMALL: dict = dict(**STOKES, mesh=mesh(2, 3), job={"ranks": 6, "ranks_per_node": 2})
LINEAR: dict = dict(**SMALL, problem__solution="linear")
NODE_FAULT = [{"after_cycle": 5, "node": 1}]


def is_exact(result):
    solution = result["solution"]
    return solution["velocity_max_error"] < 1e-7 and solution["pressure_max_error"] < 1e-5


@pytest.mark.parametrize("row", reference("stokes_discrete.csv"))
def test_the_errors_match_an_independent_solver(row):
    assert stokes.error_difference(row) < 1e-6


def test_recovery_costs_what_it_costs_an_independent_solver():
    assert max(map(abs, stokes.recovery_differences(6))) < 0.3


@pytest.mark.parametrize("is_distorted", [False, True])
def test_the_velocity_converges_at_second_order_in_cycles_that_do_not_grow(is_distorted, tmp_path):
    base = {"file": distorted_mesh(tmp_path)} if is_distorted else {"cubes": 2}
    results = [stokes.alone(mesh={**base, "refinements": depth}) for depth in (4, 5)]
    coarse, fine = [result["solution"]["velocity_l2_error"] for result in results]
    assert math.log2(coarse / fine) == pytest.approx(2, abs=0.1)
    assert all(11 <= result["cycles"] <= 14 for result in results)


@pytest.mark.parametrize("events, keys", [
    (NODE_FAULT, {}),
    ([{**tet_fault(4, [1, 0, 1], 3), "exchange": 6}], {"faults__timing": "instant"}),
    ([{**tet_fault(6, [0, 1, 0], 2), "kind": "bit_flip", "bit": 58}],
     {"recovery__corruption": "recover"})])
def test_every_engine_gives_the_same_bits(events, keys):
    smpi, *others = [run(**LINEAR, engine=engine, faults__events=events, recovery__eta=2, **keys)
                     for engine in ("smpi", "folded", "native")]
    assert [fault["outcome"] for fault in smpi["faults"]] == ["recovered"] and is_exact(smpi)
    for other in others:
        assert other["residuals"] == smpi["residuals"]
    assert others[0]["time"] == pytest.approx(smpi["time"], rel=0.05)
    assert smpi["baseline"]["residuals"] == stokes.alone(
        mesh=SMALL["mesh"], problem__solution="linear")["residuals"]


@pytest.mark.parametrize(
    "keys", [cases.LATENCY, cases.BANDWIDTH, {**cases.TREE, **cases.NODE_FAULT}])
def test_folded_takes_smpis_time_and_messages(keys):
    smpi, folded = cases.both_engines(("", 2, 3, 2, {**STOKES, "recovery__n_healthy": 1, **keys}))
    assert folded["time"] == pytest.approx(smpi["time"], rel=0.05)
    assert folded["messages"] == smpi["messages"]


def test_crashes_at_any_instant_leave_the_copies_of_the_pressure_equal():
    """The slab furthest from the victim gets one exchange ahead. Unlike the velocity's copies, the
    pressure's would never meet again by themselves."""
    keys = {**LINEAR, "mesh": mesh(4, 3), "job": {"ranks": 4}, "engine": "smpi",
            "recovery__strategy": "none", "solver__coarse_tolerance": 0.1}
    cycle_s = run(**keys, solver__max_cycles=1, status=1)["time"]
    events = [[{"at": f"{(1.01 + 0.04 * i) * cycle_s}s", "rank": 3}] for i in range(3)]
    assert all(map(is_exact, instants.sweep(events, **keys, faults__timing="instant",
                                            faults__detection=f"{cycle_s}s")))


def test_every_strategy_ends_in_the_solution_and_recovery_beats_doing_nothing():
    names = ["none", "lr", "dd", "dn", "restart", "checkpoint"]
    keys = dict(**LINEAR, engine="folded", faults__events=[tet_fault(7, [0, 0, 0], 1)])
    cycle_s = run(**keys)["times"][1]
    results = dict(zip(names, run(
        command="sweep", **keys, sweep={"recovery.strategy": names}, recovery__n_healthy=3,
        recovery__checkpoint={"interval": f"{2 * cycle_s}s", "write_time": f"{0.1 * cycle_s}s"})))
    assert all(map(is_exact, results.values()))
    extra = {name: result["extra_cycles_fractional"] for name, result in results.items()}
    assert max(extra["dd"], extra["dn"]) < extra["none"] - 1
    assert extra["restart"] == pytest.approx(7) and extra["checkpoint"] <= 2


def test_a_checkpoint_holds_four_values_for_each_node():
    keys = dict(engine="folded", mesh=mesh(2, 3), recovery__strategy="checkpoint",
                recovery__checkpoint={"interval": "1ms", "storage": "memory"},
                platform__latency_scale=0, job__ranks_per_node=1)
    flow, poisson = run(**keys, **STOKES), run(**keys)
    assert flow["checkpoint"]["write_time"] == pytest.approx(
        4 * poisson["checkpoint"]["write_time"], rel=0.01)


def test_the_shell_recovers_to_its_fault_free_solution():
    struck, quiet = [run(SCENARIOS / "stokes-shell.yaml", engine="folded", **keys)
                     for keys in ({}, {"faults": None})]
    assert struck["faults"][0]["outcome"] == "recovered"
    for name in stokes.ERRORS:
        assert struck["solution"][name] == pytest.approx(quiet["solution"][name], rel=1e-5)


def test_flips_in_any_component_are_found_and_none_is_imagined():
    for seed in range(4):
        for flip in instants.flips(6, [0, 52, 62], **STOKES, mesh=mesh(3, 3), folded=mesh(3, 3),
                                   seed=seed):
            assert flip["alarms"] == 1 and flip["checked"] <= 2
            assert flip["detected"] or flip["ignored"] <= 1


def test_a_slowdown_of_the_only_node_costs_its_closed_form():
    keys = dict(**STOKES, engine="folded", mesh=mesh(1, 4), job__ranks=1)
    event = {"kind": "slowdown", "at": "0s", "node": 0, "speed_scale": 0.5}
    result = run(**keys, faults__events=[event])
    assert result["extra_time"] == pytest.approx(result["baseline"]["time"], rel=0.01)


def test_a_campaign_loses_what_its_runs_lose():
    keys = dict(**STOKES, mesh=mesh(1, 3), job__ranks_per_node=2)
    result = campaigns.campaign(**keys, faults__random__system_mtbf="30d", campaign__work="3000d",
                                recovery__strategy="dn")
    faults = result["strategies"]["dn"]["faults"]["mean"]
    assert campaigns.lost(result, "dn") == pytest.approx(
        faults * campaigns.mean_over_all_faults("dn", **keys), rel=0.15)


@pytest.mark.parametrize("engine", ["smpi", "folded", "native"])
def test_vtk_has_velocity_and_pressure_and_the_report_both_residuals(engine, tmp_path):
    result = run(SCENARIOS / "stokes.yaml", "--vtk", "--out", tmp_path, engine=engine,
                 problem__solution="sines", mesh=mesh(1, 4), job={"ranks": 2}, faults=None)
    grid = meshio.read(tmp_path / "fields.vtu")
    velocity = numpy.sin(numpy.pi * grid.points + [0.5, 1, 1.5])[:, [1, 2, 0]]
    pressure = velocity.prod(axis=1)
    solution = result["solution"]
    assert abs(grid.point_data["velocity"] - velocity).max() == pytest.approx(
        solution["velocity_max_error"])
    assert numpy.median(abs(grid.point_data["pressure"] - pressure + pressure.mean())) < 0.05
    assert 0 < abs(grid.point_data["pressure_residual"]).max() < 1e-8
    assert numpy.hypot(solution["velocity_residuals"], solution["pressure_residuals"]) \
        == pytest.approx(result["residuals"])
    assert 'id="residual-by-equation"' in (tmp_path / "report.html").read_text()
