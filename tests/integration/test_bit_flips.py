"""Silent corruption, and the solver's own check for it."""
import instants
import pytest
from support import EMPTY, SCENARIOS, exafault, mesh, refusal, run, sets

SMALL: dict = dict(mesh=mesh(2, 4), job__ranks=3, problem__solution="linear")


def flip(bit, cycle=6, **place):
    return {"after_cycle": cycle, "kind": "bit_flip", "bit": bit, **(place or {"rank": 1})}


@pytest.mark.parametrize("cycle, bits", [(4, [0, 45, 55, 62, 63]), (10, [20, 39, 43, 51, 58, 63])])
def test_a_flip_that_would_cost_a_cycle_is_found_and_then_costs_at_most_two(cycle, bits):
    flips = instants.flips(cycle, bits)
    costly = [own for own in flips if own["ignored"] > 1]
    assert costly and all(own["detected"] and own["checked"] <= 2 for own in costly)
    assert not flips[0]["detected"] and {own["alarms"] for own in flips} == {1}


def test_every_engine_finds_the_same_tetrahedra_and_no_others():
    events = [flip(61, cube=[0, 0, 0], tet=1), flip(50, cube=[1, 1, 1], tet=5)]
    smpi, *others = [run(engine=engine, **SMALL, recovery__corruption="recover",
                         faults__events=events) for engine in ("smpi", "folded", "native")]
    assert [(fault["outcome"], fault["lost_tetrahedra"], fault["incident"])
            for fault in smpi["faults"]] == [("recovered", 1, 1)] * 2
    fault = smpi["faults"][0]
    assert 0 < fault["detected_at"] - fault["time"] < 0.6 * smpi["times"][1]
    assert smpi["solution"]["max_error"] < 1e-10
    assert all(other["residuals"] == smpi["residuals"] for other in others)


@pytest.mark.parametrize("strategy", ["none", "lr", "dd", "dn", "restart", "checkpoint"])
def test_a_value_that_is_not_finite_is_recovered_or_ends_the_job(strategy, tmp_path):
    # Bit 62 makes an infinity or a NaN of any value from 1 to 2, as near this corner.
    keys = dict(engine="folded", mesh=mesh(4, 3), problem__solution="linear",
                recovery__strategy=strategy, recovery__checkpoint__interval="10ms",
                faults__events=[flip(62, 3, cube=[0, 0, 0], tet=0)])
    assert run(**keys, recovery__corruption="recover")["solution"]["max_error"] < 1e-10
    ignored = run(EMPTY, "--out", tmp_path, **keys, status=1)
    assert (ignored["status"], ignored["cycles"]) == ("not_converged", 4)
    assert ignored["residuals"][4] is None and ignored["solution"]["max_error"] is None
    assert ignored["faults"][0]["detected"] is False
    exafault("report", tmp_path / "result.json")


def test_random_flips_come_at_their_rate_in_every_bit():
    cycle_s = run(engine="folded", **SMALL)["times"][1]
    results = run(command="sweep", engine="folded", **SMALL, sweep={"seed": list(range(40))},
                  solver={"max_cycles": 10, "tolerance": 1e-30}, spares__nodes=20,
                  faults__random={"kind": "bit_flip", "system_mtbf": f"{cycle_s}s"})
    bits = [fault["bit"] for result in results for fault in result["faults"]]
    expected = sum(result["times"][-2] for result in results) / cycle_s
    assert abs(len(bits) - expected) < 3 * expected**0.5
    assert len(set(bits)) > 58


@pytest.mark.parametrize("scenario, keys", [
    (SCENARIOS / "shell.yaml", {"faults": None, "expect": None}), (EMPTY, {"mesh": mesh(3, 4)})])
def test_no_alarm_without_a_flip_even_where_rounding_stops_the_solve(scenario, keys):
    results = run(scenario, command="sweep", **keys, engine="folded",
                  recovery__corruption="recover", solver={"tolerance": 1e-30, "max_cycles": 25},
                  sweep={"problem.solution": ["sinh", "sines"], "solver.pre": [0, 3]})
    for result in results:
        assert result["faults"] == [] and result["residuals"] == result["baseline"]["residuals"]
        assert 1 < result["time"] / result["baseline"]["time"] < 1.06


@pytest.mark.parametrize("command, keys, words", [
    ("run", {"faults.events": [flip(3)], "mesh": mesh(17, 8), "platform.name": "juqueen"},
     "which a proxy does not have"),
    ("run", {"faults.events": [flip(64)]}, "from 0 to 63"),
    ("run", {"faults.random": {"kind": "bit_flip", "system_mtbf": "1h", "domain": "node"}},
     "strikes one value"),
    ("campaign", {"faults.random": {"kind": "bit_flip", "system_mtbf": "1h"},
                  "campaign.work": "1d"}, "sweep a run over 'seed'"),
])
def test_flips_that_cannot_be_simulated_are_refused(command, keys, words):
    assert words in refusal(command, EMPTY, *sets({"mesh": mesh(2, 3), **keys}))
