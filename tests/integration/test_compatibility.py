"""What release 0.1 (commit c981794) offered and wrote. Every later release must pass these."""
import csv
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from support import EXAFAULT, ROOT, SCENARIOS, exafault, leaves, reference, run, sets

RELEASED = ROOT / "tests/data/format-1"
EVERY_KEY = RELEASED / "every-key.yaml"
KEYS = reference("format-1/keys.csv")
RESULTS = ["run.json", "run-native.json", "sweep.json", "campaign.json", "fit.json",
           "study/result.json"]


def stored(name):
    return json.loads((RELEASED / name).read_text())


def shape_of(result):
    """The type of each field, with list positions left out."""
    kinds = {bool: "flag", int: "number", float: "number", str: "text"}
    return {(".".join("[]" if isinstance(step, int) else step for step in path), kinds[type(value)])
            for path, value in leaves(result) if value is not None and "notes" not in path}


def bounds_and_words(takes):
    return ([float(number) for number in re.findall(r"(?<![\w\[])\d[\d.e+-]*", takes)[:2]],
            set(re.findall(r"[a-z][a-z-]*", takes)))


def test_every_key_keeps_its_default_and_takes_what_it_took():
    rows = [[cell.strip(" `") for cell in line.split("|")[1:4]]
            for line in exafault("help", "keys").stdout.splitlines()[2:]]
    today = {key: (default, takes) for key, default, takes in rows}
    for released in KEYS:
        default, takes = today[released["key"]]
        assert default == released["default"], released["key"]
        (old_bounds, old_words), (bounds, words) = map(bounds_and_words, (released["takes"], takes))
        assert old_words - {"or"} <= words, released["key"]
        if "number from" in released["takes"]:
            assert bounds[0] <= old_bounds[0] and bounds[1] >= old_bounds[1], released["key"]


def test_every_key_is_still_read_and_echoed(tmp_path):
    (tmp_path / "hosts").write_text("node-0:2\nnode-1:2\nnode-2:2\nnode-3:2\n")
    rivals = {"mesh.file": SCENARIOS / "meshes/shell.msh", "mesh.refinements": 2, "folded": None,
              "platform.file": ROOT / "platforms/bgq-rack.xml", "job.hostfile": tmp_path / "hosts",
              "faults.random.node_mtbf": "1y", "faults.events": []}
    results = [run(EVERY_KEY, command="campaign"), run(EVERY_KEY, **rivals), run(EVERY_KEY)]
    assert results[2]["status"] == "converged"
    echoed = {path.replace(".[]", "[]") for result in results
              for path, _ in shape_of(result["scenario"])}
    for key in (released["key"] for released in KEYS):
        assert any(re.match(re.escape(key) + r"($|[.\[])", path) for path in echoed), key


def test_every_command_keeps_its_flags():
    flags = reference("format-1/flags.csv")
    for command in {row["command"] for row in flags}:
        today = dict(re.findall(r"^  (--\S+) (\S*)", exafault(command, "--help").stdout, re.M))
        for row in (row for row in flags if row["command"] == command):
            assert bool(today[row["flag"]]) == bool(row["argument"]), row
    assert exafault("--version").stdout.startswith("exafault ")


@pytest.mark.parametrize("name", RESULTS)
def test_a_stored_result_opens(name, tmp_path):
    assert exafault("report", RELEASED / name, "--out", tmp_path).stderr == ""
    assert "<svg" in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize("name", RESULTS + ["check.json"])
def test_a_stored_result_is_made_again_with_all_its_fields(name, tmp_path):
    old = stored(name)
    first = old[0] if isinstance(old, list) else old
    if first["kind"] == "fit":
        new = run(RELEASED / "log.csv", "--time-unit", "h", command="fit")
    else:
        (tmp_path / "scenario.json").write_text(json.dumps(first["scenario"]))
        varied = {key: list(dict.fromkeys(cell["varied"][key] for cell in old))
                  for key in first.get("varied", {})}
        new = run(tmp_path / "scenario.json", *sets({"sweep": varied} if varied else {}),
                  command="sweep" if varied else first["kind"])
    assert shape_of(old) <= shape_of(new)


def test_a_study_folder_opens_and_says_which_solves_are_done_again(tmp_path):
    folder = shutil.copytree(RELEASED / "study", tmp_path / "study")
    solves = list(folder.glob("solves/*.json"))
    done = exafault("sweep", folder / "scenario.yaml", "--out", folder, "--json")
    assert done.stderr.count("is done again, because an earlier release") == len(solves) > 0
    assert all(path.name in done.stderr for path in solves)

    today = dict(leaves(json.loads(done.stdout)))
    old = stored("study/result.json")
    for path, value in leaves(old):
        # The release's partners were farther away, so each of its copies took longer.
        cell = old[path[0]]
        checkpoint = cell.get("checkpoint", {"count": 0, "write_time": 0})
        copies_s = (checkpoint["count"] + len(cell["faults"])) * checkpoint["write_time"]
        if "host" != path[1]:
            assert today[path] == pytest.approx(value, rel=0.02, abs=1e-5 + copies_s / 2), path
    with open(folder / "results.csv") as table:
        columns = next(csv.reader(table))
    released = list(reference("format-1/study/results.csv")[0])
    assert columns[:len(released)] == released


def test_a_chain_that_recovers_forward_needs_no_file_system():
    result = run(command="campaign", engine="folded", mesh={"cubes": 1, "refinements": 3},
                 platform__file=ROOT / "tests/data/fat-tree.xml", job__ranks_per_node=2,
                 recovery={"strategy": "none", "checkpoint": {"storage": "filesystem"}},
                 faults__random__system_mtbf="1h",
                 campaign={"work": "1h", "chained": True, "replicas": 10})
    assert result["best"] == "none" and any("saved in memory" in note for note in result["notes"])


def test_a_client_of_the_library_builds_and_passes():
    done = subprocess.run(["mpiexec.mpich", "-launcher", "fork", "-hosts", "localhost",
                           "-localhost", "127.0.0.1", "-n", "5",
                           Path(EXAFAULT).with_name("released_client")],
                          capture_output=True, text=True, env={**os.environ, "UCX_TLS": "self,sm"})
    assert done.returncode == 0, done.stderr
