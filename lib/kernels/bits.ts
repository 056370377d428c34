/** Bit strings in bytes, most significant bit first: the layout of grids and data. */

export function readBit(bytes: Uint8Array, index: number): 0 | 1 {
  return ((bytes[index >> 3] >> (~index & 7)) & 1) as 0 | 1;
}

export function toggleBit(bytes: Uint8Array, index: number): void {
  bytes[index >> 3] ^= 0x80 >> (index & 7);
}

export function toggleBits(bytes: Uint8Array, indices: ArrayLike<number>): void {
  // Toggles within one word are combined, since each write would stall on the previous one.
  for (let i = 0, count = indices.length; i < count;) {
    const word = indices[i] >> 5;
    let bits = 0;
    do bits ^= 1 << ~indices[i++]; while (i < count && indices[i] >> 5 === word);
    for (let offset = 4 * word; bits !== 0; offset++, bits <<= 8) bytes[offset] ^= bits >>> 24;
  }
}

/** The indices of the set bits below `length`, ascending. */
export function listSetBits(bytes: Uint8Array, length: number): number[] {
  const positions: number[] = [];
  for (let i = 0; i < bytes.length; i++) {
    for (let byte = bytes[i], k = 8 * i; byte !== 0 && k < length; byte = (byte << 1) & 255, k++) {
      if (byte & 0x80) positions.push(k);
    }
  }
  return positions;
}

/** The bit-reversal table. */
export const REVERSED_BYTES: Uint8Array = new Uint8Array(256).map((_, byte) => {
  let reversed = 0;
  for (let k = 0; k < 8; k++) reversed |= ((byte >> k) & 1) << (7 - k);
  return reversed;
});

/** Copies bit `from + i` of `source` to bit `to + i` of `target`, for i < `count`. */
export function copyBits(
  source: Uint8Array,
  target: Uint8Array,
  { from, to, count }: { from: number; to: number; count: number },
): void {
  const end = to + count;
  const copyUntil = (stopBit: number): void => {
    for (; to < stopBit; from++, to++) {
      if (readBit(source, from) !== readBit(target, to)) toggleBit(target, to);
    }
  };
  copyUntil(Math.min(end, (to + 7) & ~7));
  const [sourceOffset, targetOffset] = [from >> 3, to >> 3];
  const [byteCount, shift] = [(end - to) >> 3, from & 7];
  if (shift === 0) {
    target.set(source.subarray(sourceOffset, sourceOffset + byteCount), targetOffset);
  } else {
    for (let i = 0; i < byteCount; i++) {
      target[targetOffset + i] = (source[sourceOffset + i] << shift) |
        (source[sourceOffset + i + 1] >> (8 - shift));
    }
  }
  from += 8 * byteCount;
  to += 8 * byteCount;
  copyUntil(end);
}

export function toDataView(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
