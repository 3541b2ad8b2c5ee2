/** A seeded generator (xoshiro128**, by Blackman and Vigna). The same seed gives the same stream anywhere. */
export class Random {
  readonly #state = new Int32Array(4);
  #spareNormal = NaN;

  constructor(seed: number) {
    let low = seed | 0;
    const high = Math.floor(seed / 2 ** 32) | 0;
    for (let i = 0; i < 4; i++) {
      low = low + 0x9e3779b9 | 0;
      this.#state[i] = scramble(scramble(low) + Math.imul(high, 2 * i + 1) | 0);
    }
  }

  /** Uniform in (0, 1), both ends left out, so that a logarithm of it is finite. */
  uniform(): number {
    const state = this.#state;
    const a = state[0], b = state[1], c = state[2] ^ a, d = state[3] ^ b;
    state[0] = a ^ d;
    state[1] = b ^ c;
    state[2] = c ^ b << 9;
    state[3] = d << 11 | d >>> 21;
    const mixed = Math.imul(b, 5);
    return ((Math.imul(mixed << 7 | mixed >>> 25, 9) >>> 0) + 0.5) / 4294967296;
  }

  /** A whole number from 0 to `count` - 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  logUniform(low: number, high: number): number {
    return low * Math.exp(this.uniform() * Math.log(high / low));
  }

  /** Standard normal, by the polar method, which yields two at a time. */
  normal(): number {
    const spare = this.#spareNormal;
    if (!Number.isNaN(spare)) {
      this.#spareNormal = NaN;
      return spare;
    }
    for (;;) {
      const x = 2 * this.uniform() - 1, y = 2 * this.uniform() - 1, squared = x * x + y * y;
      if (squared >= 1) continue;
      const scale = Math.sqrt(-2 * Math.log(squared) / squared);
      this.#spareNormal = y * scale;
      return x * scale;
    }
  }

  /** Puts the first `count` items in uniformly random order. */
  shuffle<Item>(items: { [index: number]: Item; length: number }, count: number = items.length): void {
    for (let i = count - 1; i > 0; i--) {
      const j = this.below(i + 1), item = items[i];
      items[i] = items[j];
      items[j] = item;
    }
  }

  /** Writes a uniformly random unit quaternion, by Marsaglia's two discs. */
  rotation(out: { [index: number]: number }, offset: number = 0): void {
    let x: number, y: number, z: number, w: number;
    do {
      x = 2 * this.uniform() - 1;
      y = 2 * this.uniform() - 1;
    } while (x * x + y * y >= 1);
    do {
      z = 2 * this.uniform() - 1;
      w = 2 * this.uniform() - 1;
    } while (z * z + w * w >= 1);
    const scale = Math.sqrt((1 - x * x - y * y) / (z * z + w * w));
    out[offset] = x;
    out[offset + 1] = y;
    out[offset + 2] = z * scale;
    out[offset + 3] = w * scale;
  }

  /** Writes a uniformly random vector of `count` numbers and the given length. */
  onSphere(out: Float64Array, offset: number, count: number, length: number): void {
    let squared = 0;
    for (let i = offset; i < offset + count; i++) {
      const value = out[i] = this.normal();
      squared += value * value;
    }
    const scale = length / Math.sqrt(squared);
    for (let i = offset; i < offset + count; i++) out[i] *= scale;
  }
}

/** MurmurHash3's finaliser, so that neighbouring seeds start far apart. */
function scramble(word: number): number {
  word = Math.imul(word ^ word >>> 16, 0x85ebca6b);
  word = Math.imul(word ^ word >>> 13, 0xc2b2ae35);
  return word ^ word >>> 16;
}
