"""Nodes and links that slow down."""
import instants
import pytest
from support import EMPTY, mesh, refusal, run, sets

simulated = pytest.mark.parametrize("engine", instants.ENGINES)


@simulated
@pytest.mark.parametrize("bound_by", instants.BOUND_BY)
def test_the_cost_meets_its_closed_form(engine, bound_by):
    assert instants.slowdown_ratios(engine, bound_by) == pytest.approx([1, 1], abs=0.01)


@simulated
def test_a_slowdown_for_good_is_a_weak_link_and_leaves_the_numbers_alone(engine):
    keys = dict(engine=engine, mesh=mesh(1, 4), job__ranks_per_node=1)
    link = {"link": run(**keys)["network"]["busiest_link"]["name"], "bandwidth_scale": 1e-3}
    slowed = run(**keys, faults__events=[{"kind": "slowdown", "after_cycle": 0, **link}])
    assert slowed["time"] == pytest.approx(run(**keys, platform__weak_links=[link])["time"],
                                           rel=0.01)
    assert slowed["residuals"] == slowed["baseline"]["residuals"]
    assert slowed["faults"][0]["outcome"] == "slowed" and slowed["faults"][0]["until"] is None


@simulated
def test_slowdowns_multiply_and_an_idle_node_costs_nothing(engine):
    def ratio(*places):
        result = run(engine=engine, **instants.PAIR, platform__bandwidth_scale=1e9, faults__events=[
            {"kind": "slowdown", "at": "0s", "speed_scale": 0.5, **place} for place in places])
        return result["time"] / result["baseline"]["time"]

    assert ratio({"node": 0}, {"board": 0}) == pytest.approx(4, rel=1e-4)
    assert ratio({"node": 0}, {"node": 1}) == pytest.approx(2, rel=1e-4)
    assert ratio({"host": "node-300"}) == pytest.approx(1)


def test_a_real_process_sleeps_through_its_slowdown():
    result = run(engine="native", **instants.PAIR, faults__events=[
        {"kind": "slowdown", "after_cycle": 1, "node": 1, "speed_scale": 1e-6, "duration": "1s"}])
    assert result["time"] > 0.99 and result["residuals"] == result["baseline"]["residuals"]


@pytest.mark.parametrize("event, engine, words", [
    ({"link": "a", "bandwidth_scale": 0}, "smpi", "routes are static"),
    ({"node": 0, "speed_scale": 0}, "smpi", "for ever"),
    ({"node": 0, "bandwidth_scale": 0.5}, "smpi", "needs either 'speed_scale'"),
    ({"rank": 0, "speed_scale": 0.5}, "smpi", "with a 'node'"),
    ({"link": "none", "bandwidth_scale": 0.5}, "folded", "no link called 'none'"),
    ({"from": "node-0", "to": "node-1", "bandwidth_scale": 0.5}, "native", "a real link"),
])
def test_a_slowdown_that_cannot_be_is_refused_with_the_reason(event, engine, words):
    assert words in refusal("run", EMPTY, *sets({
        "engine": engine, "mesh": mesh(1, 3),
        "faults.events": [{"kind": "slowdown", "at": "1s", **event}]}))
