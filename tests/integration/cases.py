"""Jobs on which the folded engine is checked against smpi."""
from typing import Any

from support import ROOT, mesh, run, tet_fault

TREE: dict = {"platform__file": ROOT / "tests/data/fat-tree.xml"}
LATENCY: dict = {"platform__latency_scale": 200}
BANDWIDTH: dict = {"platform__bandwidth_scale": 0.001}
SCATTERED: dict = {"job__mapping": "round-robin"}
SLOW_HOST = {"platform__slow_hosts": [{"host": "node-1", "speed_scale": 0.3}]}
WEAK_LINK = {"platform__weak_links": [{"from": "node-0", "to": "node-1", "bandwidth_scale": 0.001}]}
FAULT = {"faults__events": [tet_fault(1)]}
NODE_FAULT = {"faults__events": [{"after_cycle": 1, "node": 1}], "job__ranks_per_node": 4}

# Name, cubes per side, refinements, cycles, other keys.
SMALL: list[tuple[str, int, int, int, dict]] = [
    ("torus, compute-bound, a tetrahedron fails", 2, 5, 4, FAULT),
    ("torus, a node fails", 2, 5, 4, NODE_FAULT),
    ("torus, latency-bound", 2, 4, 2, LATENCY),
    ("torus, bandwidth-bound", 2, 5, 2, BANDWIDTH),
    ("torus, slow host", 2, 5, 2, SLOW_HOST),
    ("torus, weak link", 3, 5, 1, WEAK_LINK),
    ("torus, round-robin, W-cycle", 3, 5, 1, {**SCATTERED, "solver__cycle": "w"}),
    ("fat tree, compute-bound", 3, 5, 1, TREE),
    ("fat tree, latency-bound", 3, 4, 1, {**TREE, **LATENCY}),
    ("fat tree, bandwidth-bound", 3, 5, 1, {**TREE, **BANDWIDTH}),
]
LARGE = [
    ("torus, bandwidth-bound", 3, 5, 1, BANDWIDTH),
    ("torus, round-robin, bandwidth-bound", 3, 5, 1, {**SCATTERED, **BANDWIDTH}),
    ("torus, bandwidth and compute alike", 3, 5, 1, {"platform__bandwidth_scale": 0.03}),
    ("torus, latency-bound", 5, 4, 1, LATENCY),
    ("torus, bandwidth-bound", 5, 5, 1, BANDWIDTH),
    ("torus, slow host", 5, 5, 1, SLOW_HOST),
    ("fat tree, round-robin, bandwidth-bound", 4, 5, 1, {**TREE, **SCATTERED, **BANDWIDTH}),
    ("fat tree, weak link", 5, 5, 1, {**TREE, **WEAK_LINK}),
    ("torus, bandwidth-bound", 6, 5, 1, BANDWIDTH),
    ("torus, compute-bound", 9, 5, 1, {"solver__coarse_tolerance": 0.5}),
]


# Jobs on which the replay's window is forced to an eighth of the job, and less.
SMALL_WINDOWS = [
    ("torus, bandwidth-bound", 3, 4, 1, BANDWIDTH),
    ("torus, 4 ranks a node, bandwidth-bound", 3, 4, 1, {**BANDWIDTH, "job__ranks_per_node": 4}),
    ("torus, 2 ranks a node, bandwidth-bound", 3, 4, 1, {**BANDWIDTH, "job__ranks_per_node": 2}),
    ("torus, 1 rank a node, bandwidth-bound", 3, 4, 1, {**BANDWIDTH, "job__ranks_per_node": 1}),
    ("torus, weak link", 3, 5, 1, WEAK_LINK),
    ("torus, bandwidth-bound", 4, 4, 1, BANDWIDTH),
]
LARGE_WINDOWS = [
    ("torus, bandwidth and compute alike", 4, 5, 1, {"platform__bandwidth_scale": 0.03}),
    ("torus, random mapping, bandwidth-bound", 4, 5, 1, {**BANDWIDTH, "job__mapping": "random"}),
    ("fat tree, round-robin, bandwidth-bound", 4, 5, 1, {**TREE, **SCATTERED, **BANDWIDTH}),
    ("fat tree, bandwidth-bound", 5, 4, 1, {**TREE, **BANDWIDTH}),
    ("torus, latency-bound", 5, 4, 1, LATENCY),
    ("torus, bandwidth-bound", 6, 5, 1, BANDWIDTH),
]


def run_case(case: tuple, engine: str, **more: Any) -> dict:
    _, cubes, refinements, cycles, keys = case
    return run(engine=engine, mesh=mesh(cubes, refinements), solver__max_cycles=cycles, status=1,
               **keys, **more)


def both_engines(case: tuple) -> list[dict]:
    return [run_case(case, engine) for engine in ("smpi", "folded")]


def window_differences(case: tuple) -> list[float]:
    """Of folded's time from smpi's, with an eighth and a sixteenth of the ranks in the window."""
    smpi = run_case(case, "smpi")
    return [run_case(case, "folded", folded__window=smpi["ranks"] // parts)["time"] / smpi["time"]
            - 1 for parts in (8, 16)]


def extra_time_difference(**keys: Any) -> float:
    """Of folded's extra time from smpi's on 48 ranks, in cycles' times."""
    smpi, folded = [run(engine=engine, mesh=mesh(2, 4), **keys) for engine in ("smpi", "folded")]
    return ((folded["extra_time"] - smpi["extra_time"])
            * smpi["baseline"]["cycles"] / smpi["baseline"]["time"])
