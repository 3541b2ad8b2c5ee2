// Has OMPL write a benchmark log: a point crosses a square with a disc in its middle.
#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <ompl/geometric/planners/rrt/RRTConnect.h>
#include <ompl/geometric/planners/rrt/RRTstar.h>
#include <ompl/tools/benchmark/Benchmark.h>

using namespace ompl;

int main(int, char **arguments) {
  auto space = std::make_shared<base::RealVectorStateSpace>(2);
  space->setBounds(-1, 1);
  geometric::SimpleSetup setup(space);
  setup.setStateValidityChecker([](const base::State *state) {
    const double *point = state->as<base::RealVectorStateSpace::StateType>()->values;
    return std::hypot(point[0], point[1]) > 0.5;
  });
  base::ScopedState<> start(space), goal(space);
  start = std::vector<double>{-0.9, 0};
  goal = std::vector<double>{0.9, 0};
  setup.setStartAndGoalStates(start, goal);

  tools::Benchmark benchmark(setup, "round the disc");
  benchmark.addExperimentParameter("radius", "REAL", "0.5");
  for (double range : {0.1, 0.4}) {
    auto planner = std::make_shared<geometric::RRTConnect>(setup.getSpaceInformation());
    planner->setRange(range);
    benchmark.addPlanner(planner);
  }
  benchmark.addPlanner(std::make_shared<geometric::RRTstar>(setup.getSpaceInformation()));
  // Steps too short to arrive give approximate solutions, which are not solutions.
  auto crawler = std::make_shared<geometric::RRTstar>(setup.getSpaceInformation());
  crawler->setName("Crawler");
  crawler->setRange(1e-7);
  benchmark.addPlanner(crawler);

  tools::Benchmark::Request request(0.2, 1000, 3, 0.02, false, false);
  benchmark.benchmark(request);
  return benchmark.saveResultsToFile(arguments[1]) ? 0 : 1;
}
