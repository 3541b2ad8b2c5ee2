#pragma once
#include <ompl/base/ScopedState.h>
#include <ompl/base/objectives/PathLengthOptimizationObjective.h>
#include <ompl/base/samplers/informed/RejectionInfSampler.h>

#include <atomic>
#include <map>

#include "goal.hpp"
#include "planners.hpp"

using Parameters = std::map<std::string, std::string>;

// OMPL samples the informed set of one body directly, and of a compound only by rejection.
struct FleetLength : ob::PathLengthOptimizationObjective {
  using PathLengthOptimizationObjective::PathLengthOptimizationObjective;

  ob::InformedSamplerPtr allocInformedStateSampler(const ob::ProblemDefinitionPtr& problem,
                                                   unsigned calls) const override {
    return std::make_shared<ob::RejectionInfSampler>(problem, calls);
  }
};

// A planner that is set up for one search.
class Query {
 public:
  ob::StateSpacePtr space;
  ob::ProblemDefinitionPtr problem;
  ob::PlannerPtr planner;
  std::atomic<size_t> statesChecked{0};

  // `resolution`, `rangeShare` and `distance` are ours, and the other parameters the planner's.
  Query(const World& world, const std::string& name, Parameters parameters, bool untilLimit) {
    const std::string distance = take(parameters, "distance", "sum");
    if (distance != "sum" && distance != "rms") throw std::runtime_error("distance: expected sum or rms");
    space = makeSpace(world, distance == "rms");
    const auto information = std::make_shared<ob::SpaceInformation>(space);
    information->setStateValidityChecker([this, &world](const ob::State* state) {
      statesChecked.fetch_add(1, std::memory_order_relaxed);
      return world.isFree(posesOf(state, world));
    });
    information->setStateValidityCheckingResolution(share("resolution", take(parameters, "resolution", "0.01")));
    information->setup();
    mendProjection(space);
    pose(world, information);
    planner = makePlanner(name, information);
    // These two follow a cost map, and choose an objective of their own for it.
    if (name != "TRRT" && name != "BiTRRT") minimiseLength(world, information, untilLimit);
    if (parameters.count("rangeShare")) {
      std::ostringstream range;
      range.precision(17);
      range << share("rangeShare", take(parameters, "rangeShare", "")) * space->getMaximumExtent();
      parameters["range"] = range.str();
    }
    for (const auto& [key, value] : parameters) set(key, value, name);
    planner->setProblemDefinition(problem);
    planner->setup();
  }

 private:
  static std::string take(Parameters& parameters, const std::string& key, const std::string& fallback) {
    const auto node = parameters.extract(key);
    return node ? node.mapped() : fallback;
  }

  static double share(const std::string& key, const std::string& text) {
    const double value = std::atof(text.c_str());
    if (value > 0 && value <= 1) return key == "resolution" ? std::min(value, 0.999) : value;
    throw std::runtime_error(key + ": expected a number in (0, 1], got " + text);
  }

  static bool hasRegion(const World& world) {
    return std::any_of(world.robots.begin(), world.robots.end(),
                       [](const Robot& robot) { return robot.goalRadius >= 0; });
  }

  void pose(const World& world, const ob::SpaceInformationPtr& information) {
    ob::ScopedState<> start(space), goal(space);
    start = realsAt(world, &Robot::start);
    goal = realsAt(world, &Robot::goal);
    problem = std::make_shared<ob::ProblemDefinition>(information);
    problem->setStartAndGoalStates(start, goal);
    if (hasRegion(world)) problem->setGoal(std::make_shared<RegionGoal>(information, world));
  }

  void minimiseLength(const World& world, const ob::SpaceInformationPtr& information, bool untilLimit) {
    const bool isCompound = world.motion != Motion::r2 && world.robots.size() > 1;
    const auto length = hasRegion(world) || isCompound
                            ? std::make_shared<FleetLength>(information)
                            : std::make_shared<ob::PathLengthOptimizationObjective>(information);
    // A planner that optimises stops once its path is this short.
    length->setCostThreshold(ob::Cost(untilLimit ? 0 : std::numeric_limits<double>::max()));
    problem->setOptimizationObjective(length);
  }

  void set(const std::string& key, const std::string& value, const std::string& name) {
    ob::ParamSet& known = planner->params();
    if (!known.hasParam(key)) {
      std::string names;
      for (const auto& entry : known.getParams()) names += entry.first + ", ";
      throw std::runtime_error(name + " has no parameter " + key + "; it has " + names +
                               "resolution, rangeShare and distance");
    }
    try {
      if (known.setParam(key, value == "true" ? "1" : value == "false" ? "0" : value)) return;
    } catch (const std::exception&) {
      // Not a number, which is said below.
    }
    throw std::runtime_error(name + " cannot take " + value + " for " + key);
  }
};
