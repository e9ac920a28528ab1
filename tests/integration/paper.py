"""Our figures beside the paper's."""
from support import SCENARIOS, reference, run


def kappa_differences():
    """Our extra cycles minus the paper's, for each cell of its table."""
    ours = {tuple(map(str, result["varied"].values())): result["extra_cycles"]
            for result in run(SCENARIOS / "paper/kappa-fault5.yaml", command="sweep")}
    return [ours[row["scenario"], row["eta"], row["n_healthy"], row["strategy"]]
            - int(row["extra_cycles"]) for row in reference("kappa_fault5.csv")]


def weak_scaling(cubes):
    """The paper's rows for one size, each with our extra seconds."""
    rows = [row for row in reference("weak_scaling_fault7.csv")
            if int(row["cubes_per_side"]) == cubes]
    cases = [{"recovery": {"strategy": row["strategy"], "n_healthy": int(row["n_healthy"]),
                           "eta": max(1, int(row["eta"]))}} for row in rows]
    results = run(SCENARIOS / "paper/weak-scaling.yaml", command="sweep", mesh__cubes=cubes,
                  sweep={"cases": cases})
    return [{**row, "ours": result["extra_time"]} for row, result in zip(rows, results)]
