/** The compiled kernels and the shared memory that they run on. Addresses are in bytes. */

export const PAGE_BYTES = 65536;

/** See assembly/contacts.ts. */
export interface ContactKernel {
  slidingBytes(robots: number): number;
  beginSlide(address: number, robots: number, tracedFrame: number): void;
  workDone(): number;
  beginTrace(): void;
  project(margin: number, tolerance: number): void;
  boundBlockers(most: number): number;
  // deno-fmt-ignore
  boundPoints(
    a: number, ax: number, ay: number, az: number, b: number, bx: number, by: number, bz: number,
    x: number, y: number, z: number, gapAtEnd: number, mostMargin: number,
  ): number;
  carryBounds(time: number, patience: number): number;
}

/** See assembly/collision.ts. */
export interface CollisionKernel extends ContactKernel {
  workspaceBytes(robots: number): number;
  setScene(
    workspace: number,
    bodies: number,
    robots: number,
    obstacles: number,
    obstacleFrame: number,
    obstacleTree: number,
  ): void;
  setLaneUnits(x: number, y: number, z: number, size: number): void;
  setMargins(keep: number, slack: number): void;
  fillLanes(frame: number, count: number, firstBody: number, from: number, until: number): void;
  frameFree(frame: number): number;
  firstContact(frame: number): number;
  blocker(frame: number, robot: number, motion: number): number;
  obstacleBlocker(robot: number, motion: number): number;
  pairFree(robot: number, motion: number, other: number, otherMotion: number): number;
}

/** See assembly/poses.ts and assembly/nearest.ts. */
export interface ArenaKernel {
  sumOfSquares(
    a: number,
    b: number,
    count: number,
    shifts: number,
    weight: number,
    l1: number,
    cutoff: number,
  ): number;
  interpolate(
    a: number,
    b: number,
    count: number,
    shifts: number,
    turns: number,
    fraction: number,
    out: number,
  ): void;
  turn(quaternion: number, x: number, y: number, z: number, out: number): void;
  roundPoint(
    config: number,
    count: number,
    shifts: number,
    block: number,
    origin: number,
    scale: number,
    steps: number,
    out: number,
  ): void;
  squaredNorm(point: number, bytes: number): number;
  storePoint(blocks: number, pairs: number, index: number, point: number, norm: number): void;
  scanBlocks(blocks: number, pairs: number, count: number, query: number, norm: number, out: number): number;
  growBox(box: number, bytes: number, point: number): void;
  boxDistance(box: number, bytes: number, query: number): number;
}

interface Kernels {
  collision: CollisionKernel;
  arena: ArenaKernel;
}

/** Every instance rewrites the kernels' constants at the bottom of its memory, so the host starts above. */
export const RESERVED_BYTES = 4096;

export function createMemory(bytes: number): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES), maximum: 65536, shared: true });
}

/** `isLong`: one pair's proof has taken about another millisecond, by a count that is the same in every run. */
export type StopTest = (isLong: boolean) => boolean;

let isOver: StopTest | undefined;

function interrupted(isLong: number): boolean {
  return isOver?.(isLong !== 0) ?? false;
}

/**
 * Does some work, during which this thread's proofs ask `shouldStop` about once a millisecond. A proof that is
 * stopped refuses its motion, or vouches only for the part that it has proved, so the guarantee holds.
 */
export function interruptibly<Result>(shouldStop: StopTest, work: () => Result): Result {
  const outer = isOver;
  isOver = shouldStop;
  try {
    return work();
  } finally {
    isOver = outer;
  }
}

const modules = new Map<string, WebAssembly.Module>();

export function instantiate<Name extends keyof Kernels>(
  name: Name,
  memory: WebAssembly.Memory,
): Kernels[Name] {
  let module = modules.get(name);
  if (!module) {
    // The planner's only file access: Deno has no stable way to import a module without instantiating it.
    module = new WebAssembly.Module(Deno.readFileSync(new URL(`./${name}.wasm`, import.meta.url)));
    modules.set(name, module);
  }
  return new WebAssembly.Instance(module, { env: { memory }, pair: { interrupted } })
    .exports as unknown as Kernels[Name];
}
