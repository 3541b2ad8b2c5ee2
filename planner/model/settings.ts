/** Everything that shapes a run besides the problem. {@link SETTINGS} describes each field. */
export interface Settings {
  algorithm: string;
  delta: number | null;
  moveProbability: number;
  kappa: number;
  informed: boolean;
  neighbors: number;
  quickDepth: number;
  rotationWeight: number;
  metric: "l2" | "l1";
  coordination: boolean;
  orthogonal: "off" | "joint" | "robot";
  chainSteps: number;
  deltaDistribution: "fixed" | "exponential";
  randomRotations: boolean;
  until: "first" | "limit";
  timeLimit: number;
  maxIterations: number | null;
  memoryLimit: number;
  shorten: number;
  shortenAttempts: number | null;
  seed: number;
  objective?: "length" | "makespan" | "flowtime";
}

export type MetricSettings = Pick<Settings, "rotationWeight" | "metric">;
export type SettingName = keyof Settings;
export type SettingValue = Required<Settings>[SettingName];

/** The values that a setting takes. `unset` is the word for null, where null is allowed. */
export type SettingDomain =
  | { kind: "algorithm" }
  | { kind: "boolean" }
  | { kind: "choice"; choices: readonly string[] }
  | { kind: "number" | "integer"; min: number; aboveMin?: boolean; max: number; unset?: string };

export interface SettingDeclaration<Value = SettingValue> {
  /** Task ids leave defaults out, so a default must never change. */
  default: Value;
  domain: SettingDomain;
  help: string;
}

const MAX_COUNT = Number.MAX_SAFE_INTEGER;
export const MAX_SECONDS = 1e7;

/** Each setting, declared once: its flag, campaign key, CSV column and help line follow from here. */
export const SETTINGS: { readonly [Name in SettingName]: SettingDeclaration<Required<Settings>[Name]> } = {
  algorithm: {
    default: "auto",
    domain: { kind: "algorithm" },
    help:
      "crowd; or rrt, harg, harl, harf, hara or slide, then -star or -quick, then -c; auto picks for the problem",
  },
  delta: {
    default: null,
    domain: { kind: "number", min: 0, aboveMin: true, max: 1e12, unset: "auto" },
    help: "steering range; auto follows the problem's size",
  },
  moveProbability: {
    default: 1,
    domain: { kind: "number", min: 0, aboveMin: true, max: 1 },
    help: "p_r, the chance that each robot moves in a step",
  },
  kappa: {
    default: 0,
    domain: { kind: "number", min: 0, max: 1e15 },
    help: "von Mises-Fisher bias toward RRT's direction",
  },
  informed: {
    default: true,
    domain: { kind: "boolean" },
    help: "once a path exists, search only where a shorter one can lie",
  },
  neighbors: {
    default: 50,
    domain: { kind: "integer", min: 1, max: 10_000 },
    help: "k, the neighbours that Star and Quick consider",
  },
  quickDepth: {
    default: 2,
    domain: { kind: "integer", min: 0, max: 100 },
    help: "generations of ancestors that Quick considers",
  },
  rotationWeight: {
    default: 1,
    domain: { kind: "number", min: 0, aboveMin: true, max: 1e9 },
    help: "r, the length that one radian counts for",
  },
  metric: {
    default: "l2",
    domain: { kind: "choice", choices: ["l2", "l1"] },
    help: "how a robot's translation and rotation combine into a distance",
  },
  coordination: {
    default: false,
    domain: { kind: "boolean" },
    help: "plan in [0,1]^N: each robot keeps to its straight line and only the timing is searched",
  },
  orthogonal: {
    default: "off",
    domain: { kind: "choice", choices: ["off", "joint", "robot"] },
    help: "draw each ray at right angles to the one before, as a whole or robot by robot",
  },
  chainSteps: {
    default: 0,
    domain: { kind: "integer", min: 0, max: MAX_COUNT },
    help: "K, steps that go on from the newest node before the next Voronoi pick",
  },
  deltaDistribution: {
    default: "fixed",
    domain: { kind: "choice", choices: ["fixed", "exponential"] },
    help: "keep delta fixed, or draw it for each step with mean delta",
  },
  randomRotations: {
    default: false,
    domain: { kind: "boolean" },
    help: "give steered RRT nodes uniformly random rotations",
  },
  until: {
    default: "first",
    domain: { kind: "choice", choices: ["first", "limit"] },
    help: "stop at the first path, or refine it until a limit",
  },
  timeLimit: {
    default: 60,
    domain: { kind: "number", min: 0, aboveMin: true, max: MAX_SECONDS },
    help: "seconds of search",
  },
  maxIterations: {
    default: null,
    domain: { kind: "integer", min: 1, max: MAX_COUNT, unset: "none" },
    help: "iterations of search",
  },
  memoryLimit: {
    default: 1024,
    domain: { kind: "number", min: 1, max: 2000 },
    help: "MiB that a run's trees may take",
  },
  shorten: {
    default: 0,
    domain: { kind: "number", min: 0, max: MAX_SECONDS },
    help: "seconds of path shortening; 0 for none",
  },
  shortenAttempts: {
    default: null,
    domain: { kind: "integer", min: 0, max: MAX_COUNT, unset: "none" },
    help: "shorten by this many attempts instead of by time, so that the run repeats exactly",
  },
  seed: {
    default: 1,
    domain: { kind: "integer", min: 0, max: MAX_COUNT },
    help: "seed of the random generator",
  },
  objective: {
    default: "length",
    domain: { kind: "choice", choices: ["length", "makespan", "flowtime"] },
    help: "what shortening improves",
  },
};

export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];

/** The settings that tell one cell of a campaign from another. A cell's runs differ in the seed alone. */
export const CELL_SETTING_NAMES: SettingName[] = SETTING_NAMES.filter((name) => name !== "seed");

/** A single query shortens its path unless told not to; a campaign's task does not. */
export const PLAN_SHORTEN_SECONDS = 1;

/** The values of a domain, in words. */
export function describeDomain(domain: SettingDomain): string {
  if (domain.kind === "algorithm") return "an algorithm's name";
  if (domain.kind === "boolean") return "true or false";
  if (domain.kind === "choice") return domain.choices.join(" or ");
  const max = domain.max >= 1e7 ? domain.max.toExponential(0).replace("+", "") : domain.max;
  const range = `${domain.aboveMin ? "(" : "["}${domain.min}, ${max}]`;
  const noun = domain.kind === "integer" ? "a whole number" : "a number";
  return `${noun} in ${range}${domain.unset ? ` or ${domain.unset}` : ""}`;
}

/** `moveProbability` is `--move-probability`. */
export function settingFlag(name: SettingName): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** A value as a flag takes it. */
export function settingText(name: SettingName, value: SettingValue): string {
  const { domain } = SETTINGS[name];
  return String(value === null && "unset" in domain ? domain.unset : value);
}
