"""The command line: options, outputs and refusals."""
import json
import os
import pty
import subprocess

import pytest
from support import EXAFAULT, ROOT, SCENARIOS, exafault, refusal, run, sets, tet_fault

SMOKE = SCENARIOS / "smoke.yaml"


def test_help_and_version():
    assert "run SCENARIO" in exafault("--help").stdout
    assert "--set KEY=VALUE" in exafault("run", "--help").stdout
    assert exafault("--version").stdout.startswith("exafault 0.")


def test_the_key_reference_is_current():
    assert exafault("help", "keys").stdout in (ROOT / "docs/scenario.md").read_text()


def test_every_result_field_is_documented():
    page = (ROOT / "docs/results.md").read_text()
    result = run(SMOKE)
    assert [key for key in [*result, *result["faults"][0]] if f"`{key}" not in page] == []


def test_the_summary_tells_what_happened_and_out_stores_the_result(tmp_path):
    done = exafault("run", SMOKE, "--out", tmp_path / "new folder")
    assert done.stderr == ""
    for words in ("node 2", "DN in", "fault-free", "extra cycle"):
        assert words in done.stdout
    assert json.loads((tmp_path / "new folder/result.json").read_text())["status"] == "converged"


def test_progress_shows_on_a_terminal():
    ours, theirs = pty.openpty()
    subprocess.run([EXAFAULT, "run", SMOKE], stdout=subprocess.DEVNULL, stderr=theirs, check=True)
    assert b"cycle" in os.read(ours, 4096)


def test_a_failed_expectation_shows_both_values():
    done = exafault("run", SMOKE, "--set", "expect.ranks={min: 9}", status=1)
    assert "ranks is 8, expected at least 9" in done.stdout


def test_a_launcher_of_ones_own_starts_the_native_engine(tmp_path):
    launcher = tmp_path / "launch"
    launcher.write_text(f'#!/bin/sh\necho "$1 $2" >> {tmp_path}/calls\n'
                        'UCX_TLS=self,sm exec mpiexec.mpich -launcher fork "$@"\n')
    launcher.chmod(0o755)
    assert run(SMOKE, "--launcher", launcher, engine="native")["status"] == "converged"
    assert (tmp_path / "calls").read_text() == "-n 8\n-n 16\n"


def test_an_engine_that_ends_without_a_result_is_an_internal_error():
    done = exafault("run", SMOKE, "--set", "engine=native", "--launcher", "true", status=3)
    assert "stopped early" in done.stderr


@pytest.mark.parametrize("keys, words", [
    (dict(recovery__stratgy="dn"), "did you mean 'strategy'"),
    (dict(recovery__eta=-1), "'recovery.eta' must be a number from 1 to 64"),
    (dict(faults__events=[tet_fault(1, [2, 0, 0])]), "outside the mesh"),
    (dict(faults__events=[tet_fault(1, tet=6)]), "from 0 to 5"),
    (dict(faults__events=[{"after_cycle": 1, "rank": 8}]), "rank 8 is outside the job"),
    (dict(faults__events=[{"after_cycle": 1, "node": 99}]), "node 99 is outside the job"),
    (dict(faults__events=[{"rank": 1}]), "needs a time"),
    (dict(job__ranks=49), "only 48 tetrahedra"),
    (dict(mesh__cubes=20, job__ranks=48000), "512 hosts take only 1,024"),
    (dict(spares__nodes=600), "leaves only 508"),
    (dict(mesh__refinements=11), "on each node"),
    (dict(mesh__refinements=12, engine="native"), "this computer has"),
    (dict(platform__name="bgq"), "no built-in platform"),
    (dict(platform__file="absent.xml"), "cannot open"),
    (dict(expect__extra_cycle={"max": 1}), "did you mean extra_cycles"),
])
def test_bad_scenarios_are_refused(keys, words):
    assert words in refusal("run", SMOKE, *sets(keys))


@pytest.mark.parametrize("words, message", [
    ([], "a command is missing"),
    (["rnu"], "did you mean run"),
    (["run"], "SCENARIO is missing"),
    (["run", SMOKE, "--jsn"], "did you mean --json"),
    (["run", SMOKE, "--set", "eta"], "expected KEY=VALUE"),
    (["run", SMOKE, "--out", "/dev/null/folder"], "cannot use this folder"),
    (["run", SCENARIOS], "cannot read"),
])
def test_bad_command_lines_are_refused(words, message):
    assert message in refusal(*words)
