// What the server sends. It decides what a page says; the browser only draws it.

/** Changes to the address's query. Null removes a parameter. */
export type Link = Record<string, string | string[] | null>;

export type Marker = "circle" | "rectRot" | "triangle" | "rect" | "crossRot" | "cross";

/** How an algorithm is drawn, the same on every page. */
export interface Look {
  colour: string;
  marker: Marker;
}

/** An interval. A null end is unbounded, and is drawn as an arrow to the chart's edge. */
export type Range = [low: number | null, high: number | null];

export interface Axis {
  title: string;
  /** `log` is the default of an axis that can also be linear. A `share` runs from 0 to 100%. */
  scale: "log" | "linear" | "share";
  /** Names for the positions 0, 1, 2... */
  categories?: string[];
  /** The values that were tried, which then are the ticks. */
  ticks?: number[];
  /** Where to rule a line, such as a speed-up of 1. */
  reference?: number;
}

export interface Mark {
  x: number;
  y: number;
  xRange?: Range;
  yRange?: Range;
  /** The quartiles of a box, whose whiskers are `xRange`. */
  box?: [number, number];
  /** A tile's place on the colour scale, from 0 (best) to 1. A tile without one is grey. */
  shade?: number;
  /** The tile to look at first. */
  bold?: boolean;
  /** Drawn as an outline: a bound, or a result that is not established. */
  hollow?: boolean;
  /** Printed beside the mark. */
  note?: string;
  tooltip?: string[];
  link?: Link;
}

export interface Series {
  label: string;
  look: Look;
  marks: Mark[];
}

/** The key to the shades of tiles. */
export interface ColourBar {
  title: string;
  ticks: { value: number; shade: number }[];
}

export interface Figure {
  kind: "figure";
  id: string;
  title: string;
  caption: string;
  shape: "points" | "lines" | "steps" | "bars" | "boxes" | "tiles";
  x: Axis;
  y: Axis;
  colourBar?: ColourBar;
  series: Series[];
  /** Says why, when there is no mark to draw. */
  empty: string;
  wide?: boolean;
  /** Of its downloads, less the extension. */
  fileName: string;
  csv: string;
}

export interface Column {
  key: string;
  title: string;
  help?: string;
  look?: Look;
  /** Left-aligned, and sorted as words. */
  text?: boolean;
  /** A heading over neighbouring columns. */
  group?: string;
  /** The title on a phone, where a row is a card and groups have no heading. */
  alone?: string;
}

export interface Entry {
  text: string;
  /** Smaller print under the text, in one line or several. */
  detail?: string;
  /** What the entry sorts by; without one, a number column puts it last. */
  value?: number;
  rank?: "best" | "second";
  warning?: string;
  look?: Look;
  link?: Link;
}

export interface Table {
  kind: "table";
  id: string;
  title: string;
  caption?: string;
  columns: Column[];
  /** Rows are sorted within their section. */
  sections: { title?: string; rows: Entry[][] }[];
  empty: string;
  /** Present when the server sorts the rows and sends them a page at a time. */
  paging?: { text: string; previous?: Link; next?: Link };
}

export interface Facts {
  kind: "facts";
  id: string;
  title?: string;
  /** The share done, for a progress bar. */
  progress?: number;
  facts: { label: string; value: string; detail?: string }[];
}

export interface Notice {
  kind: "notice";
  id: string;
  tone: "plain" | "warning" | "error";
  lines: string[];
  /** What a program printed, shown as it stands. */
  output?: string;
}

export interface CommandLine {
  kind: "command";
  id: string;
  title: string;
  command: string;
  caption: string;
}

/** A run's path and trees, which the browser fetches by `run`, a query string. */
export interface Motion {
  kind: "motion";
  id: string;
  title: string;
  run: string;
  solved: boolean;
  canRepeat: boolean;
}

export type Block = Figure | Table | Facts | Notice | CommandLine | Motion;

export interface Choice {
  label: string;
  link: Link;
  chosen: boolean;
  look?: Look;
}

export interface Filter {
  label: string;
  /** A `menu` has one choice on; each of the `toggles` is on or off. */
  control: "menu" | "toggles";
  choices: Choice[];
}

export interface Page {
  title: string;
  /** The pages that lead to this one. */
  trail?: Choice[];
  filters: Filter[];
  blocks: Block[];
}

export interface Screen extends Page {
  tabs: Choice[];
}

/** Sent every second, so that silence means the server is gone. */
export interface Status {
  campaign: string;
  state: "running" | "finished" | "stored";
  done: number;
  total: number;
}
