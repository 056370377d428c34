/**
 * Lengthens a burst-correcting code by a backtracking search over unconstrained columns.
 *
 * The bursts that end at a new column v have the syndromes v + H, where H is the span of the b - 1
 * columns before it. So v is valid if no burst has a syndrome in that coset yet. H can vary too:
 * adding the first column of the last window to any of the others preserves every window's span,
 * and so the set of correctable bursts, but gives another H.
 */

function computeSpan(vectors: readonly number[]): Int32Array {
  const span = new Int32Array(1 << vectors.length);
  vectors.forEach((vector, i) => {
    for (let k = 0; k < 1 << i; k++) span[(1 << i) + k] = span[k] ^ vector;
  });
  return span;
}

/** Returns the mask of leading bits in `span`. Each coset has one member with none of them set. */
function getPivotMask(span: Int32Array): number {
  return span.reduce(
    (pivotMask, vector) => vector ? pivotMask | 1 << 31 - Math.clz32(vector) : pivotMask,
    0,
  );
}

/** Returns the longest code found in `budget` lookups. May replace the last `initialColumns`. */
export function lengthenCode(
  initialColumns: readonly number[],
  { burstLength, checkBits, budget }: {
    burstLength: number;
    checkBits: number;
    budget: number;
  },
): number[] {
  /** A bit set of the syndromes in use. The empty burst has syndrome 0. */
  const usedSyndromes = new Int32Array(Math.ceil(2 ** checkBits / 32)).fill(1, 0, 1);
  const columns: number[] = [];
  let longestColumns = [...initialColumns];
  const computeLastSpan = (): Int32Array =>
    computeSpan(columns.slice(Math.max(0, columns.length - burstLength + 1)));
  const toggleCoset = (v: number, span: Int32Array): void => {
    for (const vector of span) usedSyndromes[(v ^ vector) >> 5] ^= 1 << (v ^ vector);
    budget -= span.length;
  };

  const addColumn = (): void => {
    const span = computeLastSpan();
    const pivotMask = getPivotMask(span);
    budget -= 4 * span.length;
    for (let v = 0; v >> checkBits === 0 && budget > 0; v = (v | pivotMask) + 1 & ~pivotMask) {
      let i = 0;
      while (i < span.length && (usedSyndromes[(v ^ span[i]) >> 5] >> (v ^ span[i]) & 1) === 0) i++;
      budget -= i + 1;
      if (i < span.length) continue;
      toggleCoset(v, span);
      if (columns.push(v) > longestColumns.length) longestColumns = [...columns];
      searchSpans();
      columns.pop();
      toggleCoset(v, span);
    }
  };
  /** Tries every H in cyclic Gray code order, so the last step restores the columns. */
  const searchSpans = (): void => {
    const firstIndex = columns.length - burstLength;
    const choiceCount = 1 << (burstLength - 1);
    for (let choice = 1; choice <= choiceCount && budget > 0; choice++) {
      addColumn();
      const changedOffset = Math.min(burstLength - 1, 32 - Math.clz32(choice & -choice));
      columns[firstIndex + changedOffset] ^= columns[firstIndex];
    }
  };

  for (const column of initialColumns) {
    toggleCoset(column, computeLastSpan());
    columns.push(column);
  }
  while (budget > 0 && columns.length > burstLength) {
    searchSpans();
    toggleCoset(columns.pop()!, computeLastSpan());
  }
  return longestColumns;
}
