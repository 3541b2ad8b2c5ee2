#pragma once
#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <ompl/base/spaces/SE3StateSpace.h>

#include "world.hpp"

namespace ob = ompl::base;

// OMPL adds up the robots' distances. This is the same space with the paper's root mean square.
class RootMeanSquareSpace : public ob::CompoundStateSpace {
 public:
  double distance(const ob::State* from, const ob::State* to) const override {
    double sum = 0;
    for (unsigned i = 0; i < componentCount_; i++) {
      const auto& a = *from->as<StateType>()->as<ob::SE3StateSpace::StateType>(i);
      const auto& b = *to->as<StateType>()->as<ob::SE3StateSpace::StateType>(i);
      const auto &p = a.rotation(), &q = b.rotation();
      const double angle =
          2 * std::acos(std::min(1.0, std::abs(p.x * q.x + p.y * q.y + p.z * q.z + p.w * q.w)));
      sum +=
          Vector(a.getX() - b.getX(), a.getY() - b.getY(), a.getZ() - b.getZ()).squaredNorm() + angle * angle;
    }
    return std::sqrt(sum / componentCount_);
  }

  double getMaximumExtent() const override {
    return std::hypot(as<ob::SE3StateSpace>(0)->getSubspace(0)->getMaximumExtent(), M_PI);
  }
};

// One real vector for discs, and a compound of SE(3) for rigid bodies.
inline ob::StateSpacePtr makeSpace(const World& world, bool rootMeanSquare) {
  const unsigned axes = world.planar ? 2 : 3;
  ob::RealVectorBounds bounds(world.planar ? axes * world.robots : axes);
  for (size_t i = 0; i < bounds.low.size(); i++) {
    bounds.setLow(i, world.min[i % axes] + world.margins[i / axes]);
    bounds.setHigh(i, world.max[i % axes] - world.margins[i / axes]);
  }
  if (world.planar) {
    auto plane = std::make_shared<ob::RealVectorStateSpace>(bounds.low.size());
    plane->setBounds(bounds);
    return plane;
  }
  std::shared_ptr<ob::CompoundStateSpace> fleet(rootMeanSquare ? new RootMeanSquareSpace
                                                               : new ob::CompoundStateSpace);
  for (size_t i = 0; i < world.robots; i++) {
    auto robot = std::make_shared<ob::SE3StateSpace>();
    robot->setBounds(bounds);
    fleet->addSubspace(robot, 1);
  }
  return fleet;
}

inline void readState(const ob::State* state, World& world) {
  for (size_t i = 0; i < world.robots; i++) {
    if (world.planar) {
      const double* values = state->as<ob::RealVectorStateSpace::StateType>()->values;
      world.poses[i].position = {values[2 * i], values[2 * i + 1], 0};
    } else {
      const auto& robot = *state->as<ob::CompoundState>()->as<ob::SE3StateSpace::StateType>(i);
      const auto& q = robot.rotation();
      world.poses[i] = {{robot.getX(), robot.getY(), robot.getZ()}, {q.w, q.x, q.y, q.z}};
    }
  }
}

// OMPL lists a state's numbers in the order of Harrier's poses.
inline std::vector<double> toReals(const std::vector<Pose>& poses, bool planar) {
  std::vector<double> reals;
  for (const auto& [p, q] : poses) {
    reals.insert(reals.end(), {p.x(), p.y()});
    if (!planar) reals.insert(reals.end(), {p.z(), q.x(), q.y(), q.z(), q.w()});
  }
  return reals;
}
