"""The solver against an independent one, against the paper, and engine against engine."""
import json

import pytest
from support import SCENARIOS, mesh, reference, run, tet_fault


@pytest.mark.parametrize("row", reference("discrete_solution.csv")[:4])
def test_the_discrete_solution_matches_an_independent_solver(row):
    refinements = int(row["intervals_per_side"]).bit_length() - 2
    solution = run(engine="native", mesh=mesh(2, refinements), job__ranks=1)["solution"]
    assert solution["at_centre"] == pytest.approx(float(row["u_at_centre"]), abs=1e-8)
    assert solution["max_error"] == pytest.approx(float(row["max_nodal_error"]), abs=1e-8)


def test_scenario_two_at_full_size_follows_the_papers_residuals():
    result = run(SCENARIOS / "paper/scenario-2.yaml", engine="native", job__ranks=1,
                 recovery__strategy="none")
    paper = reference("residual_history.csv")
    for cycle in range(1, 14):
        assert result["baseline"]["residuals"][cycle] <= 2 * float(paper[cycle]["fault_free"])
    assert result["extra_cycles"] == 4
    finest = reference("discrete_solution.csv")[4]
    assert result["solution"]["at_centre"] == pytest.approx(float(finest["u_at_centre"]), abs=1e-8)


def test_histories_depend_on_neither_ranks_nor_engine():
    cases = [("smpi", 1), ("smpi", 5), ("smpi", 48), ("native", 1), ("native", 5), ("native", 12)]
    first, *others = [run(engine=engine, job__ranks=ranks, mesh=mesh(2, 3),
                          faults__events=[tet_fault(3, [1, 0, 1], 3)]) for engine, ranks in cases]
    for other in others:
        assert other["residuals"] == first["residuals"]
        assert other["baseline"]["residuals"] == first["baseline"]["residuals"]
    assert others[0]["messages"] == others[3]["messages"] > 0


def test_a_simulated_run_repeats_exactly_and_so_does_its_stored_scenario(tmp_path):
    first = run(SCENARIOS / "smoke.yaml", "--out", tmp_path)
    stored = tmp_path / "again.json"
    stored.write_text(json.dumps(first["scenario"]))
    for again in (run(SCENARIOS / "smoke.yaml"), run(stored)):
        assert {**again, "host": None} == {**first, "host": None}
