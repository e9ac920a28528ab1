# 1.1e13 unknowns on JUQUEEN, the size of the largest run of Gmeiner et al. (arXiv 1511.02134).
# docs/stokes.md compares the two.
name: Stokes flow on JUQUEEN
engine: folded
problem: {equation: stokes}
mesh: {cubes: 109, refinements: 7}
solver: {tolerance: 1e-8}
platform: {name: juqueen}
job: {ranks: 327680}
