"""The tables of docs/validation.md on users' programs."""
import collections
import random
import statistics
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import programs
from support import ROOT, table

RECOVER = ROOT / "solver/example/recover.c"


def program_calls() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for ranks in 1, 2, 3, 4, 7, 8, 9, 12:
            theirs, ours = programs.conformance_files(ranks, Path(folder))
            rows.append([ranks, sum(map(len, theirs)),
                         sum(a != b for x, y in zip(theirs, ours, strict=True)
                             for a, b in zip(x, y, strict=True))])
        table(["ranks", "lines", "that differ from MPICH's"], rows)
        table(["pattern", "bytes", "time ÷ SMPI's"],
              [[*pattern[:2], f"{programs.time_against_smpi(pattern, Path(folder)):.4f}"]
               for pattern in programs.PATTERNS])


def draw_deaths(seed: int) -> tuple[int, dict]:
    """Later deaths follow within 100 ns to 30 ms, so that many strike a repair or a recovery."""
    draw = random.Random(seed)
    ranks, time_s, events = draw.randint(5, 8), draw.uniform(0, 0.12), []
    for rank in draw.sample(range(ranks), draw.randint(1, 3)):
        events.append({"at": f"{time_s:.9f}s", "rank": rank})
        time_s += 10**draw.uniform(-7, -1.5)
    return ranks, dict(faults__events=events, faults__detection=draw.choice(["0s", "5us", "2ms"]),
                       job__ranks_per_node=draw.choice([1, 16]))


def outcome_of_deaths(seed: int) -> str:
    ranks, keys = draw_deaths(seed)
    result = programs.mpirun(ranks, programs.build(RECOVER, "-lexafault"), status=None, **keys)
    if result["status"] == "completed" and result["exit_code"] == 0:
        return "the fault-free solution"
    # The example declares one loss itself.
    is_short = result["lost_ranks"] + 1 > ranks - 3
    is_told = result["status"] == "completed" and "out of spares" in result["printed"]
    return "out of spares" if is_short and is_told else f"WRONG with seed {seed}"


def library_deaths() -> None:
    program = programs.build(RECOVER, "-lexafault")
    with ThreadPoolExecutor(2) as pool:
        table(["outcome", "schedules"],
              collections.Counter(pool.map(outcome_of_deaths, range(1000))).items())
    found = programs.explore(7, program, tries=1000, faults=3, status=None)
    table(["`explore`", "tries", "aimed at a recovery"],
          [[found["status"], found["tries"], found["tries_in_recovery"]]])


def planted_bugs() -> None:
    rows = []
    for bug in programs.BUGS:
        program = programs.heat_with(bug)
        found = [programs.explore(8, program, 100, seed=seed, status=None) for seed in range(1, 21)]
        tries = [each["tries"] for each in found if each["status"] == "failed"]
        rows.append([bug, len(tries), statistics.median(tries), max(tries)])
    table(["bug", "found with so many of 20 seeds", "median tries", "most"], rows)
    found = [programs.explore(8, programs.build(programs.HEAT, "-O2"), 100, tries=1000, faults=3,
                              status=None)]
    table(["the correct program", "tries"], [[found[0]["status"], found[0]["tries"]]])
