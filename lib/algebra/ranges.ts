/** Sets of integers stored as ranges, such as the offsets of a file's corrupted bytes. */

/** The half-open interval [`from`, `to`). */
export type Range = readonly [from: number, to: number];

export function sumRangeLengths(ranges: readonly Range[]): number {
  return ranges.reduce((count, [from, to]) => count + to - from, 0);
}

export function* iterateRanges(ranges: readonly Range[]): Generator<number, void> {
  for (const [from, to] of ranges) for (let n = from; n < to; n++) yield n;
}

/** Binary search: the first index where the monotone `predicate` is true, or `count`. */
function bisect(count: number, predicate: (index: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (predicate(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Intersects ascending, disjoint `ranges` with [`from`, `to`), and subtracts `origin`. */
export function clipRanges(ranges: readonly Range[], [from, to]: Range, origin = 0): Range[] {
  const firstIndex = bisect(ranges.length, (i) => ranges[i][1] > from);
  const endIndex = bisect(ranges.length, (i) => ranges[i][0] >= to);
  return ranges.slice(firstIndex, endIndex)
    .map(([a, b]) => [Math.max(a, from) - origin, Math.min(b, to) - origin]);
}

/** Inserts a range into ascending `ranges`, merging those that overlap or are adjacent. */
export function addRange(ranges: Range[], [from, to]: Range): void {
  const firstIndex = bisect(ranges.length, (i) => ranges[i][1] >= from);
  const endIndex = bisect(ranges.length, (i) => ranges[i][0] > to);
  if (firstIndex < endIndex) {
    [from, to] = [Math.min(from, ranges[firstIndex][0]), Math.max(to, ranges[endIndex - 1][1])];
  }
  ranges.splice(firstIndex, endIndex - firstIndex, [from, to]);
}

/** The union of `lists`, as ascending, disjoint ranges. */
export function mergeRanges(...lists: (readonly Range[])[]): Range[] {
  const union: Range[] = [];
  for (const list of lists) for (const range of list) addRange(union, range);
  return union;
}

/** The minimum integer ≥ `from` outside `ranges`, which must be merged as by `addRange`. */
export function findFirstOutside(ranges: readonly Range[], from: number): number {
  const range = ranges[bisect(ranges.length, (i) => ranges[i][1] > from)];
  return range?.[0] <= from ? range[1] : from;
}

/** The length of the longest increasing subsequence of the integers in `ranges`, in O(n log n). */
export function countLongestIncreasing(ranges: readonly Range[]): number {
  if (ranges.length === 1) return ranges[0][1] - ranges[0][0];
  // `ends[k]` is the minimum last element of an increasing subsequence of length k + 1.
  const ends: number[] = [];
  for (const [from, to] of ranges) {
    for (let n = from; n < to; n++) ends[bisect(ends.length, (i) => ends[i] >= n)] = n;
  }
  return ends.length;
}
