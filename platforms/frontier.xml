<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- A machine like Frontier: 9,856 nodes of 64 cores, with 4 x 25 GB/s each (OLCF's user guide). -->
<platform version="4.1">
  <zone id="machine" routing="Full">
    <!-- The solver runs on the processors; the GPUs are not modelled.
         speed: unconfirmed. It is Blue Gene/Q's fitted rate, scaled by memory bandwidth per core at
         an unconfirmed 205 GB/s per node, and loopback_bw is a core's share of that.
         topo_parameters: unconfirmed. The real dragonfly is said to have 74 groups of 32 switches.
         SimGrid routes no more groups than a group has switches, so the nodes are in 28 groups
         here, with seven links between each two.
         lat: unconfirmed. -->
    <cluster id="frontier" prefix="node-" suffix="" radical="0-9855"
             topology="DRAGONFLY" topo_parameters="28,7;1,1;32,1;11"
             core="64" speed="747Mf"
             bw="100GBps" lat="150ns" loopback_bw="1.6GBps" loopback_lat="0s">
      <prop id="exafault/caveat"
            value="Frontier's GPUs are not modelled. Times are for its processors alone, and its full load is 8 MW where the real machine draws over 20 MW."/>
      <!-- All that follows is unconfirmed. -->
      <prop id="exafault/message_latency" value="2.6us"/>
      <prop id="exafault/memory" value="512GB"/>
      <prop id="exafault/filesystem_bandwidth" value="4.6TBps"/>
      <prop id="exafault/nodes_per_board" value="2"/>
      <prop id="exafault/nodes_per_rack" value="128"/>
      <prop id="wattage_per_state" value="600:600:850"/>
    </cluster>
  </zone>
</platform>
