/// <reference lib="dom" />
import type { Playback } from "./playback.ts";
import type { Camera } from "./view.ts";

export const ZOOM_STEP = 1.3;

export const KEYS_HELP = "Space plays and pauses. Left and right step through the waypoints. " +
  "Shift with an arrow moves the camera, plus and minus zoom, and 0 resets it.";

const ARROWS: Record<string, [right: number, up: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** Acts on a key that is pressed on the picture or the scrubber. Other controls keep their own keys. */
export function handleKey(event: KeyboardEvent, playback?: Playback, camera?: Camera): void {
  const { key, target } = event;
  const onScrubber = target instanceof HTMLInputElement && playback?.element.contains(target);
  if (!(target instanceof HTMLCanvasElement || onScrubber)) return;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.shiftKey && key in ARROWS) camera?.nudge(...ARROWS[key]);
  else if (key === "+" || key === "=") camera?.zoom(ZOOM_STEP);
  else if (key === "-") camera?.zoom(1 / ZOOM_STEP);
  else if (key === "0") camera?.reset();
  else if (key === " ") playback?.toggle();
  else if (key === "ArrowLeft" || key === "ArrowRight") playback?.step(ARROWS[key][0]);
  else if (key === "Home" || key === "End") playback?.seek(key === "Home" ? 0 : 1);
  else return;
  event.preventDefault();
}
