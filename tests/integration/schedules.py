"""Seeded fault schedules of all kinds on small meshes, run by the build with sanitizers."""
import json
import os
import random
import re
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

from support import EMPTY, ROOT, SANITIZED, exafault, mesh, run, sets

LEAKS = ROOT / "tests/data/simgrid-leaks.txt"
PER_JOB = 10
STRATEGIES = ["none", "lr", "dd", "dn", "dn", "restart", "checkpoint", "checkpoint"]


def draw_job(draw: random.Random, engine: str) -> dict[str, Any]:
    cubes, ranks, per_node = draw.choice([(1, 6, 1), (1, 6, 2), (1, 3, 1), (2, 8, 2), (2, 5, 1)])
    return dict(engine=engine, mesh=mesh(cubes, 3), problem__solution="linear",
                job={"ranks": ranks, "ranks_per_node": per_node}, solver__max_cycles=80,
                platform__speed_scale=draw.choice([1e-3, 1]))


def draw_place(draw: random.Random, job: dict, nodes: int) -> dict[str, Any]:
    cube = [draw.randrange(job["mesh"]["cubes"]) for _ in range(3)]
    places: list[dict[str, Any]] = [
        {"rank": draw.randrange(job["job"]["ranks"])}, {"node": draw.randrange(nodes)},
        {"node": draw.randrange(nodes)}, {"cube": cube, "tet": draw.randrange(6)}]
    return draw.choice(places)


def draw_slowdown(draw: random.Random, nodes: int, cycle_s: float) -> dict[str, Any]:
    scale = 10**draw.uniform(-2, 0)
    on_node: dict[str, Any] = {"node": draw.randrange(nodes), "speed_scale": scale}
    on_links: dict[str, Any] = {"from": "node-0", "to": f"node-{draw.randint(1, 4)}",
                                "bandwidth_scale": scale}
    length = {"duration": f"{draw.uniform(0, 4) * cycle_s}s"} if draw.random() < 0.7 else {}
    return {**(on_node if draw.random() < 0.5 else on_links), **length}


def draw_events(draw: random.Random, job: dict, nodes: int, spares: int, cycle_s: float,
                is_instant: bool) -> list[dict]:
    """Each follows the one before so soon that it often meets its recovery."""
    events = []
    cycles = draw.uniform(0, 9)
    for _ in range(draw.randint(1, 5)):
        kind = draw.choice(["crash"] * 4 + ["slowdown", "bit_flip"])
        event: dict[str, Any] = {"kind": kind}
        if draw.random() < 0.75:
            event["at"] = f"{cycles * cycle_s}s"
        else:
            event["after_cycle"] = int(cycles)
            if kind == "crash" and is_instant and draw.random() < 0.7:
                event["exchange"] = draw.randint(1, 6)
        events.append({**event, **(
            draw_slowdown(draw, nodes + spares, cycle_s) if kind == "slowdown"
            else draw_place(draw, job, nodes + (spares if kind == "crash" else 0)))})
        cycles += draw.choice([0, 0.1, 1, 3]) * draw.random()
    return events


def draw_schedule(draw: random.Random, job: dict, baseline: dict) -> dict[str, Any]:
    cycle_s = baseline["time"] / baseline["cycles"]

    def some_cycles(*shares: float) -> str:
        return f"{draw.choice(shares) * cycle_s}s"

    spares = draw.choice([1, 3, 8, 20, 20])
    is_instant = draw.random() < 0.8
    faults: dict[str, Any] = {
        "timing": "instant" if is_instant else "cycle_end",
        "detection": some_cycles(0, 0, 0.05, 0.6, 2),
        "events": draw_events(draw, job, baseline["nodes"], spares, cycle_s, is_instant)}
    if draw.random() < 0.3:
        faults["random"] = {"system_mtbf": some_cycles(4, 12),
                            **draw.choice([{}, {"domain": "rank"}, {"kind": "bit_flip"}])}
    recovery = {"strategy": draw.choice(STRATEGIES), "eta": draw.randint(1, 4),
                "n_healthy": draw.choice([1, 2, 3, "auto"]),
                "corruption": draw.choice(["ignore", "recover", "recover"]),
                "communicator_time": draw.choice(["0s", "auto", some_cycles(0.3)]),
                "setup_time": draw.choice(["0s", "auto", some_cycles(0.3)]),
                "checkpoint": {"interval": some_cycles(1, 2.5), "write_time": some_cycles(0.2, 1),
                               "restart_time": some_cycles(0.2, 1),
                               "overlap": draw.choice([0, 0, 0.7]),
                               "storage": draw.choice(["memory", "filesystem", "multilevel"])}}
    return {"seed": draw.randrange(10**6), "spares.nodes": spares, "faults": faults,
            "recovery": recovery}


def check(result: dict) -> None:
    if result["status"] == "converged":
        assert result["solution"]["max_error"] < 1e-10
    elif result["status"] == "out_of_spares":
        assert "out_of_spares" in [fault["outcome"] for fault in result["faults"]]
    else:  # Only a flip that goes unnoticed, or faults without end, may keep it from converging.
        assert result["status"] == "not_converged"
        assert ("random" in result["scenario"]["faults"]
                or "undetected" in [fault["outcome"] for fault in result["faults"]])
    assert min(result["breakdown"].values()) >= 0
    assert abs(sum(result["breakdown"].values()) - result["time"]) <= 1e-9 * result["time"]


def sanitized_sweep(keys: dict) -> list[dict]:
    """The engines' own output is hidden, so the sanitizers report to files."""
    with tempfile.TemporaryDirectory() as folder:
        options = {"G_SLICE": "always-malloc",
                   "ASAN_OPTIONS": f"log_path={folder}/report:malloc_context_size=2",
                   "UBSAN_OPTIONS": f"log_path={folder}/report",
                   "LSAN_OPTIONS": f"suppressions={LEAKS}:print_suppressions=0"}
        done = exafault("sweep", EMPTY, "--json", "--jobs", 1, *sets(keys), program=SANITIZED,
                        status=None, timeout=300, env={**os.environ, **options})
        reports = "".join(path.read_text() for path in Path(folder).iterdir())
    assert done.returncode == 0 and not re.search("ERROR|runtime error", reports), \
        done.stderr + reports
    return json.loads(done.stdout)


def throw(number: int, **keys: Any) -> Counter:
    """Runs and checks the schedules of one job, and counts what came of them."""
    draw = random.Random(number)
    job = {**draw_job(draw, ["smpi", "folded"][number % 2]), **keys}
    baseline = run(**job)
    cases = [{"name": str(i), **draw_schedule(draw, job, baseline)} for i in range(PER_JOB)]
    counts: Counter = Counter()
    for case, result in zip(cases, sanitized_sweep({**job, "sweep.cases": cases}), strict=True):
        try:
            check(result)
        except AssertionError as error:
            raise AssertionError(f"job {number}: {json.dumps({**job, **case})}") from error
        counts[result["status"]] += 1
        counts["struck a recovery"] += any(fault.get("recovery_interrupted", False)
                                           for fault in result["faults"])
        counts["struck a checkpoint"] += any("before the write was over" in note
                                             for note in result["notes"])
    return counts
