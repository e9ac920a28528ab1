"""Our figures beside the paper's."""
from support import SCENARIOS, reference, run


def whole_extra_cycles(result: dict) -> int:
    return (result["extra_cycles"] if result["fidelity"]["whole_mesh"]
            else round(result["cost"]["cycles"]["value"]))


def kappa_differences(refinements: int) -> list[int]:
    """The real job's extra cycles minus the paper's, for each cell of its table."""
    ours = {tuple(map(str, result["varied"].values())): whole_extra_cycles(result)
            for result in run(SCENARIOS / "paper/kappa-fault5.yaml", command="sweep",
                              mesh__refinements=refinements)}
    return [ours[row["scenario"], row["eta"], row["n_healthy"], row["strategy"]]
            - int(row["extra_cycles"]) for row in reference("kappa_fault5.csv")]


def weak_scaling(cubes: int) -> list[dict]:
    """The paper's rows for one size, each with our extra seconds and their interval."""
    rows = [row for row in reference("weak_scaling_fault7.csv")
            if int(row["cubes_per_side"]) == cubes]
    cases = [{"recovery": {"strategy": row["strategy"], "n_healthy": int(row["n_healthy"]),
                           "eta": max(1, int(row["eta"]))}} for row in rows]
    results = run(SCENARIOS / "paper/weak-scaling.yaml", command="sweep", mesh__cubes=cubes,
                  sweep={"cases": cases})
    return [{**row, "ours": result["cost"]["time"]} for row, result in zip(rows, results)]
