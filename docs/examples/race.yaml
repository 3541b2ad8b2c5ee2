name: race
planners:
  two-trees: { module: two_trees.ts, parameters: { step: [3, 10] } }
  one-by-one: { command: [python3, one_by_one.py] }
  connect: { ompl: RRTConnect, parameters: { range: 30 } }
  kpiece: { ompl: BKPIECE1, parameters: { range: 30 } }
algorithms: [auto, two-trees, one-by-one, connect, kpiece]
models:
  - { generate: discs, count: [10, 15, 20, 50, 100, 200] }
seeds: 8
timeLimit: 1
