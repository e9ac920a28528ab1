"""Users' programs: how they are built, how their runs end, and what a rank has to itself."""
import csv
import json
import os
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree

import pytest
from programs import HEAT, SOURCES, build, mpirun, own
from support import (EXAFAULT, HELPERS, SCENARIOS, exafault, processes_in_session, refusal, run,
                     sets)

CORE_FLOP_PER_S = json.loads(
    exafault("check", "quickstart", "--json").stdout)["platform"]["host_kinds"][0]["speed"]


def ordinary(ranks, *words, **keys):
    return mpirun(ranks, own("ordinary"), *words, **keys)


@pytest.fixture
def example(tmp_path):
    shutil.copy(build(HEAT, "-O2"), tmp_path / "heat")
    return shutil.copy(SCENARIOS / "programs/heat.yaml", tmp_path)


def test_the_example_recovers_repeats_and_is_reported(example, tmp_path):
    out = tmp_path / "out"
    done = exafault("run", example, "--out", out, "--paje", "--junit", tmp_path / "junit.xml")
    assert done.stdout.startswith("100 steps, 6 ranks left") and "2 ranks died" in done.stdout
    result = json.loads((out / "result.json").read_text())
    assert run(example) | {"host": 0} == result | {"host": 0}
    assert result["baseline"]["time"] == run(example, faults__events=[], expect={})["time"]
    assert result["extra_time"] == pytest.approx(result["time"] - result["baseline"]["time"])
    assert sum(result["breakdown"].values()) == pytest.approx(6 * result["time"] + 1e-3, rel=0.01)
    assert [lane["activity"][-2] == "x" for lane in result["timeline"]] == [
        rank in (2, 3) for rank in range(8)]
    assert ElementTree.parse(tmp_path / "junit.xml").find("testsuite").attrib["tests"] == "4"
    trace = exafault(out / "trace.paje", program="pj_dump").stdout
    assert "MPIX_Comm_shrink" in trace and "failed" in trace
    for report in (out / "report.html").read_text(), exafault("report", out, "--output=-").stdout:
        assert '<figure id="timeline">\n<svg' in report and "rank 3 on node-1" in report
    assert "extra_time" in exafault("compare", out, out).stdout


def test_a_sweep_shows_what_detection_costs(example, tmp_path):
    words = ["sweep", example, "--vary", "faults.detection=1ms,2ms", "--out", tmp_path / "out"]
    assert "the fastest is faults.detection=1ms" in exafault(*words).stdout
    rows = list(csv.DictReader((tmp_path / "out/results.csv").open()))
    assert float(rows[1]["extra_time"]) - float(rows[0]["extra_time"]) == pytest.approx(1e-3)


def test_random_and_logged_faults_strike(example, tmp_path):
    keys = dict(faults__events=[], expect={}, job__ranks=16, program__args=[300])
    drawn = run(example, **keys, faults__random={"system_mtbf": "1.5ms"})
    assert drawn["lost_ranks"] == 2 * len(drawn["faults"]) > 0
    (tmp_path / "log.csv").write_text("time,host\n0,node-7\n0.001,node-3\n5,node-2\n")
    trace = {"file": "log.csv", "time_unit": "s", "start": "0s"}
    logged = run(example, **keys, faults__trace=trace)
    assert [(death["host"], death["time"]) for death in logged["deaths"]][-1] == ("node-3", 1e-3)


def test_computing_takes_its_time_at_the_nodes_speed():
    slow = {"kind": "slowdown", "at": "1s", "node": 0, "speed_scale": 0.25, "duration": "2s"}
    assert ordinary(2, "compute", int(CORE_FLOP_PER_S), 4)["time"] == pytest.approx(4, 1e-4)
    assert ordinary(2, "compute", int(CORE_FLOP_PER_S), 4, faults__events=[slow])[
        "time"] == pytest.approx(5.5, 1e-4)
    looped = mpirun(1, own("ordinary", "-O2"), "count_blocks", 10**6, program__block_flop=10)
    assert looped["time"] == pytest.approx(1e7 / CORE_FLOP_PER_S, 1e-3)
    assert ordinary(1, "poll_at_work")["time"] == pytest.approx(3e8 / CORE_FLOP_PER_S, 0.02)
    assert ordinary(1, "count_blocks", 10**7, program__compute="measured",
                    program__host_speed=1e9)["time"] > 0


