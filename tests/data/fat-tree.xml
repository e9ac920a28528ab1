<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- 320 hosts under 20 leaf switches, tapered 4:1, with none of exafault's properties. -->
<platform version="4.1">
  <zone id="machine" routing="Full">
    <cluster id="tree" prefix="node-" suffix="" radical="0-319" core="16" speed="1Gf"
             topology="FAT_TREE" topo_parameters="2;16,20;1,4;1,1"
             bw="5GBps" lat="300ns" loopback_bw="10GBps" loopback_lat="100ns"/>
  </zone>
</platform>
