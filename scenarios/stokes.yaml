# Stokes flow on 12 ranks, of which one fails.
# Try --set recovery.strategy=none to see what the recovery saves.
name: Stokes flow
problem: {equation: stokes}
mesh: {cubes: 2, refinements: 4}
solver: {tolerance: 1e-10}
job: {ranks: 12, ranks_per_node: 4}
recovery: {strategy: dn, n_healthy: 2, eta: 4}
faults:
  events:
    - {after_cycle: 7, rank: 5}
