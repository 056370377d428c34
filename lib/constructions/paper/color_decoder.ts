/** Decodes component syndromes to colors, and colors to cells, for Sections II to VII. */
import type { Corrector, Locator } from "../../component/component.ts";
import type { FormulaPart } from "../../codec/colored_check.ts";
import type { DecodeStep } from "../../codec/scheme.ts";
import type { ProofResult } from "../construction.ts";
import { createCellSolver, type FormulaColoring } from "../../colorings/coloring.ts";
import type { Cell } from "../../geometry/size.ts";

/** Returns the failure of the first component whose proof fails. */
export function verifyComponents(components: readonly (Corrector | Locator)[]): ProofResult {
  for (const [s, component] of components.entries()) {
    const pair = component.findCollision();
    if (!pair) continue;
    return { reason: `component ${s + 1} has equal syndromes for [${pair[0]}] and [${pair[1]}]` };
  }
  return undefined;
}

interface DecodingPart extends FormulaPart {
  readonly component: Corrector | Locator;
}

/**
 * Returns a function from the component syndromes to the erroneous colors under each coloring. A
 * locator's colors are in the order of the first list, so equal indices refer to the same cell.
 */
export function createColorDecoder(
  parts: readonly DecodingPart[],
): (syndromes: readonly bigint[], onStep?: (step: DecodeStep) => void) => number[][] | undefined {
  const findCellByColor = createCellSolver([parts[0].coloring]);
  return (syndromes, onStep) => {
    const colorLists: number[][] = [];
    let representatives: (Cell | undefined)[] = [];
    for (const [part, { coloring, component }] of parts.entries()) {
      let colors: number[] | undefined;
      if ("period" in component) {
        const { period } = component;
        const residues = representatives.map((cell) => coloring.color(cell!) % period);
        const label = `the first colors fix these residues modulo ${period}`;
        onStep?.({ label, part, colors: residues });
        const locatedColors = component.locate(syndromes[part], residues);
        const byResidue = new Map(locatedColors?.map((color) => [color % period, color]));
        if (byResidue.size === residues.length) colors = residues.map((k) => byResidue.get(k)!);
      } else colors = component.locate(syndromes[part]);
      if (!colors?.length) return undefined;
      const label = `the ${"period" in component ? "locator" : "component"} finds the error colors`;
      onStep?.({ label, part, colors });
      colorLists.push(colors);
      if (part === 0) representatives = colors.map((color) => findCellByColor([color]));
      if (representatives.includes(undefined)) return undefined;
    }
    return colorLists;
  };
}

/** Converts the erroneous colors under each coloring to cells. */
export type ColorMatcher = (colors: readonly number[][]) => Cell[] | undefined;

/** The matcher for color lists in which equal indices refer to the same cell. */
export function createPairedMatcher(colorings: readonly FormulaColoring[]): ColorMatcher {
  const findCell = createCellSolver(colorings);
  return (colors) => {
    const cells = colors[0].map((_, i) => findCell(colors.map((list) => list[i])));
    return cells.includes(undefined) ? undefined : cells as Cell[];
  };
}
