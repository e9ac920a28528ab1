"""The check of `./dev lint` on includes finds what it is there for."""
import subprocess
import sys

import pytest
from support import ROOT


@pytest.mark.parametrize("files, words", [
    ({"sim/job/a.c": "sim/faults/b.h", "sim/faults/b.h": "sim/machine/c.h"}, ""),
    ({"sim/faults/a.c": "sim/job/b.h"}, "whose folder comes later"),
    ({"solver/mesh/a.c": "sim/base/b.h"}, "whose folder comes later"),
    ({"solver/mesh/a.c": "simgrid/host.h"}, "knows no SimGrid"),
    ({"sim/job/a.c": "sim/job/b.h", "sim/job/b.h": "sim/job/a.h"}, "in a circle"),
    ({"sim/faults/a.c": "sim/base/b.h", "sim/base/b.h": "solver/mesh/mesh.h"}, "knows no mesh"),
    ({"sim/study/a.c": "sim/base/json.h", "sim/base/json.h": "jansson.h"}, "JSON stays"),
    ({"sim/new/a.c": "sim/base/b.h"}, "a place in FOLDERS"),
])
def test_a_wrong_include_is_named(files, words, tmp_path):
    for name, header in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f'#include "{header}"\n')
    done = subprocess.run([sys.executable, ROOT / "tests/lint/includes.py", tmp_path],
                          capture_output=True, text=True)
    assert done.returncode == bool(words) and words in done.stderr
