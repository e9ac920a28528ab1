mesh: {cubes: 3, refinements: 5}
job: &job {ranks: 6, mapping: random}
platform: {slow_hosts: [{host: a}], weak_links: [{from: a, to: b}]}
recovery: {strategy: DN, n_healthy: auto, setup_time: auto, corruption: recover, checkpoint: {interval: 5 min}}
faults:
  events:
    - &first {after_cycle: 5, cube: [1, 1, 1], tet: 0}
    - {<<: *first, tet: 1, exchange: 2}
    - {at: 2s, kind: slowdown, link: a, bandwidth_scale: 0.1, duration: 5s}
    - {after_cycle: 8, kind: bit_flip, rank: 3, bit: 51}
  timing: instant
  random: {system_mtbf: 35h}
  trace: {file: a.csv, where: [a=b]}
campaign: {work: 30d, chained: yes, strategies: [dn, none]}
sweep:
  cases: [{name: a, faults.events.0.tet: 2}]
  recovery: {eta: [1, 2]}
expect: {time: {max: 1s}, status: converged}
