<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1"><config><prop id="a" value="b"/></config>
<zone id="z" routing="Full">
<cluster id="t" prefix="t" suffix="" radical="0-2,5" speed="1Gf" bw="1Gbps" lat="1us" topology="TORUS" topo_parameters="2,2">
<prop id="exafault/memory" value="1GiB"/><prop id="wattage_per_state" value="1:2:3"/></cluster>
<cluster id="f" prefix="f" suffix="" radical="0-3" speed="1Gf" bw="1GBps" lat="0" topology="FAT_TREE" topo_parameters="2;2,2;1,2;1,1"/>
<cluster id="d" prefix="d" suffix="" radical="0-3" speed="1Gf" bw="1GBps" lat="0" topology="DRAGONFLY" topo_parameters="2,1;1,1;2,1;1"/>
<zone id="y" routing="Floyd"><host id="a" speed="1Gf,2Gf" pstate="1" core="2"/>
<link id="l" bandwidth="1MBps" latency="1ms" sharing_policy="FATPIPE"/><route src="a" dst="a"><link_ctn id="l"/></route></zone>
</zone></platform>
