// @ts-nocheck: this is AssemblyScript, compiled with simd.ts. ../trace_splitter.ts specifies each
// export. The scalar fallback is in ../../algebra/trace_roots.ts and quartic_roots.ts.

// A polynomial has up to 256 coefficients of 16 bits, from the constant term up.
const FACTORS = 0, DEGREES = 0x240, CONJUGATES = 0x440;
const FIRST = 0x640, SECOND = 0x880, THIRD = 0xac0, TRACES = 0xd00, ROW_TABLES = 0x2d00;

let fieldDegree = 0, alignedModulus = 0, logarithms = 0, inverseSum = 0;
let termCount = 0, pitch = 0, traceCount = 0, factorCount = 0;

function getLogarithm(a: i32): i32 {
  return load<i32>(logarithms + 4 * a);
}

function multiplyByLogarithm(a: i32, logarithm: i32): i32 {
  return load<u16>(getLogarithm(a) + logarithm);
}

function copyPolynomial(target: i32, source: i32, byteCount: i32): void {
  for (let i = 0; i < byteCount; i += 16) v128.store(target + i, v128.load(source + i));
}

/** Adds row `index` to tables of the 16 sums of every four rows, aligned to the top of each lane. */
function tabulateRow(tables: i32, index: i32, row: i32): void {
  const step = pitch, table = tables + 16 * step * (index >> 2), size = step << (index & 3);
  for (let i = 0; i < step; i += 16) {
    const lane = i16x8.shl(v128.load(row + i), 16 - fieldDegree);
    if ((index & 3) == 0) {
      v128.store(table + i, i32x4.splat(0));
      v128.store(table + 16 * step + i, i32x4.splat(0));
    }
    for (let from = table + i; from < table + size; from += step) {
      v128.store(from + size, v128.xor(v128.load(from), lane));
    }
  }
}

/**
 * Adds to `target` the sum of `count` tabulated rows times their `scalars`, which are padded with
 * zeros to a multiple of 8. It is Horner's rule on the bits of the scalars, without any logarithm.
 */
function addRowMultiples(target: i32, tables: i32, scalars: i32, count: i32): void {
  const step = pitch, end = scalars + 2 * count, modulus = i16x8.splat(alignedModulus as i16);
  for (let i = 0; i < step; i += 16) {
    let sum = i32x4.splat(0);
    for (let shift = 16 - fieldDegree; shift < 16; shift++) {
      sum = v128.xor(i16x8.add(sum, sum), v128.and(i16x8.shr_s(sum, 15), modulus));
      for (let from = scalars, table = tables + i; from < end; from += 16, table += 32 * step) {
        const bits = i16x8.bitmask(i16x8.shl(v128.load(from), shift));
        const low = v128.load(table + step * (bits & 15));
        sum = v128.xor(sum, v128.xor(low, v128.load(table + step * (16 + (bits >> 4)))));
      }
    }
    v128.store(target + i, v128.xor(v128.load(target + i), i16x8.shr_u(sum, 16 - fieldDegree)));
  }
}

/** Tabulates x^(2^i) mod f at `ROW_TABLES`, and returns whether x^(2^m) = x. */
function computeFrobeniusPowers(): bool {
  const degree = termCount, width = degree >> 1, squaring = ROW_TABLES + 80 * pitch;
  // `TRACES` is still unused, and holds the logarithms of f.
  for (let j = 0; j < degree; j++) store<i32>(TRACES + 4 * j, getLogarithm(load<u16>(2 * j)));
  copyPolynomial(FIRST, FACTORS, pitch);
  for (let exponent = degree, row = 0;; exponent++) {
    if ((exponent & 1) == 0) tabulateRow(squaring, row++, FIRST);
    if (row == width) break;
    const overflow = getLogarithm(load<u16>(FIRST + 2 * degree - 2));
    for (let j = 0, below = 0; j < 2 * degree; j += 2) {
      const term = load<u16>(FIRST + j);
      store<u16>(FIRST + j, below ^ load<u16>(load<i32>(TRACES + 2 * j) + overflow));
      below = term;
    }
  }
  let power = FIRST, next = SECOND;
  for (let j = 0; j < pitch; j += 16) {
    v128.store(FIRST + j, i32x4.splat(0));
    v128.store(THIRD + j, i32x4.splat(0));
  }
  store<u16>(FIRST + 2, 1);
  for (let i = 0; i < fieldDegree; i++) {
    tabulateRow(ROW_TABLES, i, power);
    for (let j = 0; j < degree; j++) {
      const square = load<u16>(2 * getLogarithm(load<u16>(power + 2 * j)));
      if (2 * j < degree) store<u32>(next + 4 * j, square);
      else store<u16>(THIRD + 2 * (j + width - degree), square);
    }
    if (2 << i >= degree) addRowMultiples(next, squaring, THIRD, width);
    power = next;
    next = FIRST + SECOND - next;
  }
  for (let j = 0; j < degree; j++) if (load<u16>(power + 2 * j) != i32(j == 1)) return false;
  return true;
}

