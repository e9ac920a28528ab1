# 1,500,282 ranks and 4.2e12 unknowns on Sequoia. A whole node near the middle fails, and its 16
# ranks are rebuilt by 64 spares.
name: A million cores
engine: folded
mesh: {cubes: 63, refinements: 8}
platform: {name: sequoia}
recovery: {strategy: dn, n_healthy: 2, eta: 4}
faults:
  events:
    - {after_cycle: 7, node: 46884}
