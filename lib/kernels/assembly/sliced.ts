// @ts-nocheck: this is AssemblyScript, compiled together with simd.ts. `SlicedKernels` in
// ../sliced_fft.ts specifies each export. ../../algebra/additive_fft.ts is the scalar fallback.

/** The bytes of a slice, with the plane count rounded up to a multiple of four. */
function getPitch(degree: i32): i32 {
  return 16 * ((degree + 3) & ~3);
}

/** Swaps the bits under `mask` at address `b` with those `shift` bits higher at address `a`. */
function swapBits(a: i32, b: i32, shift: i32, mask: v128): void {
  const x = v128.load(a), y = v128.load(b);
  const delta = v128.and(v128.xor(i32x4.shr_u(x, shift), y), mask);
  v128.store(a, v128.xor(x, i32x4.shl(delta, shift)));
  v128.store(b, v128.xor(y, delta));
}

export function sliceBits(
  source: i32,
  laneBytes: i32,
  addresses: i32,
  period: i32,
  pitch: i32,
  scratch: i32,
): void {
  const stride = 32 * laneBytes;
  for (let word = 0, phase = 0, slice = 0; word < laneBytes; word += 4) {
    // Transpose four 32 × 32 bit matrices in parallel.
    for (let row = scratch, ptr = source + word; row < scratch + 512; row += 16, ptr += laneBytes) {
      let words = v128.load32_zero(ptr);
      words = v128.load32_lane(ptr + stride, words, 1);
      words = v128.load32_lane(ptr + 2 * stride, words, 2);
      v128.store(row, v128.load32_lane(ptr + 3 * stride, words, 3));
    }
    for (let shift = 16, bits = 0xffff; shift > 0; shift >>= 1, bits ^= bits << shift) {
      const mask = i32x4.splat(bits), gap = 16 * shift;
      for (let row = 0; row < 512; row = (row + gap + 16) & ~gap) {
        inline.always(swapBits(scratch + row, scratch + row + gap, shift, mask));
      }
    }
    for (let row = scratch; row < scratch + 512; row += 16) {
      v128.store(load<i32>(addresses + 4 * phase) + slice, v128.load(row));
      if (++phase == period) {
        phase = 0;
        slice += pitch;
      }
    }
  }
}

export function setFactor(
  matrix: i32,
  factor: i32,
  constant: i32,
  degree: i32,
  lowTerms: u32,
): void {
  const pitch = getPitch(degree), top = 16 * (degree - 1);
  for (let k = 0; k < degree; k++) {
    const plane = i32x4.splat(-((constant >> k) & 1));
    v128.store(matrix + 16 * k, v128.xor(v128.load(factor + 16 * k), plane));
  }
  // Each row is the previous row times x.
  for (let row = matrix, end = matrix + pitch * (degree - 1); row < end; row += pitch) {
    const carry = v128.load(row + top), next = row + pitch;
    for (let k = 0; k < pitch; k += 64) {
      const from = row + k, to = next + k;
      v128.store(to, v128.load(from), 16);
      v128.store(to, v128.load(from, 16), 32);
      v128.store(to, v128.load(from, 32), 48);
      v128.store(to, v128.load(from, 48), 64);
    }
    v128.store(next, carry);
    for (let taps = lowTerms & ~1; taps != 0; taps &= taps - 1) {
      const ptr = next + 16 * ctz(taps);
      v128.store(ptr, v128.xor(v128.load(ptr), carry));
    }
  }
}

/** The planes at index `degree` and above get unspecified values, and are never read as a factor. */
function addProduct(target: i32, source: i32, matrix: i32, degree: i32, pitch: i32): void {
  const end = source + 16 * degree;
  let column = 0;
  for (; column + 128 <= pitch; column += 128) {
    const ptr = target + column;
    let a = v128.load(ptr, 0),
      b = v128.load(ptr, 16),
      c = v128.load(ptr, 32),
      d = v128.load(ptr, 48);
    let e = v128.load(ptr, 64),
      f = v128.load(ptr, 80),
      g = v128.load(ptr, 96),
      h = v128.load(ptr, 112);
    for (let from = source, row = matrix + column; from < end; from += 16, row += pitch) {
      const x = v128.load(from);
      h = v128.xor(h, v128.and(x, v128.load(row, 112)));
      g = v128.xor(g, v128.and(x, v128.load(row, 96)));
      f = v128.xor(f, v128.and(x, v128.load(row, 80)));
      e = v128.xor(e, v128.and(x, v128.load(row, 64)));
      d = v128.xor(d, v128.and(x, v128.load(row, 48)));
      c = v128.xor(c, v128.and(x, v128.load(row, 32)));
      b = v128.xor(b, v128.and(x, v128.load(row, 16)));
      a = v128.xor(a, v128.and(x, v128.load(row, 0)));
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
  if (column == pitch) return;
  const ptr = target + column;
  let a = v128.load(ptr, 0),
    b = v128.load(ptr, 16),
    c = v128.load(ptr, 32),
    d = v128.load(ptr, 48);
  for (let from = source, row = matrix + column; from < end; from += 16, row += pitch) {
    const x = v128.load(from);
    d = v128.xor(d, v128.and(x, v128.load(row, 48)));
    c = v128.xor(c, v128.and(x, v128.load(row, 32)));
    b = v128.xor(b, v128.and(x, v128.load(row, 16)));
    a = v128.xor(a, v128.and(x, v128.load(row, 0)));
  }
  v128.store(ptr, a, 0);
  v128.store(ptr, b, 16);
  v128.store(ptr, c, 32);
  v128.store(ptr, d, 48);
}

export function addProducts(target: i32, source: i32, count: i32, matrix: i32, degree: i32): void {
  const pitch = getPitch(degree);
  for (; count > 0; count--, target += pitch, source += pitch) {
    addProduct(target, source, matrix, degree, pitch);
  }
}

function addSlice(target: i32, source: i32, pitch: i32): void {
  for (const end = target + pitch; target < end; target += 64, source += 64) {
    v128.store(target, v128.xor(v128.load(target, 48), v128.load(source, 48)), 48);
    v128.store(target, v128.xor(v128.load(target, 32), v128.load(source, 32)), 32);
    v128.store(target, v128.xor(v128.load(target, 16), v128.load(source, 16)), 16);
    v128.store(target, v128.xor(v128.load(target), v128.load(source)));
  }
}

export function applyButterflies(
  slices: i32,
  count: i32,
  half: i32,
  twiddles: i32,
  matrix: i32,
  degree: i32,
  lowTerms: u32,
  isTransposed: bool,
): void {
  const pitch = getPitch(degree), gap = half * pitch;
  for (let block = 0, constant = load<i32>(twiddles + pitch); 2 * half * block < count; block++) {
    if (block > 0) constant ^= load<i32>(twiddles + pitch + 4 * ctz(block), 4);
    setFactor(matrix, twiddles, constant, degree, lowTerms);
    for (let low = slices + 2 * gap * block, end = low + gap; low < end; low += pitch) {
      if (isTransposed) {
        inline.always(addSlice(low, low + gap, pitch));
        addProduct(low + gap, low, matrix, degree, pitch);
      } else {
        addProduct(low, low + gap, matrix, degree, pitch);
        inline.always(addSlice(low + gap, low, pitch));
      }
    }
  }
}
