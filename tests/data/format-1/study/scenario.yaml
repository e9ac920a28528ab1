name: A study of release 0.1
engine: folded
mesh: {cubes: 2, refinements: 3}
solver: {tolerance: 1e-8}
job: {ranks: 8, ranks_per_node: 2}
faults:
  events:
    - {after_cycle: 2, cube: centre, tet: 1}
    - {after_cycle: 3, node: 2}
sweep:
  recovery.strategy: [dn, checkpoint]
  spares.nodes: [1, 8]
expect:
  cycles: {min: 3}
