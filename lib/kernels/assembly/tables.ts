// @ts-nocheck: this is AssemblyScript, compiled with simd.ts. See ../interface.ts for each export.

export function accumulateBytes(target: i32, source: i32, rowCount: i32, period: i32): void {
  const end = source + rowCount * period;
  for (let column = 0; column < period; column += 128) {
    const ptr = target + column;
    let a = v128.load(ptr, 0),
      b = v128.load(ptr, 16),
      c = v128.load(ptr, 32),
      d = v128.load(ptr, 48);
    let e = v128.load(ptr, 64),
      f = v128.load(ptr, 80),
      g = v128.load(ptr, 96),
      h = v128.load(ptr, 112);
    for (let from = source + column; from < end; from += period) {
      a = v128.xor(a, v128.load(from, 0));
      b = v128.xor(b, v128.load(from, 16));
      c = v128.xor(c, v128.load(from, 32));
      d = v128.xor(d, v128.load(from, 48));
      e = v128.xor(e, v128.load(from, 64));
      f = v128.xor(f, v128.load(from, 80));
      g = v128.xor(g, v128.load(from, 96));
      h = v128.xor(h, v128.load(from, 112));
    }
    v128.store(ptr, a, 0);
    v128.store(ptr, b, 16);
    v128.store(ptr, c, 32);
    v128.store(ptr, d, 48);
    v128.store(ptr, e, 64);
    v128.store(ptr, f, 80);
    v128.store(ptr, g, 96);
    v128.store(ptr, h, 112);
  }
}

/** XORs the images of the eight bytes at `ptr`, from tables of 64-bit entries. */
function lookUpLimb(ptr: i32): u64 {
  const a = load<u64>(8 * load<u8>(ptr, 0), 0);
  const b = load<u64>(8 * load<u8>(ptr, 1), 2048);
  const c = load<u64>(8 * load<u8>(ptr, 2), 4096);
  const d = load<u64>(8 * load<u8>(ptr, 3), 6144);
  const e = load<u64>(8 * load<u8>(ptr, 4), 8192);
  const f = load<u64>(8 * load<u8>(ptr, 5), 10240);
  const g = load<u64>(8 * load<u8>(ptr, 6), 12288);
  const h = load<u64>(8 * load<u8>(ptr, 7), 14336);
  return ((a ^ b) ^ (c ^ d)) ^ ((e ^ f) ^ (g ^ h));
}

export function reduceLimbs(ptr: i32, count: i32, keptCount: i32): void {
  const gap = 8 * keptCount, end = ptr + gap;
  for (let top = ptr + 8 * (count - 1); top >= end; top -= 8) {
    store<u64>(top - gap, load<u64>(top - gap) ^ inline.always(lookUpLimb(top)));
  }
}

// An unaligned load from before a row shifts it into position, so one table serves all 16 bytes.
export function reduceLanes(ptr: i32, count: i32, keptCount: i32): void {
  const pitch = 16 * keptCount, end = ptr + pitch;
  for (let from = ptr + 16 * count - 8; from >= end; from -= 8) {
    // All loads have the static offset 0, so that their bounds checks share one limit.
    const base = 16 - (from & 8), target = (from & ~15) - pitch;
    const x = load<u32>(from), y = load<u32>(from + 4);
    const a = base + pitch * (x & 255), b = base - 1 + pitch * (x >> 8 & 255);
    const c = base - 2 + pitch * (x >> 16 & 255), d = base - 3 + pitch * (x >> 24);
    const e = base - 4 + pitch * (y & 255), f = base - 5 + pitch * (y >> 8 & 255);
    const g = base - 6 + pitch * (y >> 16 & 255), h = base - 7 + pitch * (y >> 24);
    for (let i = pitch - 16; i >= 0; i -= 16) {
      const low = v128.xor(
        v128.xor(v128.load(a + i), v128.load(b + i)),
        v128.xor(v128.load(c + i), v128.load(d + i)),
      );
      const high = v128.xor(
        v128.xor(v128.load(e + i), v128.load(f + i)),
        v128.xor(v128.load(g + i), v128.load(h + i)),
      );
      v128.store(target + i, v128.xor(v128.load(target + i), v128.xor(low, high)));
    }
  }
}

export function jumpAhead(
  streams: i32,
  pitch: i32,
  count: i32,
  laneCount: i32,
  table: i32,
  stateBytes: i32,
): void {
  // Alternating between the streams overlaps the latencies of their lookups.
  for (; laneCount > 0; laneCount--, streams += 16) {
    for (let i = 0, ptr = streams; i < count; i++, ptr += pitch) {
      let lane = i32x4.splat(0);
      for (let from = ptr - stateBytes, images = table; from < ptr; from++, images += 4096) {
        lane = v128.xor(lane, v128.load(images + 16 * load<u8>(from)));
      }
      v128.store(ptr, lane);
    }
  }
}

function getZeroMask(bytes: v128): u64 {
  return i8x16.bitmask(i8x16.eq(bytes, i32x4.splat(0))) as u64;
}

