// OMPL's geometric planners on Harrier's problems. Standard input has two lines for each search:
//   prepare FILE PLANNER SEED SECONDS UNTIL COUNT [NAME VALUE]...
//   solve
// Each is answered by one line of JSON, which is {"refused": WHY} if it cannot be done.
#include <ompl/geometric/PathGeometric.h>

#include <chrono>
#include <ctime>
#include <fstream>
#include <iomanip>
#include <iostream>

#include "query.hpp"

static void printPath(const Query& query, const World& world) {
  const auto& states = query.problem->getSolutionPath()->as<og::PathGeometric>()->getStates();
  for (size_t step = 0; step < states.size(); step++) {
    const std::vector<double> reals = ob::ScopedState<>(query.space, states[step]).reals();
    const size_t size = reals.size() / world.robots.size();
    std::cout << (step ? ",[[" : "[[[");
    for (size_t i = 0; i < reals.size(); i++) std::cout << (i == 0 ? "" : i % size ? "," : "],[") << reals[i];
    std::cout << "]]";
  }
  std::cout << "]";
}

class Peer {
 public:
  void prepare(std::istream& in) {
    query.reset();
    const auto file = read<std::string>(in), planner = read<std::string>(in);
    // Generators made from here on follow from the seed, and each search makes its own.
    ompl::RNG::setSeed(read<unsigned>(in));
    timeLimit = read(in);
    const bool untilLimit = read<std::string>(in) == "limit";
    Parameters parameters;
    for (auto left = read<size_t>(in); left > 0; left--) {
      const auto name = read<std::string>(in);
      in >> std::quoted(parameters[name]);
    }
    if (file != loaded) {
      std::ifstream text(file);
      world = std::make_unique<World>(text);
      loaded = file;
    }
    query = std::make_unique<Query>(*world, planner, parameters, untilLimit);
    std::cout << "{}" << std::endl;
  }

  // Only the search is timed: not the set-up, and no path simplification.
  void solve() {
    const std::clock_t cpuBefore = std::clock();
    const auto before = std::chrono::steady_clock::now();
    const auto status = query->planner->solve(ob::timedPlannerTerminationCondition(timeLimit));
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - before;
    const double cpuSeconds = double(std::clock() - cpuBefore) / CLOCKS_PER_SEC;
    if (status == ob::PlannerStatus::INVALID_START || status == ob::PlannerStatus::UNRECOGNIZED_GOAL_TYPE) {
      throw std::runtime_error(status.asString());
    }
    std::cout << "{\"seconds\":" << seconds.count() << ",\"cpuSeconds\":" << cpuSeconds
              << ",\"metrics\":{\"statesChecked\":" << query->statesChecked << "},\"path\":";
    if (query->problem->hasExactSolution()) printPath(*query, *world);
    else std::cout << "null";
    std::cout << "}" << std::endl;
  }

 private:
  std::string loaded;
  std::unique_ptr<World> world;
  std::unique_ptr<Query> query;
  double timeLimit;
};

int main() {
  ompl::msg::noOutputHandler();
  std::cout.precision(17);
  Peer peer;
  for (std::string line; std::getline(std::cin, line);) {
    std::istringstream in(line);
    try {
      if (read<std::string>(in) == "prepare") peer.prepare(in);
      else peer.solve();
    } catch (const std::bad_alloc&) {
      throw;
    } catch (const std::exception& error) {
      std::string why = error.what();
      std::replace_if(why.begin(), why.end(), [](unsigned char c) { return c < ' '; }, ' ');
      std::cout << "{\"refused\":" << std::quoted(why) << "}" << std::endl;
    }
  }
}
