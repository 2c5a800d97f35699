/** MurmurHash3's finaliser: a bijection on 32 bits. */
function mix(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

const rotate = (x: number, bits: number): number => (x << bits) | (x >>> (32 - bits));

/**
 * Blackman and Vigna's xoshiro128**. A seed, a run and a purpose name a stream, so that a run's draws
 * depend neither on other runs nor on what else is being recorded.
 */
export class Random {
  private readonly state = new Int32Array(4);

  constructor(
    private readonly seed: number,
    run: number,
    private readonly purpose: string,
  ) {
    this.restart(run);
  }

  restart(run: number): void {
    const s = this.state;
    let name = 0;
    for (let i = 0; i < this.purpose.length; i++) name = mix(name + this.purpose.charCodeAt(i));
    s[0] = this.seed;
    s[1] = this.seed / 2 ** 32;
    s[2] = run;
    s[3] = name;
    // Each round is invertible, so different streams never share a starting state.
    for (let i = 0; i < 12; i++) s[i & 3] = mix(s[i & 3]! + s[(i + 3) & 3]! + 0x9e3779b9);
  }

  /** Uniform in (0, 1), with 52 random bits. */
  uniform(): number {
    return ((this.next() >>> 6) * 2 ** 26 + (this.next() >>> 6) + 0.5) / 2 ** 52;
  }

  /** Exponential with mean 1. */
  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** Uniform among 0 to count - 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  private next(): number {
    const s = this.state;
    const s1 = s[1]!;
    const s2 = s[2]! ^ s[0]!;
    const s3 = s[3]! ^ s1;
    s[0] = s[0]! ^ s3;
    s[1] = s1 ^ s2;
    s[2] = s2 ^ (s1 << 9);
    s[3] = rotate(s3, 11);
    return Math.imul(rotate(Math.imul(s1, 5), 7), 9);
  }
}
