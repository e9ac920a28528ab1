# Scenario II of Huber et al.: 16 million unknowns; the lost tetrahedron has an edge on the boundary.
# The paper only draws its place; this one fits its residual history best.
name: Scenario II
mesh: {cubes: 2, refinements: 7}
job: {ranks_per_node: 32}
recovery: {strategy: dn, n_healthy: 2, eta: 4}
faults:
  events:
    - {after_cycle: 5, cube: [1, 0, 1], tet: 3}
