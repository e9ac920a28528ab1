"""Prints the tables of docs/validation.md. Arguments name the sections; the default is all."""
import itertools
import random
import statistics
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "integration"))
import campaigns  # noqa: E402
import cases  # noqa: E402
import paper  # noqa: E402
import program_tables  # noqa: E402
import real_faults  # noqa: E402
import stokes_tables  # noqa: E402
import whole_meshes  # noqa: E402
from support import SCENARIOS, exafault, mesh, reference, run, table  # noqa: E402


def engines():
    chosen = cases.SMALL + cases.LARGE
    with ThreadPoolExecutor(2) as pool:
        pairs = list(pool.map(cases.both_engines, chosen))
    table(["case", "ranks", "`smpi` (s)", "`folded`", "messages"],
          sorted(([case[0], smpi["ranks"], f"{smpi['time']:.4g}",
                   f"{folded['time'] / smpi['time'] - 1:+.1%}",
                   "equal" if folded["messages"] == smpi["messages"] else "DIFFER"]
                  for case, (smpi, folded) in zip(chosen, pairs)), key=lambda row: row[1]))


def window():
    chosen = cases.SMALL_WINDOWS + cases.LARGE_WINDOWS
    with ThreadPoolExecutor(2) as pool:
        table(["case", "ranks", "an eighth", "a sixteenth"],
              [[case[0], 6 * case[1]**3, *(f"{difference:+.1%}" for difference in differences)]
               for case, differences in zip(chosen, pool.map(cases.window_differences, chosen))])


