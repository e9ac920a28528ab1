# million-cores.yaml without the paper's assumptions: the node dies in the middle of a cycle, the
# job takes a while to learn of it, repair and set-up cost time, and every cycle checks for
# corruption. The detection delay is an assumption; vary it to match your system's heartbeat.
name: A million cores, with all costs
engine: folded
mesh: {cubes: 63, refinements: 8}
platform: {name: sequoia}
recovery:
  strategy: dn
  n_healthy: 2
  eta: 4
  communicator_time: auto
  setup_time: auto
  corruption: recover
faults:
  timing: instant
  detection: 1s
  events:
    - {at: 10.4s, node: 46884}
