"""The sections on the Stokes system."""
import math
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import cases
import schedules
import stokes
import whole_meshes
from stokes import STOKES
from support import SCENARIOS, distorted_mesh, mesh, reference, run, table, tet_fault


def stokes_solver() -> None:
    errors = [stokes.error_difference(row) for row in reference("stokes_discrete.csv")]
    costs = [abs(difference) for difference in stokes.recovery_differences()]
    table(["errors, largest relative difference", "recoveries", "within 0.75", "largest"],
          [[f"{max(errors):.0e}", len(costs), sum(cost <= 0.75 for cost in costs),
            f"{max(costs):.2f}"]])
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        bases: dict[str, dict] = {"2 cubes": {"cubes": 2},
                                  "distorted": {"file": distorted_mesh(folder)}}
        for name, base in bases.items():
            results = [stokes.alone(mesh={**base, "refinements": depth}) for depth in (4, 5, 6)]
            rows.append([name, ", ".join(str(result["cycles"]) for result in results), *(
                f"{math.log2(results[1]['solution'][own] / results[2]['solution'][own]):.2f}"
                for own in ("velocity_l2_error", "pressure_l2_error"))])
    table(["mesh", "cycles at refinements 4 to 6", "velocity's order", "pressure's"], rows)


def stokes_engines() -> None:
    chosen = [(name, cubes, min(refinements, 4), cycles, {**STOKES, **keys})
              for name, cubes, refinements, cycles, keys in cases.SMALL]
    with ThreadPoolExecutor(2) as pool:
        pairs = list(pool.map(cases.both_engines, chosen))
        counts: Counter = sum(pool.map(lambda job: schedules.throw(job, problem__equation="stokes"),
                                       range(20)), Counter())
    differences = [folded["time"] / smpi["time"] - 1 for smpi, folded in pairs]
    table(["cases", "`folded` against `smpi`", "equal messages"],
          [[len(pairs), f"{min(differences):+.1%} to {max(differences):+.1%}",
            sum(smpi["messages"] == folded["messages"] for smpi, folded in pairs)]])
    table(sorted(counts), [[counts[name] for name in sorted(counts)]])


def stokes_cost() -> None:
    table(whole_meshes.SCORES, [whole_meshes.scores("stokes", lambda truth: {})])


def stokes_gain() -> None:
    strategies = ["none", "lr", "dd", "dn"]
    whole = dict(mesh=mesh(3, 5), folded=mesh(3, 5), solver__tolerance=1e-10)
    losses = {"the centre tetrahedron": dict(whole, faults__events=[tet_fault(7)]),
              "one in a corner": dict(whole, faults__events=[tet_fault(7, [0, 0, 0])]),
              "a node of 16": dict(whole, faults__events=[{"after_cycle": 7, "node": 4}]),
              "a quarter of the shell": dict(faults__events=[{"after_cycle": 7, "node": 1}])}
    rows = []
    for name, keys in losses.items():
        for equation in "poisson", "stokes":
            results = run(SCENARIOS / ("stokes.yaml" if "mesh" in keys else "stokes-shell.yaml"),
                          command="sweep", **keys, engine="folded", problem__equation=equation,
                          **({"job": None} if "mesh" in keys else {}),
                          recovery={"n_healthy": 3, "eta": 4},
                          sweep={"recovery.strategy": strategies})
            rows.append([name, equation.title(), results[0]["baseline"]["cycles"],
                         *(f"{result['extra_cycles_fractional']:.1f}" for result in results)])
    table(["lost after cycle 7", "equation", "fault-free", *strategies], rows)
