/** The paper's redundancy formulas. Their values are not measurements of built codes. */
import { getSymbolField } from "../algebra/field.ts";
import { product, range } from "../algebra/integers.ts";
import { allOnesPolynomial, optimumCodes } from "../search/optimum.ts";
import { searchOptimum } from "../search/optimum_search.ts";
import { createSearchContext } from "../search/search.ts";
import { parseCodeSpec, validateRequest } from "../error_models/code_spec.ts";
import type { ParsedCodeSpec, Protection } from "../error_models/code_spec.ts";
import { getLeeVolume } from "../geometry/shape.ts";
import type { Size } from "../geometry/size.ts";
import { lowerBound } from "./bounds.ts";
import { rejectExtraOptions } from "../validation/arguments.ts";

/** One formula, evaluated for an array and a cluster. */
export interface PaperFormula {
  /** The reference in the paper, such as `"Theorem 3"`. */
  readonly name: string;
  /** The redundancy in bits. */
  readonly bits: number;
  /** Whether `bits` is an upper or a lower bound. */
  readonly kind: "upper" | "lower";
  /** `"unknown"` if the premises require an optimum code that a short search did not find. */
  readonly premises: "hold" | "fail" | "unknown";
  /** Describes the premise that fails or is unknown, or states that all hold. */
  readonly note: string;
}

type Premise = Pick<PaperFormula, "premises" | "note">;

const HOLD: Premise = { premises: "hold", note: "the components that it assumes exist" };
/** The lower bound on the growth rate of polyominoes that the paper cites. */
export const GROWTH_RATE = 3.981037;
/** Up to this degree, every polynomial is tried as a locator. */
const EXHAUSTIVE_DEGREE = 12;

const ceilLog2 = (value: number): number => Math.ceil(Math.log2(value));

/** Evaluates `premises` lazily, since the later ones search, and returns the first failure. */
function checkPremises(...premises: (() => Premise)[]): Premise {
  let combinedPremise = HOLD;
  for (const evaluatePremise of premises) {
    const result = evaluatePremise();
    if (result.premises === "fail") return result;
    if (combinedPremise === HOLD) combinedPremise = result;
  }
  return combinedPremise;
}

/** The premise that an optimum code or locator exists, with the minimum m that gives `length`. */
function assumeOptimum(b: number, length: number, locator: boolean, degree = 1): () => Premise {
  return () => {
    const [q, role] = [2 ** degree, locator ? "locator" : "code"];
    const m = Math.ceil(Math.log2(length * (q - 1) + 1) / degree);
    const note = `it assumes an optimum ${role} over GF(${q}) for bursts of ${b} with m = ${m}`;
    if (m <= b) return { premises: "fail", note: `${note}, but Theorem 1 requires m > ${b}` };
    if (locator && (2n ** BigInt(m) - 1n) % BigInt(b) !== 0n) {
      return { premises: "fail", note: `${note}, but Theorem 1 requires that ${b} divide 2^m - 1` };
    }
    if (locator && m <= EXHAUSTIVE_DEGREE) {
      const [code] = optimumCodes(allOnesPolynomial(b), { m });
      return code ? HOLD : { premises: "fail", note: `${note}, and there is none` };
    }
    const constraints = { field: getSymbolField(degree), locator, degree: m };
    if (searchOptimum(b, constraints, createSearchContext({ effort: 0.5 }))) return HOLD;
    return { premises: "unknown", note: `${note}, and a short search finds none` };
  };
}

function toPremise(holds: boolean, note: string): () => Premise {
  return () => holds ? HOLD : { premises: "fail", note };
}

const assumeOdd = (b: number): () => Premise =>
  toPremise(b % 2 === 1, `it assumes an odd volume, not ${b}`);

/** Theorems 3 and 4, which hold for arrays whose sides equal the full component lengths. */
function evaluateLocatorFormula(size: Size, box: Size): PaperFormula {
  const B = product(box);
  const q = 2 ** (B / box[0]);
  const getFullLength = (m: number, s: number): number =>
    s === 0 ? (q ** m - 1) / (q - 1) : Math.floor((2 ** m - 1) * box[s] / B);
  const isFullLength = size.every((side, s) => range(30).some((m) => side === getFullLength(m, s)));
  const premise = checkPremises(
    assumeOdd(B),
    toPremise(box.every((side) => side > 1), "it assumes that every side of the box exceeds 1"),
    toPremise(isFullLength, "it assumes sides that fill optimum components exactly"),
    ...size.slice(1).map((side, i) => assumeOptimum(B, side * B / box[i + 1], true)),
    assumeOptimum(box[0], size[0], false, B / box[0]),
  );
  const excessBits = B + ceilLog2(box[0] * B ** (size.length - 2)) + (size.length === 2 ? 0 : 1);
  const name = size.length === 2 ? "Theorem 3" : "Theorem 4";
  return { name, bits: ceilLog2(product(size)) + excessBits, kind: "upper", ...premise };
}

