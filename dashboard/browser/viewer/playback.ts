/// <reference lib="dom" />
import type { Timeline } from "./timeline.ts";
import { button, menu } from "./widgets.ts";
import { element } from "../dom.ts";

const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4];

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
  readonly #speed = menu("Speed", SPEEDS.map((speed) => `${speed}×`), SPEEDS.indexOf(1));

  constructor(timeline: Timeline, redraw: () => void) {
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
    this.time = Math.min(1, this.time + elapsed * SPEEDS[this.#speed.selectedIndex] / this.#timeline.seconds);
    this.playing = this.time < 1;
    this.#show();
  }

  #show(): void {
    this.#scrubber.valueAsNumber = this.time;
    const action = this.playing ? "Pause" : "Play";
    if (this.#toggle.title !== action) {
      this.#toggle.textContent = this.#toggle.ariaLabel = this.#toggle.title = action;
    }
    const place = `${this.#timeline.waypointAt(this.time) + 1} / ${this.#timeline.times.length}`;
    if (this.#readout.textContent === place) return;
    this.#readout.textContent = place;
    this.#readout.title = this.#scrubber.ariaValueText = `waypoint ${place}`;
  }
}
