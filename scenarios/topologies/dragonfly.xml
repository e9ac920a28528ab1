<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- 8,192 Blue Gene/Q nodes and links as a dragonfly of 16 groups, with eight links between each two,
     one from each chassis. -->
<platform version="4.1">
  <zone id="machine" routing="Full">
    <cluster id="machine-nodes" prefix="node-" suffix="" radical="0-8191"
             topology="DRAGONFLY" topo_parameters="16,8;8,1;16,1;4"
             core="16" speed="621Mf"
             bw="1.8GBps" lat="40ns" loopback_bw="1.33GBps" loopback_lat="0s">
      <prop id="exafault/wiring" value="spread"/>
      <prop id="exafault/message_latency" value="2.5us"/>
      <prop id="wattage_per_state" value="50:50:80"/>
    </cluster>
  </zone>
</platform>
