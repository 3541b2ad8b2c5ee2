/// <reference lib="deno.worker" />
import { vacuumInto } from "./vacuum.ts";

self.onmessage = ({ data: { from, to } }: MessageEvent<{ from: string; to: string }>): void => {
  self.postMessage(vacuumInto(from, to));
};
