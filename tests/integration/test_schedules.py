"""Whatever strikes, a run ends in the solution or a named status, with nothing leaked."""
import pytest
import schedules


@pytest.mark.skipif(not schedules.SANITIZED.exists(), reason="./dev test makes that build")
@pytest.mark.parametrize("first", [0, 10])
def test_a_hundred_schedules_of_all_kinds(first):
    counts = sum(map(schedules.throw, range(first + 1, first + 10)), schedules.throw(first))
    assert counts["converged"] >= 50 and counts["out_of_spares"] >= 5
    assert counts["struck a recovery"] >= 10 and counts["struck a checkpoint"] >= 1


@pytest.mark.skipif(not schedules.SANITIZED.exists(), reason="./dev test makes that build")
def test_ten_schedules_under_stokes():
    assert schedules.throw(1, problem__equation="stokes")["converged"] >= 3
