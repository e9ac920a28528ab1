"""`exafault explore`, and the library under real deaths."""
import pytest
from programs import BUGS, HEAT, build, explore, heat_with, mpirun, own
from support import ROOT, SANITIZED, run

RECOVER = ROOT / "solver/example/recover.c"


@pytest.mark.parametrize("bug", BUGS)
def test_it_finds_a_planted_bug_and_writes_a_scenario_that_repeats_it(bug, tmp_path):
    found = explore(6, heat_with(bug), 40, faults=3, status=1, cwd=tmp_path)
    failure = found["failure"]
    assert len(failure["scenario"]["faults"]["events"]) == 1
    again = run(tmp_path / found["file"], status=1)
    assert all(again[field] == failure[field] for field in ("status", "cause", "time", "blocked"))


def test_it_finds_what_only_a_crash_in_a_recovery_shows(tmp_path):
    """The program leaves errors in its spawn and its merge unhandled."""
    found = explore(4, own("ulfm"), "respawn", faults=3, status=1, cwd=tmp_path, program=SANITIZED)
    first, second = (fault["time"] for fault in found["failure"]["faults"])
    assert found["tries_in_recovery"] > 0 and second - first < 1.01


def test_it_passes_a_correct_program_alike_on_any_number_of_cores():
    one, two = (explore(6, build(HEAT, "-O2"), 40, tries=32, faults=3, options=["--jobs", jobs])
                for jobs in (1, 2))
    assert one == two and one["status"] == "passed" and one["tries_in_recovery"] > 0


def test_the_library_survives_deaths_at_any_instant():
    found = explore(7, build(RECOVER, "-lexafault"), tries=48, faults=3)
    assert found["status"] == "passed" and found["tries_by_faults"][3] > 0


@pytest.mark.parametrize("ranks, deaths, printed", [
    (7, [(0, 1)], "recoveries: 1"),
    (7, [(20, 0), (20, 1), (20, 2)], "recoveries: 1"),
    (7, [(20, 6)], "recoveries: 1"),
    (7, [(70, 0), (110, 2)], "recoveries: 3"),
    (5, [(70, 0), (110, 2)], "out of spares")])
def test_the_library_replaces_the_dead_while_it_has_spares(ranks, deaths, printed):
    result = mpirun(ranks, build(RECOVER, "-lexafault"), status=int("spares" in printed),
                    faults__events=[{"at": f"{ms}ms", "rank": rank} for ms, rank in deaths])
    assert result["status"] == "completed" and printed in result["printed"]
