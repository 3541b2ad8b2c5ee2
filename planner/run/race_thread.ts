import type { RaceEntry, RaceMessage } from "./race.ts";
import { runScene } from "./run_scene.ts";
import { InputError } from "../model/input_error.ts";

declare const self: {
  onmessage(event: MessageEvent<RaceEntry>): void;
  postMessage(message: RaceMessage): void;
};

self.onmessage = ({ data: { scene, settings, keepTrees, control } }): void => {
  try {
    self.postMessage(
      runScene(scene, settings, { keepTrees, control, onSolved: () => self.postMessage("found") }),
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    self.postMessage({ refusal: error.message });
  }
};
