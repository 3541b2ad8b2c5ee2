// A planning thread whose behaviour the task's delta chooses.
import { encodePath } from "../../coordinator/protocol/path_codec.ts";
import { isCancelled, publishProgress } from "../../planner/timing/control.ts";
import { runScene } from "../../planner/run/run_scene.ts";

const scenes = new Map();

self.onmessage = ({ data: { modelHash, scene, settings, control } }) => {
  if (scene && scenes.has(modelHash)) throw new Error("the scene was sent twice");
  if (scene) scenes.set(modelHash, scene);
  if (settings.delta === 1) throw new Error("scripted crash");
  if (settings.delta === 2) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  const busyUntil = settings.delta === 3 ? Infinity : settings.delta === 5 ? Date.now() + 5000 : 0;
  while (Date.now() < busyUntil && !isCancelled(control)) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    publishProgress(control, { phase: "search", seconds: 0, iterations: 0, nodes: 0, length: null });
  }
  const { path: found, ...figures } = runScene(scenes.get(modelHash), { ...settings, delta: 40 });
  const pose = () => Array.from({ length: 7 }, Math.random);
  const long = () => Array.from({ length: 120 }, () => Array.from({ length: 1024 }, pose));
  self.postMessage({ figures, path: encodePath(settings.delta === 4 ? long() : found) });
};
