/** The departures from the paper, each demonstrated on an instance. */
import { mod, range } from "../../lib/algebra/integers.ts";
import { canEncode } from "../../lib/search/batches.ts";
import { listCornerCells } from "../../lib/constructions/paper/section_2_bbzs/symbol_parts.ts";
import { listSpreadCells } from "../../lib/constructions/paper/section_3_locators/spread_checks.ts";
import { isInside } from "../../lib/geometry/size.ts";
import { getTransformedBounds } from "../../lib/geometry/transform.ts";
import {
  designCode,
  excessRedundancy,
  loadCode,
  lowerBound,
  paperFormulas,
} from "../../lib/mod.ts";
import type { Cell, Code } from "../../lib/mod.ts";
import {
  assertClaim,
  assertSame,
  type Check,
  createChecks,
  getRangeErrorMessage,
} from "./check.ts";
import { verifyRoundTrips } from "./codes.ts";
import { countDistinctErrors } from "./theorems.ts";
import * as paper from "../../lib/paper.ts";

const BOX = [3, 3];
const DIMENSIONS = range(14).slice(2);

function design3x3Code(construction: string, size: number[]): Code {
  return designCode({ construction, size, cluster: "box:3x3" });
}

function listLocatorCheckCells(size: number[], count: number): Cell[] {
  return listSpreadCells({ size, box: BOX }, { axis: 1, offset: 0, count });
}

function loadFoldedCode(
  size: number[],
  { cellCount, generator }: { cellCount: number; generator: string },
): Code {
  const parameters = { generator, proof: "patterns" };
  return loadCode({
    format: "burstcodes",
    version: 1,
    construction: "folded",
    size,
    cluster: `connected:${cellCount}`,
    parameters,
  });
}

function checkTheorem9Counterexample(
  cellCount: number,
  generator: string,
  expected: number[],
): string {
  const code = loadFoldedCode([64, 64], { cellCount, generator });
  assertSame([countDistinctErrors(code), excessRedundancy(code)], expected);
  const claimedExcess = paperFormulas(code).find(({ kind }) => kind === "lower")!.bits - 12;
  assertClaim(
    expected[1] < claimedExcess && code.checkBits >= lowerBound(code).counting,
    "only the counting bound holds",
  );
  return `${expected[0]} errors parted with excess ${expected[1]}, not ${claimedExcess.toFixed(2)}`;
}

/** Whether each later coloring is `factor(s)` times the first, modulo `modulus`. */
function areCongruent(
  colorings: readonly { weights: readonly number[] }[],
  modulus: number,
  factor: (s: number) => number,
): boolean {
  return colorings.slice(1).every(({ weights }, i) =>
    weights.every((weight, axis) =>
      mod(weight - factor(i + 1) * colorings[0].weights[axis], modulus) === 0
    )
  );
}

/** Whether cells with one first color have second colors that agree modulo the cross's volume. */
function preservesResidues([first, other]: readonly (readonly number[])[]): boolean {
  // The first weight is 1, so these differences generate all that keep the first color.
  return first.every((weight, axis) =>
    mod(other[axis] - weight * other[0], 2 * first.length + 1) === 0
  );
}

