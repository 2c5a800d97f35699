/** MurmurHash3's finaliser: a bijection on 32 bits. */
function mix(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

const rotate = (x: number, bits: number): number => (x << bits) | (x >>> (32 - bits));

/** Its fraction, in 32 bits. */
const GOLDEN_RATIO = 0x9e3779b9;

/**
 * Blackman and Vigna's xoshiro128**. A seed, a run and a purpose name a stream, so that a run's draws
 * depend neither on other runs nor on what else is being recorded.
 */
export class Random {
  private s0 = 0;
  private s1 = 0;
  private s2 = 0;
  private s3 = 0;
  private readonly name: number;

  constructor(
    private readonly seed: number,
    run: number,
    purpose: string,
  ) {
    let name = 0;
    for (let i = 0; i < purpose.length; i++) name = mix(name + purpose.charCodeAt(i));
    this.name = name;
    this.restart(run);
  }

  restart(run: number): void {
    this.s0 = this.seed | 0;
    this.s1 = (this.seed / 2 ** 32) | 0;
    this.s2 = run | 0;
    this.s3 = this.name;
    // Each round is invertible, so different streams never share a starting state.
    for (let round = 0; round < 3; round++) {
      this.s0 = mix(this.s0 + this.s3 + GOLDEN_RATIO);
      this.s1 = mix(this.s1 + this.s0 + GOLDEN_RATIO);
      this.s2 = mix(this.s2 + this.s1 + GOLDEN_RATIO);
      this.s3 = mix(this.s3 + this.s2 + GOLDEN_RATIO);
    }
  }

  /** Uniform in (0, 1), with 52 random bits. */
  uniform(): number {
    let { s0, s1, s2, s3 } = this;
    let bits = 0;
    for (let word = 0; word < 2; word++) {
      bits = bits * 2 ** 26 + (Math.imul(rotate(Math.imul(s1, 5), 7), 9) >>> 6);
      const shifted = s1 << 9;
      s2 ^= s0;
      s3 ^= s1;
      s1 ^= s2;
      s0 ^= s3;
      s2 ^= shifted;
      s3 = rotate(s3, 11);
    }
    this.s0 = s0;
    this.s1 = s1;
    this.s2 = s2;
    this.s3 = s3;
    return (bits + 0.5) / 2 ** 52;
  }

  /** Exponential with mean 1. */
  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** Uniform among 0 to count - 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }
}
