"""The sections on crashes at any instant, slowdowns and bit flips."""
import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import campaigns
import cases
import instants
import schedules
import whole_meshes
from support import mesh, run, table


def instant() -> None:
    jobs: list[tuple[str, float, dict, dict]] = [
        ("dn", 0, {"node": 1}, dict(mesh=mesh(2, 5))),
        ("dn", 0.3, {"cube": "centre", "tet": 0}, dict(mesh=mesh(3, 4))),
        ("dd", 1, {"rank": 20}, dict(mesh=mesh(2, 4), **cases.LATENCY)),
        ("none", 0.1, {"rank": 7}, dict(mesh=mesh(2, 4), **cases.TREE)),
    ]
    rows = []
    for strategy, delay, place, keys in jobs:
        found = instants.across_a_cycle(delay, place, recovery__strategy=strategy, **keys)
        rows.append([found["smpi"][0]["ranks"], strategy, delay,
                     f"{max(abs(own) for own in found['differences']):.2f}",
                     f"{found['max_error']:.0e}"])
    table(["ranks", "strategy", "detection", "largest difference", "largest error"], rows)


def schedule() -> None:
    with ThreadPoolExecutor(2) as pool:
        counts: Counter = sum(pool.map(schedules.throw, range(2000 // schedules.PER_JOB)),
                              Counter())
    table(sorted(counts), [[counts[name] for name in sorted(counts)]])


def slowdown() -> None:
    table(["bound by", "engine", "for a while", "for good"],
          [[bound_by, f"`{engine}`",
            *(f"{ratio:.3f}" for ratio in instants.slowdown_ratios(engine, bound_by))]
           for bound_by in instants.BOUND_BY for engine in instants.ENGINES])


def flip() -> None:
    rows = []
    for cycle in 4, 10:
        for seed in 1, 2:
            flips = instants.flips(cycle, range(64), seed=seed)
            costly = [own for own in flips if own["ignored"] > 1]
            found = [own for own in flips if own["detected"]]
            rows.append([cycle, seed, len(costly), sum(own["detected"] for own in costly),
                         len(found), f"{max(own['checked'] for own in found):.2f}",
                         f"{max(own['checked'] for own in flips if not own['detected']):.2f}"])
    table(["after cycle", "seed", "would cost over a cycle", "of those detected", "all detected",
           "dearest detected", "dearest undetected"], rows)


def draw_interruptions(draw: random.Random, cubes: int, cycle_s: float) -> dict[str, Any]:
    """A crash at any instant, which a second follows within three cycles in every third case."""
    times = [draw.uniform(2, 11)]
    times += [times[0] + draw.uniform(0, 3)] * (draw.random() < 1 / 3)
    events = [{**whole_meshes.draw_fault(draw, draw.choice(["tetrahedron", "node"]), cubes, 0),
               "at": f"{cycles * cycle_s}s"} for cycles in times]
    for event in events:
        del event["after_cycle"]
    return {"faults": {"timing": "instant", "events": events,
                       "detection": f"{draw.choice([0, 0.2, 1]) * cycle_s}s"},
            "recovery": {"strategy": draw.choice(whole_meshes.STRATEGIES),
                         "n_healthy": draw.randint(1, 3), "eta": draw.randint(1, 4),
                         "communicator_time": "auto", "setup_time": "auto"}}


def interrupted() -> None:
    rows = []
    for cubes, refinements in (3, 7), (5, 6):
        draw = random.Random(cubes)
        cycle_s = run(engine="folded", mesh=mesh(cubes, refinements), status=1,
                      platform__name="bgq-rack", solver__max_cycles=1)["time"]
        drawn = [{"keys": draw_interruptions(draw, cubes, cycle_s)} for _ in range(12)]
        pairs = [(whole_meshes.truth_of(whole), proxy["cost"]) for whole, proxy in zip(*(
            whole_meshes.solve(drawn, cubes, refinements, folded=mesh(cubes, depth))
            for depth in (refinements, refinements - 2)))]
        errors = [abs(cost["cycles"]["value"] - truth["cycles"]) for truth, cost in pairs]
        rows.append([cubes, refinements, len(pairs), f"{max(errors):.2f}",
                     *(sum(whole_meshes.covers(cost[field], truth[field]) for truth, cost in pairs)
                       for field in ("cycles", "time"))])
    table(["cubes", "refinements", "cases", "largest error", "covered", "time covered"], rows)


def instant_agreement() -> None:
    campaigns.print_agreement({10: 300, 1: 1000}, faults__timing="instant", faults__detection="3s",
                              recovery__communicator_time="2s", recovery__setup_time="auto")
