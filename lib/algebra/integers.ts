/** Integers: ranges, residues, prime factors and digits. */

/** The integers 0 to `count - 1`. */
export function range(count: number): number[] {
  const numbers: number[] = [];
  for (let i = 0; i < count; i++) numbers.push(i);
  return numbers;
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((a, b) => a + b, 0);
}

export function product(numbers: readonly number[]): number {
  return numbers.reduce((a, b) => a * b, 1);
}

export function sortAscending(numbers: Iterable<number>): number[] {
  return [...numbers].sort((a, b) => a - b);
}

/** The residue in 0 to `modulus - 1`, for negative values too. */
export function mod(value: number, modulus: number): number {
  return ((value % modulus) + modulus) % modulus;
}

export function gcd(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : gcd(b, a % b);
}

export function lcm(a: number, b: number): number {
  return a / gcd(a, b) * b;
}

/** Square-and-multiply exponentiation in any monoid. */
export function computePower<T>(
  base: T,
  exponent: bigint,
  { one, multiply }: { one: T; multiply: (a: T, b: T) => T },
): T {
  let result = one;
  for (const digit of exponent.toString(2)) {
    result = multiply(result, result);
    if (digit === "1") result = multiply(result, base);
  }
  return result;
}

/** Counts the subsets of at most `maxSize` elements of a set of `size`, including the empty set. */
export function countSubsets(size: number, maxSize: number): bigint {
  if (maxSize >= size && size >= 0) return 1n << BigInt(size);
  let subsetCount = 0n;
  for (let k = 0, binomial = 1n; k <= Math.min(maxSize, size); k++) {
    subsetCount += binomial;
    binomial = binomial * BigInt(size - k) / BigInt(k + 1);
  }
  return subsetCount;
}

export function bigGcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

const SMALL_PRIMES = [2n, 3n, 5n, 7n, 11n, 13n, 17n, 19n, 23n, 29n, 31n, 37n, 41n];
const MAX_RHO_STEPS = 1 << 22;

/** Miller-Rabin: deterministic with these bases for n < 3.3e24, and probabilistic above. */
function isPrime(n: bigint): boolean {
  return SMALL_PRIMES.every((base) => {
    let exponent = n - 1n;
    let squaringCount = 0;
    for (; exponent % 2n === 0n; exponent /= 2n) squaringCount++;
    let value = computePower(base, exponent, { one: 1n, multiply: (a, b) => a * b % n });
    if (value === 1n) return true;
    for (; squaringCount > 0; squaringCount--, value = value * value % n) {
      if (value === n - 1n) return true;
    }
    return false;
  });
}

/** Pollard's rho, with one gcd per batch of steps. */
function findProperFactor(n: bigint): bigint {
  for (let constant = 1n, batchSize = 64;; constant++, batchSize = 1) {
    const applyStep = (value: bigint): bigint => (value * value + constant) % n;
    let [slow, fast, accumulator, factor] = [2n, 2n, 1n, 1n];
    for (let step = 1; factor === 1n; step++) {
      if (step > MAX_RHO_STEPS) {
        throw new RangeError(`cannot factor ${n} in ${MAX_RHO_STEPS} steps; choose another degree`);
      }
      slow = applyStep(slow);
      fast = applyStep(applyStep(fast));
      accumulator = accumulator * (slow - fast) % n;
      if (step % batchSize === 0) factor = bigGcd(accumulator, n);
    }
    if (factor !== n) return factor;
  }
}

/** The distinct prime factors of `n`, in unspecified order. */
export function findPrimeFactors(n: bigint): bigint[] {
  if (n === 1n) return [];
  const smallFactor = SMALL_PRIMES.find((prime) => n % prime === 0n);
  if (smallFactor === n || (!smallFactor && isPrime(n))) return [n];
  const factor = smallFactor ?? findProperFactor(n);
  return [...new Set([...findPrimeFactors(factor), ...findPrimeFactors(n / factor)])];
}

const mersenneFactors = new Map<number, bigint[]>();

/** The distinct prime factors of 2^m - 1, found from those for the divisors of m. */
export function findMersenneFactors(m: number): bigint[] {
  return mersenneFactors.getOrInsertComputed(m, () => {
    const divisorPrimes = new Set(range(m).filter((d) => m % d === 0).flatMap(findMersenneFactors));
    let cofactor = (1n << BigInt(m)) - 1n;
    for (const prime of divisorPrimes) while (cofactor % prime === 0n) cofactor /= prime;
    return [...divisorPrimes, ...findPrimeFactors(cofactor)];
  });
}

/** The digits of `value` in `base`, least significant first. Zero has no digits. */
export function toDigits(value: bigint, base: bigint): bigint[] {
  const digits: bigint[] = [];
  for (; value > 0n; value /= base) digits.push(value % base);
  return digits;
}

export function fromDigits(digits: readonly (bigint | number)[], base: bigint): bigint {
  return digits.reduceRight<bigint>((value, digit) => value * base + BigInt(digit), 0n);
}

/** The distinct primes that divide p^m - 1, which is the number of units of GF(p^m). */
export function findUnitGroupPrimes(p: number, m: number): bigint[] {
  return p === 2 ? findMersenneFactors(m) : findPrimeFactors(BigInt(p) ** BigInt(m) - 1n);
}
