"""What `check` says of a platform, beside the network that SimGrid has loaded."""
import random
import subprocess
from collections import defaultdict, namedtuple

import pytest
from support import EMPTY, HELPERS, ROOT, exafault, mesh, platform_file, refusal, run, sets

Link = namedtuple("Link", "name bandwidth latency is_shared is_hop")
SPREAD = '<prop id="exafault/wiring" value="spread"/>'
DRAGONFLY = 'radical="0-23" topology="DRAGONFLY" topo_parameters="3,5;2,3;4,2;1"'
TOPOLOGIES = {
    "star": ('radical="0-3"', ""),
    "torus": ('radical="0-11" topology="TORUS" topo_parameters="4,3"', ""),
    "fat tree": ('radical="0-7" topology="FAT_TREE" topo_parameters="2;4,2;1,2;1,2"', ""),
    "deep tree": ('radical="0-7" topology="FAT_TREE" topo_parameters="3;2,2,2;1,2,2;1,1,1"', ""),
    "dragonfly": (DRAGONFLY, ""),
    "spread dragonfly": (DRAGONFLY, SPREAD),
}
ATTRIBUTES = ["", 'sharing_policy="SHARED"', 'sharing_policy="FATPIPE"', 'limiter_link="7GBps"',
              'bb_bw="11GBps"', 'bb_bw="11GBps" bb_lat="13us"',
              'bb_bw="11GBps" bb_sharing_policy="FATPIPE"', 'loopback_bw="17GBps"',
              'loopback_lat="19us"', 'loopback_bw="17GBps" loopback_lat="19us"',
              'sharing_policy="FATPIPE" bb_bw="11GBps"', 'bb_bw="11GBps" limiter_link="7GBps"']


def cluster(attributes, inside="", name="c"):
    return (f'<cluster id="{name}" prefix="{name}-" suffix="" speed="1Gf" bw="1GBps" lat="1us" '
            f'{attributes}>{inside}</cluster>')


def zone(routing, *inside, name="z"):
    return f'<zone id="{name}" routing="{routing}">{"".join(inside)}</zone>'


def hosts(*names):
    return "".join(f'<host id="{name}" speed="1Gf"/>' for name in names)


def link(name, bandwidth=1, policy="SHARED"):
    return (f'<link id="{name}" bandwidth="{bandwidth}GBps" latency="{bandwidth}us" '
            f'sharing_policy="{policy}"/>')


def route(source, goal, hop="l", more="", direction=""):
    return f'<route src="{source}" dst="{goal}" {more}><link_ctn id="{hop}" {direction}/></route>'


def zone_route(source, goal, gateways, hop="l"):
    return (f'<zoneRoute src="{source}" dst="{goal}" gw_src="{gateways[0]}" '
            f'gw_dst="{gateways[1]}"><link_ctn id="{hop}"/></zoneRoute>')


def loaded_routes(file, *words):
    routes = defaultdict(list)
    listing = subprocess.check_output([HELPERS / "list_routes", file, *words], text=True)
    for line in listing.splitlines():
        source, goal, name, *figures = line.split("\t")
        routes[int(source), int(goal)].append(Link(name, *map(float, figures)))
    return routes


def assert_check_is_true(file):
    """The same kinds of link, where a duplex one is a pair of shared ones."""
    def sharing(own):
        is_directed = own.name.endswith(("_UP", "_DOWN"))
        return "fatpipe" if not own.is_shared else "duplex" if is_directed else "shared"

    platform = run(file, command="check")["platform"]
    routes = loaded_routes(file)
    assert len(routes) == platform["hosts"] ** 2
    assert {(f"{kind['bandwidth']:.9g}", f"{kind['latency']:.9g}", kind["sharing"])
            for kind in platform["link_kinds"]} == {
        (f"{own.bandwidth:.9g}", f"{own.latency:.9g}", sharing(own))
        for links in routes.values() for own in links}
    assert all(len(routes[host, host]) == 1 for host in range(platform["hosts"]))


@pytest.mark.parametrize("attributes", ATTRIBUTES)
@pytest.mark.parametrize("topology", TOPOLOGIES)
def test_check_lists_a_clusters_links_as_they_are_loaded(topology, attributes, tmp_path):
    shape, inside = TOPOLOGIES[topology]
    file = platform_file(tmp_path, cluster(f"{shape} {attributes}", inside))
    if attributes.startswith('sharing_policy="FATPIPE"') and topology in ("torus", "dragonfly"):
        assert "FATPIPE links as SHARED" in refusal("check", file)
    elif "limiter_link" in attributes and inside:
        assert "has no limiters" in refusal("check", file)
    else:
        assert_check_is_true(file)


