# The table of Huber et al. of the cycle advantage for a fault after cycle 5:
#     exafault sweep kappa-fault5.yaml --show kappa
# The paper refines seven times; --set mesh.refinements=7 does so too, and takes longer.
name: Cycle advantage, fault after cycle 5
engine: folded
mesh: {cubes: 3, refinements: 5}
job: {ranks_per_node: 32}
faults:
  events:
    - {after_cycle: 5, cube: [1, 1, 1], tet: 0}
sweep:
  cases:
    - {name: I, mesh.cubes: 1, faults.events.0.cube: [0, 0, 0], faults.events.0.tet: 0}
    - {name: II, mesh.cubes: 2, faults.events.0.cube: [1, 0, 1], faults.events.0.tet: 3}
    - {name: III, mesh.cubes: 3, faults.events.0.cube: [1, 1, 1], faults.events.0.tet: 0}
  recovery.eta: [2, 5]
  recovery.n_healthy: [0, 1, 2, 3, 4]
  recovery.strategy: [lr, dd, dn]