export function findZeros(ptr: i32, length: i32, offsets: u32, output: i32): i32 {
  let count = 0;
  for (let block = 0; block < length; block += 64) {
    let a = i32x4.splat(0), b = a, c = a, d = a;
    for (let mask = offsets; mask != 0; mask &= mask - 1) {
      const from = ptr + block + ctz(mask);
      a = v128.xor(a, v128.load(from, 0));
      b = v128.xor(b, v128.load(from, 16));
      c = v128.xor(c, v128.load(from, 32));
      d = v128.xor(d, v128.load(from, 48));
    }
    let zeros = getZeroMask(a) | getZeroMask(b) << 16 | getZeroMask(c) << 32 | getZeroMask(d) << 48;
    for (; zeros != 0; zeros &= zeros - 1) {
      const position = block + (ctz(zeros) as i32);
      if (position < length) store<i32>(output + 4 * count++, position);
    }
  }
  return count;
}

/** The 16 subset sums of the four bytes at `ptr + 16 * i`. */
function sumSubsets(ptr: i32, bit0: v128, bit1: v128, bit2: v128, bit3: v128): v128 {
  const a = v128.xor(
    v128.and(v128.load8_splat(ptr), bit0),
    v128.and(v128.load8_splat(ptr, 16), bit1),
  );
  const b = v128.and(v128.load8_splat(ptr, 32), bit2);
  return v128.xor(v128.xor(a, b), v128.and(v128.load8_splat(ptr, 48), bit3));
}

function getEvenBytes(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
}

function getOddBytes(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31);
}

/** Looks up 16 low nibbles in the table at `ptr`, and 16 high nibbles in the next table. */
function lookUpNibbles(ptr: i32, low: v128, high: v128): v128 {
  return v128.xor(i8x16.swizzle(v128.load(ptr), low), i8x16.swizzle(v128.load(ptr, 16), high));
}

// The method of the Four Russians, on one byte of the lanes at a time. The 16 sums of four lanes
// then fit in one register, and a swizzle looks them up for 16 rows at once.
export function mapLanes(target: i32, source: i32, matrix: i32, order: i32, width: i32): void {
  const ramp = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const bit0 = i8x16.shr_s(i8x16.shl(ramp, 7), 7), bit1 = i8x16.shr_s(i8x16.shl(ramp, 6), 7);
  const bit2 = i8x16.shr_s(i8x16.shl(ramp, 5), 7), bit3 = i8x16.shr_s(i8x16.shl(ramp, 4), 7);
  const nibble = i8x16.splat(15);
  // Byte b of the product's lanes is accumulated at `sums + b * pitch`, after the tables.
  const sums = 2048, pitch = (order + 15) & ~15;
  memory.fill(sums, 0, width * pitch);
  for (let column = 0; column < order; column += 32, source += 512, matrix += 4 * order) {
    for (let k = 0; k < 8 * width; k++) {
      v128.store(
        16 * k,
        inline.always(sumSubsets(source + (k >> 3) + 64 * (k & 7), bit0, bit1, bit2, bit3)),
      );
    }
    for (let row = 0; row < order; row += 16) {
      const from = matrix + 4 * row;
      const p = v128.load(from), q = v128.load(from, 16);
      const r = v128.load(from, 32), s = v128.load(from, 48);
      // Skip zero blocks, since a burst's solver matrix is nearly the identity.
      if (!v128.any_true(v128.or(v128.or(p, q), v128.or(r, s)))) continue;
      const even0 = getEvenBytes(p, q), even1 = getEvenBytes(r, s);
      const odd0 = getOddBytes(p, q), odd1 = getOddBytes(r, s);
      const a = getEvenBytes(even0, even1), b = getEvenBytes(odd0, odd1);
      const c = getOddBytes(even0, even1), d = getOddBytes(odd0, odd1);
      const a0 = v128.and(a, nibble), a1 = v128.and(i16x8.shr_u(a, 4), nibble);
      const b0 = v128.and(b, nibble), b1 = v128.and(i16x8.shr_u(b, 4), nibble);
      const c0 = v128.and(c, nibble), c1 = v128.and(i16x8.shr_u(c, 4), nibble);
      const d0 = v128.and(d, nibble), d1 = v128.and(i16x8.shr_u(d, 4), nibble);
      for (let table = 0, ptr = sums + row; table < 128 * width; table += 128, ptr += pitch) {
        let total = v128.xor(v128.load(ptr), inline.always(lookUpNibbles(table, a0, a1)));
        total = v128.xor(total, inline.always(lookUpNibbles(table + 32, b0, b1)));
        total = v128.xor(total, inline.always(lookUpNibbles(table + 64, c0, c1)));
        v128.store(ptr, v128.xor(total, inline.always(lookUpNibbles(table + 96, d0, d1))));
      }
    }
  }
  memory.fill(target, 0, 16 * order);
  for (let byte = 0; byte < width; byte++) {
    for (let row = 0; row < order; row++) {
      store<u8>(target + 16 * row + byte, load<u8>(sums + byte * pitch + row));
    }
  }
}
