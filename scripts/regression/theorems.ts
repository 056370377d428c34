/** Checks the lemmas and the existence theorems on instances, which does not prove them. */
import { product, range } from "../../lib/algebra/integers.ts";
import { type Code, designCode, longestBurst } from "../../lib/mod.ts";
import * as paper from "../../lib/paper.ts";
import { listAllErrors, locatesEveryBurst } from "../../tests/oracle.ts";
import { assertClaim, assertSame, type Check, createChecks } from "./check.ts";

const ring = paper.binaryPolynomials;
const BOXES = [[2, 2], [2, 3], [4, 3], [2, 3, 2], [3, 1, 2, 2]];
const RADII = [1, 2, 3, 4];

/** Lists every syndrome. The errors come from the tests' oracle, which uses none of the library. */
export function countDistinctErrors(code: Code): number {
  const seen = new Set([0n]);
  for (const error of listAllErrors(code as Parameters<typeof listAllErrors>[0])) {
    const syndrome = error.reduce((total, cell) => total ^ code.column(cell), 0n);
    assertClaim(!seen.has(syndrome), `${JSON.stringify(error)} has a unique syndrome`);
    seen.add(syndrome);
  }
  return seen.size - 1;
}

function checkLinearColorings(): paper.ColoringReport[] {
  return BOXES.map((box) =>
    paper.checkColorings({
      size: box.map(() => 14),
      cluster: `box:${box.join("x")}`,
      colorings: paper.linearColorings(box),
    })
  );
}

function checkTilingColorings(): paper.ColoringReport[] {
  return RADII.map((R) =>
    paper.checkColorings({
      size: [30, 30],
      cluster: `lee:${R}`,
      colorings: paper.tilingColorings(R),
    })
  );
}

/** The images of a sphere at all parities of its centre need the lemma's box, and no more. */
function checkTransformedBox(dimensions: number): string {
  for (const R of RADII) {
    const images = Array.from(
      paper.cellsOf(range(dimensions).map(() => 2)),
      (center) =>
        paper.boundingBox(
          paper.placeShape(paper.leeSphere(R, dimensions), center).map(paper.transform),
        ).sides,
    );
    const requiredSides = range(dimensions).map((axis) =>
      Math.max(...images.map((sides) => sides[axis]))
    );
    assertSame(requiredSides, range(dimensions).map(() => R + 1).with(-1, 2 * R + 1));
    assertSame(paper.transformedSphereBox(R, dimensions), requiredSides);
  }
  return `radii ${RADII.join(", ")} fit`;
}

/** Lemma 13's matrix: a BCH code, repeated, over a locator of every burst. */
function countLowWeightBursts(b: number): number {
  const code = designCode({
    construction: "limited-weight",
    size: [255],
    cluster: `box:${b}`,
    maxWeight: 3,
    components: "all-bursts",
  });
  const { locator } = code.parts[0].component as paper.LimitedWeightCode;
  assertClaim(
    locator.period === b && locatesEveryBurst(locator),
    `the locator locates every burst of length ${b}`,
  );
  return countDistinctErrors(code);
}

