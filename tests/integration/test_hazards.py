"""Random and logged faults in a run, awkward faults, rollback, and recovery beyond the paper."""
import random

import pytest
from support import EMPTY, SCENARIOS, mesh, refusal, run, sets, tet_fault

SMALL = dict(mesh=mesh(2, 3), job={"ranks": 12, "ranks_per_node": 2}, problem__solution="linear")
ENGINES = ["smpi", "folded", "native"]


@pytest.mark.parametrize("seed", range(24))
def test_any_fault_schedule_ends_in_the_solution_or_a_named_status(seed):
    dice = random.Random(seed)
    ranks, per_node = dice.choice([(1, 1), (5, 2), (12, 3), (16, 4)])
    spares = dice.randint(0, 6)
    places = [lambda: {"rank": dice.randrange(ranks)}, lambda: {"tet": dice.randrange(48)},
              lambda: {"node": dice.randrange(-(-ranks // per_node) + spares)}]
    times = [lambda: {"after_cycle": dice.randint(0, 13)},
             lambda: {"at": f"{dice.uniform(0, 8):.3f}ms"}]
    faults = {"events": [{**dice.choice(times)(), **dice.choice(places)()}
                         for _ in range(dice.randint(1, 5))]}
    engine = ENGINES[seed % 3]
    if seed % 4 == 0 and engine != "native":
        faults["random"] = {"system_mtbf": "3ms", "domain": dice.choice(["rank", "node"])}
    recovery = {"strategy": dice.choice(["none", "lr", "dd", "dn", "dn", "restart", "checkpoint"]),
                "n_healthy": dice.choice([1, 2, 3, "auto"]), "eta": dice.choice([1, 2, 2.5]),
                "local": dice.choice(["v", "w", "f", "fmg", "gs", "cg"])}
    result = run(engine=engine, seed=seed, mesh=mesh(2, dice.choice([2, 3])), status=None,
                 job={"ranks": ranks, "ranks_per_node": per_node}, spares__nodes=spares,
                 problem__solution="linear", recovery=recovery, faults=faults)
    assert result["status"] in ("converged", "out_of_spares")
    assert len(result["residuals"]) == result["cycles"] + 1
    assert sum(result["breakdown"].values()) == pytest.approx(result["time"])
    if result["status"] == "converged":
        assert result["solution"]["max_error"] < 1e-10


@pytest.mark.parametrize("engine", ENGINES)
def test_random_faults_strike_on_every_engine(engine):
    keys = dict(**SMALL, engine=engine, recovery__eta=1, spares__nodes=8)
    # A native run may be several times as fast as the one before.
    mtbf = run(**keys)["time"] / (50 if engine == "native" else 3)
    result = run(**keys, faults__random={"system_mtbf": f"{mtbf}s", "domain": "rank"}, status=None)
    assert any(fault["lost_ranks"] == 1 for fault in result["faults"])
    assert result["status"] == "out_of_spares" or result["solution"]["max_error"] < 1e-10


def test_random_faults_follow_the_seed_and_not_the_strategy():
    def first_strike(**keys):
        fault = run(**SMALL, faults__random={"node_mtbf": "20ms"}, status=None, **keys)["faults"][0]
        return fault["at"], fault["host"]
    assert first_strike(seed=3) == first_strike(seed=3, recovery__strategy="lr")
    assert first_strike(seed=3) != first_strike(seed=4)


def test_a_fault_during_a_recovery_takes_effect_at_its_end_and_can_undo_it():
    events = [{"after_cycle": 3, "rank": 0}, {"after_cycle": 4, "rank": 0}]
    first, second = run(**SMALL, faults__events=events)["faults"]
    assert (first["after_cycle"], second["after_cycle"]) == (3, 5)
    assert second["host"] == first["spare_hosts"][0]


def test_neighbours_that_fail_together_lose_their_common_interface():
    result = run(**SMALL, faults__events=[tet_fault(3, [0, 0, 0], tet) for tet in range(6)])
    assert {(f["incident"], f["lost_unknowns"]) for f in result["faults"]} == {(0, 7**3)}
    assert result["solution"]["max_error"] < 1e-10


def test_a_fault_in_the_last_cycle_must_be_recovered():
    last = run(**SMALL)["cycles"]
    result = run(**SMALL, faults__events=[tet_fault(last)])
    assert result["extra_cycles"] >= 3 and result["solution"]["max_error"] < 1e-10


def test_spares_can_die_and_too_few_make_a_slower_superman():
    events = [{"after_cycle": 1, "node": 7}, {"after_cycle": 3, "rank": 0}]
    result = run(**SMALL, spares__nodes=2, faults__events=events)
    spare, rank = result["faults"]
    assert (spare["outcome"], spare["lost_spares"], rank["spares_used"]) == ("harmless", 2, 2)
    assert any("only 2 of the 4" in note for note in result["notes"])


def test_a_board_takes_its_32_nodes():
    fault, = run(engine="folded", mesh=mesh(2, 3), job__ranks_per_node=1,
                 faults__events=[{"after_cycle": 2, "board": 0}])["faults"]
    assert (fault["lost_ranks"], fault["where"]) == (32, {"board": 0})


@pytest.mark.parametrize("engine", ENGINES)
def test_rollback_repeats_exactly_the_lost_cycles(engine):
    keys = dict(**SMALL, engine=engine, faults__events=[{"after_cycle": 5, "node": 1}])
    restart = run(**keys, recovery__strategy="restart")
    assert restart["residuals"][6:] == restart["baseline"]["residuals"][1:]
    every_cycle = {"interval": "0s", "write_time": "10ms", "restart_time": "50ms"}
    saved = run(**keys, recovery={"strategy": "checkpoint", "checkpoint": every_cycle})
    assert saved["residuals"][6:] == saved["baseline"]["residuals"][5:]
    assert saved["breakdown"]["checkpoint"] == pytest.approx(0.01 * saved["checkpoint"]["count"])
    assert saved["faults"][0]["recovery_time"] >= 0.049


def test_checkpoint_costs_and_intervals_come_from_the_platform():
    def policy(**checkpoint):
        return run(mesh=mesh(1, 5), job__ranks_per_node=3, faults__random__system_mtbf="1h",
                   recovery={"strategy": "checkpoint", "checkpoint": checkpoint})["checkpoint"]
    cell_bytes = 8 * 33 * 34 * 35 / 6
    memory = policy(interval="young")
    assert memory["write_time"] == pytest.approx(2.54e-6 + (3 * cell_bytes + 16) / 1.8e9)
    assert memory["interval"] == pytest.approx((2 * memory["write_time"] * 3600) ** 0.5)
    assert policy(storage="filesystem")["restart_time"] == pytest.approx(6 * cell_bytes / 200e9)
    f = 300 / 7200
    assert policy(write_time="5min")["interval"] == pytest.approx(
        (600 * 3600) ** 0.5 * (1 + f**0.5 / 3 + f / 9) - 300)


def scenario_three(**keys):
    return run(SCENARIOS / "paper/scenario-3.yaml", command="sweep", engine="folded", **keys)


def test_full_multigrid_recovers_at_once_and_single_grids_do_not():
    results = scenario_three(mesh__refinements=6, faults__events__0__after_cycle=7, recovery__eta=1,
                             sweep={"recovery.local": ["fmg", "v", "cg", "gs"]})
    fmg, v, cg, gs = [result["extra_cycles_fractional"] for result in results]
    assert fmg < 0.5 and 4 < v < min(cg, gs)
    fmg, v, cg, gs = [result["faults"][0]["superman_time"] for result in results]
    assert 1.03 < fmg / v < 1.2 and 0.8 < cg / v < 1.3 and 0.8 < gs / v < 1.2


def test_automatic_recoupling_is_near_the_best_fixed_choice():
    results = scenario_three(mesh__refinements=5, sweep={
        "faults.events.0.after_cycle": [3, 7, 11], "recovery.n_healthy": ["auto", 1, 2, 3, 4]})
    costs = [result["extra_cycles_fractional"] for result in results]
    for first in range(0, len(costs), 5):
        assert costs[first] <= min(costs[first + 1:first + 5]) + 1


def test_a_log_replays_at_its_times_and_places(tmp_path):
    log = tmp_path / "log.csv"
    log.write_text("time_ms,host\n2.5,elsewhere\n1,node-4\n1.5,node-400\n2,Q0G-I4-J04\n")
    result = run(**SMALL, faults__trace__file=log)
    assert [fault["at"] for fault in result["faults"]] == [0.001, 0.0025]
    assert result["faults"][0]["where"] == {"host": "node-4"}
    assert "1 were dropped" in " ".join(result["notes"])


@pytest.mark.parametrize("keys, words", [
    (dict(faults__random={"distribution": "weibull", "shape": 0.7}), "need a rate"),
    (dict(faults__random={"distribution": "weibull", "node_mtbf": "1y"}), "needs faults.random.sh"),
    (dict(faults__random={"system_mtbf": "1h", "node_mtbf": "1y"}), "exclude each other"),
    (dict(faults__trace={"start": "1h"}), "needs faults.trace.file"),
    (dict(recovery={"strategy": "checkpoint", "checkpoint": {"interval": "daly"}}), "failure rate"),
    (dict(faults__events=[{"after_cycle": 1, "rack": 1}]), "rack 1 is outside the platform"),
])
def test_incomplete_fault_settings_are_refused(keys, words):
    assert words in refusal("run", EMPTY, *sets({**SMALL, **keys}))
