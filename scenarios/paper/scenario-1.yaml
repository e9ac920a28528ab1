# Scenario I of Huber et al.: 2 million unknowns; the lost tetrahedron has two faces on the boundary.
name: Scenario I
mesh: {cubes: 1, refinements: 7}
job: {ranks_per_node: 32}
recovery: {strategy: dn, n_healthy: 2, eta: 4}
faults:
  events:
    - {after_cycle: 5, cube: [0, 0, 0], tet: 0}
