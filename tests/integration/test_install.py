"""The Debian package, unpacked somewhere else: the program, its help, and the library."""
import os
import subprocess

import pytest
from support import ROOT


def shell(command, folder, **environment):
    done = subprocess.run(["bash", "-ec", command], cwd=folder, capture_output=True, text=True,
                          env={**os.environ, "UCX_TLS": "self,sm", **environment})
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    shell(f"cpack --config '{ROOT}/build/CPackConfig.cmake' -B . && dpkg-deb -x *.deb root", folder)
    return folder / "root/usr"


def test_the_package_runs_and_builds_the_example_from_anywhere(prefix, tmp_path):
    depends = shell("dpkg-deb -f ../../*.deb Depends", prefix)
    for package in ("libsimgrid3.32", "mpich", "gnuplot", "libmetis", "libgsl", "libyaml"):
        assert package in depends
    places = dict(PATH=f"{prefix}/bin:{os.environ['PATH']}", CMAKE_PREFIX_PATH=str(prefix),
                  PKG_CONFIG_PATH=shell("dirname $(find $PWD -name exafault.pc)", prefix).strip(),
                  LD_LIBRARY_PATH=shell("dirname $(find $PWD -name libexafault.so)",
                                        prefix).strip())

    for engine in ("smpi", "folded", "native"):
        assert "extra cycle" in shell(f"exafault run smoke --set engine={engine}", tmp_path,
                                      **places)
    assert str(prefix) in shell("exafault help examples", tmp_path, **places)
    assert "recovery.eta" in shell(f"man --warnings -l {prefix}/share/man/man1/exafault.1.gz 2>&1",
                                   tmp_path)

    def complete(line):
        return shell(f"source {prefix}/share/bash-completion/completions/exafault;"
                     f"COMP_WORDS=({line});"
                     'COMP_CWORD=$((${#COMP_WORDS[@]} - 1));'
                     '_exafault || true; echo "${COMPREPLY[@]}"',
                     tmp_path, **places).strip()
    assert complete("exafault sw") == "sweep"
    assert complete("exafault sweep a.yaml --sha") == "--shard"
    assert complete("exafault run a.yaml --set recovery.e") == "recovery.eta="

    example = prefix / "share/exafault/example"
    for build in (f"cc {example}/recover.c $(pkg-config --cflags --libs exafault) -lm -o recover",
                  f"rm recover; cmake -S {example} -B . && cmake --build ."):
        last = shell(f"{build}; mpiexec.mpich -launcher fork -n 5 ./recover", tmp_path,
                     **places).splitlines()[-1]
        assert "recoveries: 1" in last and float(last.split()[-1]) < 1e-10
    last = shell("mpiexec.mpich -launcher fork -n 5 ./flow", tmp_path, **places).splitlines()[-1]
    assert "recoveries: 1" in last and float(last.split()[-1]) < 1e-8
    assert "recoveries: 1" in shell(f"exafault-cc {example}/recover.c -lexafault -lm -o simulated;"
                                    "exafault mpirun -n 5 ./simulated", tmp_path, **places)
