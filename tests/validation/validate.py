"""Prints the tables of docs/validation.md. Arguments name the sections; the default is all."""
import itertools
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "integration"))
import cases  # noqa: E402
import paper  # noqa: E402
from support import SCENARIOS, exafault, mesh, reference, run, table, tet_fault  # noqa: E402


def engines():
    chosen = cases.SMALL + cases.LARGE
    with ThreadPoolExecutor(2) as pool:
        pairs = list(pool.map(cases.both_engines, chosen))
    table(["case", "ranks", "`smpi` (s)", "`folded`", "messages"],
          sorted(([case[0], smpi["ranks"], f"{smpi['time']:.4g}",
                   f"{folded['time'] / smpi['time'] - 1:+.1%}",
                   "equal" if folded["messages"] == smpi["messages"] else "DIFFER"]
                  for case, (smpi, folded) in zip(chosen, pairs)), key=lambda row: row[1]))


def proxy():
    # A node holds 16 consecutive tetrahedra; these are the ones around each cube.
    places = {"centre": [4, 4, 4], "face": [4, 4, 8], "low corner": [0, 0, 0],
              "high corner": [8, 8, 8]}
    faults = {}
    for name, (x, y, z) in places.items():
        faults[f"{name}, rank"] = tet_fault(7, [x, y, z])
        faults[f"{name}, node"] = {"after_cycle": 7, "node": 6 * (x + 9 * y + 81 * z) // 16}
    sweep = {"cases": [{"name": name, "faults.events": [fault]} for name, fault in faults.items()],
             "recovery.strategy": ["none", "dn"]}
    columns = [run(command="sweep", engine="folded", mesh=mesh(9, 6), sweep=sweep, recovery__eta=2,
                   **keys) for keys in ({}, {"folded": mesh(9, 5)}, {"folded": mesh(9, 6)})]
    table(["fault", "recovery", "proxy cubes", "proxy", "whole, refinement 5", "whole, 6"],
          [[*row[0]["varied"].values(), row[0]["fidelity"]["mesh"]["cubes"],
            *(f"{result['extra_cycles_fractional']:.2f}" for result in row)]
           for row in zip(*columns)])


def coarse():
    keys = dict(engine="folded", mesh=mesh(17, 4), platform__name="juqueen")
    law, whole = run(**keys), run(**keys, folded=mesh(17, 4))
    table(["coarse iterations at 17 cubes", "law", "whole mesh"],
          [["mean of a solve", *(f"{r['coarse_iterations']:.1f}" for r in (law, whole))]])


def residuals():
    result = run(SCENARIOS / "paper/residuals.yaml")
    rows = reference("residual_history.csv")
    table(["cycle", "fault-free", "paper", "after a fault", "paper"],
          [[cycle, f"{result['baseline']['residuals'][cycle]:.2e}", rows[cycle]["fault_free"],
            f"{result['residuals'][cycle]:.2e}" if cycle > 5 else "",
            rows[cycle]["do_nothing_fault_after_5"]] for cycle in (1, 3, 6, 9, 13)])


def kappa():
    differences = paper.kappa_differences()
    values = sorted(set(differences))
    table(["our extra cycles minus the paper's", *values],
          [["cells", *map(differences.count, values)]])


def scaling():
    sizes = [3, 5, 9, 17]
    table(["strategy", "η", *(f"{cubes} cubes" for cubes in sizes)],
          [[row[0]["strategy"], row[0]["eta"],
            *(f"{cell['ours']:.1f} ({float(cell['extra_seconds']):.1f})" for cell in row)]
           for row in zip(*map(paper.weak_scaling, sizes))])


def growth():
    rows = []
    for cubes in 17, 29, 63:
        result = run(engine="folded", mesh=mesh(cubes, 8), platform__name="sequoia")
        rows.append([f"{result['ranks']:,}", result["cycles"],
                     f"{result['time'] / result['cycles']:.3f}",
                     f"{result['coarse_iterations']:.0f}",
                     f"{result['breakdown']['coarse_solve'] / result['time']:.2%}"])
    table(["ranks", "cycles", "seconds per cycle", "coarse iterations", "their share"], rows)


def recoupling():
    choices = ["auto", 1, 2, 3, 4]
    results = run(SCENARIOS / "paper/scenario-3.yaml", command="sweep", engine="folded",
                  mesh__refinements=6, folded=mesh(3, 6),
                  sweep={"faults.events.0.after_cycle": [3, 5, 7, 9, 11],
                         "recovery.n_healthy": choices})
    table(["fault after cycle", *choices],
          [[row[0]["faults"][0]["after_cycle"],
            *(f"{r['extra_cycles_fractional']:.2f}" for r in row)]
           for row in zip(*[iter(results)] * len(choices))])


def local():
    solvers = ["fmg", "v", "cg", "gs"]
    results = run(SCENARIOS / "paper/scenario-3.yaml", command="sweep", engine="folded",
                  mesh__refinements=6, folded=mesh(3, 6), faults__events__0__after_cycle=7,
                  recovery__eta=1, sweep={"recovery.local": solvers})
    table(["local solver", *solvers],
          [["extra cycles", *(f"{r['extra_cycles_fractional']:.2f}" for r in results)]])


def calibration():
    """Needs a computer that is otherwise idle."""
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "this.xml"
        exafault("calibrate", "--output", file)
        for (cubes, refinements), ranks in itertools.product([(3, 5), (3, 6), (1, 8)], [1, 2]):
            keys = dict(mesh=mesh(cubes, refinements), job__ranks=ranks, platform__file=file)
            native = min(run(engine="native", **keys)["time"] for _ in range(3))
            predicted = run(engine="smpi", **keys)["time"]
            rows.append([cubes, refinements, ranks, f"{native:.3f}",
                         f"{predicted / native - 1:+.0%}"])
    table(["cubes", "refinements", "ranks", "`native` (s)", "`smpi`"], rows)


SECTIONS = {section.__name__: section
            for section in (engines, proxy, coarse, residuals, kappa, scaling, growth,
                            recoupling, local, calibration)}

if __name__ == "__main__":
    for chosen_name in sys.argv[1:] or SECTIONS:
        SECTIONS[chosen_name]()
