"""Interruptions, dying engines and full disks leave no process and no half-written file."""
import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest
from support import EXAFAULT, SCENARIOS, exafault, sets

ENDLESS = dict(solver={"tolerance": 1e-30, "max_cycles": 10000}, expect=None, job__ranks=2,
               faults=None, mesh__refinements=6)


def descendants(pid):
    try:
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return []
    return [found for child in map(int, children) for found in [child, *descendants(child)]]


def is_alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[0] != "Z"
    except OSError:
        return False


def start(engine, folder):
    process = subprocess.Popen([EXAFAULT, "run", SCENARIOS / "smoke.yaml", "--vtk", "--out", folder,
                                *sets({**ENDLESS, "engine": engine})], text=True,
                               stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    wanted = 5 if engine == "native" else 2  # a group, then a worker or mpiexec, proxy and ranks
    while len(family := descendants(process.pid)) < wanted and process.poll() is None:
        time.sleep(0.01)
    time.sleep(0.3)
    return process, family


@pytest.mark.parametrize("engine", ["smpi", "folded", "native"])
@pytest.mark.parametrize("mishap", ["interrupt", "killed engine"])
def test_a_stopped_run_says_so_and_leaves_nothing(engine, mishap, tmp_path):
    process, family = start(engine, tmp_path)
    if mishap == "interrupt":
        process.send_signal(signal.SIGINT)
    else:
        os.kill(family[-1], signal.SIGKILL)
    output, complaint = process.communicate(timeout=30)
    assert (process.returncode, output) == (130 if mishap == "interrupt" else 3, "")
    assert ("interrupted" if mishap == "interrupt" else f"the {engine} engine") in complaint
    assert [pid for pid in family if is_alive(pid)] == []
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("engine", ["smpi", "native"])
def test_engines_die_with_a_killed_program(engine, tmp_path):
    process, family = start(engine, tmp_path)
    process.kill()
    process.communicate()
    deadline = time.monotonic() + 10
    while any(map(is_alive, family)) and time.monotonic() < deadline:
        time.sleep(0.02)
    assert [pid for pid in family if is_alive(pid)] == []


@pytest.mark.parametrize("words, limit", [([], 8000), (["--vtk"], 200000), (["--paje"], 50000)])
def test_a_full_disk_keeps_the_earlier_result(words, limit, tmp_path):
    """A limit on the size of files makes writes fail as a full disk does."""
    (tmp_path / "result.json").write_text("earlier")
    done = exafault("run", SCENARIOS / "smoke.yaml", "--out", tmp_path, *words, status=3,
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
    assert "cannot write" in done.stderr
    assert {path.name: path.read_text()
            for path in tmp_path.iterdir()} == {"result.json": "earlier"}


def test_output_to_a_full_device_is_an_error():
    with open("/dev/full", "w") as full:
        done = subprocess.run([EXAFAULT, "--version"], stdout=full, stderr=subprocess.PIPE,
                              text=True)
    assert done.returncode == 3 and "No space left" in done.stderr