@pytest.mark.parametrize("sharing", ["SPLITDUPLEX", "SHARED"])
@pytest.mark.parametrize("sides, radical", [("2", "0-1"), ("7", "0-6"), ("4,3,2", "0-23"),
                                            ("2,6,5", "3-12,20-69"), ("3,1,4", "0-11"),
                                            ("2,2,2,3,2", "1-48")])
def test_a_torus_that_is_not_loaded_has_simgrids_routes(sides, radical, sharing, tmp_path):
    file = platform_file(tmp_path, cluster(
        f'radical="{radical}" topology="TORUS" topo_parameters="{sides}" loopback_bw="17GBps" '
        f'loopback_lat="19us" sharing_policy="{sharing}"'))
    assert loaded_routes(file, "unloaded") == loaded_routes(file)


def test_folded_gives_the_same_figures_whether_or_not_it_loads_the_torus():
    keys = dict(engine="folded", mesh=mesh(4, 3), platform__bandwidth_scale=0.01,
                platform__latency_scale=3, faults__events=[{"after_cycle": 2, "node": 5}])
    unchanged_link = {"from": "node-0", "to": "node-1", "bandwidth_scale": 1}
    own, loaded = run(**keys), run(**keys, platform__weak_links=[unchanged_link])
    for field in "time", "extra_time", "network", "faults":
        assert own[field] == loaded[field]


PAIR = hosts("a", "b")
STARS = cluster('radical="0-1" router_id="r"') + cluster('radical="0-1" router_id="s"', name="d")
LISTED = {
    **{routing: zone(routing, PAIR, link("l", 2, "FATPIPE"), route("a", "b"))
       for routing in ("Full", "Floyd", "Dijkstra", "DijkstraCache")},
    "link first": zone("Full", link("l", 2), STARS, zone_route("c", "d", "rs")),
    "duplex": zone("Full", PAIR, link("l", 2, "SPLITDUPLEX"),
                   route("a", "b", direction='direction="UP"')),
    "own loopback": zone("Floyd", PAIR, link("l"), link("own", 3), route("a", "b"),
                         route("a", "a", "own", 'symmetrical="NO"')),
    "cabinet": zone("Cluster", '<cabinet id="c" prefix="n" suffix="" radical="0-2" speed="1Gf" '
                    'bw="2GBps" lat="3us"/><backbone id="b" bandwidth="5GBps" latency="7us"/>'),
    "peers": zone("Vivaldi", *(f'<peer id="p{i}" speed="1Gf" bw_in="2GBps" bw_out="3GBps" lat="1s" '
                               f'coordinates="{i} 0 0"/>' for i in range(2))),
    "config": '<config><prop id="network/loopback-bw" value="3e9"/><prop id="network/loopback-lat" '
              'value="4e-6"/></config>' + zone("Dijkstra", PAIR, link("l"), route("a", "b")),
}


@pytest.mark.parametrize("name", LISTED)
def test_check_lists_other_links_as_they_are_loaded(name, tmp_path):
    assert_check_is_true(platform_file(tmp_path, LISTED[name]))


def test_the_smallest_built_in_platform_is_loaded_as_check_lists_it():
    assert_check_is_true(ROOT / "platforms/bgq-midplane.xml")


@pytest.mark.parametrize("shape", ["2;4,2;1,2;1,2", "3;2,2,2;1,2,2;1,1,1", "2;2,4;2,3;1,2"])
def test_our_fat_tree_has_simgrids_routes(shape, tmp_path):
    def numbered(policy):
        attributes = f'radical="0-7" topology="FAT_TREE" topo_parameters="{shape}" {policy}'
        routes = loaded_routes(platform_file(tmp_path, cluster(attributes)))
        numbers = {}
        return [[numbers.setdefault(own.name, len(numbers)) for own in routes[pair]]
                for pair in sorted(routes)]

    assert numbered('sharing_policy="FATPIPE"') == numbered('sharing_policy="SHARED"')


