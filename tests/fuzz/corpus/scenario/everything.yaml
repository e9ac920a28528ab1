mesh: {cubes: 3, refinements: 5}
job: &job {ranks: 6, mapping: random}
platform: {slow_hosts: [{host: a}], weak_links: [{from: a, to: b}]}
recovery: {strategy: DN, n_healthy: auto, checkpoint: {interval: 5 min}}
faults:
  events:
    - &first {after_cycle: 5, cube: [1, 1, 1], tet: 0}
    - {<<: *first, tet: 1}
  random: {system_mtbf: 35h}
  trace: {file: a.csv, where: [a=b]}
campaign: {work: 30d, chained: yes, strategies: [dn, none]}
sweep:
  cases: [{name: a, faults.events.0.tet: 2}]
  recovery: {eta: [1, 2]}
expect: {time: {max: 1s}, status: converged}
