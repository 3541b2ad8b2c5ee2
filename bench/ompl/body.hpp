#pragma once
#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/narrowphase/collision.h>

#include <istream>
#include <memory>

#include "sphere_tree.hpp"

template <class Value = double>
Value read(std::istream& in) {
  Value value;
  if (!(in >> value)) throw std::runtime_error("the input ends early or is malformed");
  return value;
}

inline Vector readVector(std::istream& in) { return {read(in), read(in), read(in)}; }

struct Pose {
  Vector position;
  Eigen::Quaterniond rotation;

  Transform transform() const { return Eigen::Translation3d(position) * rotation; }
};

inline Pose readPose(std::istream& in) {
  const Vector position = readVector(in), axis = readVector(in);
  return {position, {read(in), axis.x(), axis.y(), axis.z()}};
}

// A rigid shape: balls in a sphere tree, or else a box or a mesh in FCL.
struct Body {
  SphereTree balls;
  std::shared_ptr<fcl::CollisionGeometryd> solid;
  // FCL centres a box on its origin.
  Eigen::Translation3d offset{0, 0, 0};
  // The radius about the body's origin that holds all of it, whatever its rotation.
  double reach = 0;

  explicit Body(std::istream& in) {
    const auto kind = read<std::string>(in);
    if (kind == "balls") {
      std::vector<Ball> list(read<size_t>(in));
      for (Ball& ball : list) {
        ball = {readVector(in), read(in)};
        reach = std::max(reach, ball.centre.norm() + ball.radius);
      }
      balls = SphereTree(list);
    } else if (kind == "box") {
      const Vector min = readVector(in), max = readVector(in);
      solid = std::make_shared<fcl::Boxd>(max - min);
      offset.vector() = (min + max) / 2;
      reach = min.cwiseAbs().cwiseMax(max.cwiseAbs()).norm();
    } else {
      auto mesh = std::make_shared<fcl::BVHModel<fcl::OBBRSSd>>();
      mesh->beginModel();
      for (auto left = read<size_t>(in); left > 0; left--) {
        const Vector a = readVector(in), b = readVector(in), c = readVector(in);
        mesh->addTriangle(a, b, c);
        reach = std::max({reach, a.norm(), b.norm(), c.norm()});
      }
      mesh->endModel();
      solid = mesh;
    }
  }
};

inline bool fclCollide(const fcl::CollisionGeometryd& a, const Transform& atA,
                       const fcl::CollisionGeometryd& b, const Transform& atB) {
  // The default request stops at the first contact and computes no contact points.
  static const fcl::CollisionRequestd request;
  static fcl::CollisionResultd result;
  result.clear();
  return fcl::collide(&a, atA, &b, atB, request, result) > 0;
}

inline bool collide(const Body& a, const Pose& atA, const Body& b, const Pose& atB) {
  if (a.solid && b.solid) {
    return fclCollide(*a.solid, atA.transform() * a.offset, *b.solid, atB.transform() * b.offset);
  }
  if (b.solid) return collide(b, atB, a, atA);
  const Eigen::Quaterniond undo = atA.rotation.conjugate();
  const Transform toA =
      Pose{undo * (atB.position - atA.position) - a.offset.vector(), undo * atB.rotation}.transform();
  if (!a.solid) return a.balls.meets(b.balls, toA);
  if (a.solid->getNodeType() == fcl::GEOM_BOX) {
    const Vector half = static_cast<const fcl::Boxd&>(*a.solid).side / 2;
    return b.balls.any([&](const Ball& ball) {
      return ((toA * ball.centre).cwiseAbs() - half).cwiseMax(0).squaredNorm() < ball.radius * ball.radius;
    });
  }
  return b.balls.any([&](const Ball& ball) {
    const Transform atBall(Eigen::Translation3d(toA * ball.centre));
    return fclCollide(*a.solid, Transform::Identity(), fcl::Sphered(ball.radius), atBall);
  });
}
