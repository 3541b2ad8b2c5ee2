/// <reference lib="dom" />
import type { Timeline } from "./timeline.ts";
import { button, menu } from "./widgets.ts";
import { element } from "../dom.ts";

/** A motion opens in real time, unless that would take longer than this many seconds, or be over at once. */
const LONGEST_PLAY = 60, SHORTEST_PLAY = 1;

/** The usual speeds, and as many more as it takes to play so many seconds in a few. */
function speedsFor(seconds: number): number[] {
  const speeds = [0.1, 0.25, 0.5, 1, 2, 4];
  for (let power = 10; seconds / speeds.at(-1)! > 10; power *= 10) speeds.push(power, 2.5 * power, 5 * power);
  while (seconds / speeds[0] < SHORTEST_PLAY && speeds[0] > 1e-9) {
    speeds.unshift(Number((speeds[0] / 10).toPrecision(1)));
  }
  return speeds;
}

function openingSpeed(speeds: number[], seconds: number): number {
  if (seconds < SHORTEST_PLAY) {
    return Math.max(
      0,
      speeds.findLastIndex((speed) => seconds / speed >= SHORTEST_PLAY),
    );
  }
  return speeds.findIndex((speed) => speed >= 1 && seconds / speed <= LONGEST_PLAY);
}

/** Seconds, to the decimal that suits a motion of `whole` seconds. */
export function clockText(seconds: number, whole: number = seconds): string {
  const digits = Math.min(9, Math.max(whole < 1000 ? 1 : 0, 2 - Math.floor(Math.log10(whole || 1))));
  return seconds.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

/** The clock of the animation, and the bar that shows and sets it. */
export class Playback {
  readonly element: HTMLElement;
  time = 0;
  playing = false;
  #lastFrame: number | undefined;
  readonly #timeline: Timeline;
  readonly #redraw: () => void;
  readonly #toggle = button("Play", () => this.toggle());
  readonly #scrubber = element("input", {
    type: "range",
    min: "0",
    max: "1",
    step: "any",
    "aria-label": "Position",
  });
  readonly #readout = element("span", { class: "viewer-readout" });
  readonly #speeds: number[];
  readonly #speed: HTMLSelectElement;
  readonly #step: string;

  /** `step` is what a waypoint is called. */
  constructor(timeline: Timeline, step: string, redraw: () => void) {
    this.#speeds = speedsFor(timeline.seconds);
    this.#speed = menu(
      "Speed",
      this.#speeds.map((speed) => `${speed}×`),
      openingSpeed(this.#speeds, timeline.seconds),
    );
    this.#step = step;
    this.#timeline = timeline;
    this.#redraw = redraw;
    this.#scrubber.oninput = () => this.seek(this.#scrubber.valueAsNumber);
    const parts = [this.#toggle, this.#scrubber, this.#readout, this.#speed];
    this.element = element("div", { class: "viewer-playback" }, ...parts);
    this.#show();
  }

  toggle(): void {
    this.playing = !this.playing;
    if (this.playing && this.time === 1) this.time = 0;
    this.#lastFrame = undefined;
    this.#show();
    this.#redraw();
  }

  seek(time: number): void {
    this.playing = false;
    this.time = time;
    this.#show();
    this.#redraw();
  }

  /** Goes to the next or the previous waypoint. */
  step(direction: number): void {
    const { times } = this.#timeline;
    const next = direction > 0 ? times.find((t) => t > this.time) : times.findLast((t) => t < this.time);
    this.seek(next ?? this.time);
  }

  /** Moves the clock on to the frame that is drawn at `now` milliseconds. */
  advance(now: number): void {
    if (!this.playing) return;
    // A hidden tab draws no frames, and must not skip ahead when it returns.
    const elapsed = Math.min(0.5, (now - (this.#lastFrame ?? now)) / 1000);
    this.#lastFrame = now;
    this.time = Math.min(
      1,
      this.time + elapsed * this.#speeds[this.#speed.selectedIndex] / this.#timeline.seconds,
    );
    this.playing = this.time < 1;
    this.#show();
  }

  #show(): void {
    this.#scrubber.valueAsNumber = this.time;
    const action = this.playing ? "Pause" : "Play";
    if (this.#toggle.title !== action) {
      this.#toggle.textContent = this.#toggle.ariaLabel = this.#toggle.title = action;
    }
    const { times, seconds, arrivals } = this.#timeline;
    const place = `${this.#timeline.waypointAt(this.time) + 1} / ${times.length}`;
    const text = arrivals ? `${clockText(this.time * seconds, seconds)} / ${clockText(seconds)} s` : place;
    const title = `${arrivals ? `${text}, ` : ""}${this.#step} ${place}`;
    if (this.#readout.title === title) return;
    this.#readout.textContent = text;
    this.#readout.title = this.#scrubber.ariaValueText = title;
    // The scrubber must not change its width as the clock gains digits.
    if (arrivals) this.#readout.style.minWidth = `${2 * clockText(seconds).length + 2.5}ch`;
  }
}