def test_a_spread_dragonfly_has_minimal_routes_and_all_its_global_links(tmp_path):
    shape = 'radical="0-35" topology="DRAGONFLY" topo_parameters="3,6;3,1;4,1;1"'
    routes = loaded_routes(platform_file(tmp_path, cluster(shape, SPREAD)))
    between = defaultdict(set)
    for (source, goal), links in routes.items():
        if source // 12 != goal // 12:
            assert len(links) <= 7
            between[source // 12, goal // 12] |= {own for own in links if own.bandwidth > 1e9}
        elif source != goal:
            assert len(links) == 2 + (source % 4 != goal % 4) + (source // 4 != goal // 4)
    assert [[own.bandwidth for own in links] for links in between.values()] == [[2e9] * 3] * 6


@pytest.mark.parametrize("body, words", [
    (zone("Full", hosts(*"abc"), link("l"), route("a", "b"), route("b", "c")),
     "has no <route> from 'a' to 'c'"),
    (zone("Floyd", hosts(*"abcd"), link("l"), route("a", "b"), route("c", "d")), "has no chain"),
    (zone("Dijkstra", PAIR, link("l"), route("a", "b", more='symmetrical="NO"')),
     "from 'b' to 'a'"),
    (zone("None", PAIR), "cannot join 'a' and 'b'"),
    (zone("Full", STARS), "has no <zoneRoute> from 'c' to 'd'"),
    (zone("Full", STARS, link("l"), zone_route("c", "d", "rr")), "must be inside the zone 'd'"),
    (zone("Full", STARS, link("l"), zone_route("c", "d", "rx")), "names no host or router"),
    (zone("Full", PAIR, link("l"), route("a", "b", "m")), "no <link> called 'm'"),
    (zone("Full", PAIR, link("l", 1, "SPLITDUPLEX"), route("a", "b")), "is SPLITDUPLEX"),
    (zone("Full", PAIR, link("l"), route("a", "b"), route("b", "a")), "already gives the route"),
    (zone("Full", PAIR, '<router id="a"/>'), "the name 'a' is taken"),
    (zone("Full", PAIR, STARS), "cannot stand in one zone"),
    (zone("Vivaldi", PAIR), "needs coordinates on 'a'"),
])
def test_a_routing_error_names_its_own_cause(body, words, tmp_path):
    assert words in refusal("check", platform_file(tmp_path, body))


def draw_zone(draw, name, depth):
    """Some zone with its hosts' names. About every third is wrong in some way."""
    routing = draw.choice(["Full", "Floyd", "Dijkstra", "DijkstraCache"] * 3 + ["None", "Cluster"])
    kind = draw.choice(["cluster", "hosts"] + ["zones"] * depth)
    if kind == "cluster":
        shape = draw.choice(['radical="0-1"', 'radical="0-1" topology="TORUS" topo_parameters="2"',
                             'radical="0-1" topology="FAT_TREE" topo_parameters="1;2;3;1"'])
        return cluster(f"{shape} {draw.choice(ATTRIBUTES)}", name=name), [f"{name}-0", f"{name}-1"]
    names = [f"{name}.{i}" for i in range(draw.randint(1, 3))]
    parts = {own: (hosts(own), [own]) if kind == "hosts" else draw_zone(draw, own, depth - 1)
             for own in names}
    pairs = [(a, b) for a in names for b in names if a < b and draw.random() < 0.85]
    routes = [route(a, b, f"{name}l") if kind == "hosts" else
              zone_route(a, b, [draw.choice(parts[own][1]) for own in (a, b)], f"{name}l")
              for a, b in pairs]
    return (zone(routing, *(text for text, _ in parts.values()), link(f"{name}l"), *routes,
                 name=name), [host for _, inner in parts.values() for host in inner])


@pytest.mark.parametrize("seed", range(8))
def test_whatever_passes_check_runs(seed, tmp_path):
    draw = random.Random(seed)
    passed = 0
    for _ in range(15):
        file = platform_file(tmp_path, draw_zone(draw, "z", 2)[0])
        done = exafault("check", file, status=None, timeout=60)
        if done.returncode:
            assert done.returncode == 2 and ("line" in done.stderr or ".xml:4" in done.stderr)
            continue
        passed += 1
        count = run(file, command="check")["platform"]["hosts"]
        for engine in "smpi", "folded":
            exafault("run", EMPTY, timeout=60, *sets(dict(
                engine=engine, mesh=mesh(2, 2), platform__file=file,
                solver={"tolerance": 0.9, "coarse_tolerance": 0.5},
                job={"ranks": 2 * count, "ranks_per_node": 2})))
    assert passed >= 3


def test_merging_close_events_of_many_ranks_moves_the_time_by_under_half_a_percent(tmp_path):
    """An unused link without latency keeps SimGrid's finest precision."""
    def time_s(*more):
        file = platform_file(tmp_path, zone("Full", cluster(
            'radical="0-63" core="8" topology="TORUS" topo_parameters="4,4,4" loopback_bw="5GBps" '
            'loopback_lat="1us"'), *more))
        return run(engine="smpi", mesh=mesh(5, 2), job__ranks=500, platform__file=file, status=1,
                   solver={"max_cycles": 1, "coarse_tolerance": 0.5})["time"]

    exact_s = time_s('<link id="unused" bandwidth="1GBps" latency="0s"/>')
    assert 1e-6 < abs(time_s() / exact_s - 1) < 0.005
