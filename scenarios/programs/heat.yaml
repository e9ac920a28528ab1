# A program of your own: build heat.c beside this file first, with
#   exafault-cc -O2 heat.c -lm -o heat
name: Heat in a rod loses a node
program: {path: heat, args: [100]}
job: {ranks: 8, ranks_per_node: 2}
faults:
  detection: 100us
  events:
    - {at: 500us, node: 1}
expect:
  status: completed
  exit_code: 0
  time: {max: 5ms}
