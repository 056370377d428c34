/**
 * Section V-B: under Ψ1 and Ψ2 a Lee sphere in the plane takes b* = 2R² + 2R + 1 consecutive
 * colors (Lemma 11), and Ψ1 fixes Ψ2 modulo b* (Lemma 10). With a maximum weight the first
 * component is Lemma 13's, as in Section VII.
 */
import type { ParsedCodeSpec } from "../../../error_models/code_spec.ts";
import { tilingColorings } from "../../../colorings/lee_colorings.ts";
import { getLeeVolume } from "../../../geometry/shape.ts";
import { type Construction, requireKind, requireTwoDimensions } from "../../construction.ts";
import { defineColoringConstruction } from "../section_4_colorings/coloring_method.ts";
import type { ColoringPlan } from "../section_4_colorings/coloring_method.ts";
import { createComponentSpecs } from "../section_4_colorings/components.ts";

export function planTiling(spec: ParsedCodeSpec, radius: number, weight?: number): ColoringPlan {
  const { size, cluster: { window } } = spec;
  const tiling = { colorings: tilingColorings(radius), periods: [getLeeVolume(radius, 2)] };
  return { componentSpecs: createComponentSpecs({ size, window, weight }, tiling) };
}

export const leeTiling: Construction = defineColoringConstruction((spec) => {
  const { radius } = requireKind(spec, "lee");
  requireTwoDimensions(spec);
  return planTiling(spec, radius, spec.cluster.maxWeight);
});
