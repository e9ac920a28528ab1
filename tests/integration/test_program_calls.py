"""The simulated MPI: its numbers against MPICH's, its times against SMPI's and closed forms, and
ULFM's promises."""
import re

import pytest
from programs import (CONFORMANCE, PATTERNS, SOURCES, conformance_files, mpirun, own,
                      time_against_smpi)
from support import ROOT, SANITIZED, platform_file

LATENCY_S, BYTES_PER_S = 1e-5, 1e8


@pytest.mark.parametrize("ranks", [2, 5])
def test_every_rank_gets_what_it_gets_under_mpich(ranks, tmp_path):
    theirs, ours = conformance_files(ranks, tmp_path)
    assert len(theirs[0]) > 1000 and ours == theirs


def test_the_programs_use_every_call_and_the_manual_lists_it():
    header = (ROOT / "sim/engines/mpi/include/mpi.h").read_text()
    calls = set(re.findall(r"EXAFAULT_CALL\(\s*\w+,\s*(MPIX?_\w+)", header))
    shared = "".join(path.read_text() for path in CONFORMANCE)
    shared += "".join(f" MPI_{a} MPI_I{b} " for a, b in re.findall(r"BOTH\((\w+), (\w+)", shared))
    only_ours = calls - set(re.findall(r"MPI_\w+", shared))
    assert {call for call in only_ours if not call.startswith("MPIX_")} == {
        "MPI_Init", "MPI_Abort", "MPI_Comm_spawn"}
    cases = (SOURCES / "ulfm.c").read_text() + (SOURCES / "cases.h").read_text()
    assert only_ours <= set(re.findall(r"MPIX?_\w+", cases))
    page = (ROOT / "docs/programs.md").read_text().partition("## The calls")[2]
    assert {call.partition("_")[2] for call in calls} <= set(re.findall(r"\w+", page))


@pytest.fixture
def switch(tmp_path):
    """Every message takes LATENCY_S, and has BYTES_PER_S to itself unless it shares an end."""
    return platform_file(tmp_path, f"""<cluster id="c" prefix="n" suffix="" radical="0-47"
        speed="1Gf" bw="{BYTES_PER_S}Bps" lat="{LATENCY_S / 2}s" sharing_policy="SPLITDUPLEX"/>""")


@pytest.mark.parametrize("pattern", PATTERNS)
def test_messages_take_as_long_as_under_smpi(pattern, tmp_path):
    assert time_against_smpi(pattern, tmp_path) == pytest.approx(1, rel=0.01)


@pytest.mark.parametrize("name, ranks, size, latencies, volume", [
    ("barrier", 11, 0, 4, 0),
    ("bcast", 16, 8, 4, 0),
    ("bcast", 16, 1 << 22, 4 + 15, 2 * 15 / 16),
    ("allreduce", 16, 1000, 4, 4),
    ("allreduce", 16, 1 << 22, 8, 2 * 15 / 16),
    ("allgather", 16, 1000, 4, 15),
    ("allgather", 12, 1000, 4, 11),
    ("allgather", 12, 10**5, 11, 11),
    ("alltoall", 16, 200, 4, 4 * 8),
    ("alltoall", 12, 10**5, 11, 11),
    ("agree", 16, 0, 8, 0)])
def test_a_collective_costs_what_its_algorithm_does(name, ranks, size, latencies, volume, switch):
    result = mpirun(ranks, own("ordinary"), "collective", name, size, platform__file=switch,
                    program__compute="none")
    assert result["time"] == pytest.approx(latencies * LATENCY_S + volume * size / BYTES_PER_S,
                                           rel=0.06)


@pytest.mark.parametrize("case", ["detection", "last_messages", "cut_transfer", "any_source",
                                  "several_requests", "uneven_collectives", "revocation",
                                  "agreement", "shrinking", "abort_self"])
def test_ulfm(case):
    result = mpirun(4, own("ulfm"), case, faults__detection="1s", program=SANITIZED)
    assert result["status"] == "completed"


def test_a_spawned_rank_runs_on_a_spare_node_and_inherits_the_faults():
    keys = dict(job__ranks_per_node=1, faults__events=[{"at": "2.5s", "rank": 1},
                                                       {"at": "5.5s", "rank": 1},
                                                       {"at": "7.5s", "node": 2}])
    result = mpirun(4, own("ulfm"), "respawn", **keys, program__spawn_time="100ms")
    assert [death["rank"] for death in result["deaths"]] == [1, 4, 2] and result["spawned"] == 3
    assert len(set(result["printed"].split()) - {"node-1", "node-2"}) == 4
    assert result["time"] == pytest.approx(10.3, abs=0.01)
    starved = mpirun(4, own("ulfm"), "respawn", **keys, spares__nodes=0, status=1)
    assert starved["spawned"] == 2 and "raise spares.nodes" in starved["notes"][0]
