import type { Points } from "../geometry/points.ts";

/** Readers take any version but 0 for CHARMM's layout, with a time step of four bytes. */
const CHARMM_VERSION = 24;

/**
 * CHARMM's trajectory format, little-endian and without a unit cell: Fortran records, each between two copies
 * of its length.
 */
export function formatDcd(frames: Points[]): Uint8Array {
  const atoms = frames[0].length / 3;
  const bytes = new Uint8Array(92 + 92 + 12 + frames.length * 3 * (4 * atoms + 8));
  const view = new DataView(bytes.buffer);
  let at = 0;
  const integer = (value: number): void => view.setInt32((at += 4) - 4, value, true);
  const real = (value: number): void => view.setFloat32((at += 4) - 4, value, true);
  const text = (value: string): void =>
    bytes.set(new TextEncoder().encode(value), (at += value.length) - value.length);
  const record = (length: number, fill: () => void): void => {
    integer(length);
    fill();
    integer(length);
  };

  record(84, () => {
    text("CORD");
    // The frames, the first step, the steps between frames, the steps in all, and counts that do not apply.
    [frames.length, 0, 1, frames.length, 0, 0, 0, 0, 0].forEach(integer);
    real(1);
    [0, 0, 0, 0, 0, 0, 0, 0, 0, CHARMM_VERSION].forEach(integer);
  });
  record(84, () => {
    integer(1);
    text("A morph by Harrier. Its frames have no physical time.".padEnd(80));
  });
  record(4, () => integer(atoms));
  for (const points of frames) {
    for (let axis = 0; axis < 3; axis++) {
      record(4 * atoms, () => {
        for (let atom = 0; atom < atoms; atom++) real(points[3 * atom + axis]);
      });
    }
  }
  return bytes;
}
