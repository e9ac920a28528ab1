"""A stored result is checked as it is read."""
import functools
import json
import operator
import re

import pytest
from support import ROOT, SCENARIOS, exafault, leaves, refusal, run

RELEASED = ROOT / "tests/data/format-1"
# docs/results.md gives each of these a meaning for null.
MAY_BE_NULL = re.compile(r"(^|\.)(energy|kappa|coarse_iterations|solution|residual_after|mtbf"
                         r"|superman_cycle_time|off_node_share|mean_hops|curves|varied|expect"
                         r"|(exponential|weibull|lognormal|gamma)\.mean)\b")


def with_value(result, path, value, folder):
    parent = functools.reduce(operator.getitem, path[:-1], result)
    kept, parent[path[-1]] = parent[path[-1]], value
    (folder / "result.json").write_text(json.dumps(result, indent=2))
    parent[path[-1]] = kept
    return folder / "result.json"


@pytest.mark.parametrize("name", ["run", "sweep", "campaign", "fit"])
def test_no_number_can_be_replaced_unnoticed(name, tmp_path):
    result = json.loads((RELEASED / f"{name}.json").read_text())
    numbers = [path for path, value in leaves(result) if type(value) in (int, float)
               and path[-1] not in range(2, 10**6)]  # two stand for a whole list of numbers
    assert len(numbers) > 50
    for path in numbers:
        dotted = ".".join(map(str, path))
        field = [step for step in path if isinstance(step, str)][-1]
        if not re.search(r"varied|expect", dotted):
            assert field in refusal("report", with_value(result, path, "7 or so", tmp_path)), dotted
        if not MAY_BE_NULL.search(dotted):
            assert field in refusal("report", with_value(result, path, None, tmp_path)), dotted


@pytest.mark.parametrize("path, value, words", [
    (("time",), None, "result.json:13: 'time' must be a number, not null; restore the file"),
    (("faults", 0, "after_cycle"), "3", "'faults[0].after_cycle' must be a whole number"),
    (("cycles",), 5, "'residuals' must have one value more than 'cycles'"),
    (("baseline", "time"), -1, "'baseline.time' must be 0 or more"),
    (("status",), "fine", "must be converged, not_converged or out_of_spares"),
    (("faults", 0, "where"), {}, "'faults[0].where' must have cube, tet, rank"),
    (("baseline",), [], "'baseline' must be a map"),
    (("version",), 2, "a later exafault"),
    (("kind",), "check", "not a result"),
])
def test_an_error_names_the_line_and_the_field(path, value, words, tmp_path):
    result = json.loads((RELEASED / "run.json").read_text())
    assert words in refusal("report", with_value(result, path, value, tmp_path))


def test_what_is_no_result_is_refused(tmp_path):
    for text, words in (("{", "not valid JSON"), ("{}", "not a result"), ("[]", "not a result"),
                        ('{"version": 1, "kind": "run"}', "'status' is missing")):
        (tmp_path / "result.json").write_text(text)
        assert words in refusal("report", tmp_path)


@pytest.mark.parametrize("words", [
    ["run", "--set", "spares.nodes=0"], ["run", "--set", "solver.max_cycles=4"],
    ["run", "--set", "solver.tolerance=1"], ["run", "--set", "faults.events.0.after_cycle=0"],
    ["run", "--set", "job.ranks=1", "--set", "faults=null"],
    ["sweep", "--vary", "recovery.strategy=none,checkpoint", "--vary", "solver.max_cycles=4,50"],
    ["campaign", "--set", "faults={random: {system_mtbf: 1h}}", "--set", "spares.repair_time=never",
     "--set", "campaign={work: 1d, replicas: 1, strategies: [restart]}",
     "--vary", "spares.nodes=1,99"],
])
def test_a_result_with_missing_figures_gives_its_own_report_again(words, tmp_path):
    exafault(*words, SCENARIOS / "smoke.yaml", "--set", "expect=null", "--set", "engine=folded",
             "--out", tmp_path, status=None)
    again = exafault("report", tmp_path, "--output", "-").stdout

    def text_of(page):
        return re.sub(r"<svg.*?</svg>|<[^>]*>", "", page, flags=re.S)
    assert text_of(again) == text_of((tmp_path / "report.html").read_text())
    assert not re.search(r"\bnan\b", text_of(again))


def test_a_damaged_solve_is_done_again(tmp_path):
    words = [SCENARIOS / "smoke.yaml", "--vary", "seed=1", "--out", tmp_path]
    before = run(*words, command="sweep")[0]["extra_time"]
    for path in tmp_path.glob("solves/*.json"):
        solve = json.loads(path.read_text())
        solve["outcome"]["time"] = None
        path.write_text(json.dumps(solve))
    assert run(*words, command="sweep")[0]["extra_time"] == before
