"""Users' platform files: what works, what is refused, and what `check` says."""
import subprocess

import pytest
from support import (EMPTY, HELPERS, ROOT, SCENARIOS, exafault, mesh, platform_file, refusal, run,
                     sets)

CLUSTER = 'id="c" prefix="n" suffix="" speed="1Gf" core="2" bw="1GBps" lat="1us"'
TORUS = f'<cluster {CLUSTER} radical="0-7" topology="TORUS" topo_parameters="2,2,2"/>'
NAMES = ["é &amp; è", "&lt;b&gt;", "it's", "x:1"]
HOSTS = "".join(f'<host id="{name}" speed="{i + 1}Gf" core="2"/>' for i, name in enumerate(NAMES))
LINKS = '<router id="r"/><link id="l" bandwidth="1 GBps" latency="1us"/>'
ROUTES = [f'<route src="{name}" dst="r"><link_ctn id="l"/></route>' for name in NAMES]
MACHINES = {
    "torus": TORUS,
    "fat tree": f'<cluster {CLUSTER} radical="0-7" topology="FAT_TREE" '
                'topo_parameters="2;4,2;1,2;1,1"/>',
    "dragonfly": f'<cluster {CLUSTER} radical="0-7" topology="DRAGONFLY" '
                 'topo_parameters="2,1;2,1;2,1;1"/>',
    "backbone": f'<cluster {CLUSTER} radical="3-5,10,20-22" bb_bw="2GBps" bb_lat="2us"/>',
    "listed": f'<zone id="z" routing="Floyd">{HOSTS}{LINKS}{"".join(ROUTES)}</zone>',
    "zones": f'<zone id="z" routing="Full"><cluster {CLUSTER} radical="0-1" router_id="a"/>'
             + f'<cluster {CLUSTER} radical="2-4" router_id="b"/>'.replace('"c"', '"d"')
             + '<link id="l" bandwidth="100MBps" latency="1ms"/><zoneRoute src="c" dst="d" '
               'gw_src="a" gw_dst="b"><link_ctn id="l"/></zoneRoute></zone>',
}
JOB = dict(mesh=mesh(1, 4), recovery__eta=2, faults__events=[{"after_cycle": 2, "rank": 1}])


@pytest.mark.parametrize("name", MACHINES)
def test_plain_platforms_work_in_both_engines(name, tmp_path):
    file = platform_file(tmp_path, MACHINES[name])
    smpi, folded = [run(**JOB, engine=engine, platform__file=file) for engine in ("smpi", "folded")]
    assert folded["time"] == pytest.approx(smpi["time"], rel=0.05)
    assert smpi["energy"] is None and "loopback" in " ".join(smpi["notes"])


@pytest.mark.parametrize("old, new, words", [
    ("2,2,2", "2x2x2", 'machine.xml:4: topo_parameters="2x2x2" must be separated by commas'),
    ("0-7", "0-99", 'write radical="0-7"'),
    ("0-7", "7-0", "rising ranges"),
    ("<!DOCTYPE platform SYSTEM \"simgrid.dtd\">", "", "needs a DOCTYPE"),
    ('"4.1"', '"3"', "simgrid_update_xml"),
    ("1GBps", "1GB/s", "known unit"),
    ("1us", "1µs", "known unit"),
    ('core="2"', 'cores="2"', "did you mean core?"),
    ('core="2"', 'state_file="down.txt"', 'state_file="down.txt" on <cluster>'),
    ('speed="1Gf"', "", "needs the attribute 'speed'"),
    ('"TORUS"', '"RING"', "must be FLAT, TORUS"),
    ("/>", '><prop id="exafault/memry" value="1GB"/></cluster>', "did you mean exafault/memory"),
    ("/>", ">", "not well-formed"),
    ('"simgrid.dtd">', '"simgrid.dtd" [<!ENTITY e SYSTEM "other.txt">]>', "is not expanded"),
])
def test_mistakes_are_named_by_check_and_before_a_run(old, new, words, tmp_path):
    file = platform_file(tmp_path, TORUS)
    file.write_text(file.read_text().replace(old, new))
    assert words in refusal("check", file)
    assert words in refusal("run", EMPTY, *sets({**JOB, "platform__file": file}))


def test_check_shows_the_machine_and_warns_of_bits(tmp_path):
    text = exafault("check", platform_file(tmp_path, TORUS.replace("1GBps", "2Gbps"))).stdout
    for words in ("8 hosts, 16 cores", "torus 2,2,2", "250000000 bytes per second", "is in bits"):
        assert words in text


def test_check_tells_a_scenarios_placement_and_cost():
    result = run(SCENARIOS / "quickstart.yaml", command="check")
    assert (result["engine"], result["nodes"], result["spare_nodes"]) == ("smpi", 3, 1)
    assert result["estimate"]["memory_bytes"] > 8 * result["unknowns"]
    assert "90 cells" in exafault("check", SCENARIOS / "paper/kappa-fault5.yaml").stdout


@pytest.mark.parametrize("name, racks", [("bgq-midplane", 0.5), ("bgq-rack", 1), ("juqueen", 28),
                                         ("mira", 48), ("sequoia", 96)])
def test_the_built_in_blue_genes_are_what_the_generator_writes(name, racks):
    assert exafault("platform", "bgq", "--racks", racks).stdout == (
        ROOT / f"platforms/{name}.xml").read_text()


@pytest.mark.parametrize("words, hosts", [(["bgq", "--racks", 3], 3072), (["frontier"], 9856),
                                          (["torus", "--dims", "3,4,2"], 24)])
def test_written_platforms_load_in_plain_simgrid(words, hosts, tmp_path):
    file = tmp_path / "written.xml"
    exafault("platform", *words, "--output", file)
    assert run(file, command="check")["platform"]["hosts"] == hosts
    subprocess.run([HELPERS / "load_platform", file, str(hosts)], check=True)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_work_as_windows_saves_them(encoding, tmp_path):
    folder = tmp_path / "Mes études"
    folder.mkdir()
    xml = platform_file(folder, TORUS, "tore é.xml").read_text()
    files = {"tore é.xml": xml.replace('"1.0"', f'"1.0" encoding="{encoding[:6].strip("-")}"'),
             "hosts": "# mine\nn5:2\n\nn1 slots=2\nn2\nn2",
             "s.yaml": "mesh: {cubes: 1, refinements: 2} # small\nplatform: {file: tore é.xml}\n"
                       "job: {hostfile: hosts}\nfaults: {events: [{at: 0 s, rank: 2}]}"}
    for name, text in files.items():
        (folder / name).write_text(text, encoding=encoding, newline="\r\n")
    assert run(folder / "s.yaml")["faults"][0]["host"] == "n1"
