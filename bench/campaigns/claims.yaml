# A slice of paper-tuning and paper-ablations, of about seven minutes on two cores. With paper-quick it gives
# `deno task bench claims` its evidence.
name: claims
seeds: 50
timeLimit: 3
grids:
  # p_r, tuned at the paper's delta, with finals on fresh seeds beside mass start.
  - &tuned
    models: [discs-small]
    algorithms: [rrt-c, harf-c]
    delta: 10
    tuneSeeds: 30
    tune: { moveProbability: [0.1, 0.25, 0.5, 0.75, 1] }
  - { <<: *tuned, tune: {} }
  - { <<: *tuned, models: [cradle-9], delta: 15 }
  - { <<: *tuned, models: [cradle-9], delta: 15, tune: {} }
  - { <<: *tuned, models: [cradle-25-coarse], delta: 35 }
  - { <<: *tuned, models: [cradle-25-coarse], algorithms: [harl-c], delta: 40 }
  - { models: [cradle-25-coarse], algorithms: [harl-c], delta: 40 }
  - &cluttered {
      <<: *tuned,
      models: [discs-big],
      algorithms: [harf-c],
      delta: 7,
      tuneSeeds: 8,
      seeds: 15,
      timeLimit: 6,
    }
  - { <<: *cluttered, tune: {} }
  - { <<: *cluttered, algorithms: [rrt-c], delta: 12 }
  - { <<: *cluttered, algorithms: [rrt-c], delta: 12, tune: {}, seeds: 8 }
  - { <<: *cluttered, models: [cradle-25-tight], delta: 25, tuneSeeds: 6, seeds: 8, timeLimit: 4 }
  - { <<: *cluttered, models: [cradle-25-tight], delta: 25, tune: {}, seeds: 6, timeLimit: 4 }

  # Quick against Connect, refined and then shortened as in the paper, on a smaller budget.
  - &refined
    models: [discs-small]
    algorithms: [rrt-c, harf-c, rrt-quick-c, harf-quick-c]
    delta: 10
    until: limit
    timeLimit: 0.5
    shorten: 0.25
    seeds: 16
  - { <<: *refined, models: [cradle-9], delta: 15 }
  - { <<: *refined, models: [cradle-25-coarse], delta: 35, timeLimit: 1 }

  # kappa, with RRT as its limit.
  - { models: [discs-small], algorithms: [rrt-c, harf-c], delta: 10, kappa: &kappas [0, 10, 100, 1e4, 1e9] }
  - { models: [cradle-25-coarse], algorithms: [rrt-c, harf-c], delta: 35, kappa: *kappas }

  # The five failed improvements.
  - { models: [cradle-9], algorithms: [harg-c], delta: 15, orthogonal: [off, joint, robot] }
  - { models: [cradle-25-coarse], algorithms: [harg-c], delta: 25, orthogonal: [off, joint, robot] }
  - { models: [discs-small], algorithms: [harf-c], delta: 10, chainSteps: [1, 4, 16] }
  - { models: [cradle-25-coarse], algorithms: [harf-c], delta: 35, chainSteps: [1, 4, 16] }
  - { models: [discs-small], algorithms: [rrt-c], delta: 10, deltaDistribution: exponential }
  - { models: [cradle-25-coarse], algorithms: [rrt-c], delta: 35, deltaDistribution: exponential }
  - { models: [cradle-25-coarse], algorithms: [rrt-c, harf-c], delta: 35, rotationWeight: [0.25, 4] }
  - { models: [cradle-9], algorithms: [rrt-c], delta: 15, randomRotations: true }
  - { models: [cradle-25-coarse], algorithms: [rrt-c], delta: 35, randomRotations: true }
