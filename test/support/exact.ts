// Fixed-point arithmetic with 150 decimals, as a reference that shares no rounding with the code under test.
const DIGITS = 150;
export const ONE = 10n ** BigInt(DIGITS);

/** The number that a decimal literal names. */
export function exact(value) {
  const [mantissa, power] = value.toExponential().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return BigInt(whole + fraction) * 10n ** BigInt(DIGITS + Number(power) - fraction.length);
}

export const toNumber = (x) => Number(`${x}e-${DIGITS}`);
export const times = (...factors) => factors.reduce((product, x) => (product * x) / ONE, ONE);
export const power = (x, n) => times(...new Array(n).fill(x));
export const choose = (n, k) => (k === 0 ? 1n : (choose(n - 1, k - 1) * BigInt(n)) / BigInt(k));

export function exp(x) {
  let total = 0n;
  for (let i = 1n, term = ONE; term !== 0n; term = times(term, x) / i++) total += term;
  return total;
}

export const relativeError = (computed, reference) => Math.abs(computed / toNumber(reference) - 1);
