"""Platforms that SimGrid alone would drop parts of, misbuild or crash on."""
import pytest
from support import CASES, exafault, refusal, run, sets

FOLDER = CASES / "platforms"
JOB = FOLDER / "job.yaml"
ONE_NODE = {"job__ranks_per_node": 8}
each_engine = pytest.mark.parametrize("engine", ["smpi", "folded"])


def run_on(name, **keys):
    return run(JOB, platform__file=FOLDER / f"{name}.xml", **keys)


def check(name):
    return exafault("check", FOLDER / f"{name}.xml").stdout


@each_engine
@pytest.mark.parametrize("name, twin, keys, seconds", [
    ("loop-star", "loop-full", ONE_NODE, 6.5e-6), ("fatpipe", "fatpipe-listed", {}, 0.0537),
    ("star-limiter", "tree", {}, 0.186)])
def test_one_machine_written_in_two_ways_takes_one_time(name, twin, keys, seconds, engine):
    first, second = [run_on(each, engine=engine, **keys)["time"] for each in (name, twin)]
    assert first == pytest.approx(second, rel=1e-9) and first == pytest.approx(seconds, rel=0.05)


@pytest.mark.parametrize("name, note, absent", [
    ("torus-backbone", "bb_bw on a <cluster> has no effect", "backbone:"),
    ("peer-lat", "lat on a <peer> has no effect", ", 1 s,")])
def test_what_has_no_effect_is_named_and_not_listed(name, note, absent):
    assert note in check(name) and absent not in check(name)
    assert any(note in own for own in run_on(name)["notes"])


def test_a_limiter_is_described_truly_and_is_no_hop():
    assert "limit of each host and each switch" in check("switch-limiter")
    assert "limit of a host:" in check("star-limiter")
    for name in "switch-limiter", "star-limiter":
        assert run_on(name)["network"]["max_hops"] == 2
    assert run_on("switch-limiter")["time"] > 1.5 * run_on("tree")["time"]


def test_simgrids_detour_in_a_dragonfly_is_noted_and_the_spread_wiring_has_none(tmp_path):
    spread = tmp_path / "spread.xml"
    spread.write_text((FOLDER / "dragonfly.xml").read_text().replace(
        "/></zone>", '><prop id="exafault/wiring" value="spread"/></cluster></zone>'))
    for file, hops in (FOLDER / "dragonfly.xml", [3, 4]), (spread, [3, 3]):
        results = [run(JOB, platform__file=file, job__ranks=2, job__hostfile=FOLDER / hosts)
                   for hosts in ("df-01.hosts", "df-23.hosts")]
        assert [result["network"]["max_hops"] for result in results] == hops
        assert ("chassis 0" in " ".join(results[1]["notes"])) == (file != spread)


def test_a_zones_wattage_follows_the_hosts_power_state():
    result = run_on("zone-watts", **ONE_NODE)
    assert result["energy"] / result["time"] == pytest.approx(20, rel=0.01)


def test_the_loopback_of_config_holds_and_other_options_are_named(tmp_path):
    scaled = run_on("loop-full", platform__bandwidth_scale=1e-4, **ONE_NODE)
    assert run_on("loop-config", **ONE_NODE)["time"] == pytest.approx(scaled["time"], rel=1e-9)
    other = tmp_path / "other.xml"
    other.write_text((FOLDER / "loop-config.xml").read_text().replace("loopback-bw", "TCP-gamma"))
    assert "network/TCP-gamma is ignored" in exafault("check", other).stdout


@each_engine
@pytest.mark.parametrize("name, keys, left_out", [
    ("dijkstra-lone", {"job__ranks_per_node": 4}, "c"), ("none-zone", {}, None),
    ("tree-limiter", {}, None), ("service-host", {"job__ranks": 3}, "frontend")])
def test_these_pass_check_and_run(name, keys, left_out, engine):
    assert "No error found" in check(name)
    notes = " ".join(run_on(name, engine=engine, **keys)["notes"])
    assert f"first '{left_out}'" in notes if left_out else "Left out" not in notes


@pytest.mark.parametrize("name, words", [
    ("bblat-only", "add bb_bw"), ("no-host-link", "<host_link>"), ("vivaldi-hosts", "<peer>"),
    ("unicode-minus", "U+2212")])
def test_a_refusal_names_what_helps(name, words):
    file = FOLDER / f"{name}.xml"
    assert words in refusal("check", file)
    assert words in refusal("run", JOB, *sets(dict(platform__file=file, job__ranks=3)))
