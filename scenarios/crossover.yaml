# Where DN recovery overtakes checkpointing, by the size of the job and the life of a node:
#     exafault sweep crossover.yaml --out crossover
# Each solve needs the one before. Both strategies save to a partner node at the same price.
name: DN against checkpointing
engine: folded
mesh: {cubes: 9, refinements: 8}
folded: {effort: 0}
platform: {name: juqueen}
spares: {nodes: 256, repair_time: 1h}
recovery:
  checkpoint: {storage: multilevel, overlap: 0.9}
faults:
  detection: 100ms
  random: {node_mtbf: 1y}
campaign: {work: 7d, replicas: 200, chained: true, strategies: [dn, checkpoint]}
sweep:
  mesh.cubes: [5, 9, 17, 29]
  faults.random.node_mtbf: [10d, 100d, 1y, 10y, 100y]
