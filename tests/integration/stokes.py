"""The Stokes solver beside an independent one, and its engines beside each other."""
import itertools
from typing import Any

from support import mesh, reference, run, tet_fault

STOKES: dict[str, Any] = dict(problem__equation="stokes", solver__tolerance=1e-10)
ERRORS = ["velocity_max_error", "velocity_l2_error", "pressure_max_error", "pressure_l2_error"]


def alone(**keys: Any) -> dict:
    return run(**{**STOKES, "engine": "native", "job__ranks": 1, **keys})


def error_difference(row: dict) -> float:
    """The largest relative one from a row of stokes_discrete.csv."""
    result = alone(mesh=mesh(int(row["cubes"]), int(row["refinements"])), solver__tolerance=1e-13)
    assert result["unknowns"] == int(row["unknowns"])
    return max(abs(result["solution"][name] / float(row[name]) - 1) for name in ERRORS)


def recovery_case(row: dict) -> dict:
    *cube, tet = map(int, row["cube_and_tet"].split())
    local = {key: int(row[key]) for key in ("n_healthy", "eta") if row[key] not in ("", "0")}
    return {"faults.events": [tet_fault(int(row["after_cycle"]), cube, tet)],
            "recovery": {"strategy": row["strategy"], **local}}


def recovery_differences(step: int = 1) -> list[float]:
    """Our extra cycles less those of each `step`th row of stokes_recovery.csv."""
    differences = []
    for size, group in itertools.groupby(reference("stokes_recovery.csv")[::step],
                                         lambda row: (int(row["cubes"]), int(row["refinements"]))):
        rows = list(group)
        cases = [{"name": str(i), **recovery_case(row)} for i, row in enumerate(rows)]
        results = run(command="sweep", **STOKES, engine="folded", mesh=mesh(*size),
                      folded=mesh(*size), sweep={"cases": cases})
        differences += [result["extra_cycles_fractional"] - float(row["extra_cycles_fractional"])
                        for row, result in zip(rows, results)]
    return differences
