"""Crashes at any instant, and what a repair costs."""
import subprocess

import instants
import pytest
from support import EMPTY, mesh, refusal, run, sets, tet_fault

SMALL: dict = dict(mesh=mesh(2, 4), job={"ranks": 12, "ranks_per_node": 4},
                   problem__solution="linear")
INSTANT = {**SMALL, "faults__timing": "instant"}
simulated = pytest.mark.parametrize("engine", instants.ENGINES)


@pytest.mark.parametrize("strategy, detection_cycles", [("dn", 0), ("none", 1)])
def test_the_engines_agree_at_twenty_instants_of_a_cycle(strategy, detection_cycles):
    found = instants.across_a_cycle(detection_cycles, {"node": 1}, mesh=SMALL["mesh"],
                                    job=SMALL["job"], recovery__strategy=strategy)
    assert max(map(abs, found["differences"])) < 0.25
    assert found["max_error"] < 1e-10
    for engine in instants.ENGINES:
        assert len({result["time"] for result in found[engine]}) == 20
        for result in found[engine]:
            fault, parts = result["faults"][0], result["breakdown"]
            assert fault["time"] == pytest.approx(fault["at"])
            assert parts["abandoned"] == pytest.approx(fault["at"] - result["times"][5])
            assert strategy != "none" or fault["residual_after"] > 1e3 * result["residuals"][5]
            assert sum(parts.values()) == pytest.approx(result["time"])


def test_a_crash_at_the_end_of_a_cycle_takes_the_time_that_smpi_itself_gives():
    keys = dict(engine="smpi", faults__events=[{"after_cycle": 4, "node": 1}])
    ours, smpis = run(**INSTANT, **keys), run(**SMALL, **keys)
    assert ours["residuals"] == smpis["residuals"] and ours["messages"] == smpis["messages"]
    assert ours["time"] == pytest.approx(smpis["time"], rel=1e-6)


@pytest.mark.parametrize("exchange, like_cycle", [(2, 5), (5, 6)])
def test_a_crash_at_an_exchange_is_alike_everywhere_and_costs_as_the_nearer_cycle_end(
        exchange, like_cycle):
    keys = dict(mesh=mesh(2, 4), job__ranks=3, recovery__strategy="none")
    smpi, *others = [run(engine=engine, faults__timing="instant", **keys,
                         faults__events=[{**tet_fault(5), "exchange": exchange}])
                     for engine in ("smpi", "folded", "native")]
    for other in others:
        assert other["residuals"] == smpi["residuals"] and other["solution"] == smpi["solution"]
    at_the_end = run(engine="folded", faults__events=[tet_fault(like_cycle)], **keys)
    assert smpi["extra_cycles_fractional"] == pytest.approx(at_the_end["extra_cycles_fractional"],
                                                            abs=0.15)


@simulated
@pytest.mark.parametrize("victim", ["superman", "healthy rank"])
def test_a_recovery_that_is_struck_begins_again_for_all_that_is_lost(engine, victim):
    keys = dict(**INSTANT, engine=engine, spares__nodes=8)
    first = {"after_cycle": 4, "rank": 0}
    alone = run(**keys, faults__events=[first])["faults"][0]
    place = {"host": alone["spare_hosts"][0]} if victim == "superman" else {"rank": 11}
    at_s = (alone["time"] + alone["rejoined"]) / 2
    result = run(**keys, faults__events=[first, {"at": f"{at_s}s", **place}])
    struck, second = result["faults"]
    assert struck["recovery_interrupted"] and struck["incident"] == second["incident"]
    assert second["time"] == pytest.approx(at_s)
    assert second["lost_unknowns"] == alone["lost_unknowns"] * (1 if victim == "superman" else 2)
    assert second["rejoined"] - at_s >= 0.9 * alone["recovery_time"]
    assert victim != "superman" or place["host"] not in second["spare_hosts"]
    assert result["solution"]["max_error"] < 1e-10


