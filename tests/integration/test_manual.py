"""Every shipped scenario runs, and so do the commands of the README and the tutorial."""
import os
import re
import subprocess
from pathlib import Path

import pytest
from support import EXAFAULT, ROOT, SCENARIOS, run

SHIPPED = sorted(str(path.relative_to(SCENARIOS)) for path in SCENARIOS.rglob("*.yaml")
                 if path.parent.name != "programs")  # docs/programs.md builds and runs those
LARGE: dict = dict(mesh={"cubes": 3, "refinements": 3}, platform={"name": "bgq-midplane"})
SCALED_DOWN = {
    "million-cores.yaml": {**LARGE, "faults.events.0.node": 5},
    "realistic.yaml": {**LARGE, "faults.events.0.node": 5, "faults.events.0.at": "2ms"},
    "fugaku.yaml": {**LARGE, "faults.events.0.node": 1},
    "month.yaml": {**LARGE, "campaign.replicas": 20},
    "crossover.yaml": {**LARGE, "campaign.replicas": 20, "sweep": None},
    "topologies.yaml": {"mesh": {"cubes": 2, "refinements": 3}, "sweep": {"platform.file": sorted(
        map(str, SCENARIOS.glob("topologies/*.xml")))}},
    "paper/weak-scaling.yaml": {"mesh.cubes": 3, "mesh.refinements": 3, "recovery.eta": 2},
    "paper/two-faults.yaml": {"mesh.cubes": 3, "mesh.refinements": 3},
    "quickstart.yaml": {}, "smoke.yaml": {}, "shell.yaml": {}, "stokes.yaml": {},
    "stokes-shell.yaml": {"mesh.refinements": 2, "engine": "folded"},
    "stokes-juqueen.yaml": {**LARGE, "job.ranks": 16},
}


@pytest.mark.parametrize("name", SHIPPED)
def test_a_shipped_scenario_runs(name):
    text = (SCENARIOS / name).read_text()
    command = "campaign" if "\ncampaign:" in text else "sweep" if "\nsweep:" in text else "run"
    keys = SCALED_DOWN.get(name, {"mesh.refinements": 3, "engine": "folded"})
    results = run(SCENARIOS / name, command=command, **keys)
    for result in results if command == "sweep" else [results]:
        assert result["best"] if command == "campaign" else result["status"] == "converged"


@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md", "docs/ci.md",
                                  "docs/what-if.md", "docs/stokes.md", "docs/programs.md"])
def test_the_commands_of_a_page_work(page, tmp_path):
    """Blocks marked `sh` are run, but for those lines that test or install. One job is shrunk."""
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / page).read_text(), re.S)
    lines = [line for block in blocks for line in block.splitlines()
             if not re.match(r"\./dev (test|package)|sudo ", line)]
    assert lines
    script = "\n".join(lines).replace("./dev run", "exafault run").replace("build/bin/", "")
    script = script.replace("cp scenarios/", f"cp {SCENARIOS}/")
    script = script.replace("{cubes: 17, refinements: 8}", "{cubes: 3, refinements: 5}")
    done = subprocess.run(["bash", "-e"], input=script, cwd=tmp_path, capture_output=True,
                          text=True,
                          env={**os.environ,
                               "PATH": f"{Path(EXAFAULT).parent}:{os.environ['PATH']}"})
    assert done.returncode == 0, done.stderr


def test_links_between_pages_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for target in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
