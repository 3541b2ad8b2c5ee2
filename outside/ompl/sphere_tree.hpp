#pragma once
#include <Eigen/Geometry>
#include <algorithm>
#include <vector>

using Vector = Eigen::Vector3d;
using Transform = Eigen::Isometry3d;

struct Ball {
  Vector centre;
  double radius;
  // What a leaf stands for, where that is not the ball itself.
  int id = -1;
};

inline bool overlap(const Vector& a, const Vector& b, double reach) {
  return (a - b).squaredNorm() < reach * reach;
}

// A binary hierarchy of bounding spheres over a body's balls, split at the median of the longest axis.
class SphereTree {
 public:
  explicit SphereTree(std::vector<Ball> balls = {}) {
    if (!balls.empty()) build(balls.begin(), balls.end());
  }

  bool empty() const { return nodes.empty(); }
  const Ball& root() const { return nodes[0].ball; }

  // `toMine` takes the other tree's frame to this one's.
  bool meets(const SphereTree& other, const Transform& toMine) const {
    return meets(0, other, 0, toMine * other.root().centre, toMine);
  }

  // Whether `touches` holds for a leaf and for all the spheres above it.
  template <class Test>
  bool any(const Test& touches, int index = 0) const {
    const Node& node = nodes[index];
    return touches(node.ball) && (!node.right || any(touches, index + 1) || any(touches, node.right));
  }

 private:
  // The left child follows its parent. A leaf has no right child.
  struct Node {
    Ball ball;
    int right;
  };
  using Iterator = std::vector<Ball>::iterator;
  std::vector<Node> nodes;

  // Badoiu and Clarkson's steps toward the farthest ball, which converge on the least enclosing sphere.
  static Ball enclose(Iterator first, Iterator last) {
    Vector centre = first->centre;
    Ball best{centre, INFINITY};
    for (int step = 2; step < 200; step++) {
      auto reach = [&](const Ball& ball) { return (ball.centre - centre).norm() + ball.radius; };
      const Ball& farthest =
          *std::max_element(first, last, [&](auto& a, auto& b) { return reach(a) < reach(b); });
      if (reach(farthest) < best.radius) best = {centre, reach(farthest)};
      centre += (farthest.centre - centre).normalized() * reach(farthest) / step;
    }
    return best;
  }

  int build(Iterator first, Iterator last) {
    const int index = nodes.size();
    nodes.push_back({last - first == 1 ? *first : enclose(first, last), 0});
    if (last - first == 1) return index;
    Eigen::AlignedBox3d box;
    std::for_each(first, last, [&](const Ball& ball) { box.extend(ball.centre); });
    int axis;
    box.sizes().maxCoeff(&axis);
    const Iterator middle = first + (last - first) / 2;
    std::nth_element(first, middle, last, [&](auto& a, auto& b) { return a.centre[axis] < b.centre[axis]; });
    build(first, middle);
    const int right = build(middle, last);
    nodes[index].right = right;
    return index;
  }

  // Descends the larger sphere. The other's centre is carried along, so that it is transformed once.
  bool meets(int mine, const SphereTree& other, int theirs, const Vector& centre,
             const Transform& toMine) const {
    const Node &a = nodes[mine], &b = other.nodes[theirs];
    if (!overlap(a.ball.centre, centre, a.ball.radius + b.ball.radius)) return false;
    if (!a.right && !b.right) return true;
    if (!b.right || (a.right && a.ball.radius > b.ball.radius)) {
      return meets(mine + 1, other, theirs, centre, toMine) || meets(a.right, other, theirs, centre, toMine);
    }
    for (int child : {theirs + 1, b.right}) {
      if (meets(mine, other, child, toMine * other.nodes[child].ball.centre, toMine)) return true;
    }
    return false;
  }
};
