# With the overrides in test_compatibility.py, this sets every key of release 0.1.
version: 1
name: Every key
engine: folded
seed: 7
mesh: {cubes: 2, refinements: 3}
folded: {cubes: 2, refinements: 3}
problem: {solution: sines}
solver: {tolerance: 1e-6, max_cycles: 50, cycle: w, pre: 2, post: 2, coarse_tolerance: 1e-2}
platform:
  name: bgq-rack
  bandwidth_scale: 2
  latency_scale: 2
  speed_scale: 2
  slow_hosts: [{host: node-1, speed_scale: 0.25}]
  weak_links:
    - {link: bgq_link_from_0_to_1, bandwidth_scale: 0.5, latency_scale: 2}
    - {from: node-1, to: node-2}
job: {ranks: 8, ranks_per_node: 2, mapping: round-robin}
spares: {nodes: 16, placement: far, speed_scale: 2, repair_time: 2h}
recovery:
  strategy: dd
  n_healthy: 1
  eta: 2
  n_faulty: 3
  local: fmg
  checkpoint: {storage: filesystem, interval: young, write_time: 1s, restart_time: 2s}
faults:
  detection: 1ms
  events:
    - {after_cycle: 1, cube: [1, 0, 1], tet: 3}
    - {at: 1ms, rank: 1}
    - {after_cycle: 2, node: 2}
    - {after_cycle: 2, host: node-3}
    - {after_cycle: 3, board: 4}
    - {after_cycle: 40, rack: 0}
  random: {system_mtbf: 1h, distribution: weibull, shape: 0.7, domain: node}
  trace:
    file: log.csv
    time_column: when
    location_column: what
    time_unit: h
    date_order: dmy
    where: [level=fatal]
    start: 1h
    time_scale: 2
campaign: {work: 2h, replicas: 5, chained: true, strategies: [restart, checkpoint], places: 1}
sweep: {seed: [7]}
expect: {ranks: 8}
