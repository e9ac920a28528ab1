"""Running the program as a user would."""
import csv
import itertools
import json
import os
import random
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SCENARIOS = ROOT / "scenarios"
EXAFAULT = os.environ.get("EXAFAULT", str(ROOT / "build/bin/exafault"))
EMPTY = ROOT / "tests/data/empty.yaml"
CASES = ROOT / "tests/data/cases"
HELPERS = Path(EXAFAULT).parent
SANITIZED = HELPERS.parent / "sanitize/bin/exafault"


def exafault(*words, status=0, program=EXAFAULT, timeout=3600, **options):
    done = subprocess.run([program, *map(str, words)], capture_output=True, text=True,
                          timeout=timeout, **options)
    assert status is None or done.returncode == status, done.stderr + done.stdout[-2000:]
    return done


def sets(keys):
    """Keyword arguments as --set options; a double underscore stands for a dot."""
    return [word for key, value in keys.items()
            for word in ("--set", f"{key.replace('__', '.')}={json.dumps(value, default=str)}")]


def run(scenario=EMPTY, *words, command="run", status=0, **keys):
    return json.loads(exafault(command, scenario, "--json", *words, *sets(keys),
                               status=status).stdout)


def refusal(*words):
    done = exafault(*words, status=2)
    assert done.stdout == "" and done.stderr.count("\n") == 1, done.stderr
    return done.stderr


def mesh(cubes, refinements):
    return {"cubes": cubes, "refinements": refinements}


def tet_fault(cycle, cube="centre", tet=0):
    return {"after_cycle": cycle, "cube": cube, "tet": tet}


def reference(name):
    with open(ROOT / "tests/data" / name) as file:
        return list(csv.DictReader(file))


def leaves(value, path=()):
    """Every scalar of some JSON, with the keys and positions that lead to it."""
    if not isinstance(value, (dict, list)):
        return [(path, value)]
    return [leaf for step, item in (value.items() if isinstance(value, dict) else enumerate(value))
            for leaf in leaves(item, (*path, step))]


def processes_in_session(session):
    found = subprocess.run(["pgrep", "-s", str(session)], capture_output=True, text=True)
    return [int(pid) for pid in found.stdout.split()]


def table(headings, rows):
    for row in itertools.chain([headings, ["---"] * len(headings)], rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print(flush=True)


def platform_file(folder, body, name="machine.xml"):
    path = folder / name
    path.write_text('<?xml version="1.0"?>\n<!DOCTYPE platform SYSTEM "simgrid.dtd">\n'
                    f'<platform version="4.1">\n{body}\n</platform>\n')
    return path


def distorted_mesh(folder):
    """The 2 x 2 x 2 cubes of scenario II with all vertices moved, so that stencils are full."""
    rng = random.Random(1)
    corners = list(itertools.product(range(3), repeat=3))
    nodes = [" ".join(map(str, [i + 1, *(c + rng.uniform(-0.05, 0.05) for c in corner)]))
             for i, corner in enumerate(corners)]
    cells = []
    for origin in itertools.product(range(2), repeat=3):
        for axes in itertools.permutations(range(3)):
            path = [tuple(c + (axis in axes[:steps]) for axis, c in enumerate(origin))
                    for steps in range(4)]
            cells.append(f"{len(cells) + 1} 4 0 " + " ".join(str(corners.index(c) + 1)
                                                             for c in path))
    file = Path(folder) / "distorted.msh"
    file.write_text("\n".join(["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$Nodes", "27", *nodes,
                               "$EndNodes", "$Elements", "48", *cells, "$EndElements", ""]))
    return file
