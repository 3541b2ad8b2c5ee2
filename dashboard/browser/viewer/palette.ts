/// <reference lib="dom" />

/** Colours are `#rrggbb`. */
export interface Palette {
  background: string;
  text: string;
  grid: string;
  obstacle: string;
  /** Robots other than the one that is followed. */
  faded: string;
  /** A robot without a goal. */
  idle: string;
  /** The residues of a molecule that are in no domain. */
  flexible: string;
  /** What is at fault. */
  alarm: string;
  trees: { start: string; goal: string };
  robot(index: number): string;
  /** From cold at 0 to warm at 1. */
  ramp(share: number): string;
}

// Hues that stay apart under the common kinds of colour blindness, and show on both backgrounds.
const ROBOTS = "#3d8fd1 #e69f00 #13a67b #d9601a #cc79a7 #6cc3ee #b5b032 #8c6bd0 #a8704a #e8607a".split(" ");
const robot = (index: number): string => ROBOTS[index % ROBOTS.length];
const RAMP = [0, 5, 2, 6, 1, 3].map(robot);
const ramp = (share: number): string => RAMP[Math.min(RAMP.length - 1, Math.floor(share * RAMP.length))];

const LIGHT: Palette = {
  background: "#ffffff",
  text: "#22272e",
  grid: "#e4e7eb",
  obstacle: "#66717f",
  faded: "#ccd1d8",
  idle: "#8b949e",
  flexible: "#b9bfc7",
  alarm: "#d1242f",
  trees: { start: "#0072b2", goal: "#e08a00" },
  robot,
  ramp,
};

const DARK: Palette = {
  background: "#14171c",
  text: "#e3e7ec",
  grid: "#2a2f37",
  obstacle: "#9ca8b8",
  faded: "#464d58",
  idle: "#79828e",
  flexible: "#8d96a2",
  alarm: "#ff6a69",
  trees: { start: "#56b4e9", goal: "#f0a830" },
  robot,
  ramp,
};

const systemIsDark = (): MediaQueryList => matchMedia("(prefers-color-scheme: dark)");

/** By the page's `data-theme`, or else by the system's preference. */
export function scenePalette(): Palette {
  const { theme } = document.documentElement.dataset;
  return theme === "dark" || (theme !== "light" && systemIsDark().matches) ? DARK : LIGHT;
}

export function watchPalette(onChange: () => void, signal: AbortSignal): void {
  const observer = new MutationObserver(onChange);
  observer.observe(document.documentElement, { attributeFilter: ["data-theme"] });
  signal.addEventListener("abort", () => observer.disconnect());
  systemIsDark().addEventListener("change", onChange, { signal });
}
