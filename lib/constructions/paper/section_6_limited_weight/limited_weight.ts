/**
 * Section VI (Theorems 6 and 7): a box with a weight limit. The first component is Lemma 13's,
 * and the others are locators, as for a full box.
 */
import { type Construction, requireKind, UnsupportedRequestError } from "../../construction.ts";
import { defineColoringConstruction } from "../section_4_colorings/coloring_method.ts";
import { createBoxComponentSpecs } from "../section_4_colorings/components.ts";

export const limitedWeight: Construction = defineColoringConstruction((spec, colorings) => {
  requireKind(spec, "box");
  const { size, cluster: { sides, maxWeight: weight } } = spec;
  if (!weight) throw new UnsupportedRequestError("it needs a maximum weight below the box volume");
  return { componentSpecs: createBoxComponentSpecs({ size, sides, weight }, colorings) };
}, { colorings: "periodic" });
