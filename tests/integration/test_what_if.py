"""Each what-if key moves the result the right way, and by a closed form where there is one."""
import pytest
from support import EMPTY, mesh, platform_file, refusal, run, sets, tet_fault

pytestmark = pytest.mark.parametrize("engine", ["smpi", "folded"])
FREE_NETWORK = dict(platform__latency_scale=0, platform__bandwidth_scale=1e9)
FREE_COMPUTE = dict(platform__speed_scale=1e9)


def two_cycles(engine, **keys):
    return run(**{"engine": engine, "mesh": mesh(1, 4), "job__ranks_per_node": 1,
                  "solver__max_cycles": 2, "status": 1, **keys})


def ratio(engine, base, **change):
    return two_cycles(engine, **{**base, **change})["time"] / two_cycles(engine, **base)["time"]


def test_speed_divides_compute_time_and_shared_cores_multiply_it(engine):
    assert ratio(engine, FREE_NETWORK, platform__speed_scale=4) == pytest.approx(0.25, rel=1e-4)
    assert ratio(engine, FREE_NETWORK, job__ranks_per_node=32) == pytest.approx(2, rel=1e-4)


def test_bandwidth_divides_and_latency_multiplies_their_own_time(engine):
    only_bandwidth = {**FREE_COMPUTE, "platform__latency_scale": 0}
    assert ratio(engine, only_bandwidth, platform__bandwidth_scale=0.1) == pytest.approx(10,
                                                                                         rel=0.01)
    only_latency = {**FREE_COMPUTE, "platform__bandwidth_scale": 1e9}
    assert ratio(engine, only_latency, platform__latency_scale=7) == pytest.approx(7, rel=1e-3)


def test_scales_reach_simgrids_default_loopback(engine, tmp_path):
    file = platform_file(tmp_path, '<zone id="z" routing="Full"><host id="a" speed="1Gf"/></zone>')
    base = {**FREE_COMPUTE, "platform__file": file, "job__ranks_per_node": 6}
    assert ratio(engine, base, platform__bandwidth_scale=0.1) == pytest.approx(10, rel=0.01)


def test_one_slow_host_sets_the_pace_if_it_is_used(engine):
    for host, factor in (("node-3", 4), ("node-300", 1)):
        slow = [{"host": host, "speed_scale": 0.25}]
        assert ratio(engine, FREE_NETWORK, platform__slow_hosts=slow) == pytest.approx(factor,
                                                                                       rel=1e-4)


def test_a_weak_link_becomes_the_busiest_and_sets_the_pace(engine):
    name = two_cycles(engine)["network"]["busiest_link"]["name"]
    results = [two_cycles(engine, platform__weak_links=[{"link": name, "bandwidth_scale": scale}])
               for scale in (1e-5, 1e-6)]
    assert results[1]["time"] / results[0]["time"] == pytest.approx(10, rel=0.01)
    link = results[0]["network"]["busiest_link"]
    assert link["name"] == name and link["time"] == pytest.approx(link["bytes"] / 1.8e4, rel=1e-3)
    assert "no link called" in refusal("run", EMPTY, *sets(
        {"engine": engine, "mesh.cubes": 1, "platform.weak_links": [{"link": "none"}]}))


def test_better_mappings_put_less_on_the_network(engine):
    def traffic(mapping):
        network = run(command="check", engine=engine, mesh=mesh(8, 4),
                      job__mapping=mapping)["network"]
        return network["off_node_share"] * network["mean_hops"]
    assert traffic("topology") < traffic("block") < min(traffic("round-robin"), traffic("random"))
    slow = dict(mesh=mesh(2, 3), job__ranks_per_node=8, platform__bandwidth_scale=0.001)
    assert ratio(engine, slow, job__mapping="random") > 1.2


def test_a_hostfile_sets_the_hops(engine, tmp_path):
    hostfile = tmp_path / "hosts"
    hostfile.write_text("node-0:3\nnode-262:3\n")
    keys = {"job__hostfile": hostfile, "job__ranks_per_node": 3}
    assert two_cycles(engine, **keys)["network"]["mean_hops"] == 4
    assert "hosts:1: the job's 6 ranks put more than 2" in refusal(
        "run", EMPTY, *sets({**keys, "mesh.cubes": 1, "job__ranks_per_node": 2}))


def recovery(engine, **keys):
    return run(engine=engine, mesh=mesh(1, 4), recovery={"strategy": "lr", "eta": 1},
               faults__events=[tet_fault(3)], **keys)["faults"][0]


def test_far_spares_cost_their_extra_hops(engine):
    # The interface travels to the superman and later to the heir; then the norm has two phases.
    keys = {**FREE_COMPUTE, "platform__bandwidth_scale": 1e9}
    near, far = [recovery(engine, spares__placement=place, **keys) for place in ("near", "far")]
    assert (near["spare_hosts"], far["spare_hosts"]) == (["node-1"], ["node-426"])
    assert far["recovery_time"] - near["recovery_time"] == pytest.approx(4 * 8 * 40e-9, rel=0.01)


def test_fast_spares_shorten_the_supermans_work(engine):
    plain, fast = [recovery(engine, spares__speed_scale=scale, **FREE_NETWORK) for scale in (1, 3)]
    assert plain["superman_time"] / fast["superman_time"] == pytest.approx(3)


def test_energy_is_wattage_by_time_and_counts_idle_spares(engine):
    result = two_cycles(engine, job__ranks_per_node=16, spares__nodes=2)
    assert result["energy"] == pytest.approx(result["time"] * (50 + 30 * 6 / 16 + 2 * 50))
    assert result["baseline"]["energy"] == pytest.approx(result["time"] * (50 + 30 * 6 / 16))
