"""A build with Open MPI: its native engine, its library, and a client with the wrong mpi.h."""
import json
import os
import subprocess

import pytest
from support import ROOT, SCENARIOS, exafault, run

AS_ROOT = {**os.environ, "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
LOCALLY = ("mpiexec.openmpi --host localhost --oversubscribe --mca pml ob1 --mca btl self,vader "
           "--mca oob_tcp_if_include lo")


def shell(command, folder):
    return subprocess.run(["bash", "-ec", command], cwd=folder, capture_output=True, text=True,
                          env=AS_ROOT)


def test_the_engine_and_the_library_work_with_open_mpi_and_with_no_other(tmp_path):
    built = shell(f"cmake -S '{ROOT}' -B build -G Ninja -DEXAFAULT_MPI=openmpi "
                  "-DCMAKE_BUILD_TYPE=None -DCMAKE_INSTALL_LIBDIR=lib; cmake --build build;"
                  "cmake --install build --prefix usr", tmp_path)
    assert built.returncode == 0, built.stdout[-2000:] + built.stderr

    exafault("run", "smoke", "--set", "engine=native", "--out", tmp_path / "out", env=AS_ROOT,
             program=tmp_path / "usr/bin/exafault")
    stored = json.loads((tmp_path / "out/result.json").read_text())
    assert stored["residuals"] == pytest.approx(run(SCENARIOS / "smoke.yaml")["residuals"], 1e-9)

    example = "usr/share/exafault/example"
    for build in (f"cc {example}/recover.c $(pkg-config --cflags --libs exafault) -lm -o recover",
                  f"rm recover; cmake -S {example} -B . -DCMAKE_PREFIX_PATH=$PWD/usr; make"):
        done = shell("export PKG_CONFIG_PATH=$PWD/usr/lib/pkgconfig LD_LIBRARY_PATH=$PWD/usr/lib;"
                     f"{build}; {LOCALLY} -n 5 ./recover", tmp_path)
        assert "recoveries: 1" in done.stdout, done.stderr

    for headers, mpi, words in [("usr/include", "mpich", "built for Open MPI"),
                                (ROOT / "build/solver/installed", "ompi-c", "built for MPICH")]:
        done = shell(f"cc -c {example}/recover.c -I'{headers}' $(pkg-config --cflags {mpi})",
                     tmp_path)
        assert done.returncode != 0 and words in done.stderr
