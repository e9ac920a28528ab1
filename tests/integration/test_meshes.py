"""Gmsh meshes, and calibration."""
import math
import subprocess

import pytest
from support import EMPTY, SCENARIOS, exafault, mesh, refusal, run, sets

SHELL = SCENARIOS / "shell.yaml"
NODES = ["10 0 0 0", "20 1 0 0", "30 0 1 0", "40 0 0 1", "50 1 1 1", "70 1 1 0"]


def gmsh(folder, *options):
    file = folder / "made.msh"
    subprocess.run(["gmsh", "-3", SCENARIOS / "meshes/shell.geo", "-o", file, "-v", "0", *options],
                   check=True)
    return file


def written(folder, elements):
    file = folder / "written.msh"
    file.write_text("\n".join(["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$Nodes", "6", *NODES,
                               "$EndNodes", "$Elements", str(len(elements)), *elements,
                               "$EndElements"]))
    return file


def test_all_four_formats_give_the_same_solve(tmp_path):
    results = [run(SHELL, engine="folded", mesh={"file": gmsh(tmp_path, "-save_all", *options),
                                                 "refinements": 2}, faults=None)
               for version in ("msh22", "msh41")
               for options in (["-format", version], ["-format", version, "-bin"])]
    assert len({result["unknowns"] for result in results}) == 1
    for result in results:
        assert result["solution"]["l2_error"] == pytest.approx(results[0]["solution"]["l2_error"])


def test_a_gmsh_mesh_solves_at_second_order(tmp_path):
    coarse, fine = run(SHELL, "--vary", "mesh.refinements=3,4", command="sweep", engine="folded",
                       mesh__file=gmsh(tmp_path), job=None, faults=None)
    assert coarse["ranks"] >= 500
    order = math.log2(coarse["solution"]["l2_error"] / fine["solution"]["l2_error"])
    assert order == pytest.approx(2, abs=0.1)


def test_dd_and_dn_recover_on_it_and_beat_doing_nothing():
    none, dd, dn = run(SHELL, "--vary", "recovery.strategy=none,dd,dn", command="sweep",
                       engine="folded")
    assert max(dd["extra_cycles"], dn["extra_cycles"]) < none["extra_cycles"]
    for result in (dd, dn):
        assert result["solution"]["max_error"] == pytest.approx(none["solution"]["max_error"],
                                                                abs=1e-8)


def test_engines_agree_on_a_metis_partition():
    folded, native = [run(SHELL, engine=engine, mesh__refinements=2, recovery__eta=1)
                      for engine in ("folded", "native")]
    assert (native["residuals"], native["messages"]) == (folded["residuals"], folded["messages"])


def test_folded_says_that_it_lowered_the_refinement():
    fidelity = run(SHELL, command="check", engine="folded", mesh__refinements=6)["fidelity"]
    assert "the whole base mesh at refinement 5" in fidelity["computed"]


def test_gaps_lower_elements_and_inverted_cells_are_taken(tmp_path):
    file = written(tmp_path, ["1 15 0 10", "5 2 1 7 10 20 30", "8 4 2 0 1 20 10 30 40",
                              "9 4 0 20 30 40 50"])
    result = run(mesh={"file": file, "refinements": 3}, problem__solution="linear")
    assert result["unknowns"] == 2 * 35 + 21 and result["solution"]["max_error"] < 1e-12
    assert "1 inverted cell of the mesh was reoriented." in result["notes"]


@pytest.mark.parametrize("elements, words", [
    (["7 4 0 10 20 30 70"], "element 7 is flat"),
    (["7 4 0 10 20 30 40", "9 4 0 20 10 30 40"], "elements 7 and 9 are duplicates"),
    (["7 7 0 10 20 70 30 40"], "written.msh:15: element 7 is a pyramid"),
    (["7 4 0 10 20 30 99"], "node 99, which the file does not define"),
    (["7 2 0 10 20 30"], "no tetrahedra"),
    (["7 4 0 10 20 30"], "ends before the numbers"),
])
def test_bad_meshes_are_refused(elements, words, tmp_path):
    assert words in refusal("run", EMPTY, *sets({"mesh.file": written(tmp_path, elements)}))


def test_calibrate_writes_a_platform_that_runs(tmp_path):
    file = tmp_path / "this.xml"
    exafault("calibrate", "--output", file)
    assert run(mesh=mesh(1, 3), job__ranks=1, platform__file=file)["time"] > 0
