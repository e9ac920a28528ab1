<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- Mira, 48 Blue Gene/Q racks: 49,152 nodes. If you change topo_parameters, change radical to match. -->
<platform version="4.1">
  <zone id="machine" routing="Full">
    <!-- speed: the solver's sustained rate on one core, not the peak of 12.8Gf. It is the one
         fitted figure: 2.64 s per cycle on JUQUEEN with 17 cubes, refinement 8 and 32 ranks on
         each node (Huber et al.).
         bw: the payload of a 2 GB/s link, each way (IBM's hardware overview).
         lat: one hop (LANL's PPT model of Mira).
         loopback_bw: a core's share of 42.6 GB/s of memory bandwidth, for a read and a write. -->
    <cluster id="bgq" prefix="node-" suffix="" radical="0-49151"
             topology="TORUS" topo_parameters="8,12,16,16,2"
             core="16" speed="621Mf"
             bw="1.8GBps" lat="40ns" loopback_bw="1.33GBps" loopback_lat="0s">
      <prop id="exafault/memory" value="16GiB"/>
      <prop id="exafault/nodes_per_board" value="32"/>
      <prop id="exafault/nodes_per_rack" value="1024"/>
      <!-- That of JUQUEEN and Mira; unconfirmed. -->
      <prop id="exafault/filesystem_bandwidth" value="200GBps"/>
      <!-- MPI's software latency; unconfirmed. -->
      <prop id="exafault/message_latency" value="2.5us"/>
      <!-- The network reduces in hardware: 10 us for the 21 doublings to 1,572,864 ranks. -->
      <prop id="exafault/allreduce_stage" value="0.476us"/>
      <!-- Idle, lightest load, full load. 80 W is Sequoia's 7,890 kW by its nodes; 50 W is
           unconfirmed. -->
      <prop id="wattage_per_state" value="50:50:80"/>
    </cluster>
  </zone>
</platform>
