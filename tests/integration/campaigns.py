"""Campaigns beside the real solves that they stand for, and beside each other."""
import statistics
from typing import Any

from support import EMPTY, mesh, run, table

# A whole mesh that is solved in a moment. Slow hosts make its solve last minutes.
JOB: dict[str, Any] = dict(engine="folded", mesh=mesh(2, 3), job__ranks_per_node=4,
                           platform__speed_scale=1e-5, solver__max_cycles=1000)


def campaign(*words: Any, **keys: Any) -> Any:
    usual = dict(faults__random__system_mtbf="5h", campaign__work="10d")
    return run(EMPTY, *words, command="campaign", **{**JOB, **usual, **keys})


def lost(result: dict, strategy: str) -> float:
    return result["strategies"][strategy]["time"]["mean"] - result["work"]


def beside_runs(strategy: str, solves_per_fault: float, seeds: int, **more: Any) -> dict:
    """The time that a solve loses, as a share of its own: in a campaign, and in runs under the same
    random faults. Both come with half of their 95% interval."""
    solve_s = run(**{**JOB, **more})["time"]
    cycle = f"{solve_s / 12}s"
    keys = {**JOB, "faults__random__system_mtbf": f"{solves_per_fault * solve_s}s",
            "spares__nodes": 150, "recovery__strategy": strategy,
            "recovery__checkpoint": {"write_time": cycle, "restart_time": cycle}, **more}
    times = [result["time"] / solve_s
             for result in run(command="sweep", sweep={"seed": list(range(seeds))}, **keys)]
    work_s = 100 * solves_per_fault * solve_s
    time = campaign(**keys, spares__repair_time="0s", campaign__work=f"{work_s}s",
                    campaign__replicas=200)["strategies"][strategy]["time"]
    return {"runs": statistics.mean(times) - 1,
            "runs_ci95": 2 * statistics.stdev(times) / seeds**0.5,
            "campaign": time["mean"] / work_s - 1, "campaign_ci95": time["ci95"] / work_s}


def efficiency_error(figures: dict) -> float:
    return (1 + figures["runs"]) / (1 + figures["campaign"]) - 1


def print_agreement(seeds: dict[float, int], **more: Any) -> None:
    """`seeds` gives the number of runs for each MTBF, in solves."""
    def cell(strategy: str, solves: float) -> str:
        figures = beside_runs(strategy, solves, seeds[solves], **more)
        return (f"{1 / (1 + figures['runs']):.1%}, {efficiency_error(figures):+.1%} "
                f"± {figures['runs_ci95'] / (1 + figures['runs']):.1%}")
    table(["MTBF in solves", *seeds],
          ([name, *(cell(name, solves) for solves in seeds)]
           for name in ("none", "dn", "restart", "checkpoint")))


def mean_over_all_faults(strategy: str, **more: Any) -> float:
    """Of the extra time of runs that lose each node after each cycle."""
    keys = {**JOB, **more, "recovery__strategy": strategy}
    baseline = run(**keys)
    events = [[{"after_cycle": cycle, "node": node}] for node in range(baseline["nodes"])
              for cycle in range(1, baseline["cycles"] + 1)]
    return statistics.mean(result["extra_time"] for result
                           in run(command="sweep", sweep={"faults.events": events}, **keys))


def over_seeds(seeds: int, strategies: list[str], **more: Any) -> list[dict]:
    """Small campaigns whose faults are rare, and whose replicas are many beside their places."""
    return campaign("--vary", "seed=" + ",".join(map(str, range(seeds))),
                    **{"faults__random__system_mtbf": "30d", "campaign__work": "3000d",
                       "campaign__replicas": 100, "campaign__strategies": strategies, **more})


def covered(intervals: list[dict], truth: float) -> int:
    return sum(abs(interval["mean"] - truth) <= interval["ci95"] for interval in intervals)
