/**
 * Selects the original's blocks among reordered, duplicate and foreign ones. Each block header has
 * the CRC-32 of all preceding data, so the blocks of one original form a chain. Longer chains are
 * accepted first, and a chain that conflicts with an accepted one is rejected entirely.
 */
import { sortAscending } from "../algebra/integers.ts";

/** Verified blocks that are consecutive in the file, each chained to its predecessor. */
export interface BlockSequence {
  /** The index of the first block. */
  readonly first: number;
  /** The checksum of the data before the first block, and then of that up to each block's end. */
  readonly checksums: number[];
  /** After a second file header, another file probably starts. */
  readonly followsSecondHeader: boolean;
  /** The length of the stream, if the last block ends one. */
  length?: number;
}

/** The blocks of `sequence` with indices in `[from, to)`. */
export interface Link<S extends BlockSequence = BlockSequence> {
  readonly sequence: S;
  readonly from: number;
  readonly to: number;
  readonly checksumBefore: number;
  readonly checksumAfter: number;
  /** The length of the stream, if the link ends one. */
  readonly length?: number;
}

/** The longest chain from a link in one direction, including that link. */
interface Chain {
  readonly blockCount: number;
  /** Whether it reaches the original's first or last block. */
  readonly isComplete: boolean;
  readonly next?: Link;
}

/** Splits at every sequence boundary, so index ranges are equal or disjoint. Drops duplicates. */
function splitIntoLinks<S extends BlockSequence>(sequences: readonly S[]): Link<S>[] {
  const ends = sequences.flatMap(({ first, checksums }) => [first, first + checksums.length - 1]);
  const boundaries = sortAscending(new Set(ends));
  const nextBoundary = new Map(boundaries.map((boundary, i) => [boundary, boundaries[i + 1]]));
  const links = new Map<string, Link<S>>();
  for (const sequence of sequences) {
    const { first, checksums } = sequence;
    for (let from = first, end = first + checksums.length - 1; from < end;) {
      const to = nextBoundary.get(from)!;
      const [checksumBefore, checksumAfter] = [checksums[from - first], checksums[to - first]];
      const length = to === end ? sequence.length : undefined;
      const key = String([from, checksumBefore, checksumAfter, length]);
      links.getOrInsert(key, { sequence, from, to, checksumBefore, checksumAfter, length });
      from = to;
    }
  }
  return [...links.values()];
}

/** Follows the chains toward block 0, or toward block `totalBlockCount - 1`. */
function findLongestChains(
  links: readonly Link[],
  direction: "backward" | "forward",
  totalBlockCount: number,
): Map<Link, Chain> {
  const chains = new Map<Link, Chain>();
  /** The link with the longest chain, keyed by a block index and the checksum before it. */
  const bestLinks = new Map<string, Link>();
  const isBackward = direction === "backward";
  for (const link of links.toSorted((a, b) => isBackward ? a.from - b.from : b.from - a.from)) {
    const { from, to, checksumBefore: before, checksumAfter: after, length, sequence } = link;
    const [start, end] = [`${from} ${before}`, length === undefined ? `${to} ${after}` : "closed"];
    const next = bestLinks.get(isBackward ? start : end);
    const nextChain = next && chains.get(next)!;
    const blockCount = (sequence.followsSecondHeader ? 0 : to - from) +
      (nextChain?.blockCount ?? 0);
    const isOutermost = isBackward ? from === 0 : to === totalBlockCount || length !== undefined;
    chains.set(link, { blockCount, next, isComplete: nextChain?.isComplete ?? isOutermost });
    const incumbent = bestLinks.get(isBackward ? end : start);
    if (!incumbent || chains.get(incumbent)!.blockCount < blockCount) {
      bestLinks.set(isBackward ? end : start, link);
    }
  }
  return chains;
}

/**
 * The links of an original of `totalBlockCount` blocks, by index. `sequences` are in file order.
 * `isAmbiguous` means that a rejected chain also starts at block 0, and so may be the original.
 */
export function selectLinks<S extends BlockSequence>(
  sequences: readonly S[],
  totalBlockCount: number,
): { chosen: Link<S>[]; isAmbiguous: boolean } {
  const links = splitIntoLinks(sequences);
  const backwardChains = findLongestChains(links, "backward", totalBlockCount);
  const forwardChains = findLongestChains(links, "forward", totalBlockCount);
  const rankedLinks = links.map((link) => {
    const [a, b] = [backwardChains.get(link)!, forwardChains.get(link)!];
    const blockCount = a.blockCount + b.blockCount -
      (link.sequence.followsSecondHeader ? 0 : link.to - link.from);
    // A complete chain ranks first, since the other chains of a stream may be longer.
    return { link, blockCount, isComplete: Number(a.isComplete && b.isComplete && blockCount > 0) };
  }).sort((a, b) => b.isComplete - a.isComplete || b.blockCount - a.blockCount);

  const isSelected = new Map<Link, boolean>();
  const acceptedStarts = new Set<number>();
  let [maxEnd, end] = [0, totalBlockCount];
  const isCompatible = ({ from, to, length }: Link): boolean =>
    !acceptedStarts.has(from) && to <= end && (length === undefined || to > maxEnd);
  for (const { link } of rankedLinks) {
    if (isSelected.has(link)) continue;
    const chain: Link[] = [link];
    let isAccepted = true;
    for (const chains of [backwardChains, forwardChains]) {
      let next = chains.get(link)!.next;
      for (; next && !isSelected.has(next); next = chains.get(next)!.next) chain.push(next);
      if (next && !isSelected.get(next)) isAccepted = false;
    }
    isAccepted &&= chain.every(isCompatible);
    for (const member of chain) {
      isSelected.set(member, isAccepted);
      if (!isAccepted) continue;
      acceptedStarts.add(member.from);
      maxEnd = Math.max(maxEnd, member.to);
      if (member.length !== undefined) end = member.to;
    }
  }
  return {
    chosen: links.filter((link) => isSelected.get(link)).sort((a, b) => a.from - b.from),
    isAmbiguous: links.some((link) =>
      !isSelected.get(link) && backwardChains.get(link)!.isComplete
    ),
  };
}
