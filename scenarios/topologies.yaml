# 105,456 ranks on three networks of the same nodes and links, under two mappings:
#     exafault sweep topologies.yaml --show time
name: Torus, fat tree or dragonfly
engine: folded
mesh: {cubes: 26, refinements: 6}
platform: {file: topologies/torus.xml}
faults:
  events:
    - {after_cycle: 7, cube: centre, tet: 0}
sweep:
  cases:
    - {name: torus, platform.file: topologies/torus.xml}
    - {name: fat tree, platform.file: topologies/fat-tree.xml}
    - {name: dragonfly, platform.file: topologies/dragonfly.xml}
    - {name: SimGrid's dragonfly, platform.file: topologies/dragonfly-simgrid.xml}
  job.mapping: [block, topology]
