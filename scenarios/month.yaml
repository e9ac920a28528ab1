# Thirty days of the million-core solve, with nodes failing as often as Mira's logs say:
#     exafault campaign month.yaml
# Each solve needs the one before, as time steps do.
name: A month on a million cores
engine: folded
mesh: {cubes: 63, refinements: 8}
platform: {name: sequoia}
spares: {nodes: 32, repair_time: 1d}
recovery:
  n_healthy: 2
  eta: 4
  checkpoint: {storage: memory, interval: daly}
faults:
  detection: 100ms
  random: {distribution: weibull, shape: 0.68, system_mtbf: 34.8h, domain: node}
campaign: {work: 30d, replicas: 1000, chained: true, strategies: [none, dn, checkpoint]}
