#pragma once
#include "body.hpp"

enum class Motion { r2, se2, se3 };

struct Robot {
  Body body;
  // How far inside the bounds its origin must stay.
  double margin;
  Pose start, goal;
  // How far from the goal it may end, in any orientation. Negative if that very pose is wanted.
  double goalRadius;

  explicit Robot(std::istream& in)
      : body(in), margin(read(in)), start(readPose(in)), goal(readPose(in)), goalRadius(read(in)) {}
};

struct Obstacle {
  Body body;
  Pose pose;

  explicit Obstacle(std::istream& in) : body(in), pose(readPose(in)) {}
};

inline Motion readMotion(std::istream& in) {
  const auto name = read<std::string>(in);
  return name == "r2" ? Motion::r2 : name == "se2" ? Motion::se2 : Motion::se3;
}

// A problem as problem_text.ts writes it, and the test of one configuration.
struct World {
  Motion motion;
  Vector min, max;
  std::vector<Robot> robots;
  std::vector<Obstacle> obstacles;
  // Over the obstacles' bounding spheres, since a map has thousands.
  SphereTree nearby;

  explicit World(std::istream& in) : motion(readMotion(in)), min(readVector(in)), max(readVector(in)) {
    for (auto left = read<size_t>(in); left > 0; left--) robots.emplace_back(in);
    std::vector<Ball> bounds;
    for (auto left = read<size_t>(in); left > 0; left--) {
      const auto& [body, pose] = obstacles.emplace_back(in);
      bounds.push_back({pose.transform() * body.bound.centre, body.bound.radius, int(bounds.size())});
    }
    nearby = SphereTree(bounds);
  }

  unsigned axes() const { return motion == Motion::se3 ? 3 : 2; }

  // Touching is all that is asked: OMPL's paths keep no clearance. Bounding spheres go first.
  bool isFree(const std::vector<Pose>& poses) const {
    for (size_t i = 0; i < robots.size(); i++) {
      const Body& body = robots[i].body;
      for (size_t j = i + 1; j < robots.size(); j++) {
        if (!overlap(poses[i].position, poses[j].position, body.reach + robots[j].body.reach)) continue;
        if (collide(body, poses[i], robots[j].body, poses[j])) return false;
      }
      const auto blocks = [&](const Ball& ball) {
        return overlap(poses[i].position, ball.centre, body.reach + ball.radius) &&
               (ball.id < 0 || collide(body, poses[i], obstacles[ball.id].body, obstacles[ball.id].pose));
      };
      if (!nearby.empty() && nearby.any(blocks)) return false;
    }
    return true;
  }
};
