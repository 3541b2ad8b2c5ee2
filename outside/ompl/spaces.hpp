#pragma once
#include <ompl/base/ProjectionEvaluator.h>
#include <ompl/base/spaces/RealVectorStateProjections.h>
#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <ompl/base/spaces/SE2StateSpace.h>
#include <ompl/base/spaces/SE3StateSpace.h>

#include "world.hpp"

namespace ob = ompl::base;

inline Pose poseOf(const ob::State* state, Motion motion) {
  if (motion == Motion::se2) {
    const auto& robot = *state->as<ob::SE2StateSpace::StateType>();
    const double half = robot.getYaw() / 2;
    return {{robot.getX(), robot.getY(), 0}, {std::cos(half), 0, 0, std::sin(half)}};
  }
  const auto& robot = *state->as<ob::SE3StateSpace::StateType>();
  const auto& q = robot.rotation();
  return {{robot.getX(), robot.getY(), robot.getZ()}, {q.w, q.x, q.y, q.z}};
}

// OMPL adds up the robots' distances. This is the same space with the paper's root mean square.
class RootMeanSquareSpace : public ob::CompoundStateSpace {
 public:
  explicit RootMeanSquareSpace(Motion motion) : motion(motion) {}

  double distance(const ob::State* from, const ob::State* to) const override {
    double sum = 0;
    for (unsigned i = 0; i < componentCount_; i++) {
      const Pose a = poseOf(from->as<StateType>()->components[i], motion);
      const Pose b = poseOf(to->as<StateType>()->components[i], motion);
      const double angle = 2 * std::acos(std::min(1.0, std::abs(a.rotation.dot(b.rotation))));
      sum += (a.position - b.position).squaredNorm() + angle * angle;
    }
    return std::sqrt(sum / componentCount_);
  }

  double getMaximumExtent() const override {
    return std::hypot(as<ob::CompoundStateSpace>(0)->getSubspace(0)->getMaximumExtent(), M_PI);
  }

 private:
  Motion motion;
};

template <class Space>
ob::StateSpacePtr bounded(std::shared_ptr<Space> space, const ob::RealVectorBounds& bounds) {
  space->setBounds(bounds);
  return space;
}

// One real vector in r2. Otherwise SE(2) or SE(3), or for a fleet a compound of them.
inline ob::StateSpacePtr makeSpace(const World& world, bool rootMeanSquare) {
  const unsigned axes = world.axes();
  ob::RealVectorBounds bounds(world.motion == Motion::r2 ? axes * world.robots.size() : axes);
  for (size_t i = 0; i < bounds.low.size(); i++) {
    bounds.setLow(i, world.min[i % axes] + world.robots[i / axes].margin);
    bounds.setHigh(i, world.max[i % axes] - world.robots[i / axes].margin);
  }
  if (world.motion == Motion::r2) {
    return bounded(std::make_shared<ob::RealVectorStateSpace>(bounds.low.size()), bounds);
  }
  const auto oneRobot = [&] {
    return world.motion == Motion::se2 ? bounded(std::make_shared<ob::SE2StateSpace>(), bounds)
                                       : bounded(std::make_shared<ob::SE3StateSpace>(), bounds);
  };
  if (world.robots.size() == 1) return oneRobot();
  std::shared_ptr<ob::CompoundStateSpace> fleet(rootMeanSquare ? new RootMeanSquareSpace(world.motion)
                                                               : new ob::CompoundStateSpace);
  for (size_t i = 0; i < world.robots.size(); i++) fleet->addSubspace(oneRobot(), 1);
  // A compound has no projection of its own, and the grid planners need one.
  fleet->registerDefaultProjection(std::make_shared<ob::SubspaceProjectionEvaluator>(fleet.get(), 0));
  return fleet;
}

// OMPL 1.5's own projection of two dimensions fails an assertion. Call this after the space's set-up.
inline void mendProjection(const ob::StateSpacePtr& space) {
  if (space->getDimension() != 2) return;
  const auto both = std::make_shared<ob::RealVectorOrthogonalProjectionEvaluator>(space, std::vector{0u, 1u});
  both->setup();
  space->registerDefaultProjection(both);
}

// The robots' poses in a state. They last until this thread's next call.
inline const std::vector<Pose>& posesOf(const ob::State* state, const World& world) {
  static thread_local std::vector<Pose> poses;
  poses.resize(world.robots.size());
  for (size_t i = 0; i < poses.size(); i++) {
    if (world.motion == Motion::r2) {
      const double* values = state->as<ob::RealVectorStateSpace::StateType>()->values;
      poses[i] = {{values[2 * i], values[2 * i + 1], 0}, Eigen::Quaterniond::Identity()};
    } else {
      poses[i] = poseOf(poses.size() == 1 ? state : state->as<ob::CompoundState>()->components[i], world.motion);
    }
  }
  return poses;
}

// OMPL lists a state's numbers in the order of Harrier's poses. Its angles lie in [-pi, pi).
inline void appendReals(const Pose& pose, Motion motion, std::vector<double>& reals) {
  const auto& [p, q] = pose;
  reals.insert(reals.end(), {p.x(), p.y()});
  if (motion == Motion::se3) reals.insert(reals.end(), {p.z(), q.x(), q.y(), q.z(), q.w()});
  if (motion != Motion::se2) return;
  const double angle = std::remainder(2 * std::atan2(q.z(), q.w()), 2 * M_PI);
  reals.push_back(angle < M_PI ? angle : -M_PI);
}

inline std::vector<double> realsAt(const World& world, Pose Robot::*end) {
  std::vector<double> reals;
  for (const Robot& robot : world.robots) appendReals(robot.*end, world.motion, reals);
  return reals;
}
