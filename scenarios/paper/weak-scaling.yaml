# The weak-scaling table of Huber et al.: extra seconds on JUQUEEN for a fault after cycle 7.
#     exafault sweep weak-scaling.yaml --out weak-scaling
# n_healthy 0 is the paper's do-nothing job.
name: Weak scaling with one fault
engine: folded
mesh: {cubes: 17, refinements: 8}
platform: {name: juqueen}
job: {ranks_per_node: 32}
faults:
  events:
    - {after_cycle: 7, cube: centre, tet: 0}
sweep:
  mesh.cubes: [3, 5, 9, 17]
  recovery.strategy: [dd, dn]
  recovery.n_healthy: [0, 1, 2, 3, 4]
  recovery.eta: [1, 2, 4, 8]