@simulated
def test_a_checkpoint_that_is_struck_leaves_the_one_before(engine):
    cycle_s = run(**SMALL, engine=engine)["times"][1]
    keys = dict(**INSTANT, engine=engine, recovery__strategy="checkpoint", recovery__checkpoint={
        "interval": f"{2.5 * cycle_s}s", "write_time": "1s", "restart_time": "2s"})
    result = run(**keys, faults__events=[{"at": "1.5s", "node": 1}])
    assert result["faults"][0]["after_cycle"] == 6 and result["extra_cycles"] == 3
    assert result["faults"][0]["rejoined"] == pytest.approx(3.5, abs=cycle_s)


@simulated
def test_a_job_that_dies_inside_a_cycle_says_so_and_writes_no_fields(engine, tmp_path):
    result = run(EMPTY, "--vtk", "--out", tmp_path, **INSTANT, engine=engine, status=1,
                 spares__nodes=0, faults__events=[{"at": "2ms", "node": 1}])
    assert result["status"] == "out_of_spares" and result["time"] == pytest.approx(0.002)
    assert any("No fields" in note for note in result["notes"])
    assert {path.name for path in tmp_path.iterdir()} == {"result.json", "report.html"}


@simulated
@pytest.mark.parametrize("timing", ["cycle_end", "instant"])
def test_repair_times_add_themselves_and_show_in_the_breakdown(engine, timing):
    keys = dict(**SMALL, engine=engine, faults={"timing": timing,
                                                "events": [{"at": "2ms", "node": 1}]})
    free = run(**keys)
    paid = run(**keys, recovery={"communicator_time": "2s", "setup_time": "3s"})
    assert paid["extra_time"] - free["extra_time"] == pytest.approx(5, abs=1e-9)
    assert [paid["breakdown"][part] for part in ("communicator", "setup")] == pytest.approx([2, 3])


def test_automatic_repair_times_follow_the_platform_and_the_work():
    def times(**keys):
        fault = run(**{"engine": "folded", "mesh": mesh(2, 4), "solver__max_cycles": 3, **keys},
                    status=1, faults__events=[tet_fault(1)], recovery__communicator_time="auto",
                    recovery__setup_time="auto")["faults"][0]
        return fault["communicator_time"], fault["setup_time"]

    communicator_s, setup_s = times(platform__speed_scale=1e6)
    assert times(platform__speed_scale=1e6, platform__latency_scale=10)[0] == pytest.approx(
        10 * communicator_s, rel=0.02)
    # Six reductions, each of six doublings that take a message's 2.5 µs and a few hops.
    assert 36 * 2.5e-6 < communicator_s < 42 * 2.7e-6
    assert times()[1] == pytest.approx(1e6 * setup_s)
    assert times(mesh=mesh(2, 5))[1] > 2e6 * setup_s


def test_the_trace_names_each_phase_of_an_interruption(tmp_path):
    result = run(EMPTY, "--paje", "--out", tmp_path, **INSTANT, engine="smpi",
                 faults__events=[{"at": "2ms", "rank": 5}], faults__detection="1ms",
                 recovery={"communicator_time": "2ms", "setup_time": "3ms"})
    dump = subprocess.run(["pj_dump", tmp_path / "trace.paje"], capture_output=True, text=True,
                          check=True).stdout
    states = [line.split(", ") for line in dump.splitlines() if line.startswith("State")]
    starts = {state[7]: float(state[3]) for state in states if state[2] == "Phase"}
    assert [starts[phase] for phase in ("failed", "communicator", "set-up",
                                        "recovery (DN): superman")] == pytest.approx(
        [0.002, 0.003, 0.005, 0.008], abs=1e-6)
    assert result["status"] == "converged"


@pytest.mark.parametrize("event, keys, words", [
    ({"after_cycle": 1, "exchange": 2}, {}, "needs 'after_cycle', and faults.timing: instant"),
    ({"at": "1s", "exchange": 2}, {"faults.timing": "instant"}, "needs 'after_cycle'"),
    ({"after_cycle": 1, "exchange": 7}, {"faults.timing": "instant"}, "which has 6 sweeps"),
    ({"after_cycle": 1, "bit": 7}, {}, "give 'kind: bit_flip'"),
])
def test_an_event_that_cannot_be_is_refused(event, keys, words):
    assert words in refusal("run", EMPTY, *sets({**SMALL, **keys,
                                                 "faults.events": [{"rank": 0, **event}]}))
