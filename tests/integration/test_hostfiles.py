"""Hostfiles, as launchers take them and batch systems write them."""
import pytest
from support import CASES, refusal, run, sets

FOLDER = CASES / "hostfiles"
JOB = FOLDER / "job.yaml"
PLATFORM = {"platform__file": FOLDER / "platform-16.xml"}


def hosts_of_ranks(hostfile, ranks, per_node="cores"):
    events = [[{"after_cycle": 1, "rank": rank}] for rank in range(ranks)]
    results = run(JOB, command="sweep", **PLATFORM, sweep={"faults.events": events},
                  job={"hostfile": hostfile, "ranks": ranks, "ranks_per_node": per_node})
    return [int(result["faults"][0]["host"].removeprefix("node")) for result in results]


@pytest.mark.parametrize("name, hosts", [("max-slots", [1, 1, 1, 1, 2, 2]),
                                         ("mpich-options", [1, 1, 1, 1, 2, 2]),
                                         ("slurm-list", [1, 2, 3, 7, 1, 2])])
def test_slots_are_filled_in_order_up_to_the_ranks_per_node(name, hosts):
    assert hosts_of_ranks(FOLDER / f"{name}.txt", 6) == hosts
    assert hosts_of_ranks(FOLDER / f"{name}.txt", 2, 1) == [1, 2]


@pytest.mark.parametrize("text", [
    "node3\nnode3\nnode9\n", "node003.cluster.example\nnode003\nnode009\n", "node3*2,node9",
    "node3 2 all.q@node3 UNDEFINED\nnode9 1 all.q@node9 <NULL>\n", "node3 np=2\nnode9 np=1",
    "me@node3 slots = 2 # first\n\tnode9\n", "node3:2,node9:1", "node[003,003,009]"])
def test_each_systems_way_to_say_the_same(text, tmp_path):
    (tmp_path / "hosts").write_text(text)
    assert hosts_of_ranks(tmp_path / "hosts", 3) == [3, 3, 9]


@pytest.mark.parametrize("text, words", [
    ("node1\nnode99\n", "hosts:2"), ("node1 slot=2", "unknown option 'slot'"),
    ("node1:0", "count from 1"), ("node1:3000000000", "count from 1"), ("node[1-", "hosts:1"),
    ("node1:5\nnode2:5", "put more than 4 on this host"), ("# none", "names no host")])
def test_mistakes_are_named(text, words, tmp_path):
    (tmp_path / "hosts").write_text(text)
    assert words in refusal("run", JOB, *sets(dict(
        **PLATFORM, job={"hostfile": tmp_path / "hosts", "ranks": 6})))
