# An unstructured base mesh from Gmsh, shared out by METIS. One of its four nodes fails.
name: Spherical shell
mesh: {file: meshes/shell.msh, refinements: 3}
problem: {solution: sines}
solver: {tolerance: 1e-10}
job: {ranks: 16, ranks_per_node: 4}
recovery: {strategy: dn, n_healthy: 2, eta: 4}
faults:
  events:
    - {after_cycle: 8, node: 1}
