"""Checkpoints in runs, and in campaigns against closed forms."""
import math

import numpy
import pytest
from campaigns import campaign, lost
from support import ROOT, mesh, run

MTBF = 5 * 3600
NO_WAITING = dict(spares__nodes=100, spares__repair_time="0s")


def solve(events, engine="folded", job=None, **checkpoint):
    """Of 12 nodes, with a checkpoint after every cycle."""
    return run(engine=engine, mesh=mesh(2, 3), job=job or {"ranks_per_node": 4},
               faults__events=events, recovery={"strategy": "checkpoint", "checkpoint": {
                   "interval": "0s", "write_time": "10ms", "restart_time": "50ms", **checkpoint}})


def restored_cycle(result):
    after = result["residuals"][result["faults"][-1]["after_cycle"] + 1]
    return result["baseline"]["residuals"].index(after) - 1


def nodes(cycle, *numbers):
    return [{"after_cycle": cycle, "node": number} for number in numbers]


def test_a_checkpoint_that_was_never_written_is_not_read():
    fault, = solve(nodes(5, 3), interval="1h")["faults"]
    assert fault["restored_from"] == "start" and fault["recovery_time"] < 0.005


def test_a_fault_stops_a_write_and_leaves_the_checkpoint_before():
    begins = solve([])["times"][4]
    during, after = [solve([{"at": f"{begins + delay}s", "node": 3}]) for delay in (0.004, 0.01001)]
    assert (restored_cycle(during), restored_cycle(after)) == (3, 4)
    assert during["faults"][0]["time"] == pytest.approx(begins + 0.004)
    assert during["breakdown"]["checkpoint"] == pytest.approx(
        0.01 * during["checkpoint"]["count"] + 0.004)


def test_a_fault_stops_a_read():
    begins = solve(nodes(5, 3))["faults"][0]["time"]
    first, second = solve(nodes(5, 3) + [{"at": f"{begins + 0.02}s", "node": 7}])["faults"]
    assert [first["recovery_time"], second["recovery_time"]] == pytest.approx([0.02, 0.05],
                                                                              abs=0.002)


def test_an_overlapped_write_blocks_for_the_rest_and_is_safe_only_at_its_end():
    cycle_s = solve([], interval="1h")["times"][1]
    keys = dict(write_time=f"{2 * cycle_s}s", interval=f"{3.5 * cycle_s}s", overlap=0.75)
    quiet = solve([], **keys)
    assert quiet["breakdown"]["checkpoint"] == pytest.approx(
        0.5 * cycle_s * quiet["checkpoint"]["count"])
    assert [restored_cycle(solve(nodes(cycle, 3), **keys)) for cycle in (9, 10)] == [4, 8]


@pytest.mark.parametrize("engine", ["smpi", "folded", "native"])
def test_a_copy_is_lost_with_its_partner_and_the_file_system_is_behind_it(engine):
    keys = dict(engine=engine, job={"ranks": 4, "ranks_per_node": 1})
    behind = dict(storage="multilevel", filesystem_time="1ms")
    results = [solve(nodes(6, 1, 2), **keys), solve(nodes(6, 2, 3), **keys),
               solve(nodes(6, 2, 3), **keys, storage="filesystem"),
               solve(nodes(3, 2) + nodes(7, 0, 1), **keys, **behind)]
    assert [result["faults"][-1]["restored_from"] for result in results] == [
        "memory", "start", "filesystem", "filesystem"]
    assert list(map(restored_cycle, results)) == [5, 0, 5, 5]


def test_the_file_system_has_an_older_checkpoint_than_memory():
    cycle_s = solve([], interval="1h")["times"][1]
    keys = dict(storage="multilevel", filesystem_interval=f"{4 * cycle_s}s")
    assert [restored_cycle(solve(nodes(7, 2, other), **keys)) for other in (4, 3)] == [6, 4]


def test_partners_and_spares_keep_off_the_board_that_fails():
    spread = solve([{"after_cycle": 5, "board": 0}], job={"ranks_per_node": 1})
    together = solve([{"after_cycle": 5, "board": 0}])
    assert (restored_cycle(spread), restored_cycle(together)) == (4, 0)
    assert any("whole job is on one board" in note for note in together["notes"])


def test_every_built_in_platform_has_a_file_system():
    platforms = list(ROOT.glob("platforms/*.xml"))
    assert platforms and all("exafault/filesystem_bandwidth" in path.read_text()
                             for path in platforms)


