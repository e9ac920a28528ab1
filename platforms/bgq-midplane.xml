<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <zone id="machine" routing="Full">
    <cluster id="bgq" prefix="node-" suffix="" radical="0-511"
             topology="TORUS" topo_parameters="4,4,4,4,2" core="16" speed="575Mf"
             bw="1.8GBps" lat="40ns" loopback_bw="1.8GBps" loopback_lat="0s">
      <prop id="exafault/memory" value="16GiB"/>
      <prop id="exafault/message_latency" value="2.5us"/>
      <prop id="exafault/allreduce_stage" value="0.476us"/>
      <prop id="wattage_per_state" value="50:50:80"/>
    </cluster>
  </zone>
</platform>
