<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1"><zone id="w" routing="Full"><cluster id="c" prefix="n" suffix="" radical="0-3" speed="1Tf" bw="1GBps" lat="1ms" topology="DRAGONFLY" topo_parameters="1,1;2,1;2,1;1"><prop id="exafault/wiring" value="spread"/></cluster></zone></platform>