def chain(checkpoint, strategy="checkpoint", overlap=0, **keys):
    times = {key: f"{value}s" for key, value in checkpoint.items() if not isinstance(value, str)}
    return campaign(**{**NO_WAITING, "campaign__chained": True, "campaign__work": "30d",
                       "campaign__replicas": 400, "platform__speed_scale": 1e-4, **keys},
                    recovery={"strategy": strategy,
                              "checkpoint": {**checkpoint, **times, "overlap": overlap}})


def assert_takes(result, time_per_work, strategy="checkpoint"):
    time = result["strategies"][strategy]["time"]
    assert lost(result, strategy) == pytest.approx((time_per_work - 1) * result["work"], rel=0.02)
    assert time["p05"] < time_per_work * result["work"] < time["p95"]


def daly(work, period, restart):
    """Time for each second of work, if `work` of it is saved in every `period`."""
    return MTBF * math.exp(restart / MTBF) * math.expm1(period / MTBF) / work


@pytest.mark.parametrize("write, restart, interval", [(300, 600, 3600), (60, 0, 1200),
                                                      (1200, 1800, 7200), (3600, 3600, 7200)])
def test_checkpointing_matches_its_closed_form(write, restart, interval):
    result = chain(dict(write_time=write, restart_time=restart, interval=interval,
                        storage="filesystem"))
    assert_takes(result, daly(interval, interval + write, restart))


@pytest.mark.parametrize("overlap", [0.5, 1])
def test_overlap_matches_its_closed_form(overlap):
    """A checkpoint is safe later by the hidden part, which counts like a longer restart."""
    result = chain(dict(write_time=1500, restart_time=600, interval=3000, storage="filesystem"),
                   overlap=overlap)
    assert_takes(result, daly(3000, 3000 + (1 - overlap) * 1500, 600 + overlap * 1500))


def test_multilevel_matches_a_markov_chain():
    """Of two nodes, the other fails during the read in half of the cases, and memory is lost."""
    interval, write, read, far, period = 1800, 120, 6000, 2400, 6
    struck = -math.expm1(-read / MTBF)
    to_far = struck / (2 - struck)
    recovery = MTBF * struck / (1 - struck / 2) + to_far * MTBF * math.expm1(far / MTBF)
    # The times to the next checkpoint on the file system, from each one in memory.
    matrix, times = numpy.eye(period + 1), numpy.zeros(period + 1)
    for done in range(period):
        fails = -math.expm1(-(interval + write + far * (done == period - 1)) / MTBF)
        matrix[done, done + 1] -= 1 - fails
        matrix[done, done] -= fails * (1 - to_far)
        matrix[done, 0] -= fails * to_far
        times[done] = fails * (MTBF + recovery)
    result = chain(dict(storage="multilevel", interval=interval, write_time=write,
                        restart_time=read, filesystem_time=far,
                        filesystem_interval=period * interval), job__ranks_per_node=24)
    assert_takes(result, numpy.linalg.solve(matrix, times)[0] / (period * interval))
    assert result["strategies"]["checkpoint"]["checkpoints_lost"] > 10


def test_the_file_system_has_its_own_best_interval():
    def interval(**keys):
        result = chain(dict(storage="multilevel", interval="young", write_time=1, restart_time=30,
                            filesystem_time=400), campaign__replicas=2, **keys)
        return result["strategies"]["checkpoint"]["checkpoint"]["filesystem"]["interval"]
    assert interval(faults__random__domain="board") == pytest.approx((800 * MTBF)**0.5)
    assert interval() == pytest.approx((800 * MTBF * MTBF / 30 * 12)**0.5, rel=0.01)


@pytest.mark.parametrize("strategy", ["checkpoint", "dn"])
def test_a_job_that_is_lost_whole_goes_back_to_the_file_system_or_to_the_start(strategy):
    keys = dict(faults__random__domain="board", strategy=strategy)
    hopeless = chain({}, campaign__replicas=5, **keys)
    assert hopeless["strategies"][strategy]["finished"] == 0
    saved = chain(dict(storage="multilevel", write_time=0, interval=60, filesystem_time=600,
                       filesystem_interval=4800), **keys)
    assert_takes(saved, daly(4800, 5400, 600), strategy)


@pytest.mark.parametrize("overlap, write, blocking", [(0, 0.5, 0.5), (0.9, 0.5, 0.05), (1, 3, 2)])
def test_chained_forward_recovery_pays_a_checkpoints_price_for_each_solve(overlap, write, blocking):
    """Times are in solves. A write that outlasts the next solve holds up the one after."""
    keys = dict(faults__random__system_mtbf="1e6y", campaign__replicas=2)
    solve_s = chain({}, "dn", **keys)["solve"]["time"]
    result = chain(dict(write_time=write * solve_s), "dn", overlap, **keys)
    assert lost(result, "dn") == pytest.approx(blocking * result["work"])
