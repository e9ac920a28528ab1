"""The folded engine against smpi, against the whole mesh, and against the paper."""
import cases
import paper
import pytest
from support import SCENARIOS, mesh, run, tet_fault


@pytest.mark.parametrize("case", cases.SMALL, ids=lambda case: case[0])
def test_folded_agrees_with_smpi(case):
    smpi, folded = cases.both_engines(case)
    assert folded["time"] == pytest.approx(smpi["time"], rel=0.05)
    assert folded["messages"] == smpi["messages"]
    assert folded["residuals"] == smpi["residuals"]


@pytest.mark.parametrize("case", cases.SMALL_WINDOWS, ids=lambda case: case[0])
def test_a_small_window_stands_for_the_whole_job(case):
    assert cases.window_differences(case) == pytest.approx([0, 0], abs=0.05)


@pytest.mark.parametrize("keys", [
    {}, {"spares__placement": "far"}, {"job__ranks_per_node": 8}, {"recovery__strategy": "none"},
], ids=str)
def test_the_engines_agree_on_the_extra_time_when_bandwidth_is_short(keys):
    keys = {**cases.BANDWIDTH, "job__ranks_per_node": 4, **keys}
    difference = cases.extra_time_difference(faults__events=[{"after_cycle": 5, "node": 5}], **keys)
    assert abs(difference) < 0.1


@pytest.mark.parametrize("strategy", ["none", "lr", "dd", "dn"])
def test_several_faults_cost_the_same_on_both_engines(strategy):
    events = [{"after_cycle": 2, "node": 1}, tet_fault(3), {"after_cycle": 7, "rank": 3}]
    smpi, folded = [run(engine=engine, mesh=mesh(2, 4), job={"ranks": 12, "ranks_per_node": 2},
                        recovery={"strategy": strategy, "eta": 3}, faults__events=events)
                    for engine in ("smpi", "folded")]
    assert folded["residuals"] == smpi["residuals"]
    assert folded["messages"] == smpi["messages"]
    assert folded["time"] == pytest.approx(smpi["time"], rel=0.03)
    assert folded["extra_time"] == pytest.approx(smpi["extra_time"],
                                                 abs=0.1 * smpi["baseline"]["times"][1])
    assert folded["energy"] == pytest.approx(smpi["energy"], rel=0.03)


def test_a_coarser_proxy_is_charged_for_the_real_levels():
    keys = dict(mesh=mesh(1, 6), solver={"max_cycles": 2, "cycle": "f"}, status=1)
    real = run(engine="smpi", **keys)
    proxy = run(engine="folded", folded__refinements=4, **keys)
    assert proxy["time"] == pytest.approx(real["time"], rel=0.01)
    assert proxy["fidelity"]["mesh"]["unknowns"] == 15**3 and not proxy["fidelity"]["whole_mesh"]


def test_a_proxy_with_fewer_cubes_costs_what_the_whole_mesh_does():
    events = [[tet_fault(7, [4, 4, 4])], [tet_fault(7, [0, 0, 0])]]
    for whole, proxy in zip(*(
            run(command="sweep", engine="folded", mesh=mesh(9, 4), recovery__strategy="none",
                folded={**mesh(cubes, 4), "effort": 0, "window": 16},
                sweep={"faults.events": events}) for cubes in (9, 5))):
        assert proxy["extra_cycles_fractional"] == pytest.approx(whole["extra_cycles_fractional"],
                                                                 abs=1)
        assert proxy["coarse_iterations"] == pytest.approx(whole["coarse_iterations"], rel=0.15)


def test_auto_picks_by_cost_and_says_which():
    assert run(mesh=mesh(1, 3))["engine"] == "smpi"
    large = run(mesh=mesh(6, 3))
    assert large["engine"] == large["scenario"]["engine"] == "folded"


def test_the_kappa_table_is_the_papers():
    differences = [abs(difference) for difference in paper.kappa_differences(5)]
    assert max(differences) <= 2
    assert sum(difference <= 1 for difference in differences) >= 0.95 * len(differences)


def test_a_blue_gene_cycle_takes_the_papers_time():
    result = run(SCENARIOS / "paper/weak-scaling.yaml", faults__events=[], folded__effort=0)
    assert result["time"] / result["cycles"] == pytest.approx(2.64, rel=0.005)
    assert (result["ranks"], result["unknowns"]) == (29478, 4351**3)


def test_repricing_what_a_fault_changes_agrees_with_pricing_all_hosts_anew():
    """A slowdown, even one that changes nothing, makes the engine do the second."""
    keys = dict(engine="folded", mesh=mesh(5, 3), folded__window=16, job__ranks_per_node=4,
                spares__placement="far", platform__bandwidth_scale=1e-3)
    crash = {"after_cycle": 2, "node": 90}
    idle = {"kind": "slowdown", "after_cycle": 1, "node": 0, "speed_scale": 1 - 1e-12}
    few, every = [run(**keys, faults__events=events) for events in ([crash], [idle, crash])]
    assert few["time"] == pytest.approx(every["time"], rel=1e-9)
