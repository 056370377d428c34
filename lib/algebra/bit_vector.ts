/** Vectors over GF(2), packed for hot loops: bit k is bit `k % 32` of word `k >> 5`. */
export type BitVector = Int32Array;

export function countWords(bitCount: number): number {
  return (bitCount + 31) >> 5;
}

/** Two views of one 64-bit buffer: the fastest conversion between a bigint and words. */
const UINT64 = new BigUint64Array(1);
const INT32_PAIR = new Int32Array(UINT64.buffer);

/** Repeated bigint shifts take quadratic time, so longer vectors convert through hexadecimal. */
const MAX_SHIFTED_WORDS = 32;

/** The low 64 bits of `value`, in a vector that the next conversion overwrites. */
export function getLow64Bits(value: bigint): BitVector {
  UINT64[0] = value;
  return INT32_PAIR;
}

/** Truncates `value` to `32 * wordCount` bits. */
export function toBitVector(value: bigint, wordCount: number): BitVector {
  return writeBitVector(value, new Int32Array(wordCount));
}

/** Overwrites `words`, which must span its whole buffer, with the low bits of `value`. */
export function writeBitVector(value: bigint, words: BitVector): BitVector {
  const wordCount = words.length;
  if (wordCount <= 2) {
    const low = getLow64Bits(value);
    for (let i = 0; i < wordCount; i++) words[i] = low[i];
    return words;
  }
  if (wordCount <= MAX_SHIFTED_WORDS) {
    for (let i = 0; i < wordCount; i += 2, value >>= 64n) {
      const low = getLow64Bits(value);
      words[i] = low[0];
      if (i + 1 < wordCount) words[i + 1] = low[1];
    }
    return words;
  }
  const hex = value.toString(16).slice(-8 * wordCount).padStart(8 * wordCount, "0");
  new Uint8Array(words.buffer).set(Uint8Array.fromHex(hex).reverse());
  return words;
}

export function fromBitVector(words: BitVector): bigint {
  if (words.length <= 2) {
    INT32_PAIR[0] = words[0];
    INT32_PAIR[1] = words.length > 1 ? words[1] : 0;
    return UINT64[0];
  }
  if (getHighestSetBit(words) < 0) return 0n;
  if (words.length <= MAX_SHIFTED_WORDS) {
    let value = 0n;
    for (let i = words.length - 1 & ~1; i >= 0; i -= 2) {
      INT32_PAIR[0] = words[i];
      INT32_PAIR[1] = i + 1 < words.length ? words[i + 1] : 0;
      value = value << 64n | UINT64[0];
    }
    return value;
  }
  return BigInt(`0x${new Uint8Array(words.slice().buffer).reverse().toHex()}`);
}

export function getBit(words: BitVector, bit: number): number {
  return (words[bit >> 5] >>> bit) & 1;
}

/** Reads `count` bits, 1 to 32, starting at bit `from`. */
export function getBits(vector: BitVector, from: number, count: number): number {
  const low = vector[from >> 5] >>> from;
  const bits = (from & 31) + count > 32 ? low | vector[(from >> 5) + 1] << -from : low;
  return bits & -1 >>> -count;
}

export function flipBit(words: BitVector, bit: number): void {
  words[bit >> 5] ^= 1 << bit;
}

/** `a` and `b` must have the same length. */
export function areVectorsEqual(a: BitVector, b: BitVector): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** `target` must be at least as long as `source`. */
export function xorInto(target: BitVector, source: BitVector): void {
  for (let i = 0; i < source.length; i++) target[i] ^= source[i];
}

/** The inner product over GF(2). `b` must be at least as long as `a`. */
export function dot(a: BitVector, b: BitVector): number {
  let product = 0;
  for (let i = 0; i < a.length; i++) product ^= a[i] & b[i];
  return getParity(product);
}

export function getParity(word: number): number {
  word ^= word >>> 16;
  word ^= word >>> 8;
  word ^= word >>> 4;
  return (0x6996 >>> (word & 15)) & 1;
}

export function popcount(word: number): number {
  word = word - (word >>> 1 & 0x55555555) | 0;
  word = (word & 0x33333333) + (word >>> 2 & 0x33333333);
  return Math.imul(word + (word >>> 4) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function getLowestSetBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** The indices of the set bits, ascending. */
export function getSetBits(words: BitVector): number[] {
  const positions: number[] = [];
  for (let i = 0; i < words.length; i++) {
    for (let word = words[i]; word !== 0; word &= word - 1) {
      positions.push(32 * i + getLowestSetBit(word));
    }
  }
  return positions;
}

/** Returns -1 for the zero vector. */
export function getHighestSetBit(words: BitVector): number {
  let i = words.length - 1;
  while (i > 0 && words[i] === 0) i--;
  return 32 * i + 31 - Math.clz32(words[i]);
}