def draw_fault_keys(draw: random.Random) -> dict:
    ranks_per_node = draw.choice([1, 2, 4, 8, 16])
    return dict(job__ranks_per_node=ranks_per_node,
                faults__events=[{"after_cycle": draw.randint(2, 11),
                                 "node": draw.randrange(48 // ranks_per_node)}],
                recovery={"strategy": draw.choice(["none", "lr", "dd", "dn", "dn"]),
                          "n_healthy": draw.randint(1, 3), "eta": draw.randint(1, 4)},
                spares__placement=draw.choice(["near", "far"]))


def extra():
    draw = random.Random(1)
    rows = []
    for name, keys in (("compute", {}), ("latency", cases.LATENCY), ("bandwidth", cases.BANDWIDTH)):
        drawn = [{**keys, **draw_fault_keys(draw)} for _ in range(12)]
        with ThreadPoolExecutor(2) as pool:
            sizes = list(pool.map(lambda own: abs(cases.extra_time_difference(**own)), drawn))
        rows.append([name, len(sizes), sum(size <= 0.1 for size in sizes),
                     f"{statistics.median(sizes):.2f}", f"{max(sizes):.2f}"])
    table(["bound by", "cases", "within 0.1", "median", "largest"], rows)


def cost():
    settings = {"default": lambda truth: {},
                "2 below": lambda truth: {"folded__refinements": truth - 2},
                "3 below, effort 0": lambda truth: {"folded__refinements": truth - 3,
                                                    "folded__effort": 0}}
    table(["proxy's depth", *whole_meshes.SCORES],
          ([name, *whole_meshes.scores("held out", keys_for)]
           for name, keys_for in settings.items()))


def solver_cost():
    table(["solver", *whole_meshes.SCORES],
          ([name, *whole_meshes.scores(name, lambda truth: {})]
           for name in whole_meshes.SOLVER_SETS))


def truth():
    whole_meshes.store([case for name, sizes in whole_meshes.SIZES.items() for size in sizes
                        for case in whole_meshes.compute(name, *size)])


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
    differences = paper.kappa_differences(7)
    values = sorted(set(differences))
    table(["our extra cycles minus the paper's", *values],
          [["cells", *map(differences.count, values)]])


def scaling():
    sizes = [3, 5, 9, 17]
    table(["strategy", "η", *(f"{cubes} cubes" for cubes in sizes)],
          [[row[0]["strategy"], row[0]["eta"],
            *("{value:.1f}, {low:.1f} to {high:.1f} ({paper:.1f})".format(
                **cell["ours"], paper=float(cell["extra_seconds"])) for cell in row)]
           for row in zip(*map(paper.weak_scaling, sizes))])


def growth():
    rows = []
    for cubes in 17, 29, 63:
        result = run(engine="folded", mesh=mesh(cubes, 8), platform__name="sequoia")
        rows.append([f"{result['ranks']:,}",
                     "{value:.0f} ({low:.0f} to {high:.0f})".format(
                         **result["cost"]["baseline_cycles"]),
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


def coverage():
    strategies = ["none", "lr", "dd", "dn", "restart"]
    rows = []
    for nodes in 12, 48:
        keys = {"job__ranks_per_node": 48 // nodes}
        checkpoints = {"interval": "15s", "write_time": "1ms"}
        results = campaigns.over_seeds(40, strategies + ["checkpoint"], **keys,
                                       recovery__checkpoint=checkpoints)
        for name in strategies + ["checkpoint"]:
            figures = [result["strategies"][name] for result in results]
            losses = [{"mean": campaigns.lost(result, name), "ci95": own["time"]["ci95"]}
                      for result, own in zip(results, figures)]
            grand = statistics.mean(loss["mean"] for loss in losses)
            row = [nodes, name, f"{statistics.median(loss['ci95'] for loss in losses) / grand:.1%}",
                   campaigns.covered(losses, grand), "", ""]
            if name in strategies:
                exact = (statistics.mean(own["faults"]["mean"] for own in figures)
                         * campaigns.mean_over_all_faults(name, **keys))
                row[4:] = campaigns.covered(losses, exact), f"{grand / exact - 1:+.1%}"
            rows.append(row)
    table(["nodes", "strategy", "half-width", "cover the grand mean", "cover all runs' mean",
           "grand mean against that"], rows)


def agreement():
    campaigns.print_agreement({100: 200, 10: 300, 2: 600, 1: 1000, 0.5: 2000})


def spares():
    cases_by_name = {
        "nodes, repaired in a day": {},
        "nodes, never repaired": dict(spares__repair_time="never", campaign__work="1d"),
        "Weibull gaps of shape 0.6": dict(faults__random__distribution="weibull",
                                          faults__random__shape=0.6),
        "boards of 32 nodes": dict(mesh=mesh(3, 3), job__ranks_per_node=1,
                                   platform__name="bgq-rack", faults__random__domain="board"),
    }
    rows = []
    for name, own in cases_by_name.items():
        keys = dict(recovery__strategy="restart", **own)
        needed = campaigns.campaign(**keys)["strategies"]["restart"]["spares_needed"]
        fresh = [campaigns.campaign(**keys, seed=2, spares__nodes=nodes, campaign__replicas=10000)
                 for nodes in needed.values()]
        rows.append([name, *(f"{result['spare_nodes']}: "
                             f"{result['strategies']['restart']['out_of_spares']['mean']:.1%}"
                             for result in fresh)])
    table(["what fails", "p50", "p95", "p99"], rows)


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
            for section in (engines, window, extra, cost, solver_cost, coarse, residuals, kappa,
                            scaling, growth, recoupling, local, coverage, agreement, spares,
                            calibration, real_faults.instant, real_faults.schedule,
                            real_faults.slowdown, real_faults.flip, real_faults.interrupted,
                            real_faults.instant_agreement, stokes_tables.stokes_solver,
                            stokes_tables.stokes_engines, stokes_tables.stokes_cost,
                            stokes_tables.stokes_gain, program_tables.program_calls,
                            program_tables.library_deaths, program_tables.planted_bugs)}
ONLY_BY_NAME = {"truth": truth}

if __name__ == "__main__":
    for chosen_name in sys.argv[1:] or SECTIONS:
        {**SECTIONS, **ONLY_BY_NAME}[chosen_name]()
