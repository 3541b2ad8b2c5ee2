// The kernel that runs on a run's arena.

export * from "./nearest";
export * from "./poses";
