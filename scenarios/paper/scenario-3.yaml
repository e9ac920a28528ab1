# Scenario III of Huber et al.: 56 million unknowns; the lost tetrahedron is in the centre.
name: Scenario III
mesh: {cubes: 3, refinements: 7}
job: {ranks_per_node: 32}
recovery: {strategy: dn, n_healthy: 2, eta: 4}
faults:
  events:
    - {after_cycle: 5, cube: [1, 1, 1], tet: 0}