def test_a_slow_link_delays_a_message():
    keys = dict(job__ranks_per_node=1, program__compute="none")
    event = {"kind": "slowdown", "at": "0s", "from": "node-0", "to": "node-1",
             "bandwidth_scale": 0.5}
    full, half = (ordinary(2, "collective", "bcast", 10**7, **keys, faults__events=events)["time"]
                  for events in ([], [event]))
    assert half == pytest.approx(2 * full, 0.01)


def test_a_fault_strikes_in_the_middle_of_a_loop_and_aborts_a_plain_program():
    result = ordinary(4, "spin", status=1, faults__events=[{"at": "2ms", "rank": 1}])
    assert result["status"] == "aborted" and "rank 1 was struck" in result["cause"]
    assert result["deaths"][0]["time"] == 2e-3


def test_each_rank_has_its_own_state_and_clock():
    lines = sorted(ordinary(3, "own_state")["printed"].splitlines())
    assert lines == ["0: 0 0 b 1804289383 366850414", "1: 1 1 b 1804289383 89400484",
                     "2: 2 2 b 1804289383 1959434203", "bye 0", "bye 2"]
    assert ordinary(2, "clocks")["time"] == pytest.approx(3600)
    assert ordinary(2, "start_child", program__wall_limit="20s")["status"] == "completed"


def test_its_output_is_ours_and_the_first_rank_reads_our_input():
    done = exafault("mpirun", "-np", 2, own("ordinary"), "echo", "--json <&>", input="typed\n")
    assert done.stdout == "0: --json <&> typed\n1: --json <&> no input\n"
    assert "The program completed" in done.stderr


def test_a_deadlock_names_each_ranks_call_peer_and_communicator():
    result = ordinary(4, "deadlock", status=1)
    assert result["status"] == "deadlocked"
    assert [(rank["call"], rank["peer"], rank["tag"]) for rank in result["blocked"]] == [
        ("MPI_Recv", 3, 7), ("MPI_Ssend", 0, 8), ("MPI_Barrier", 1, None)]
    assert result["blocked"][0]["communicator"] == "MPI_COMM_WORLD"
    assert "MPI_Comm_split" in result["blocked"][2]["communicator"]
    assert "rank 3 of the job), which has finalised" in result["blocked"][2]["waits_for"]
    ordinary(4, "deadlock", expect={"status": "deadlocked"})


def test_a_run_that_never_ends_meets_a_limit():
    polled = ordinary(2, "poll_for_ever", status=1)
    assert (polled["status"], polled["time"]) == ("timed_out", 30 * 86400)
    assert polled["blocked"][0]["call"] == "MPI_Iprobe"
    assert ordinary(2, "spin", status=1, program__time_limit="10ms")["time"] == 0.01
    assert "while rank 1" in ordinary(2, "spin", status=1, program__wall_limit="1s")["cause"]


@pytest.mark.parametrize("way, code, words", [
    ("segv", 139, "crashed with SIGSEGV"), ("stack", 139, "crashed with SIGSEGV"),
    ("exit", 3, "status 3 before MPI_Finalize"), ("errx", 4, "status 4"),
    ("abort", 7, "MPI_Abort with code 7"), ("assert", 134, "assertion (ordinary.c:"),
    ("rank", 6, "MPI_ERR_RANK: invalid rank (3 is not from 0 to 2)")])
def test_a_mishap_names_its_rank(way, code, words):
    result = ordinary(3, "mishap", way, status=1)
    assert (result["status"], result["exit_code"]) == ("aborted", code)
    assert result["cause"].startswith("rank 1 ") and words in result["cause"]


def test_asan_and_gdb_show_the_line():
    line = 1 + next(number for number, text in enumerate((SOURCES / "ordinary.c").open())
                    if "malloc(8)" in text)
    checked = own("ordinary", "-fsanitize=address")
    assert mpirun(3, checked, "collective", "allreduce", 10**5)["status"] == "completed"
    result = mpirun(3, checked, "mishap", "heap", status=1)
    assert "heap-buffer-overflow" in result["printed"] and f"ordinary.c:{line}" in result["printed"]
    assert result["cause"].startswith("rank 1 ")
    done = exafault("mpirun", "-n", 3, "--debug", "gdb -nx -batch -ex run -ex bt --args",
                    own("ordinary"), "mishap", "segv", status=None, timeout=60,
                    env=os.environ | {"DEBUGINFOD_URLS": ""})
    assert "SIGSEGV" in done.stdout and "mishap () at" in done.stdout


def test_no_signal_leaves_the_simulator():
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as bystander:
        assert "was not sent" in ordinary(2, "signal_outside", bystander.pid)["notes"][0]
        assert bystander.poll() is None


