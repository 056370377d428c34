/**
 * Shared by Sections II and III. Along axis s, the cells of a slice are summed modulo the box into
 * one symbol of B / b_s bits, and a box becomes a burst of b_s symbols.
 */
import { getSymbolField, packSymbols, unpackSymbols } from "../../../algebra/field.ts";
import type { Element } from "../../../algebra/field.ts";
import { product } from "../../../algebra/integers.ts";
import { toHex } from "../../../algebra/polynomial.ts";
import { findSymbolGenerator, isProvable } from "../../../search/field_search.ts";
import type { SymbolRequirement } from "../../../search/field_search.ts";
import { searchOptimum } from "../../../search/optimum_search.ts";
import { splitBudget } from "../../../search/search.ts";
import { FieldBurstCode, type SymbolBursts } from "../../../codes/field_burst.ts";
import type { ParsedCodeSpec } from "../../../error_models/code_spec.ts";
import { FormulaColoring, periodicColorings } from "../../../colorings/coloring.ts";
import { translate } from "../../../geometry/shape.ts";
import { type Cell, cellsOf, type Size } from "../../../geometry/size.ts";
import { requireAtMost, requireKind, UnsupportedRequestError } from "../../construction.ts";
import type { Request } from "../../construction.ts";
import { createParameterError, readHex } from "../../parameters.ts";

/** The bits, beyond two burst lengths, that identify a position among up to 2^20 symbols. */
const POSITION_BITS = 20;
/**
 * A stored generator may exceed three burst lengths, a Fire code's degree, by this many symbols. This
 * suffices for any position, and bounds the proof time of an edited description.
 */
const EXTRA_SYMBOL_COUNT = 32;

/** An array and the box that its code must correct. */
export interface BoxSpec {
  readonly size: Size;
  readonly box: Size;
}

type SymbolPart<T> = { readonly coloring: FormulaColoring; readonly component: T };

export function getBoxSpec(spec: ParsedCodeSpec): BoxSpec {
  requireKind(spec, "box");
  return { size: spec.size, box: spec.cluster.sides };
}

export function createSymbolColorings({ size, box }: BoxSpec): FormulaColoring[] {
  return periodicColorings(box).map((formula) => new FormulaColoring(size, formula));
}

/** Pairs the coloring of each axis with its component. */
export function createSymbolParts<T>(spec: BoxSpec, components: readonly T[]): SymbolPart<T>[] {
  return createSymbolColorings(spec).map((coloring, s) => ({ coloring, component: components[s] }));
}

export function getSymbolRequirement(
  { size, box }: BoxSpec,
  axis: number,
  locator = false,
): SymbolRequirement<Element> {
  const field = getSymbolField(product(box) / box[axis]);
  const requirement = { field, symbols: size[axis], burstLength: box[axis], locator };
  if (isProvable(requirement, 2 * box[axis] + POSITION_BITS / field.degree)) return requirement;
  const codeName = `a code over GF(2^${field.degree}) for bursts of ${box[axis]}`;
  throw new UnsupportedRequestError(`${codeName} in ${size[axis]} symbols is too costly to prove`);
}

/** Returns the generator in hexadecimal, as stored in a description. */
export function designSymbolGenerator(
  requirement: SymbolRequirement<Element>,
  { components, search, size }: Request,
): string {
  const { field, symbols: length, burstLength, locator } = requirement;
  if (components === "fire") {
    throw new UnsupportedRequestError("it needs components over GF(2^k); Fire codes are binary");
  }
  if (components !== "optimum") {
    const generator = findSymbolGenerator(requirement, splitBudget(search, size.length));
    return toHex(packSymbols(field, generator));
  }
  const code = searchOptimum(burstLength, { field, length, locator }, search);
  if (code) return toHex(locator ? code.p : code.generator);
  const target = `${locator ? "locator" : "code"} over GF(2^${field.degree})`;
  throw new UnsupportedRequestError(`no optimum ${target} for bursts of ${burstLength} was found`);
}

export function readSymbolGenerator(
  requirement: SymbolRequirement<Element>,
  value: unknown,
): SymbolBursts<Element> {
  const { field, symbols, burstLength } = requirement;
  const packed = readHex("a generator", value);
  const maxDegree = 3 * burstLength + EXTRA_SYMBOL_COUNT;
  if (packed >> BigInt(field.degree * (maxDegree + 1)) > 0n) {
    throw createParameterError("a generator", `of degree at most ${maxDegree}`, value);
  }
  return { symbols, burstLength, generator: unpackSymbols(field, packed) };
}

/** The burst-correcting component of `axis`, from its stored generator. */
export function readBurstCode(spec: BoxSpec, axis: number, hex: unknown): FieldBurstCode<Element> {
  const requirement = getSymbolRequirement(spec, axis);
  return new FieldBurstCode(requirement.field, readSymbolGenerator(requirement, hex));
}

/** The check cells of `axis`: its first `depth` slices, at the far end of the other axes. */
export function listCornerCells({ size, box }: BoxSpec, axis: number, depth: number): Cell[] {
  requireAtMost(`the check symbol count along axis ${axis}`, depth, size[axis]);
  const corner = size.map((side, j) => side - box[j]).with(axis, 0);
  return Array.from(cellsOf(box.with(axis, depth)), (cell) => translate(cell, corner));
}