export const THEOREM_CHECKS: Check[] = createChecks({
  "Theorem 1"(): string {
    const counts = [[2, 3], [2, 5], [3, 4], [3, 6], [4, 10]].map(([b, m]) => {
      const n = 2 ** m - 1;
      const optimum = [...ring.monic(m + b - 1)].filter((g) =>
        ring.divides(g, 2n ** BigInt(n) + 1n) && longestBurst(g, n) >= b
      );
      for (const g of optimum) {
        const p = ring.factor(g).at(-1)!;
        const e = ring.divide(g, p).quotient;
        assertClaim(
          ring.degree(p) === m && ring.isPrimitive(p) && paper.isBPolynomial(e),
          `${ring.format(g)} factors as e p`,
        );
        assertClaim(ring.factor(e).every((prime) => m % ring.degree(prime) === 0), "m_e divides m");
      }
      assertClaim(optimum.length > 0, `some code has b = ${b} and m = ${m}`);
      return optimum.length;
    });
    return `${counts.join(", ")} codes factor`;
  },
  "Theorem 2"(): string {
    const lengths = [[1, 2], [1, 3], [1, 4], [1, 5], [2, 2]].map(([k, b]) =>
      paper.findOptimumCode(b, { field: paper.galoisField(k) })?.length
    );
    assertClaim(lengths.every(Boolean), "each search finds a code");
    return `lengths ${lengths.join(", ")}`;
  },
  "Lemma 1": () =>
    assertSame(range(16).slice(3).filter((b) => paper.isBPolynomial(paper.allOnesPolynomial(b))), [
      3,
      5,
      7,
      9,
      11,
      13,
      15,
    ]),
  "Lemma 2"(): string {
    const totient = new Map([[3, 2], [5, 4], [7, 6], [9, 6], [11, 10]]);
    const areCoprime = (a: number, b: number): boolean => b === 0 ? a === 1 : areCoprime(b, a % b);
    const cases = [2, 3, 4, 5].flatMap((k) =>
      [...totient].filter(([b, phi]) => areCoprime(b * phi, 2 ** k - 1)).map(([b]) => [k, b])
    );
    for (const [k, b] of cases) {
      const field = paper.galoisField(k);
      assertClaim(
        paper.isBPolynomial(paper.allOnesPolynomial(b, field), field),
        `b = ${b} over GF(2^${k})`,
      );
    }
    return `${cases.length} cases`;
  },
  "Lemma 3"(): string {
    const codes = [[3, 6], [3, 8], [5, 16]].flatMap(([b, m]) =>
      [...paper.optimumCodes(paper.allOnesPolynomial(b), { m })].map(({ p, length }) =>
        new paper.LocatorCode(p, paper.bursts(b, { length }))
      )
    );
    assertClaim(codes.length > 0 && codes.every((code) => !code.findCollision()), "each p locates");
    return `${codes.length} locators`;
  },
  "Theorem 5"(): string {
    const colorings = [{ weights: [1, 2] }, { weights: [2, 1] }];
    return `${
      countDistinctErrors(
        designCode({ size: [30, 30], cluster: [[0, 0], [0, 1], [1, 0]], colorings }),
      )
    } errors parted`;
  },
  "Lemma 4": () =>
    assertSame(
      checkLinearColorings().map(({ burstLengths }) => Math.max(...burstLengths)),
      BOXES.map(product),
    ),
  "Lemma 5": () =>
    assertSame(checkLinearColorings().filter(({ p1 }) => p1.holds).length, BOXES.length),
  "Lemma 6": () =>
    assertSame(
      checkLinearColorings().map(({ p3, periods }) => p3.holds && Math.max(...periods)),
      BOXES.map((box) => product(box) + 1),
    ),
  "Lemma 7": () =>
    assertSame(
      BOXES.map((box) => paper.coloringDeterminant(paper.linearColorings(box))),
      BOXES.map((box) => (product(box) + 1) ** (box.length - 1)),
    ),
  "Lemma 8": () => checkTransformedBox(2),
  "Lemma 9": () => checkTransformedBox(3) && checkTransformedBox(4),
  "Lemma 10": () =>
    assertSame(checkTilingColorings().map(({ p3, periods }) => p3.holds && periods[0]), [
      5,
      13,
      25,
      41,
    ]),
  "Lemma 11": () =>
    assertSame(
      checkTilingColorings().map(({ p1, burstLengths }) => p1.holds && Math.max(...burstLengths)),
      [
        5,
        13,
        25,
        41,
      ],
    ),
  "Lemma 12": () =>
    assertSame(RADII.map((R) => paper.coloringDeterminant(paper.tilingColorings(R))), [
      5,
      13,
      25,
      41,
    ]),
  "Lemma 13": () => `${[9, 10].map(countLowWeightBursts).join(" and ")} errors parted`,
});
