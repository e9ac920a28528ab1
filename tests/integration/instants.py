"""Crashes inside a cycle, slowdowns and bit flips, beside their independent truths."""
from typing import Any

from support import mesh, run

ENGINES = ["smpi", "folded"]


def sweep(events: list[list[dict]], **keys: Any) -> list[dict]:
    return run(command="sweep", sweep={"faults.events": events}, **keys)


def across_a_cycle(detection_cycles: float, place: dict, **job: Any) -> dict:
    """Crashes at 20 instants of each engine's sixth cycle. The differences of folded's time from
    smpi's are in cycles' times."""
    results = {}
    for engine in ENGINES:
        keys = dict(engine=engine, problem__solution="linear", **job)
        start_s, end_s = run(**keys)["times"][5:7]
        cycle_s = end_s - start_s
        events = [[{"at": f"{start_s + (i + 0.5) / 20 * cycle_s}s", **place}] for i in range(20)]
        results[engine] = sweep(events, faults__timing="instant",
                                faults__detection=f"{detection_cycles * cycle_s}s", **keys)
    smpi, folded = results.values()
    return {**results,
            "differences": [(b["time"] - a["time"]) / cycle_s for a, b in zip(smpi, folded)],
            "max_error": max(result["solution"]["max_error"] for result in smpi + folded)}


# Two ranks on neighbouring nodes, so that each does half the work and one link carries all.
PAIR: dict[str, Any] = dict(mesh=mesh(2, 4), job={"ranks": 2, "ranks_per_node": 1},
                            platform__latency_scale=0)
BOUND_BY: dict[str, tuple[dict, dict]] = {
    "compute": ({"platform__bandwidth_scale": 1e9}, {"node": 1, "speed_scale": 0.25}),
    "bandwidth": ({"platform__speed_scale": 1e9, "platform__bandwidth_scale": 1e-3},
                  {"from": "node-0", "to": "node-1", "bandwidth_scale": 0.25}),
}


def slowdown_ratios(engine: str, bound_by: str) -> list[float]:
    """The extra time over its closed form, for a while and for good. The job goes at a quarter of
    its pace, so it loses three quarters of a duration, and three times what was left of it."""
    machine, slowdown = BOUND_BY[bound_by]
    keys = dict(engine=engine, **PAIR, **machine)
    whole_s = run(**keys)["time"]
    start_s, duration_s = 0.31 * whole_s, 0.23 * whole_s
    event = {"kind": "slowdown", "at": f"{start_s}s", **slowdown}
    passing, lasting = sweep([[{**event, "duration": f"{duration_s}s"}], [event]], **keys)
    return [passing["extra_time"] / (0.75 * duration_s),
            lasting["extra_time"] / (3 * (whole_s - start_s))]


def flips(cycle: int, bits: Any, **keys: Any) -> list[dict]:
    """For each bit, the extra cycles if its flip is ignored and if not, and whether it is found."""
    events = [[{"after_cycle": cycle, "kind": "bit_flip", "bit": bit, "cube": "centre", "tet": 0}]
              for bit in bits]
    keys = {"engine": "folded", "mesh": mesh(3, 5), "folded": mesh(3, 5), **keys}
    # Twenty more cycles are as good as never, and quicker.
    ignored, checked = [sweep(events, recovery__corruption=choice, solver__max_cycles=33, **keys)
                        for choice in ("ignore", "recover")]

    def cost(result: dict) -> float:
        return result["extra_cycles_fractional"] if result["status"] == "converged" else 1e9

    return [{"bit": bit, "ignored": cost(alone), "checked": cost(found),
             "time": found["extra_time"] * found["baseline"]["cycles"] / found["baseline"]["time"],
             "detected": found["faults"][0]["detected"], "alarms": len(found["faults"])}
            for bit, alone, found in zip(bits, ignored, checked)]
