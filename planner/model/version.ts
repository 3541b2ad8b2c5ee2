/** The release, as in package.json. What a seed gives is tracked apart, by `PLANNER_REVISION`. */
export const VERSION = "1.1.0";
