# One of 48 ranks fails on a Blue Gene/Q midplane, and four spares rebuild its data.
# Try --set recovery.strategy=none to see what the recovery saves.
name: Quickstart
engine: smpi
mesh: {cubes: 2, refinements: 5}
platform: {name: bgq-midplane}
recovery: {strategy: dn, n_healthy: 2, eta: 4}
faults:
  events:
    - {after_cycle: 5, cube: [1, 0, 1], tet: 3}
