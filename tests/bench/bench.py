"""Prints the tables of docs/performance.md. Arguments name the sections; the default is all."""
import functools
import itertools
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from collections import namedtuple
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "integration"))
import programs  # noqa: E402
from support import (EMPTY, EXAFAULT, SCENARIOS, distorted_mesh, exafault, mesh, sets,  # noqa: E402
                     table)

TOOLS = Path(EXAFAULT).parent
STREAMED_BYTES_PER_UNKNOWN = 220
STREAMED_BYTES_PER_STOKES_UNKNOWN = 445
# Debian's hypre uses Open MPI, which must not start a daemon or listen on the network.
ALONE = {"OMPI_MCA_ess_singleton_isolated": "1", "OMPI_MCA_btl": "self", "OMPI_MCA_pml": "ob1",
         "OMPI_MCA_oob_tcp_if_include": "lo", "OMP_NUM_THREADS": "1"}
Measured = namedtuple("Measured", "seconds bytes output")


def proportional_bytes(pid):
    try:
        lines = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
    except OSError:
        return 0
    return sum(1024 * int(line.split()[1]) for line in lines if line.startswith("Pss:"))


def family(pid):
    try:
        children = [int(child) for file in Path(f"/proc/{pid}/task").glob("*/children")
                    for child in file.read_text().split()]
    except OSError:
        return []
    return [pid, *itertools.chain.from_iterable(map(family, children))]


def measure(words, watch=False):
    """Watching the memory of all the processes slows them, so it takes a run of its own."""
    with tempfile.TemporaryFile() as output:
        start, peak = time.monotonic(), 0
        process = subprocess.Popen(list(map(str, words)), stdout=output, env=os.environ | ALONE)
        while watch and process.poll() is None:
            peak = max(peak, sum(map(proportional_bytes, family(process.pid))))
            time.sleep(0.1)
        assert process.wait() in (0, 1), words
        seconds = time.monotonic() - start
        output.seek(0)
        return Measured(seconds, peak, json.load(output))


def best(words, repeats=3):
    return min((measure(words) for _ in range(repeats)), key=lambda run: run.seconds)


def command(scenario=EMPTY, verb="run", **keys):
    return [EXAFAULT, verb, scenario, "--json", *sets(keys)]


def row(name, value, sign, target, details):
    met = value <= target if sign == "≤" else value >= target
    return [name, f"{value:.3g}", f"{sign} {target}" + ("" if met else " (missed)"), details]


def cycle_s(run):
    return run.output["time"] / run.output["cycles"]


@functools.cache
def hypre_s():
    """Not a number, so that its targets are missed, if libhypre-dev is not installed."""
    program = TOOLS / "bench_hypre"
    return best([program], 2).seconds if program.exists() else math.nan


def unknown_ns(run):
    return 1e9 * cycle_s(run) / run.output["unknowns"]


def solver():
    keys = dict(engine="native", solver__tolerance=1e-10)
    alone = command(mesh=mesh(2, 7), job__ranks=1, **keys)
    one, two = best(alone), best(command(mesh=mesh(2, 7), job__ranks=2, **keys))
    fastest = best(alone + sets({"solver.start": "fmg", "solver.omega": 1.25}))
    with tempfile.TemporaryDirectory() as folder:
        bent = best(command(mesh={"file": distorted_mesh(folder), "refinements": 7}, job__ranks=1,
                            **keys))
    unknowns, peak = one.output["unknowns"], measure(alone, watch=True).bytes
    bandwidth = measure([TOOLS / "bench_stream"]).output
    bound_s = STREAMED_BYTES_PER_UNKNOWN * unknowns / bandwidth
    for name, run, target in ("V(3,3)", one, 8), ("`fmg` and ω = 1.25", fastest, 10):
        yield row(f"hypre PFMG's time ÷ ours with {name}", hypre_s() / run.seconds, "≥", target,
                  f"{hypre_s():.1f} s against {run.seconds:.2f} s, {run.output['cycles']} cycles")
    yield row("bytes per unknown", peak / unknowns, "≤", 32, f"{peak / 1e6:.0f} MB")
    yield row("cycle ÷ streaming bound", cycle_s(one) / bound_s, "≤", 1.3,
              f"{cycle_s(one):.3f} s against {bound_s:.3f} s, at {bandwidth / 1e9:.0f} GB/s")
    for cubes in 2, 5, 8:
        small = best(command(mesh=mesh(cubes, 5), job__ranks=1, **keys))
        yield row(f"an unknown's cycle at refinement 5 ÷ at 7, on {cubes} cubes",
                  unknown_ns(small) / unknown_ns(one), "≤", 1.5,
                  f"{unknown_ns(small):.1f} ns against {unknown_ns(one):.1f} ns")
    yield row("speed-up on two ranks", one.seconds / two.seconds, "≥", 1.7, f"{two.seconds:.2f} s")
    yield row("15-point cycle ÷ 7-point cycle", cycle_s(bent) / cycle_s(one), "≤", 2,
              f"{cycle_s(bent):.3f} s")


def large_run(name, words, most_hypres, most_gb, repeats):
    run = best(words, repeats)
    return run, [row(f"{name} ÷ hypre's time", run.seconds / hypre_s(), "≤", most_hypres,
                     f"{run.seconds:.1f} s, {run.output['ranks']:,} ranks"),
                 row(f"{name}, GB", measure(words, watch=True).bytes / 1e9, "≤", most_gb, "")]


