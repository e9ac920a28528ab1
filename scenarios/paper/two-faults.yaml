# The table of Huber et al. for two faults, after cycles 5 and 9, on JUQUEEN:
#     exafault sweep two-faults.yaml --out two-faults
# The paper says only that they are in different places. These are two tetrahedra of the centre
# cube that share no face. n_healthy 0 is the paper's do-nothing job.
name: Weak scaling with two faults
engine: folded
mesh: {cubes: 17, refinements: 8}
platform: {name: juqueen}
job: {ranks_per_node: 32}
recovery: {eta: 4}
faults:
  events:
    - {after_cycle: 5, cube: centre, tet: 0}
    - {after_cycle: 9, cube: centre, tet: 5}
sweep:
  mesh.cubes: [3, 5, 9, 17]
  recovery.strategy: [dd, dn]
  recovery.n_healthy: [0, 1, 2, 3, 4]
