/** Powers and discrete logarithms in any field. */
import { type Field, getFieldSize } from "./field_types.ts";
import { Int32Field } from "./int32_field.ts";

/** Fields of up to this many elements multiply by logarithm tables. */
export const MAX_TABLE_SIZE = 2 ** 16;

/** Returns `base`^k for k < `count`. */
export function listPowers<T>(field: Field<T>, base: T, count: number): T[] {
  const powers: T[] = [];
  for (let a = field.one; powers.length < count; a = field.multiply(a, base)) powers.push(a);
  return powers;
}

/** The logarithm of each nonzero element, or `undefined` if `base` is not primitive. */
export function createLogarithmTable(field: Field, base: number): Int32Array | undefined {
  const table = new Int32Array(Number(getFieldSize(field)));
  let order = 1;
  // Multiplication by x is a single shift in an `Int32Field`.
  const int32Field = base === 2 && field instanceof Int32Field ? field : undefined;
  for (
    let a = base;
    a !== 1;
    a = int32Field ? int32Field.multiplyByX(a) : field.multiply(a, base)
  ) {
    table[a] = order++;
  }
  return order === table.length - 1 ? table : undefined;
}

/** For any a and b, zero included, `powers[logarithms[a] + logarithms[b]]` is their product. */
export interface ProductTables {
  readonly logarithms: Int32Array;
  readonly powers: Uint16Array;
}

const productTables = new WeakMap<Field, ProductTables>();

/** The cached tables for the smallest primitive element of a field within `MAX_TABLE_SIZE`. */
export function getProductTables(field: Field): ProductTables {
  return productTables.getOrInsertComputed(field, () => {
    // The constants of an extension field are never primitive.
    let base = field.degree > 1 ? field.characteristic ?? 2 : 1;
    let logarithms: Int32Array | undefined;
    while (!(logarithms = createLogarithmTable(field, base))) base++;
    const unitCount = logarithms.length - 1;
    const powers = new Uint16Array(4 * unitCount + 1);
    for (let a = 1; a <= unitCount; a++) {
      powers[logarithms[a]] = powers[logarithms[a] + unitCount] = a;
    }
    // A sentinel: any sum with it indexes the zeros in the upper half of `powers`.
    logarithms[0] = 2 * unitCount;
    return { logarithms, powers };
  });
}

/**
 * Returns a function that finds the k < `limit` with base^k = a, by baby steps and giant steps.
 * `babyStepCount` must be at most the order of `base`.
 */
export function createDiscreteLogarithm<T>(
  field: Field<T>,
  base: T,
  { limit, babyStepCount }: { limit: number; babyStepCount: number },
): (a: T) => number | undefined {
  const babySteps = new Map<T, number>();
  let power = field.one;
  for (let k = 0; k < babyStepCount; k++, power = field.multiply(power, base)) {
    babySteps.set(power, k);
  }
  const giantStep = field.inverse(power);
  // Tables for the fixed factor make a giant step several times faster.
  const int32Field = field instanceof Int32Field && limit > 16 * babyStepCount ? field : undefined;
  return (a) => {
    int32Field?.setScaleFactor(giantStep as number);
    for (let offset = 0; offset < limit; offset += babyStepCount) {
      const k = babySteps.get(a);
      if (k !== undefined) return offset + k < limit ? offset + k : undefined;
      a = int32Field ? int32Field.scale(a as number) as T : field.multiply(a, giantStep);
    }
    return undefined;
  };
}