def folded():
    scenario = SCENARIOS / "million-cores.yaml"
    single, rows = large_run(scenario.name, command(scenario), 0.5, 1.5, 2)
    yield from rows
    grid = {"recovery.strategy": ["dd", "dn"], "recovery.eta": [1, 2, 4, 8],
            "recovery.n_healthy": [1, 2, 3, 4]}
    sweep = measure(command(scenario, "sweep", sweep=grid))
    yield row("its 32-cell sweep ÷ one run", sweep.seconds / single.seconds, "≤", 6,
              f"{sweep.seconds:.0f} s")
    with tempfile.TemporaryDirectory() as folder:
        torus = Path(folder) / "torus.xml"
        exafault("platform", "torus", "--dims", "32,20,32,16,2", "--output", torus)
        words = command(scenario, mesh__cubes=119, platform={"file": str(torus)},
                        faults__events=[{"after_cycle": 7, "node": 315968}])
        yield from large_run("ten million ranks", words, 2, 6, 1)[1]


def stokes():
    flow = dict(problem__equation="stokes", solver__tolerance=1e-10)
    run = best(command(**flow, engine="native", mesh=mesh(2, 7), job__ranks=1), 2)
    bandwidth = measure([TOOLS / "bench_stream"]).output
    bound_s = STREAMED_BYTES_PER_STOKES_UNKNOWN * run.output["unknowns"] / bandwidth
    yield row("Stokes cycle ÷ streaming bound", cycle_s(run) / bound_s, "≤", 2,
              f"{cycle_s(run):.2f} s against {bound_s:.2f} s, at {bandwidth / 1e9:.0f} GB/s")
    scenario = SCENARIOS / "million-cores.yaml"
    poisson, million = measure(command(scenario)), measure(command(scenario, **flow))
    yield row("million-cores.yaml for Stokes ÷ for Poisson", million.seconds / poisson.seconds,
              "≤", 4, f"{million.seconds:.0f} s against {poisson.seconds:.0f} s")
    watched = measure(command(scenario, **flow), watch=True)
    yield row("the same, GB", watched.bytes / 1e9, "≤", 4, "")


def campaign():
    words = command(SCENARIOS / "month.yaml", "campaign")
    month = measure(words)
    yield row("month.yaml, seconds", month.seconds, "≤", 300,
              f"{len(month.output['fault_costs'])} runs with a fault")
    yield row("month.yaml, GB", measure(words, watch=True).bytes / 1e9, "≤", 4, "")


def smpi():
    few_messages = dict(solver__max_cycles=1, solver__pre=1, solver__post=0,
                        solver__coarse_tolerance=0.5)
    for cubes, keys, rounds in (3, {}, 300), (9, few_messages, 5):
        ranks = 6 * cubes**3
        bare = programs.plain_smpi({"job": {"ranks": ranks}}, "halo", 1024, rounds)
        bare_s = bare["wall_time"] / (6 * ranks * rounds)
        result = measure(command(engine="smpi", mesh=mesh(cubes, 4), **keys)).output
        own_s = result["host"]["wall_time"] / result["messages"]
        yield row(f"`smpi` message ÷ bare one, {result['ranks']:,} ranks", own_s / bare_s, "≤", 1.5,
                  f"{1e6 * own_s:.1f} µs against {1e6 * bare_s:.1f} µs")
    yield row("quickstart.yaml, seconds", best(command(SCENARIOS / "quickstart.yaml")).seconds,
              "≤", 10, "")


def message_cost(ranks, pattern, platform):
    """Without the time to start; plain SMPI knows no software latency, and here no computing."""
    def ours(*words):
        return programs.mpirun(ranks, programs.traffic(), *words, platform__file=platform,
                               program__compute="none")

    scenario = {"job": {"ranks": ranks}, "platform": {"file": platform}}
    runs = [(programs.plain_smpi(scenario, *pattern)["wall_time"], ours(*pattern),
             ours(*pattern[:2], 0)["host"]["wall_time"]) for _ in range(5)]
    messages = runs[0][1]["messages"]
    bare_s = min(run[0] for run in runs) / messages
    own_s = (min(run[1]["host"]["wall_time"] for run in runs)
             - min(run[2] for run in runs)) / messages
    return row(f"a program's message ÷ SMPI's, {pattern[0]} on {ranks:,} ranks", own_s / bare_s,
               "≤", 1.2, f"{1e6 * own_s:.1f} µs against {1e6 * bare_s:.1f} µs")


def program():
    platform = Path(programs.FOLDER.name) / "midplane.xml"
    lines = exafault("platform", "bgq-midplane").stdout.splitlines(keepends=True)
    platform.write_text("".join(line for line in lines if "message_latency" not in line))
    for ranks, name, rounds in ((16, "pingpong", 8000), (512, "pingpong", 200), (162, "halo", 100),
                                (750, "halo", 5)):
        yield message_cost(ranks, (name, 1024, rounds), platform)
    run = measure([EXAFAULT, "mpirun", "-n", 4096, "--json",
                   *sets({"faults.events": [{"at": "1.5ms", "node": 3}]}), programs.own("ulfm"),
                   "survive"], watch=True)
    assert run.output["status"] == "completed" and run.output["lost_ranks"] == 16
    yield row("a program of 4,096 ranks with a fault, GB", run.bytes / 1e9, "≤", 1,
              f"{run.seconds:.0f} s, {run.output['messages']:,} messages")


SECTIONS = {section.__name__: section
            for section in (solver, folded, stokes, campaign, smpi, program)}

if __name__ == "__main__":
    table(["figure", "measured", "target", "from"],
          itertools.chain.from_iterable(SECTIONS[name]() for name in sys.argv[1:] or SECTIONS))
