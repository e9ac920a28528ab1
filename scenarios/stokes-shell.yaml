# A flow in the spherical shell, driven by a force. One of its four nodes fails.
name: Stokes flow in a spherical shell
mesh: {file: meshes/shell.msh, refinements: 3}
problem: {equation: stokes, solution: sines}
solver: {tolerance: 1e-10}
job: {ranks: 16, ranks_per_node: 4}
recovery: {strategy: dn, n_healthy: 2, eta: 4}
faults:
  events:
    - {after_cycle: 8, node: 1}
