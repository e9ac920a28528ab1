"""Scenarios and meshes that use the rarer parts of their formats."""
import meshio
import numpy
from support import CASES, exafault, run

FOLDER = CASES / "files"


def scenario_of(file):
    return run(file, command="check")["scenario"]


def test_json_escapes_a_character_as_a_surrogate_pair():
    assert scenario_of(FOLDER / "surrogate.json")["name"] == "run \U0001F680"


def test_in_a_list_of_merges_the_first_wins():
    events = scenario_of(FOLDER / "merge-list.yaml")["faults"]["events"]
    assert events[2] == {"after_cycle": 4, "rank": 1}


def test_a_scenario_in_windows_1252_is_read_and_that_is_said(tmp_path):
    file = tmp_path / "job.yaml"
    file.write_text("name: Jülich – 5 €\nmesh: {cubes: 1, refinements: 2}", encoding="cp1252")
    assert scenario_of(file)["name"] == "Jülich – 5 €"
    assert "Windows-1252" in exafault("check", file).stderr


def test_parametric_nodes_are_nodes():
    result = run(FOLDER / "mesh.yaml", mesh__file=FOLDER / "parametric22.msh",
                 problem__solution="linear")
    assert result["unknowns"] > 0 and result["solution"]["max_error"] < 1e-10


def test_cells_far_from_the_origin_keep_their_volume_in_vtk(tmp_path):
    exafault("run", FOLDER / "mesh.yaml", "--vtk", "--out", tmp_path)
    grid = meshio.read(tmp_path / "fields.vtu")
    corners = grid.points[grid.cells_dict["tetra"]].astype(float)
    volumes = abs(numpy.linalg.det(corners[:, 1:] - corners[:, :1]))
    assert volumes.min() > 0.999 * volumes.max()
