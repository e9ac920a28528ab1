<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- A machine like Fugaku: 158,976 nodes of 48 cores, with 32 GB at 1,024 GB/s (RIKEN). -->
<platform version="4.1">
  <zone id="machine" routing="Full">
    <!-- speed: unconfirmed. It is Blue Gene/Q's fitted rate, scaled by memory bandwidth per core.
         topo_parameters, bw, lat: unconfirmed.
         loopback_bw: a core's share of the memory bandwidth, for a read and a write. -->
    <cluster id="fugaku" prefix="node-" suffix="" radical="0-158975"
             topology="TORUS" topo_parameters="24,23,24,2,3,2"
             core="48" speed="4.98Gf"
             bw="6.8GBps" lat="100ns" loopback_bw="10.7GBps" loopback_lat="0s">
      <prop id="exafault/memory" value="32GB"/>
      <prop id="exafault/caveat"
            value="Fugaku's speed per core is scaled from Blue Gene/Q's, and its network and power figures are unconfirmed."/>
      <!-- All that follows is unconfirmed. -->
      <prop id="exafault/message_latency" value="0.5us"/>
      <prop id="exafault/filesystem_bandwidth" value="1.5TBps"/>
      <prop id="exafault/nodes_per_board" value="2"/>
      <prop id="exafault/nodes_per_rack" value="384"/>
      <prop id="wattage_per_state" value="100:100:190"/>
    </cluster>
  </zone>
</platform>
