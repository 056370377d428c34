// @ts-nocheck: this is AssemblyScript. `deno task kernels` compiles it into ../simd_bytes.ts.
// `Kernels` in ../interface.ts specifies each export, and ../scalar.ts is the scalar fallback.

function runWideRecurrence(
  ptr: i32,
  count: i32,
  stride: i32,
  lags: i32,
  end: i32,
  gap: i32,
  accumulate: bool,
): void {
  const mask = i32x4.splat(accumulate ? -1 : 0);
  for (; count > 0; count--, ptr += stride) {
    let a = v128.and(mask, v128.load(ptr, 0)), b = v128.and(mask, v128.load(ptr, 16));
    let c = v128.and(mask, v128.load(ptr, 32)), d = v128.and(mask, v128.load(ptr, 48));
    let e = v128.and(mask, v128.load(ptr, 64)), f = v128.and(mask, v128.load(ptr, 80));
    let g = v128.and(mask, v128.load(ptr, 96)), h = v128.and(mask, v128.load(ptr, 112));
    for (let lag = lags; lag < end; lag += 4) {
      const from = ptr - load<i32>(lag) * gap;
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

function runNarrowRecurrence<T>(
  ptr: i32,
  count: i32,
  stride: i32,
  lags: i32,
  end: i32,
  gap: i32,
  accumulate: bool,
): void {
  for (; count > 0; count--, ptr += stride) {
    if (isVector<T>()) {
      let total = accumulate ? v128.load(ptr) : i32x4.splat(0);
      for (let lag = lags; lag < end; lag += 4) {
        total = v128.xor(total, v128.load(ptr - load<i32>(lag) * gap));
      }
      v128.store(ptr, total);
    } else {
      let total: u32 = accumulate ? load<T>(ptr) : 0;
      for (let lag = lags; lag < end; lag += 4) total ^= load<T>(ptr - load<i32>(lag) * gap);
      store<T>(ptr, total as T);
    }
  }
}

export function runRecurrence(
  ptr: i32,
  count: i32,
  stride: i32,
  lags: i32,
  tapCount: i32,
  gap: i32,
  accumulate: bool,
): void {
  const end = lags + 4 * tapCount;
  const lane = abs(stride);
  if (stride == 1) {
    // Process four bytes per step if no lag is shorter, since WebAssembly allows unaligned loads.
    let wordCount = count >> 2;
    for (let lag = lags; lag < end; lag += 4) if (load<i32>(lag) * gap < 4) wordCount = 0;
    runNarrowRecurrence<u32>(ptr, wordCount, 4, lags, end, gap, accumulate);
    ptr += 4 * wordCount;
    count -= 4 * wordCount;
  }
  if (lane == 128) runWideRecurrence(ptr, count, stride, lags, end, gap, accumulate);
  else if (lane == 16) {
    runNarrowRecurrence<v128>(ptr, count, stride, lags, end, gap, accumulate);
  } else if (lane == 4) {
    runNarrowRecurrence<u32>(ptr, count, stride, lags, end, gap, accumulate);
  } else runNarrowRecurrence<u8>(ptr, count, stride, lags, end, gap, accumulate);
}

export function runBitRecurrence(ptr: i32, from: i32, to: i32, lags: i32, tapCount: i32): void {
  const end = lags + 4 * tapCount;
  let minLag = 56, maxLag = 1;
  for (let lag = lags; lag < end; lag += 4) {
    minLag = min(minLag, load<i32>(lag));
    maxLag = max(maxLag, load<i32>(lag));
  }
  // Bits less than `minLag` apart are independent, so one step computes them all.
  // Since g(x)^2 = g(x^2), all lags can be doubled once enough earlier bits exist.
  for (let bit = from, scale = 1, count = 0; bit < to; bit += count) {
    if (2 * scale * maxLag <= bit) scale *= 2;
    count = min(min(scale * minLag, 56), to - bit);
    let total: u64 = 0;
    for (let lag = lags; lag < end; lag += 4) {
      total ^= loadBits(ptr, bit - scale * load<i32>(lag), count);
    }
    xorWord(ptr, bit, total);
  }
}

/** Loads 128 bits at bit `shift` < 8 of byte `ptr`. The two loads agree where they overlap. */
function loadShifted(ptr: i32, shift: i32): v128 {
  return v128.or(i64x2.shr_u(v128.load(ptr), shift), i64x2.shl(v128.load(ptr, 1), 8 - shift));
}

/** Loads `count` ≤ 56 bits at any bit offset. */
function loadBits(ptr: i32, bit: i32, count: i32): u64 {
  return (load<u64>(ptr + (bit >> 3)) >> (bit & 7)) & (((1 as u64) << count) - 1);
}

function xorWord(ptr: i32, bit: i32, bits: u64): void {
  ptr += bit >> 3;
  store<u64>(ptr, load<u64>(ptr) ^ (bits << (bit & 7)));
}

export function xorBits(target: i32, to: i32, source: i32, from: i32, count: i32): void {
  const head = min(count, -to & 7);
  if (head > 0) {
    const ptr = target + (to >> 3);
    store<u8>(ptr, load<u8>(ptr) ^ ((loadBits(source, from, head) as u32) << (to & 7)));
    to += head;
    from += head;
    count -= head;
  }
  target += to >> 3;
  source += from >> 3;
  const shift = from & 7;
  if (shift == 0) {
    for (; count >= 128; count -= 128, target += 16, source += 16) {
      v128.store(target, v128.xor(v128.load(target), v128.load(source)));
    }
  }
  for (; count >= 128; count -= 128, target += 16, source += 16) {
    v128.store(target, v128.xor(v128.load(target), loadShifted(source, shift)));
  }
  if (count > 0) v128.store(target, v128.xor(v128.load(target), loadPrefix(source, shift, count)));
}

/** `loadShifted`, masked to the first `count` < 128 bits. */
function loadPrefix(ptr: i32, shift: i32, count: i32): v128 {
  const mask = ((1 as u64) << (count & 63)) - 1;
  return v128.and(loadShifted(ptr, shift), count < 64 ? i64x2(mask, 0) : i64x2(-1, mask));
}

function reverseLane(ptr: i32, low: v128, high: v128, nibble: v128): void {
  const bytes = v128.load(ptr);
  const a = i8x16.swizzle(high, v128.and(bytes, nibble));
  const b = i8x16.swizzle(low, v128.and(i16x8.shr_u(bytes, 4), nibble));
  v128.store(ptr, v128.or(a, b));
}

export function reverseBits(ptr: i32, count: i32): void {
  // This opaque zero stops V8 from rematerializing the constants in every iteration.
  const zero = i32x4.splat(count >> 31);
  const low = v128.or(zero, i8x16(0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15));
  const high = i16x8.shl(low, 4);
  const nibble = v128.or(zero, i8x16.splat(15));
  for (const end = ptr + count; ptr < end; ptr += 64) {
    inline.always(reverseLane(ptr, low, high, nibble));
    inline.always(reverseLane(ptr + 16, low, high, nibble));
    inline.always(reverseLane(ptr + 32, low, high, nibble));
    inline.always(reverseLane(ptr + 48, low, high, nibble));
  }
}

/** Reduces a row modulo x^period + 1, 128 bits at a time. `period` must divide 32. */
function reduceRowWide(ptr: i32, shift: i32, width: i32, period: i32): u64 {
  let total = i32x4.splat(0);
  if (shift == 0) {
    for (; width >= 128; width -= 128, ptr += 16) total = v128.xor(total, v128.load(ptr));
  }
  for (; width >= 128; width -= 128, ptr += 16) total = v128.xor(total, loadShifted(ptr, shift));
  if (width > 0) total = v128.xor(total, loadPrefix(ptr, shift, width));
  let bits = (i64x2.extract_lane(total, 0) ^ i64x2.extract_lane(total, 1)) as u64;
  for (let half = 32; half >= period; half >>= 1) bits ^= bits >> half;
  return bits & (((1 as u64) << period) - 1);
}

/** Reduces a row modulo x^period + 1, for `period` ≤ 56. `chunk` is `period` times a power of two. */
function reduceRowChunked(ptr: i32, bit: i32, width: i32, period: i32, chunk: i32): u64 {
  let bits: u64 = 0;
  for (; width > chunk; width -= chunk, bit += chunk) {
    bits ^= load<u64>(ptr + (bit >> 3)) >> (bit & 7);
  }
  bits = (bits & (((1 as u64) << chunk) - 1)) ^ loadBits(ptr, bit, width);
  for (let half = chunk >> 1; half >= period; half >>= 1) bits ^= bits >> half;
  return bits & (((1 as u64) << period) - 1);
}

export function accumulateRows(
  target: i32,
  starts: i32,
  source: i32,
  rowCount: i32,
  width: i32,
  period: i32,
): void {
  let chunk = period;
  while (chunk <= 28) chunk *= 2;
  for (let row = 0, bit = 0; row < rowCount; row++, bit += width) {
    const start = load<i32>(starts + 4 * row);
    if (chunk == 32 && (period & (period - 1)) == 0) {
      xorWord(target, start, reduceRowWide(source + (bit >> 3), bit & 7, width, period));
    } else if (period <= 56) {
      xorWord(target, start, reduceRowChunked(source, bit, width, period, chunk));
    } else {
      for (let offset = 0; offset < width; offset += period) {
        xorBits(target, start, source, bit + offset, min(period, width - offset));
      }
    }
  }
}

export function interleave(target: i32, length: i32, step: i32, source: i32, pitch: i32): void {
  const phaseCount = abs(step), end = source + phaseCount * pitch;
  const direction = step > 0 ? 1 : -1;
  const first = step > 0 ? 0 : length - 1;
  let index = first / phaseCount, phaseAddress = source + first % phaseCount * pitch;
  let word: u32 = 0;
  for (let bit = 0; bit < length; bit++) {
    word = (word >> 1) | ((load<u32>(phaseAddress + (index >> 3)) >> (index & 7)) << 31);
    if ((bit & 31) == 31) store<u32>(target + (bit >> 3) - 3, word);
    phaseAddress += direction * pitch;
    if (((phaseAddress - source) as u32) >= ((end - source) as u32)) {
      phaseAddress -= direction * phaseCount * pitch;
      index += direction;
    }
  }
  if (length & 31) store<u32>(target + 4 * (length >> 5), word >> (32 - (length & 31)));
}

/** Sets bit k if any of the bits k to `k + a + b + c` is set. */
function dilateBits(bits: v128, a: i32, b: i32, c: i32): v128 {
  bits = v128.or(bits, i16x8.shr_u(bits, a));
  bits = v128.or(bits, i16x8.shr_u(bits, b));
  return v128.or(bits, i16x8.shr_u(bits, c));
}

export function findZeroRun(
  streams: i32,
  pitch: i32,
  count: i32,
  from: i32,
  to: i32,
  runLength: i32,
): i32 {
  const a = min(runLength - 1, 1), b = min(runLength - 1 - a, 2), c = runLength - 1 - a - b;
  const upper = i16x8.splat(0xff00 as i16);
  // A 16-bit lane tests the runs that start in its low byte, so two loads cover every byte.
  for (let ptr = from; ptr < to; ptr += 16) {
    let even = i32x4.splat(0), odd = even;
    for (let i = 0, stream = streams + ptr; i < count; i++, stream += pitch) {
      even = v128.or(even, v128.load(stream));
      odd = v128.or(odd, v128.load(stream, 1));
    }
    const blocked = v128.and(dilateBits(even, a, b, c), dilateBits(odd, a, b, c));
    if (v128.any_true(v128.not(v128.or(blocked, upper)))) return ptr;
  }
  return -1;
}

/**
 * Gaussian elimination on 128 matrices, one per bit lane. Returns the mask of those with dependent
 * columns. The loops are unrolled by four rows, so three zero rows must follow the last.
 */
function findSingularLanes(matrix: i32, rowCount: i32, columnCount: i32): v128 {
  const pitch = 16 * columnCount;
  const end = matrix + rowCount * pitch;
  let singular = i32x4.splat(0);
  for (let rowBytes = pitch, pivot = matrix; rowBytes > 0; rowBytes -= 16, pivot += pitch + 16) {
    // Lanes cannot swap rows, so each lane without a pivot adds a later row that has one.
    let missing = v128.not(v128.load(pivot));
    for (let r0 = pivot + pitch; r0 < end && v128.any_true(missing); r0 += 4 * pitch) {
      const r1 = r0 + pitch, r2 = r1 + pitch, r3 = r2 + pitch;
      const m0 = v128.and(missing, v128.load(r0));
      missing = v128.xor(missing, m0);
      const m1 = v128.and(missing, v128.load(r1));
      missing = v128.xor(missing, m1);
      const m2 = v128.and(missing, v128.load(r2));
      missing = v128.xor(missing, m2);
      const m3 = v128.and(missing, v128.load(r3));
      missing = v128.xor(missing, m3);
      for (let k = 16; k < rowBytes; k += 16) {
        const a = v128.or(v128.and(m0, v128.load(r0 + k)), v128.and(m1, v128.load(r1 + k)));
        const b = v128.or(v128.and(m2, v128.load(r2 + k)), v128.and(m3, v128.load(r3 + k)));
        v128.store(pivot + k, v128.xor(v128.load(pivot + k), v128.or(a, b)));
      }
    }
    singular = v128.or(singular, missing);
    for (let r0 = pivot + pitch; r0 < end; r0 += 4 * pitch) {
      const r1 = r0 + pitch, r2 = r1 + pitch, r3 = r2 + pitch;
      const m0 = v128.load(r0), m1 = v128.load(r1), m2 = v128.load(r2), m3 = v128.load(r3);
      for (let k = 16; k < rowBytes; k += 16) {
        const entry = v128.load(pivot + k);
        v128.store(r0 + k, v128.xor(v128.load(r0 + k), v128.and(m0, entry)));
        v128.store(r1 + k, v128.xor(v128.load(r1 + k), v128.and(m1, entry)));
        v128.store(r2 + k, v128.xor(v128.load(r2 + k), v128.and(m2, entry)));
        v128.store(r3 + k, v128.xor(v128.load(r3 + k), v128.and(m3, entry)));
      }
    }
  }
  return singular;
}

export function findSingularOffsets(
  streams: i32,
  pitch: i32,
  count: i32,
  from: i32,
  to: i32,
  offsets: i32,
  columnCount: i32,
  matrix: i32,
): i32 {
  memory.fill(matrix + 16 * columnCount * count, 0, 48 * columnCount);
  for (let ptr = from; ptr < to; ptr += 16) {
    for (let column = 0; column < columnCount; column++) {
      const offset = load<i32>(offsets + 4 * column);
      let source = streams + ptr + (offset >> 3), entry = matrix + 16 * column;
      for (let row = 0; row < count; row++, source += pitch, entry += 16 * columnCount) {
        v128.store(entry, loadShifted(source, offset & 7));
      }
    }
    const singular = findSingularLanes(matrix, count, columnCount);
    if (v128.any_true(singular)) {
      v128.store(matrix, singular);
      return ptr;
    }
  }
  return -1;
}
