# A second's worth of everything, for CI: exit status 1 if an expectation does not hold.
name: Smoke test
engine: smpi
mesh: {cubes: 2, refinements: 4}
solver: {tolerance: 1e-8}
job: {ranks: 8, ranks_per_node: 2}
recovery: {strategy: dn, n_healthy: 2, eta: 4}
faults:
  events:
    - {after_cycle: 3, node: 2}
expect:
  status: converged
  extra_cycles: {max: 2}
  solution.max_error: {max: 0.08}
