// OMPL's RRTConnect on a Harrier problem. Standard input holds the problem, then a run a line:
//   METRIC RANGE RESOLUTION SEED SECONDS
// RANGE and RESOLUTION are fractions of the space's extent. Each run is answered by one line of JSON.
#include <ompl/base/ScopedState.h>
#include <ompl/geometric/PathGeometric.h>
#include <ompl/geometric/planners/rrt/RRTConnect.h>

#include <chrono>
#include <ctime>
#include <iostream>
#include <utility>

#include "spaces.hpp"

namespace og = ompl::geometric;

static void run(World& world, const std::string& metric, std::istream& in) {
  const double range = read(in), resolution = read(in);
  // Generators made from here on follow from the seed, and each run makes its own.
  ompl::RNG::setSeed(read<unsigned>(in));
  const double timeLimit = read(in);

  const auto space = makeSpace(world, metric == "rms");
  const auto information = std::make_shared<ob::SpaceInformation>(space);
  information->setStateValidityChecker([&](const ob::State* state) {
    readState(state, world);
    return world.isFree();
  });
  information->setStateValidityCheckingResolution(resolution);
  information->setup();
  ob::ScopedState<> start(space), goal(space);
  start = toReals(world.start, world.planar);
  goal = toReals(world.goal, world.planar);
  const auto query = std::make_shared<ob::ProblemDefinition>(information);
  query->setStartAndGoalStates(start, goal);
  const auto planner = std::make_shared<og::RRTConnect>(information);
  planner->setRange(range * space->getMaximumExtent());
  planner->setProblemDefinition(query);
  planner->setup();

  // Only the search is timed: not the set-up above, and no path simplification.
  const std::clock_t cpuBefore = std::clock();
  const auto before = std::chrono::steady_clock::now();
  const auto status = planner->solve(ob::timedPlannerTerminationCondition(timeLimit));
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - before;
  const double cpuSeconds = double(std::clock() - cpuBefore) / CLOCKS_PER_SEC;
  if (status == ob::PlannerStatus::INVALID_START || status == ob::PlannerStatus::INVALID_GOAL) {
    throw std::runtime_error(status.asString());
  }

  std::cout << "{\"seconds\":" << seconds.count() << ",\"cpuSeconds\":" << cpuSeconds << ",\"reals\":[";
  if (status == ob::PlannerStatus::EXACT_SOLUTION) {
    const char* separator = "";
    for (const ob::State* state : query->getSolutionPath()->as<og::PathGeometric>()->getStates()) {
      for (double value : ob::ScopedState<>(space, state).reals())
        std::cout << std::exchange(separator, ",") << value;
    }
  }
  std::cout << "]}" << std::endl;
}

int main() try {
  ompl::msg::noOutputHandler();
  std::cout.precision(17);
  World world(std::cin);
  for (std::string metric; std::cin >> metric;) run(world, metric, std::cin);
} catch (const std::exception& error) {
  std::cerr << "OMPL peer: " << error.what() << std::endl;
  return 1;
}
