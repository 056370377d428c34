/** The seeded search for a generator bch·e, over the cofactor e and the field of the BCH code. */
import { binaryPolynomials, primitivePolynomial } from "../algebra/binary_ring.ts";
import { galoisField } from "../algebra/field.ts";
import { degree, multiply } from "../algebra/polynomial.ts";
import { getBchFieldDegree } from "../codes/bch.ts";
import { createUnrolledBchCode, findRemainingCollision } from "../codes/bch_burst.ts";
import type { Collision } from "../component/component.ts";
import type { ErrorSet, PatternErrors } from "../error_models/error_sets.ts";
import { estimateBchDecodeCost, iterateBchCollisions } from "../proofs/bch_collisions.ts";
import { certify, estimateCertificateCost, getLog2PairCount } from "../proofs/certificate.ts";
import { countCandidates, drawCandidate } from "./candidates.ts";
import { DegreeSearch } from "./degree_search.ts";
import type { SearchContext } from "./search.ts";

/** Each primitive polynomial has other collisions, which matters where e has few candidates. */
const MAX_FIELD_COUNT = 48;
/** The operations that creating the field and the decoder of one BCH code takes. */
const FIELD_COST = 1e7;
/** Up to this degree, a table of the powers of x modulo e rejects candidates quickly. */
const MAX_TABLE_DEGREE = 16;
/** The operations of one look-up in that table. */
const LOOKUP_COST = 5;
/** The candidates that are tested at a degree where most are valid. */
const PROBE_COUNT = 8;

export interface BchBurstRequirement {
  /** The bursts, as their certificate takes them. */
  readonly errors: ErrorSet;
  readonly heavyPatterns: PatternErrors;
  readonly maxErrors: number;
}

/** A BCH generator, with the collisions that e must separate. */
interface BchCandidate {
  readonly generator: bigint;
  readonly collisions: readonly Collision[];
  /** For each collision, its position count and then its positions. */
  readonly packedCollisions: Int32Array;
}

function* iterateBchCandidates(requirement: BchBurstRequirement): Generator<BchCandidate> {
  const m = getBchFieldDegree(requirement.errors.length);
  for (let modulus = primitivePolynomial(m); degree(modulus) === m; modulus += 2n) {
    if (!binaryPolynomials.isPrimitive(modulus)) continue;
    const bch = createUnrolledBchCode({ ...requirement, field: galoisField(m, modulus) });
    const collisions = [...iterateBchCollisions(bch, requirement.heavyPatterns)];
    const packed: number[] = [];
    for (const [a, b] of collisions) packed.push(a.length + b.length, ...a, ...b);
    yield { generator: bch.generator, collisions, packedCollisions: Int32Array.from(packed) };
  }
}

/** The offset in `packed` of the first sum that `cofactor` divides, or `packed.length`. */
function findMultipleOffset(cofactor: number, packed: Int32Array): number {
  const powers: number[] = [];
  let power = Math.min(1, cofactor ^ 1);
  do {
    powers.push(power);
    power = Math.min(power << 1, power << 1 ^ cofactor);
  } while (power !== powers[0]);
  for (let offset = 0; offset < packed.length; offset += packed[offset] + 1) {
    let residue = 0;
    for (let i = packed[offset]; i > 0; i--) residue ^= powers[packed[offset + i] % powers.length];
    if (residue === 0) return offset;
  }
  return packed.length;
}

/** The generator bch·e of the lowest degree that the budget reaches. */
export function findBchBurstGenerator(
  requirement: BchBurstRequirement,
  context: SearchContext,
): bigint {
  const { errors, heavyPatterns: { patterns }, maxErrors } = requirement;
  const search = new DegreeSearch<bigint>(context, {
    task: `a multiple of a BCH generator for ${errors.length} positions`,
  });
  const pending = iterateBchCandidates(requirement).take(MAX_FIELD_COUNT);
  const candidates = [pending.next().value!];
  const fieldCost = FIELD_COST + patterns.length * estimateBchDecodeCost(errors.length, maxErrors);
  const bchDegree = degree(candidates[0].generator);
  const collisionCount = candidates[0].collisions.length;
  const pairBits = getLog2PairCount({ errors });

  const testCofactor = (bch: BchCandidate, cofactor: bigint): bigint | undefined => {
    const { packedCollisions: packed } = bch;
    if (degree(cofactor) <= MAX_TABLE_DEGREE && Number(cofactor) <= 16 * packed.length) {
      const offset = findMultipleOffset(Number(cofactor), packed);
      search.spend(LOOKUP_COST * (Number(cofactor) + offset));
      if (offset < packed.length) return undefined;
    }
    const generator = multiply(bch.generator, cofactor);
    const { setup, scan } = estimateCertificateCost({ errors }, degree(generator));
    const { collision, progress } = certify(generator, { errors });
    search.spend(setup + scan * progress);
    return collision || findRemainingCollision(generator, bch.collisions) ? undefined : generator;
  };
  const countCofactors = (degree: number): number =>
    Math.ceil(countCandidates({ degree: degree - bchDegree }));
  const testDegree = (degree: number, limits: { cost: number; count: number }): boolean => {
    const family = { degree: degree - bchDegree, dense: true };
    const [end, cofactorCount] = [search.spent + limits.cost, countCofactors(degree)];
    for (let index = 0; index < limits.count && search.spent < end; index++) {
      const fieldIndex = Math.floor(index / cofactorCount);
      if (fieldIndex === candidates.length) {
        const next = fieldCost < search.remaining ? pending.next().value : undefined;
        if (!next) return false;
        candidates.push(next);
        search.spend(fieldCost);
      }
      const cofactor = family.degree === 0
        ? 1n
        : drawCandidate(family, context.seed, index % cofactorCount);
      if (search.recordResult(degree, testCofactor(candidates[fieldIndex], cofactor))) return true;
    }
    return false;
  };

  search.spend(fieldCost);
  const first = Math.ceil(Math.max(pairBits, bchDegree + Math.log2(collisionCount + 1)));
  return search.run(first, {
    probeDegree: (degree) => testDegree(degree, { cost: Infinity, count: PROBE_COUNT }),
    searchDegree(degree) {
      const collisions = 2 ** (pairBits - degree) + collisionCount * 2 ** (bchDegree - degree);
      const candidateCount = MAX_FIELD_COUNT * countCofactors(degree);
      const { setup, scan } = estimateCertificateCost({ errors }, degree);
      // Only the candidates that separate the BCH collisions reach the certificate of the bursts.
      const passRate = Math.exp(-collisionCount * 2 ** (bchDegree - degree));
      const cost = { setup: passRate * setup + 1, scan: passRate * scan };
      const isFeasible = search.getAttemptBudget(cost, { collisions, candidateCount }) > 0;
      const count = 200 + 20 * Math.exp(collisions);
      return isFeasible && testDegree(degree, { cost: search.remaining, count });
    },
  }, bchDegree);
}
