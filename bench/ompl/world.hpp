#pragma once
#include "body.hpp"

// A problem as problem_text.ts writes it, and the test of one configuration.
struct World {
  bool planar;
  Vector min, max;
  size_t robots;
  // Robots first, then obstacles. A test reads the robots' poses from `poses`.
  std::vector<Body> bodies;
  std::vector<Pose> poses, start, goal;
  // How far inside the bounds each robot's origin must stay.
  std::vector<double> margins;

  explicit World(std::istream& in)
      : planar(read<std::string>(in) == "r2"),
        min(readVector(in)),
        max(readVector(in)),
        robots(read<size_t>(in)) {
    for (size_t i = 0; i < robots; i++) {
      bodies.emplace_back(in);
      margins.push_back(read(in));
      start.push_back(readPose(in));
      goal.push_back(readPose(in));
    }
    poses = start;
    for (auto left = read<size_t>(in); left > 0; left--) {
      bodies.emplace_back(in);
      poses.push_back(readPose(in));
    }
  }

  // Touching is all that is asked: OMPL's paths keep no clearance. Bounding spheres go first.
  bool isFree() const {
    for (size_t i = 0; i < robots; i++) {
      for (size_t j = i + 1; j < bodies.size(); j++) {
        if (!overlap(poses[i].position, poses[j].position, bodies[i].reach + bodies[j].reach)) continue;
        if (collide(bodies[i], poses[i], bodies[j], poses[j])) return false;
      }
    }
    return true;
  }
};