/** Theorems 6 and 7. */
function evaluateWeightFormula(size: Size, box: Size, t: number): PaperFormula {
  const [B, indexBits] = [product(box), ceilLog2(product(size))];
  if (size.length === 1) {
    const premise = checkPremises(
      toPremise(Number.isInteger(Math.log2(size[0] + 1)), "it assumes a length of 2^m - 1"),
      assumeOptimum(B | 1, size[0], true),
    );
    return { name: "Theorem 6", bits: indexBits + t * ceilLog2(B | 1), kind: "upper", ...premise };
  }
  const locators = size.map((side, s) => assumeOptimum(B, side * box[1 - s], true));
  const bits = indexBits + (t + 1) * ceilLog2(B) + 3;
  return { name: "Theorem 7", bits, kind: "upper", ...checkPremises(assumeOdd(B), ...locators) };
}

/** The numbers of colors under Ψ1 and Ψ2, as Section V-B rounds them. */
function getTilingLengths([n1, n2]: Size, R: number): number[] {
  return [(R + 1) * n1 + R * n2, (R + 1) * n2 + R * n1];
}

function evaluateTilingFormula(size: Size, R: number): PaperFormula {
  const b = getLeeVolume(R, 2);
  const [codeLength, locatorLength] = getTilingLengths(size, R);
  const excessBits = b + Math.ceil(2 * Math.log2(2 * R + 1)) + (size[0] === size[1] ? 0 : 2);
  const bits = ceilLog2(product(size)) + excessBits;
  const premises = [assumeOptimum(b, locatorLength, true), assumeOptimum(b, codeLength, false)];
  return { name: "Section V-B", bits, kind: "upper", ...checkPremises(...premises) };
}

/** Theorems 8 and 9. */
function evaluateConnectedFormulas({ size, cluster }: ParsedCodeSpec, b: number): PaperFormula[] {
  const indexBits = ceilLog2(product(size));
  const R = b >> 1;
  const locators = getTilingLengths(size, R).map((n) => assumeOptimum(getLeeVolume(R, 2), n, true));
  const upperBound = indexBits + (b + 1) * Math.ceil(2 * Math.log2(b)) + 3;
  const lowerBoundBits = indexBits + b * Math.log2(GROWTH_RATE);
  const { spec, maxWeight } = cluster;
  const { counting, exact } = lowerBound({ size, cluster: spec, maxWeight });
  const note =
    `it assumes ${GROWTH_RATE}^${b} patterns, and counting them supports ${counting} bits`;
  const premises = counting >= lowerBoundBits ? "hold" : exact ? "fail" : "unknown";
  const upperPremise = checkPremises(assumeOdd(b), ...locators);
  return [
    { name: "Theorem 8", bits: upperBound, kind: "upper", ...upperPremise },
    { name: "Theorem 9", bits: lowerBoundBits, kind: "lower", premises, note },
  ];
}

/**
 * The formulas of Theorems 3, 4 and 6 to 9 and of Section V-B that apply to an array and a cluster,
 * each with the status of its premises. If they fail, the value may be unachievable.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { paperFormulas } from "@burstcodes/core";
 *
 * const formulas = paperFormulas({ size: [64, 64], cluster: "lee:1" });
 * assertEquals(formulas.map(({ name }) => name), ["Section V-B"]);
 * ```
 */
export function paperFormulas(protection: Protection): PaperFormula[] {
  validateRequest(protection);
  rejectExtraOptions(arguments, 1);
  const spec = parseCodeSpec(protection);
  const { size, cluster, cluster: { kind } } = spec;
  if (kind.name === "box") {
    const { sides, maxWeight } = cluster;
    if (maxWeight && size.length <= 2) return [evaluateWeightFormula(size, sides, maxWeight)];
    return size.length > 1 ? [evaluateLocatorFormula(size, sides)] : [];
  }
  if (size.length !== 2) return [];
  if (kind.name === "lee") return [evaluateTilingFormula(size, kind.radius)];
  return kind.name === "connected" ? evaluateConnectedFormulas(spec, kind.cellCount) : [];
}