def test_check_runs_nothing_and_a_baseline_leaves_no_file(tmp_path):
    (tmp_path / "given").touch()
    scenario = tmp_path / "write.yaml"
    scenario.write_text(json.dumps({
        "program": {"path": str(own("ordinary")), "args": ["write_file"]}, "job": {"ranks": 2},
        "faults": {"events": [{"at": "1s", "rank": 0}]}}))
    assert "with your rights" in exafault("check", scenario, cwd=tmp_path).stdout
    assert not (tmp_path / "written").exists()
    (tmp_path / "scratch").mkdir()
    done = exafault("run", scenario, cwd=tmp_path, env=os.environ | {"TMPDIR": "scratch"})
    assert "ended before the fault at 1 s" in done.stdout and "fails" not in done.stdout
    assert (tmp_path / "written").exists() and not any((tmp_path / "scratch").iterdir())


def test_an_interrupted_search_leaves_no_process_and_no_folder(tmp_path):
    with subprocess.Popen([EXAFAULT, "explore", "-n", "2", own("ordinary"), "spin"],
                          env=os.environ | {"TMPDIR": str(tmp_path)},
                          start_new_session=True) as search:
        while len(processes_in_session(search.pid)) < 4:
            assert search.poll() is None
        search.terminate()
    assert not processes_in_session(search.pid) and not any(tmp_path.iterdir())


def test_cmake_builds_cxx_with_a_shared_library_and_exceptions(tmp_path):
    (tmp_path / "CMakeLists.txt").write_text("""cmake_minimum_required(VERSION 3.20)
        project(p CXX)
        set(CMAKE_CXX_VISIBILITY_PRESET hidden)
        find_package(MPI REQUIRED)
        add_library(counter SHARED counter.cpp)
        add_executable(main main.cpp)
        target_link_libraries(main counter MPI::MPI_CXX)""")
    (tmp_path / "counter.cpp").write_text("int count() { static int n; return ++n; }")
    (tmp_path / "main.cpp").write_text("""#include <mpi.h>
        #include <csignal>
        #include <cstdio>
        int count();
        inline int &own() { static int n; return n; }
        struct Last { ~Last() { std::printf("end %d\\n", own()); } } last;
        void fail(MPI_Comm *, int *, ...) { throw own(); }
        int main() {
            MPI_Errhandler handler;
            MPI_Init(0, 0);
            MPI_Comm_rank(MPI_COMM_WORLD, &own());
            MPI_Comm_create_errhandler(fail, &handler);
            MPI_Comm_set_errhandler(MPI_COMM_WORLD, handler);
            if (own() == 2) std::raise(SIGKILL);
            try {
                try { MPI_Barrier(MPI_COMM_WORLD); }
                catch (int) { MPI_Comm rest; MPIX_Comm_shrink(MPI_COMM_WORLD, &rest); throw; }
            } catch (int thrown) { std::printf("%d %d %d\\n", own(), thrown, count()); }
            MPI_Finalize();
        }""")
    for words in ["-S", tmp_path, "-B", tmp_path], ["--build", tmp_path]:
        exafault(*words, program="cmake", env=os.environ | {"CXX": str(HELPERS / "exafault-c++")})
    assert sorted(mpirun(3, tmp_path / "main")["printed"].splitlines()) == [
        "0 0 1", "1 1 1", "end 0", "end 1"]
    assert "exafault mpirun" in exafault(program=tmp_path / "main", status=2).stderr


def test_a_call_that_is_not_offered_does_not_link(tmp_path):
    source = tmp_path / "window.c"
    source.write_text("#include <mpi.h>\nint MPI_Win_free(MPI_Win *);\n"
                      "int main(void) { return MPI_Win_free(0); }")
    done = exafault(source, "-o", tmp_path / "window", program=HELPERS / "exafault-cc", status=1)
    assert "undefined reference to `MPI_Win_free'" in done.stderr


@pytest.mark.parametrize("keys, words", [
    ({"engine": "folded"}, "remove 'engine'"),
    ({"faults__events": [{"after_cycle": 2, "rank": 0}]}, "give the fault's time"),
    ({"faults__events": [{"at": "1s", "rank": 9}]}, "outside the job"),
    ({"program__path": "/bin/true"}, "was not linked by exafault-cc"),
    ({"program__path": "missing"}, "does not exist"),
    ({"program__path": SOURCES / "cases.h"}, "not a compiled and linked program"),
    ({"job__ranks": 10000, "platform__name": "juqueen"}, "can have 8192 ranks")])
def test_bad_input_is_refused(keys, words):
    assert words in refusal("mpirun", "-n", 2, *sets(keys), own("ordinary"), "spin")
