# The residual figure of Huber et al.: scenario II with and without a fault, and no recovery.
# The paper's tolerance of 1e-15 is below its own rounding floor, so this stops at 1e-14.
name: Residuals after a fault
engine: folded
mesh: {cubes: 2, refinements: 7}
solver: {tolerance: 1e-14}
job: {ranks_per_node: 32}
recovery: {strategy: none}
faults:
  events:
    - {after_cycle: 5, cube: [1, 0, 1], tet: 3}