/** Leaves the remainder in `a` below `bDegree`, and the quotient above. Returns the former's degree. */
function dividePolynomials(a: i32, aDegree: i32, b: i32, bDegree: i32): i32 {
  const table = logarithms, end = b + 2 * bDegree;
  const inverse = inverseSum - getLogarithm(load<u16>(end));
  // Two terms of the quotient in each pass share the logarithms of b.
  for (let k = aDegree; k >= bDegree && bDegree > 0; k -= 2) {
    const top = a + 2 * k, isPair = k > bDegree;
    const leading = multiplyByLogarithm(load<u16>(top), inverse);
    store<u16>(top, leading);
    let high = getLogarithm(leading), low = high, target = top - 2 * bDegree;
    if (isPair) {
      const term = load<u16>(top - 2) ^ multiplyByLogarithm(load<u16>(end - 2), high);
      const second = multiplyByLogarithm(term, inverse);
      store<u16>(top - 2, second);
      low = getLogarithm(second);
      target -= 2;
    } else high = getLogarithm(0);
    for (let from = b, carry = 0; from < end; from += 2, target += 2) {
      const logarithm = load<i32>(table + 4 * load<u16>(from));
      store<u16>(target, load<u16>(target) ^ load<u16>(logarithm + low) ^ carry);
      carry = load<u16>(logarithm + high);
    }
  }
  let degree = bDegree - 1;
  while (degree >= 0 && load<u16>(a + 2 * degree) == 0) degree--;
  return degree;
}

function splitFactor(factor: i32, degree: i32, level: i32): void {
  if (degree <= 4) {
    store<u16>(DEGREES + 2 * factorCount++, degree);
    return;
  }
  const trace = TRACES + level * pitch;
  if (level == traceCount) {
    for (let j = 0; j < pitch; j += 16) v128.store(trace + j, i32x4.splat(0));
    addRowMultiples(trace, ROW_TABLES, CONJUGATES + 32 * traceCount++, fieldDegree);
  }
  let a = FIRST, b = SECOND, aDegree = termCount - 1, bDegree = degree;
  copyPolynomial(a, trace, pitch);
  copyPolynomial(b, factor, 2 * degree);
  copyPolynomial(THIRD, factor, 2 * degree);
  store<u16>(b + 2 * degree, 1);
  store<u16>(THIRD + 2 * degree, 1);
  while (bDegree >= 0) {
    const remainder = a, remainderDegree = dividePolynomials(a, aDegree, b, bDegree);
    a = b, aDegree = bDegree, b = remainder, bDegree = remainderDegree;
  }
  if (aDegree > 0 && aDegree < degree) {
    const inverse = inverseSum - getLogarithm(load<u16>(a + 2 * aDegree));
    for (let j = 0; j <= 2 * aDegree; j += 2) {
      store<u16>(factor + j, multiplyByLogarithm(load<u16>(a + j), inverse));
    }
    dividePolynomials(THIRD, degree, factor, aDegree);
    for (let j = 2 * aDegree; j < 2 * degree; j += 2) store<u16>(factor + j, load<u16>(THIRD + j));
    splitFactor(factor, aDegree, level + 1);
    splitFactor(factor + 2 * aDegree, degree - aDegree, level + 1);
  } else splitFactor(factor, degree, level + 1);
}

export function splitByTraces(degree: i32, m: i32, modulus: i32, logarithmTable: i32): bool {
  fieldDegree = m, alignedModulus = modulus << 16 - m, logarithms = logarithmTable;
  inverseSum = 2 * getLogarithm(1) + 2 * ((1 << m) - 1);
  termCount = degree, pitch = 2 * degree + 15 & ~15, traceCount = 0, factorCount = 0;
  if (!computeFrobeniusPowers()) return false;
  splitFactor(FACTORS, degree, 0);
  return true;
}

// Gaussian elimination without an unpredictable branch, on eight columns at once.
export function solveAffine(p: i32, q: i32, r: i32): bool {
  const pLogarithm = getLogarithm(p), qLogarithm = getLogarithm(q);
  for (let i = 0; i < fieldDegree; i++) {
    const row = CONJUGATES + 32 * i;
    const image = load<u16>(row + 4) ^ multiplyByLogarithm(load<u16>(row + 2), pLogarithm);
    store<u16>(FIRST + 2 * i, image ^ multiplyByLogarithm(1 << i, qLogarithm));
  }
  let low = v128.load(FIRST), high = v128.load(FIRST + 16);
  let lowPreimages = i16x8(1, 2, 4, 8, 16, 32, 64, 128), highPreimages = i16x8.shl(lowPreimages, 8);
  let z = 0, nullCount = 0;
  for (let i = 0; i < 2 * fieldDegree; i += 2) {
    v128.store(FIRST, low), v128.store(FIRST + 16, high);
    v128.store(SECOND, lowPreimages), v128.store(SECOND + 16, highPreimages);
    const image: i32 = load<u16>(FIRST + i), preimage: i32 = load<u16>(SECOND + i);
    store<i32>(THIRD + 4 * nullCount, preimage);
    nullCount += i32(image == 0);
    const pivot = image & -image, mask = -i32((r & pivot) != 0);
    r ^= image & mask, z ^= preimage & mask;
    const pivots = i16x8.splat(pivot as i16);
    const images = i16x8.splat(image as i16), preimages = i16x8.splat(preimage as i16);
    const lowSkips = i16x8.eq(v128.and(low, pivots), i32x4.splat(0));
    const highSkips = i16x8.eq(v128.and(high, pivots), i32x4.splat(0));
    low = v128.xor(low, v128.andnot(images, lowSkips));
    high = v128.xor(high, v128.andnot(images, highSkips));
    lowPreimages = v128.xor(lowPreimages, v128.andnot(preimages, lowSkips));
    highPreimages = v128.xor(highPreimages, v128.andnot(preimages, highSkips));
  }
  const first = load<i32>(THIRD), second = load<i32>(THIRD + 4);
  store<u32>(FACTORS, z | (z ^ first) << 16);
  store<u32>(FACTORS + 4, z ^ second | (z ^ first ^ second) << 16);
  return nullCount == 2 && r == 0;
}
