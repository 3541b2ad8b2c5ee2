#pragma once
#include <ompl/geometric/planners/est/BiEST.h>
#include <ompl/geometric/planners/est/EST.h>
#include <ompl/geometric/planners/est/ProjEST.h>
#include <ompl/geometric/planners/fmt/BFMT.h>
#include <ompl/geometric/planners/fmt/FMT.h>
#include <ompl/geometric/planners/informedtrees/ABITstar.h>
#include <ompl/geometric/planners/informedtrees/AITstar.h>
#include <ompl/geometric/planners/informedtrees/BITstar.h>
#include <ompl/geometric/planners/kpiece/BKPIECE1.h>
#include <ompl/geometric/planners/kpiece/KPIECE1.h>
#include <ompl/geometric/planners/kpiece/LBKPIECE1.h>
#include <ompl/geometric/planners/pdst/PDST.h>
#include <ompl/geometric/planners/prm/LazyPRM.h>
#include <ompl/geometric/planners/prm/LazyPRMstar.h>
#include <ompl/geometric/planners/prm/PRM.h>
#include <ompl/geometric/planners/prm/PRMstar.h>
#include <ompl/geometric/planners/prm/SPARS.h>
#include <ompl/geometric/planners/prm/SPARStwo.h>
#include <ompl/geometric/planners/rlrt/BiRLRT.h>
#include <ompl/geometric/planners/rlrt/RLRT.h>
#include <ompl/geometric/planners/rrt/BiTRRT.h>
#include <ompl/geometric/planners/rrt/InformedRRTstar.h>
#include <ompl/geometric/planners/rrt/LBTRRT.h>
#include <ompl/geometric/planners/rrt/LazyRRT.h>
#include <ompl/geometric/planners/rrt/RRT.h>
#include <ompl/geometric/planners/rrt/RRTConnect.h>
#include <ompl/geometric/planners/rrt/RRTXstatic.h>
#include <ompl/geometric/planners/rrt/RRTsharp.h>
#include <ompl/geometric/planners/rrt/RRTstar.h>
#include <ompl/geometric/planners/rrt/SORRTstar.h>
#include <ompl/geometric/planners/rrt/TRRT.h>
#include <ompl/geometric/planners/sbl/SBL.h>
#include <ompl/geometric/planners/sst/SST.h>
#include <ompl/geometric/planners/stride/STRIDE.h>

namespace ob = ompl::base;
namespace og = ompl::geometric;

// OMPL's geometric planners that need one thread and nothing but a problem. The names are those of
// experiments/planners/ompl.ts.
inline ob::PlannerPtr makePlanner(const std::string& name, const ob::SpaceInformationPtr& information) {
#define PLANNER(Name) \
  if (name == #Name) return std::make_shared<og::Name>(information);
  PLANNER(ABITstar) PLANNER(AITstar) PLANNER(BFMT) PLANNER(BiEST) PLANNER(BiRLRT) PLANNER(BiTRRT)
  PLANNER(BITstar) PLANNER(BKPIECE1) PLANNER(EST) PLANNER(FMT) PLANNER(InformedRRTstar) PLANNER(KPIECE1)
  PLANNER(LazyPRM) PLANNER(LazyPRMstar) PLANNER(LazyRRT) PLANNER(LBKPIECE1)
  PLANNER(LBTRRT) PLANNER(PDST) PLANNER(PRM) PLANNER(PRMstar) PLANNER(ProjEST) PLANNER(RLRT) PLANNER(RRT)
  PLANNER(RRTConnect) PLANNER(RRTsharp) PLANNER(RRTstar) PLANNER(RRTXstatic) PLANNER(SBL) PLANNER(SORRTstar)
  PLANNER(SPARS) PLANNER(SPARStwo) PLANNER(SST) PLANNER(STRIDE) PLANNER(TRRT)
#undef PLANNER
  throw std::runtime_error("no planner is called " + name);
}
