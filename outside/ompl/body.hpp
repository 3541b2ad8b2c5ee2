#pragma once
#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/narrowphase/collision.h>

#include <istream>
#include <memory>
#include <optional>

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

// A rigid shape: balls in a sphere tree, or else a box or triangles in FCL.
struct Body {
  SphereTree balls;
  std::shared_ptr<fcl::CollisionGeometryd> solid;
  // A box's half sides. FCL centres a box on its origin, hence the offset.
  std::optional<Vector> half;
  Eigen::Translation3d offset{0, 0, 0};
  // The radius about the body's origin that holds all of it, whatever its rotation.
  double reach = 0;
  // A sphere that holds it, in its own frame.
  Ball bound;

  explicit Body(std::istream& in) {
    const auto kind = read<std::string>(in);
    if (kind == "balls") readBalls(in);
    else if (kind == "box") readBox(in);
    else readTriangles(in);
  }

 private:
  void readBalls(std::istream& in) {
    std::vector<Ball> list(read<size_t>(in));
    for (Ball& ball : list) {
      ball = {readVector(in), read(in)};
      reach = std::max(reach, ball.centre.norm() + ball.radius);
    }
    balls = SphereTree(list);
    bound = balls.root();
  }

  void readBox(std::istream& in) {
    const Vector min = readVector(in), max = readVector(in);
    half = (max - min) / 2;
    offset.vector() = (min + max) / 2;
    reach = min.cwiseAbs().cwiseMax(max.cwiseAbs()).norm();
    bound = {offset.vector(), half->norm()};
    int thinnest;
    if (half->minCoeff(&thinnest) > 0) {
      solid = std::make_shared<fcl::Boxd>(max - min);
      return;
    }
    // FCL's test of convex solids misses a flat one, so a rectangle is two triangles.
    Vector across = *half;
    across[(thinnest + 1) % 3] *= -1;
    setTriangles({*half, across, -*half, *half, -*half, -across});
  }

  void readTriangles(std::istream& in) {
    std::vector<Vector> corners(3 * read<size_t>(in));
    Eigen::AlignedBox3d box;
    for (Vector& corner : corners) {
      box.extend(corner = readVector(in));
      reach = std::max(reach, corner.norm());
    }
    bound = {box.center(), box.diagonal().norm() / 2};
    setTriangles(corners);
  }

  void setTriangles(const std::vector<Vector>& corners) {
    auto mesh = std::make_shared<fcl::BVHModel<fcl::OBBRSSd>>();
    mesh->beginModel(corners.size() / 3, corners.size());
    for (size_t i = 0; i < corners.size(); i += 3) mesh->addTriangle(corners[i], corners[i + 1], corners[i + 2]);
    mesh->endModel();
    solid = mesh;
  }
};

inline bool fclCollide(const fcl::CollisionGeometryd& a, const Transform& atA,
                       const fcl::CollisionGeometryd& b, const Transform& atB) {
  // The default request stops at the first contact and computes no contact points.
  static const fcl::CollisionRequestd request;
  static thread_local fcl::CollisionResultd result;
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
  if (a.half) {
    return b.balls.any([&](const Ball& ball) {
      return ((toA * ball.centre).cwiseAbs() - *a.half).cwiseMax(0).squaredNorm() < ball.radius * ball.radius;
    });
  }
  return b.balls.any([&](const Ball& ball) {
    const Transform atBall(Eigen::Translation3d(toA * ball.centre));
    return fclCollide(*a.solid, Transform::Identity(), fcl::Sphered(ball.radius), atBall);
  });
}
