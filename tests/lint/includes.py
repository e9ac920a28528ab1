"""Checks that includes go one way: includes.py ROOT. docs/architecture.md gives the reasons."""
import graphlib
import re
import sys
from pathlib import Path

# A folder includes only itself and the folders before it.
FOLDERS = """
    solver/support solver/kernels solver/kernels/vector solver/mesh solver/comm solver/multigrid
    solver/equations solver/recovery solver/api solver/example
    sim/base sim/scenario sim/logs sim/meshes sim/platform sim/machine sim/faults sim/resilience
    sim/workload sim/job sim/result sim/export sim/engines sim/engines/actors
    sim/engines/smpi sim/engines/folded
    sim/engines/native sim/engines/probe sim/engines/ranks sim/engines/libc sim/engines/mpi/include
    sim/engines/mpi sim/engines/mpi/algorithms sim/engines/mpi/api sim/engines/program sim/compiler
    sim/runner sim/cost sim/campaign sim/study
    sim/report sim/report/html sim/cli sim/libexec
""".split()

KNOW_NO_MESH = ("sim/machine/", "sim/faults/", "sim/resilience/")
MESH_HEADERS = ("solver/mesh/", "sim/meshes/")

# Where data enters or leaves a process.
MAY_USE_JSON = ("sim/base/codec", "sim/base/json", "sim/base/literal", "sim/scenario/",
                "sim/logs/rows_json", "sim/result/format", "sim/result/stored",
                "sim/runner/channel", "sim/runner/order", "sim/runner/solve_cache")

Graph = dict[str, set[str]]


def read_includes(root: Path) -> Graph:
    files = [*root.glob("sim/**/*.[ch]"), *root.glob("solver/**/*.[ch]")]
    return {str(path.relative_to(root)):
            set(re.findall(r'^\s*#\s*include\s*[<"](.*?)[">]', path.read_text(), re.M))
            for path in sorted(files)}


def folder_of(path: str) -> str:
    return path.rpartition("/")[0]


def reached_from(path: str, includes: Graph) -> set[str]:
    reached: set[str] = set()
    waiting = [path]
    while waiting:
        new = includes.get(waiting.pop(), set()) - reached
        reached |= new
        waiting += new
    return reached


def folder_problems(path: str, headers: set[str]) -> list[str]:
    if folder_of(path) not in FOLDERS:
        return [f"{path}: give its folder a place in FOLDERS"]
    later = FOLDERS[FOLDERS.index(folder_of(path)) + 1:]
    return [f"{path}: includes {header}, whose folder comes later"
            for header in sorted(headers) if folder_of(header) in later]


def knowledge_problems(path: str, reached: set[str]) -> list[str]:
    rules = [
        (path.startswith("solver/"), ("simgrid/", "smpi/", "xbt/"), "the solver knows no SimGrid"),
        (path.startswith(KNOW_NO_MESH), MESH_HEADERS, "its folder knows no mesh"),
        (not path.startswith(MAY_USE_JSON), ("jansson.h",), "JSON stays at a process's edge"),
    ]
    return [f"{path}: reaches {header}, but {reason}" for applies, banned, reason in rules
            for header in sorted(reached) if applies and header.startswith(banned)]


def module_problems(includes: Graph) -> list[str]:
    """A module is a header and the source of the same name."""
    modules: Graph = {}
    for path, headers in includes.items():
        modules.setdefault(path[:-2], set()).update({header[:-2] for header in headers}
                                                    - {path[:-2]})
    try:
        graphlib.TopologicalSorter(modules).prepare()
    except graphlib.CycleError as circle:
        return ["modules include each other in a circle: " + " -> ".join(circle.args[1][::-1])]
    return []


def problems(root: Path) -> list[str]:
    includes = read_includes(root)
    return [problem for path, headers in includes.items()
            for problem in (folder_problems(path, headers)
                            + knowledge_problems(path, reached_from(path, includes)))
            ] + module_problems(includes)


if __name__ == "__main__":
    sys.exit("\n".join(problems(Path(sys.argv[1]))) or 0)
