import type { RaceEntry, RaceMessage } from "./race.ts";
import { runScene } from "./run_scene.ts";

declare const self: {
  onmessage(event: MessageEvent<RaceEntry>): void;
  postMessage(message: RaceMessage): void;
};

self.onmessage = ({ data: { scene, settings, keepTrees, control } }): void => {
  self.postMessage(
    runScene(scene, settings, { keepTrees, control, onSolved: () => self.postMessage("found") }),
  );
};
