/** fast-check takes only 32 bits of a seed. */
export const foldSeed = (seed: number): number => seed ^ Math.floor(seed / 2 ** 32);
