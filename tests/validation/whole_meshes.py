"""Seeded fault cases on meshes that can still be computed whole, as the truth for `cost`."""
import json
import random
from typing import Any, Callable

from support import EMPTY, ROOT, mesh, run, tet_fault

FILE = ROOT / "tests/data/whole_meshes.json"
POISSON_SIZES = [(5, 7), (9, 6), (3, 8)]  # cubes and refinements
SIZES = {"tuning": POISSON_SIZES, "held out": POISSON_SIZES, "stokes": [(5, 6), (9, 5), (3, 7)],
         "fmg": [(5, 7), (13, 5)], "omega": [(3, 7), (11, 5)], "fmg and omega": [(9, 6), (3, 7)]}
KEYS: dict[str, dict[str, Any]] = {
    "stokes": {"problem__equation": "stokes", "solver__tolerance": 1e-10},
    "fmg": {"solver__start": "fmg"}, "omega": {"solver__omega": 1.25},
    "fmg and omega": {"solver__start": "fmg", "solver__omega": 1.25}}
SOLVER_SETS = {"fmg": 8, "omega": 9, "fmg and omega": 6}  # with the last cycle for a fault

# What fails in each case. The method's constants were chosen on the first set alone.
SETS = {"tuning": ["tetrahedron", "tetrahedron", "node", "two faults"],
        "held out": ["tetrahedron"] * 5 + ["node"] * 3 + ["board"] + ["two faults"] * 2,
        "stokes": ["tetrahedron"] * 2 + ["node"] * 2 + ["two faults"],
        **dict.fromkeys(SOLVER_SETS, ["tetrahedron"] * 2 + ["node", "two faults"])}
STRATEGIES = ["dn", "dd", "dn", "lr", "dd", "none", "dn"]
NODE_RANKS, BOARD_NODES = 16, 32


def draw_fault(draw: random.Random, kind: str, cubes: int, cycle: int) -> dict[str, Any]:
    nodes = 6 * cubes**3 // NODE_RANKS
    if kind == "tetrahedron":
        return tet_fault(cycle, [draw.randrange(cubes) for _ in range(3)], draw.randrange(6))
    if kind == "node":
        return {"after_cycle": cycle, "node": draw.randrange(nodes)}
    return {"after_cycle": cycle, "board": draw.randrange(max(1, nodes // BOARD_NODES))}


def draw_case(draw: random.Random, kind: str, strategy: str, cubes: int,
              last_cycle: int) -> dict[str, Any]:
    if kind == "board" and 6 * cubes**3 <= NODE_RANKS * BOARD_NODES:
        kind = "node"  # a board would take the whole job
    if kind == "two faults":
        first = draw.randint(2, last_cycle // 2 + 1)
        events = [draw_fault(draw, draw.choice(["tetrahedron", "node"]), cubes, cycle)
                  for cycle in (first, first + draw.randint(3, 5))]
    else:
        events = [draw_fault(draw, kind, cubes, draw.randint(2, last_cycle))]
    recovery = {"strategy": strategy, "n_healthy": draw.randint(1, 3), "eta": draw.randint(1, 4)}
    return {"kind": kind, "keys": {"faults.events": events, "recovery": recovery}}


def draw_cases(name: str, cubes: int) -> list[dict[str, Any]]:
    draw = random.Random(f"{name} {cubes}")
    strategies = draw.sample(STRATEGIES * 2, len(SETS[name]))
    return [draw_case(draw, kind, strategy, cubes, SOLVER_SETS.get(name, 11))
            for kind, strategy in zip(SETS[name], strategies)]


def solve(cases: list[dict[str, Any]], cubes: int, refinements: int, *words: Any,
          **keys: Any) -> list[dict[str, Any]]:
    sweep = {"cases": [{"name": str(i), **case["keys"]} for i, case in enumerate(cases)]}
    return run(EMPTY, *words, command="sweep", engine="folded",
               mesh=mesh(cubes, refinements), platform__name="bgq-rack", spares__placement="far",
               sweep=sweep, **keys)


def truth_of(result: dict[str, Any]) -> dict[str, float]:
    return {"cycles": round(result["extra_cycles_fractional"], 4),
            "time": round(result["extra_time"], 6),
            "baseline_cycles": result["baseline"]["cycles"],
            "baseline_time": round(result["baseline"]["time"], 6)}


def compute(name: str, cubes: int, refinements: int, *words: Any) -> list[dict[str, Any]]:
    cases = draw_cases(name, cubes)
    results = solve(cases, cubes, refinements, *words, folded=mesh(cubes, refinements),
                    **KEYS.get(name, {}))
    return [{"set": name, "cubes": cubes, "refinements": refinements, **case,
             "truth": truth_of(result)} for case, result in zip(cases, results)]


def store(cases: list[dict[str, Any]]) -> None:
    FILE.write_text("[\n" + ",\n".join(map(json.dumps, cases)) + "\n]\n")


def stored() -> list[dict[str, Any]]:
    return json.loads(FILE.read_text())


SCORES = ["cases", "within 0.5", "largest error", "covered", "time covered", "baseline covered",
          "at most 1.5 wide", "widest", "timed proxy's largest error"]


def covers(interval: dict[str, float], value: float) -> bool:
    return interval["low"] <= value <= interval["high"]


def scores(name: str, keys_for: Callable[[int], dict[str, int]]) -> list[Any]:
    """Of a set's cases, solved with the keys for their true refinement."""
    rows: list[tuple[dict, dict]] = []
    for cubes, refinements in SIZES[name]:
        cases = [case for case in stored() if case["set"] == name and case["cubes"] == cubes]
        rows += zip(cases, solve(cases, cubes, refinements, **KEYS.get(name, {}),
                                 **keys_for(refinements)))
    pairs = [(case["truth"], result["cost"]) for case, result in rows]
    errors = [abs(cost["cycles"]["value"] - truth["cycles"]) for truth, cost in pairs]
    widths = [result["cost"]["cycles"]["high"] - result["cost"]["cycles"]["low"]
              for case, result in rows if case["kind"] in ("tetrahedron", "node")]
    bias = max(abs(result["extra_cycles_fractional"] - case["truth"]["cycles"])
               for case, result in rows)
    return [len(rows), sum(error <= 0.5 for error in errors), f"{max(errors):.2f}",
            *(sum(covers(cost[field], truth[field]) for truth, cost in pairs)
              for field in ("cycles", "time", "baseline_cycles")),
            f"{sum(width <= 1.5 for width in widths)} of {len(widths)}", f"{max(widths):.2f}",
            f"{bias:.2f}"]
