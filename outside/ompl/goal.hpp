#pragma once
#include <ompl/base/goals/GoalSampleableRegion.h>

#include "spaces.hpp"

// The goal of a fleet in which some robot may end anywhere within a radius, in any orientation.
class RegionGoal : public ob::GoalSampleableRegion {
 public:
  RegionGoal(const ob::SpaceInformationPtr& information, const World& world)
      : GoalSampleableRegion(information), world(world), sampler(information->allocStateSampler()) {
    setThreshold(1e-12);
  }

  double distanceGoal(const ob::State* state) const override {
    const auto& poses = posesOf(state, world);
    double sum = 0;
    for (size_t i = 0; i < poses.size(); i++) {
      const Robot& robot = world.robots[i];
      const double away = (poses[i].position - robot.goal.position).norm();
      sum += robot.goalRadius < 0 ? away + poses[i].rotation.angularDistance(robot.goal.rotation)
                                  : std::max(0.0, away - robot.goalRadius);
    }
    return sum;
  }

  void sampleGoal(ob::State* state) const override {
    sampler->sampleUniform(state);
    std::vector<double> reals, offset(world.axes());
    std::vector<Pose> poses = posesOf(state, world);
    for (size_t i = 0; i < poses.size(); i++) {
      const Robot& robot = world.robots[i];
      if (robot.goalRadius < 0) poses[i] = robot.goal;
      else if (robot.goalRadius < (world.max - world.min).norm()) {
        random.uniformInBall(robot.goalRadius, offset);
        poses[i].position = robot.goal.position + Vector(offset[0], offset[1], offset.size() > 2 ? offset[2] : 0);
      }
      appendReals(poses[i], world.motion, reals);
    }
    si_->getStateSpace()->copyFromReals(state, reals);
  }

  unsigned maxSampleCount() const override { return std::numeric_limits<unsigned>::max(); }

 private:
  const World& world;
  ob::StateSamplerPtr sampler;
  mutable ompl::RNG random;
};
