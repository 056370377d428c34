/** Checks each theorem that bounds the redundancy against its value in `paperFormulas`. */
import { product, range, sum } from "../../lib/algebra/integers.ts";
import { designCode, type DesignOptions, paperFormulas, type Protection } from "../../lib/mod.ts";
import { cellsOf } from "../../lib/paper.ts";
import { MAX_CELLS } from "../../lib/validation/stored_limits.ts";
import { assertClaim, assertSame, type Check, createChecks } from "./check.ts";
import { verifyRoundTrips } from "./codes.ts";

function getFormula(name: string, spec: Protection): { bits: number; premises: string } {
  const match = paperFormulas(spec).find((formula) => formula.name === name);
  assertClaim(match, `${name} applies to ${spec.cluster}`);
  return match;
}

/**
 * The arrays that fill the optimum components of Theorems 3 and 4, with the check bits of those
 * components and of the parity bit. The first is over GF(q), and the others are binary locators.
 */
function listFullLengthArrays(
  [first, ...others]: readonly number[],
): { size: number[]; bits: number }[] {
  const symbolBits = product(others);
  const [volume, q] = [first * symbolBits, 2 ** symbolBits];
  return Array.from(cellsOf(range(others.length + 1).map(() => 4)), ([step, ...steps]) => {
    const [m1, ms] = [2 + step, steps.map((k) => Math.ceil(Math.log2(volume)) + 3 + k)];
    const sides = ms.map((m, j) => Math.floor((2 ** m - 1) * others[j] / volume));
    return {
      size: [(q ** m1 - 1) / (q - 1), ...sides],
      bits: (m1 + first - 1) * symbolBits + sum(ms) + 1,
    };
  }).filter(({ size }) => product(size) <= MAX_CELLS);
}

/**
 * Optimum components are infeasible to find for a box with odd sides above 1, so this computes
 * their check bits. The formula must be at least that, and lose at most a bit to each rounding.
 */
function checkComponentBits(name: string, boxes: readonly number[][]): string {
  const slacks = boxes.flatMap((box) =>
    listFullLengthArrays(box).map(({ size, bits }) =>
      getFormula(name, { size, cluster: `box:${box.join("x")}` }).bits - bits
    )
  );
  const [minSlack, maxSlack] = [Math.min(...slacks), Math.max(...slacks)];
  const summary = `${slacks.length} cases, ${minSlack} to ${maxSlack} bits to spare`;
  assertClaim(
    slacks.length > 0 && minSlack >= 0 && maxSlack <= 1,
    `${name} is tight, with ${summary}`,
  );
  return summary;
}

/** Builds a code from each kind of the paper's own locators, where the theorem's premises hold. */
function checkDesignedCodes(name: string, options: DesignOptions): string {
  const { bits, premises } = getFormula(name, options);
  assertSame(premises, "hold");
  const built = (["all-bursts", "optimum"] as const).map((components) =>
    verifyRoundTrips(designCode({ ...options, components })).checkBits
  );
  assertClaim(Math.max(...built) <= bits, `${built.join(" and ")} are at most ${bits}`);
  return `${built[0]} searched, ${built[1]} optimum, ${bits} by the formula`;
}

/** Without optimum locators, the locators for all bursts may exceed the formula. */
function checkWithoutPremises(name: string, options: DesignOptions): string {
  const { bits, premises } = getFormula(name, options);
  assertSame(premises, "fail");
  const [lowWeight, full] = (["searched", "all-bursts"] as const).map((components) =>
    verifyRoundTrips(designCode({ ...options, components })).checkBits
  );
  assertClaim(lowWeight < full, `${lowWeight} is below ${full}`);
  return `${lowWeight} for light bursts, ${full} for all, ${bits} by the formula`;
}

function createLimitedWeightRequest(
  size: number[],
  cluster: string,
  maxWeight: number,
): DesignOptions {
  return { construction: "limited-weight", size, cluster, maxWeight };
}

function createConnectedRequest(side: number, cluster: string): DesignOptions {
  return { construction: "connected-lee", size: [side, side], cluster };
}

export const FORMULA_CHECKS: Check[] = createChecks({
  "Theorem 3": () => checkComponentBits("Theorem 3", [[3, 3], [3, 5], [5, 3], [7, 9]]),
  "Theorem 4": () => checkComponentBits("Theorem 4", [[3, 3, 3], [5, 3, 3], [3, 3, 5]]),
  "Theorem 6, odd b": () =>
    checkDesignedCodes("Theorem 6", createLimitedWeightRequest([65535], "box:5", 2)),
  // The clause for odd b would give 20 here.
  "Theorem 6, even b": () =>
    checkDesignedCodes("Theorem 6", createLimitedWeightRequest([65535], "box:4", 2)),
  "Theorem 7": () =>
    checkDesignedCodes("Theorem 7", createLimitedWeightRequest([85, 255], "box:1x3", 2)),
  "Theorem 8": () => checkDesignedCodes("Theorem 8", createConnectedRequest(10923, "connected:3")),
  "Theorem 7 without its premises": () =>
    checkWithoutPremises("Theorem 7", createLimitedWeightRequest([1024, 1024], "box:3x3", 3)),
  "Theorem 8 without its premises": () =>
    checkWithoutPremises("Theorem 8", createConnectedRequest(256, "connected:5")),
  "Section V-B"(): string {
    const options = { size: [10922, 10922], cluster: "lee:1", components: "optimum" } as const;
    const { checkBits } = verifyRoundTrips(designCode({ ...options, construction: "lee-tiling" }));
    const { bits } = getFormula("Section V-B", options);
    assertClaim(checkBits <= bits, `${checkBits} is at most ${bits}`);
    return `${checkBits} built, ${bits} by the formula`;
  },
});
