"""Building and running users' programs."""
import functools
import json
import os
import subprocess
import tempfile
from pathlib import Path

from support import EXAFAULT, HELPERS, ROOT, SANITIZED, SCENARIOS, exafault, platform_file, sets

SOURCES = ROOT / "tests/programs"
CONFORMANCE = tuple(sorted(SOURCES.glob("conformance/*.c")))
HEAT = SCENARIOS / "programs/heat.c"
FOLDER = tempfile.TemporaryDirectory()
MPIEXEC = "mpiexec.mpich -launcher fork -hosts localhost -localhost 127.0.0.1".split()
PATTERNS = [("pingpong", 8, 20), ("pingpong", 10**4, 20), ("pingpong", 10**6, 3),
            ("funnel", 1000, 3), ("halo", 1024, 20), ("halo", 10**5, 2)]
# Each replaces a line of heat.c.
BUGS = {"a missing revoke": ("MPIX_Comm_revoke(comm);", ";"),
        "a missing agree": ("MPIX_Comm_agree(comm, &is_good);", ""),
        "an unchecked error": ("comm) ==\n           MPI_SUCCESS;", "comm) >= 0;")}


@functools.cache
def build(*words, compiler=HELPERS / "exafault-cc"):
    program = Path(tempfile.mkdtemp(dir=FOLDER.name)) / Path(words[0]).stem
    exafault(*words, "-lm", "-o", program, program=compiler)
    return program


def own(name, *flags):
    return build(SOURCES / f"{name}.c", "-g", *flags)


def traffic():
    return build(SOURCES / "traffic.c", SOURCES / "patterns.c", "-O2")


def heat_with(bug):
    right, wrong = BUGS[bug]
    assert HEAT.read_text().count(right) == 1
    source = Path(tempfile.mkdtemp(dir=FOLDER.name)) / "heat.c"
    source.write_text(HEAT.read_text().replace(right, wrong))
    return build(source, "-O2")


def mpirun(ranks, *words, status=0, options=(), command="mpirun", cwd=None, program=EXAFAULT,
           **keys):
    """The result, with what the program printed under `printed`."""
    done = exafault(command, "-n", ranks, "--json", *options, *sets(keys), *words, status=status,
                    stdin=subprocess.DEVNULL, cwd=cwd or FOLDER.name, program=program)
    return json.loads(done.stdout) | {"printed": done.stderr}


def explore(ranks, *words, tries=200, faults=2, options=(), **keys):
    return mpirun(ranks, *words, command="explore", **keys,
                  options=["--tries", tries, "--faults", faults, *options])


def conformance_files(ranks, folder):
    """What each rank writes under MPICH, and under the simulator."""
    theirs = build(*CONFORMANCE, "-O1", compiler="mpicc.mpich")
    subprocess.run([*MPIEXEC, "-n", str(ranks), theirs, folder / "mpich"], check=True, timeout=200,
                   env=os.environ | {"UCX_TLS": "self,sm"})
    mpirun(ranks, build(*CONFORMANCE, "-O1"), folder / "ours", program=SANITIZED)
    return [[(folder / f"{name}.{rank}").read_text().splitlines() for rank in range(ranks)]
            for name in ("mpich", "ours")]


def plain_smpi(scenario, *pattern):
    text = json.dumps({"engine": "smpi", "mesh": {"cubes": 9, "refinements": 2}} | scenario,
                      default=str)
    return json.loads(exafault(text, *pattern, program=HELPERS / "plain_smpi").stdout)


def time_against_smpi(pattern, folder):
    torus = platform_file(folder, """<cluster id="c" prefix="n" suffix="" radical="0-23" core="2"
        speed="1Gf" bw="1GBps" lat="1us" topology="TORUS" topo_parameters="4,3,2"
        loopback_bw="5GBps" loopback_lat="200ns"/>""")
    theirs = plain_smpi({"platform": {"file": torus}, "job": {"ranks": 48}}, *pattern)
    ours = mpirun(48, traffic(), *pattern, platform__file=torus, program__compute="none")
    return ours["time"] / theirs["time"]