export const DEPARTURE_CHECKS: Check[] = createChecks({
  "BBZS corners share a cell at 8x8"(): string {
    const [a, b] = [0, 1].map((axis) =>
      listCornerCells({ size: [8, 8], box: BOX }, axis, 6).map(String)
    );
    assertClaim(
      getRangeErrorMessage(() => design3x3Code("bbzs", [8, 8])).includes("overlap"),
      "8x8 is rejected",
    );
    return assertSame(a.filter((cell) => b.includes(cell)), ["5,5"]);
  },
  "bbzs serves 3x3 on sides up to 9"(): string {
    assertClaim(
      getRangeErrorMessage(() => design3x3Code("bbzs", [10, 9])).includes("at most 9"),
      "10x9 is rejected",
    );
    return `${countDistinctErrors(design3x3Code("bbzs", [9, 9]))} errors parted`;
  },
  "bbzs-burst serves 3x3 from 6x9"(): string {
    for (const size of [[5, 9], [6, 8]]) {
      getRangeErrorMessage(() => design3x3Code("bbzs-burst", size));
    }
    return `${countDistinctErrors(design3x3Code("bbzs-burst", [6, 9]))} errors parted`;
  },
  "locator-gf serves 3x3 from 46 rows, and from 61 beyond 30 columns"(): string {
    const field = paper.galoisField(3);
    const cubics = [...new paper.FieldPolynomials(field).monic(3)].filter(([constant]) =>
      constant !== 0
    );
    const locatorCounts = [30, 31].map((symbols) =>
      cubics.filter((generator) =>
        !new paper.FieldLocatorCode(field, { generator, symbols, burstLength: 3 }).findCollision()
      ).length
    );
    assertClaim(
      locatorCounts[0] > 0 && locatorCounts[1] === 0,
      "three check symbols support at most 30 columns",
    );
    for (const size of [[45, 30], [60, 31]]) {
      getRangeErrorMessage(() => design3x3Code("locator-gf", size));
    }
    return [[46, 30], [61, 31]].map((size) =>
      verifyRoundTrips(design3x3Code("locator-gf", size)).checkBits
    )
      .join(", ");
  },
  "locator 0x403 fails on 50x12 and works on 51x12"(): string {
    const locator = new paper.LocatorCode(0x403n, paper.bursts(9, { length: 36 }));
    const checks = [...listLocatorCheckCells([50, 12], 10), [49, 11]].map(String);
    const getSignature = (error: Cell[]): string => {
      const dataErrors = error.filter((cell) => !checks.includes(String(cell)));
      const locatorPositions = error.filter((cell) => String(cell) !== "49,11").map(([i, j]) =>
        3 * j + i % 3
      );
      return `${dataErrors.map(([i, j]) => 3 * i + j % 3)} ${
        locator.syndromeAt(locatorPositions)
      } ${(error.length - dataErrors.length) % 2}`;
    };
    assertClaim(!locator.findCollision(), "0x403 is a locator");
    assertSame(getSignature([[47, 9], [49, 11]]), getSignature([[45, 3], [47, 3]]));
    const taller = design3x3Code("locator", [51, 12]).toJSON();
    const generators = [(taller.parameters.generators as string[])[0], "0x403"];
    return `${
      countDistinctErrors(loadCode({ ...taller, parameters: { generators } }))
    } errors parted`;
  },
  "locator needs 46 rows for 3x3 and 271 for 3x3x3"(): string {
    const rows = [[[45, 9], "box:3x3"], [[270, 9, 9], "box:3x3x3"]] as const;
    const minRowCounts = rows.map(([size, cluster]) =>
      /row count must be at least (\d+)/.exec(
        getRangeErrorMessage(() => designCode({ construction: "locator", size, cluster })),
      )
        ?.[1]
    );
    return assertSame(minRowCounts, [46, 271]);
  },
  "locators of degree 14 for 256 columns that cannot encode"(): string {
    const errors = paper.bursts(9, { length: 768 });
    const checkPositions = listLocatorCheckCells([256, 256], 14).map(([i, j]) => 3 * j + i % 3);
    const valid = [...paper.binaryPolynomials.monic(14)].filter((g) =>
      g & 1n && !new paper.LocatorCode(g, errors).findCollision()
    );
    const singular = valid.filter((g) => !canEncode(g, { errors, checkPositions }));
    assertClaim(singular.includes(0x41e5n), "0x41e5 cannot encode");
    return assertSame(`${singular.length} of ${valid.length}`, "21 of 36");
  },
  "Theorem 4 falls below Reiger's bound on 64x64x64"(): string {
    const request = { size: [64, 64, 64], cluster: "box:3x3x3" };
    return assertSame([paperFormulas(request)[0].bits, lowerBound(request).reiger], [53, 54]);
  },
  "the later colorings are multiples of the first"(): string {
    assertClaim(
      areCongruent(paper.linearColorings([2, 3, 2]), 13, (s) => -12 / [1, 2, 6][s]),
      "Section IV-B's colorings are multiples of the first",
    );
    assertClaim(
      range(6).every((R) =>
        areCongruent(paper.tilingColorings(R), 2 * R * R + 2 * R + 1, () => -(2 * R + 1))
      ),
      "Ψ2 is a multiple of Ψ1",
    );
    return `the least color of Ψ2 on 10x10 is ${
      assertSame(-new paper.FormulaColoring([10, 10], paper.tilingColorings(2)[1]).offset, -18)
    }`;
  },
  "the corner of check cells lies outside the image of T"(): string {
    const { corner, sides } = getTransformedBounds([40, 40]);
    const cells = paper.placeShape(
      listCornerCells({ size: sides, box: [2, 3] }, 0, 5),
      corner,
    );
    const outside = cells.filter((cell) => !isInside([40, 40], paper.inverseTransform(cell)));
    assertClaim(corner[1] < 0 && outside.length > 0, "T goes negative and misses the corner");
    return `${outside.length} of ${cells.length} cells`;
  },
  "Section V-C's shifted colorings that satisfy (p.3), for D = 2 to 13"(): string {
    const countPreserving = (colorings: readonly { weights: readonly number[] }[]): number =>
      colorings.slice(1).filter(({ weights }) => preservesResidues([colorings[0].weights, weights]))
        .length;
    for (const D of DIMENSIONS) {
      assertSame(
        countPreserving(paper.multipleColorings(D)),
        paper.multipleColorings(D).length - 1,
      );
    }
    return assertSame(
      DIMENSIONS.reduce((total, D) => total + countPreserving(paper.shiftedColorings(D)), 0),
      0,
    );
  },
  "independent multiples that satisfy (p.3), for D = 2 to 13": () =>
    assertSame(DIMENSIONS.map((D) => paper.multipleColorings(D).length), [
      2,
      2,
      3,
      5,
      6,
      3,
      8,
      9,
      5,
      10,
      10,
      9,
    ]),
  "Theorem 9 fails for b = 2": () => checkTheorem9Counterexample(2, "0x40c3", [12160, 2]),
  "Theorem 9 fails for b = 3": () => checkTheorem9Counterexample(3, "0x11a31", [51846, 4]),
  "the excess on 65x64 is below log2 N_2(3)": () =>
    `${
      assertSame(
        excessRedundancy(loadFoldedCode([65, 64], { cellCount: 3, generator: "0x11a31" })),
        3,
      )
    } against ${Math.log2(13).toFixed(2)}`,
  "Section III-B's condition places too few check bits"(): string {
    const countCheckBits = (first: number): number =>
      [...paper.cellsOf([3, 14])].filter(([i, j]) => (j + first) * 3 + i + 1 <= 14).length;
    return assertSame([countCheckBits(1), countCheckBits(0)], [11, 14]);
  },
  "Ψ2 at (3, 24) for radius 2"(): string {
    const coloring = new paper.FormulaColoring([4, 25], paper.tilingColorings(2)[1]);
    return assertSame(coloring.color([3, 24]) - coloring.offset, 66);
  },
  "a locator for weight 3 in bursts of 25 over 1280 positions"(): string {
    const [lowWeight, full] = [
      paper.lightBursts(25, { length: 1280, weight: 3 }),
      paper.bursts(25, { length: 1280 }),
    ]
      .map((errors) => paper.findLocatorCode(errors).checkBits);
    assertClaim(lowWeight <= 13, "few patterns need a far shorter locator");
    return `${lowWeight} check bits, against ${full} for all bursts`;
  },
});
