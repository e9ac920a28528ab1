"""Sweeps: combinations, shared baselines, resuming and shards."""
import csv
import json
import signal
import subprocess
import time

import pytest
from support import EMPTY, EXAFAULT, SCENARIOS, exafault, processes_in_session, refusal, run

SMOKE = SCENARIOS / "smoke.yaml"
GRID = ["--set", "engine=folded", "--set", "expect=null", "--vary", "recovery.eta=1,2,4",
        "--vary", "recovery.strategy=dd,dn"]


def without_host(results):
    return [{**result, "host": None} for result in results]


def stored_solves(folder):
    return {path.name: path.stat().st_mtime_ns for path in folder.glob("solves/*.json")}


def test_each_cell_is_the_run_of_its_scenario_and_the_baseline_is_shared(tmp_path):
    results = run(SMOKE, *GRID, "--out", tmp_path, command="sweep")
    assert [tuple(result["varied"].values()) for result in results] == [
        (eta, strategy) for eta in (1, 2, 4) for strategy in ("dd", "dn")]
    single = run(SMOKE, engine="folded", expect=None, recovery__eta=2)
    del single["machine"], single["slices"]
    assert without_host([{**single, "varied": results[3]["varied"]}]) == without_host(results[3:4])
    assert len(stored_solves(tmp_path)) == 6 + 1
    with open(tmp_path / "results.csv") as file:
        rows = list(csv.DictReader(file))
    assert [float(row["time"]) for row in rows] == [result["time"] for result in results]


def test_the_table_has_the_last_key_across():
    lines = exafault("sweep", SMOKE, *GRID, "--show", "faults[0].spares_used").stdout.splitlines()
    assert lines[2].split() == ["recovery.eta", "strategy=dd", "strategy=dn"]
    assert lines[5].split() == ["4", "8", "8"]


def test_a_sweep_block_has_cases_and_set_fixes_its_keys():
    block = {"cases": [{"name": "few", "job.ranks": 6}, {"name": "many", "job.ranks": 8}],
             "recovery": {"eta": [1, 2]}}
    results = run(SMOKE, command="sweep", sweep=block, expect=None, recovery__eta=3)
    assert [(r["varied"], r["ranks"]) for r in results] == [({"case": "few"}, 6),
                                                            ({"case": "many"}, 8)]


def test_a_failed_job_is_a_result_but_a_failed_expectation_is_not():
    results = run(SMOKE, "--vary", "spares.nodes=0,4", command="sweep", expect=None)
    assert [result["status"] for result in results] == ["out_of_spares", "converged"]
    assert "spares.nodes=0: status is" in exafault("sweep", SMOKE, "--vary", "spares.nodes=0,4",
                                                   status=1).stdout


def test_an_interrupted_sweep_resumes_without_repeating_a_solve(tmp_path):
    words = ["sweep", SMOKE, *GRID, "--vary", "mesh.refinements=4,5", "--out", tmp_path]
    process = subprocess.Popen([EXAFAULT, *words, "--jobs", "1"], stderr=subprocess.PIPE,
                               text=True, start_new_session=True)
    while len(stored_solves(tmp_path)) < 2 and process.poll() is None:
        time.sleep(0.005)
    process.send_signal(signal.SIGINT)
    assert "interrupted" in process.communicate()[1] and process.returncode == 130
    assert processes_in_session(process.pid) == []
    finished = stored_solves(tmp_path)
    assert len(finished) < 14
    exafault(*words)
    assert finished.items() <= stored_solves(tmp_path).items()
    assert len(json.loads((tmp_path / "result.json").read_text())) == 12


def test_a_changed_platform_file_is_not_served_from_the_folder(tmp_path):
    machine = tmp_path / "machine.xml"
    times = []
    for bandwidth in ("1.8GBps", "1MBps"):
        machine.write_text(exafault("platform", "bgq-midplane").stdout.replace("1.8GBps",
                                                                               bandwidth))
        times.append(run(SMOKE, *GRID, "--out", tmp_path, command="sweep",
                         platform__file=machine)[0]["time"])
    assert times[1] > 2 * times[0]


def test_shards_meet_in_one_folder(tmp_path):
    shards = [subprocess.Popen([EXAFAULT, "sweep", SMOKE, *GRID, "--shard", f"{k}/3", "--out",
                                tmp_path], stdout=subprocess.DEVNULL) for k in range(3)]
    assert [shard.wait() for shard in shards] == [0, 0, 0]
    merged = json.loads((tmp_path / "result.json").read_text())
    assert without_host(merged) == without_host(run(SMOKE, *GRID, command="sweep"))


@pytest.mark.parametrize("words, message", [
    ([], "nothing to vary"),
    (["--vary", "recovery.eta=1,0"], 'not \'0\' (in the sweep at {"recovery.eta": 0})'),
    (["--vary", "recovery.etta=1"], "did you mean 'eta'"),
    (["--vary", "seed="], "give a list of values"),
    (["--vary", "seed=1", "--vary", "seed=2"], "varied twice"),
    (["--vary", "seed=1", "--shard", "4/3"], "K at most N"),
    ([word for key in "abcde" for word in ("--vary", key + "=1,2,3,4,5,6,7,8")], "limit of 20,000"),
])
def test_bad_sweeps_are_refused(words, message):
    assert message in refusal("sweep", SMOKE, *words)


def sweep_into(folder, *words, status=0, **options):
    return exafault("sweep", EMPTY, "--out", folder, "--vary", "solver.pre=2", *words,
                    "--set", "mesh={cubes: 1, refinements: 3}", status=status, **options)


def test_a_solve_of_another_build_is_done_again(tmp_path):
    sweep_into(tmp_path)
    assert sweep_into(tmp_path).stderr == ""
    file, = tmp_path.glob("solves/*.json")
    stored = json.loads(file.read_text())
    file.write_text(json.dumps({**stored, "origin": {"build": "0" * 64}}))
    assert f"{file}: a fault-free solve is done again, because another build" in \
        sweep_into(tmp_path).stderr
    assert json.loads(file.read_text())["origin"] == stored["origin"]


def test_a_native_solve_is_reused_only_on_its_computer_and_launcher(tmp_path):
    native = ["--set", "engine=native", "--set", "job.ranks=1"]
    sweep_into(tmp_path, *native)
    assert sweep_into(tmp_path, *native).stderr == ""
    assert "another launcher" in sweep_into(tmp_path, *native, "--launcher", "/bin/false",
                                            status=3).stderr
    file, = tmp_path.glob("solves/*.json")
    stored = json.loads(file.read_text())
    stored["origin"]["computer"] = "elsewhere"
    file.write_text(json.dumps(stored))
    assert "another computer" in sweep_into(tmp_path, *native).stderr
