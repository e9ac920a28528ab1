# 7,558,272 ranks on a Fugaku-like machine, 48 to a node. One node fails.
name: Seven million cores
engine: folded
mesh: {cubes: 108, refinements: 8}
platform: {name: fugaku}
recovery: {strategy: dn, n_healthy: 2, eta: 4}
faults:
  events:
    - {after_cycle: 7, node: 78732}
