/**
 * The grammar of polynomial text, for every entry point and every field of coefficients.
 *
 * ```text
 * text    = [name "(" letter ")" "="] sum
 * sum     = ["-"] product {("+" | "-") product}
 * product = power {["*"] power}
 * power   = (coefficient | literal | letter | "(" sum ")") ["^" exponent]
 * ```
 *
 * A literal starts with 0x, 0o or 0b, and its digits in base q are the coefficients. The `*` may be
 * omitted only before `(`, and between a coefficient or `)` and a letter, so that a missing `+` is
 * an error. Text copied from a PDF has `x32` for `x^32`.
 */
import { quoteValue, throwTypeError } from "../validation/arguments.ts";
import { type Element, type Field, getFieldSize, negateElement } from "./field_types.ts";
import { computePower, toDigits } from "./integers.ts";

const MAX_EXPONENT = 2 ** 20;
/** These bound the time and the stack that expanding the parentheses takes. */
const MAX_TERM_PRODUCTS = 2 ** 22;
const MAX_NESTING_DEPTH = 64;
/** Converting a literal to base q takes quadratic time. */
const MAX_LITERAL_LENGTH = 2 ** 13;

/** The nonzero coefficients of a polynomial, by exponent. */
type Terms<T> = Map<number, T>;

/** Parses a polynomial with coefficients in `field`. */
export function parseTerms<T extends Element>(text: string, field: Field<T>): Terms<T> {
  if (typeof text !== "string") throwTypeError("text", 'a string such as "x^4 + x + 1"', text);
  const source = text.replace(/[⁰¹²³⁴-⁹]+/g, "^$&").normalize("NFKC").replace(/\s+/g, " ")
    .replace(/^ ?\w+ ?\( ?\p{L} ?\) ?=/u, "").replaceAll("**", "^").replaceAll("−", "-").trim();
  const size = getFieldSize(field);
  let [unparsed, variable, termProductCount] = [source, "", 0];

  function throwParseError(reason: string): never {
    const hint = /^\d[\w ]*$/.test(source) ? "; a number needs the base prefix 0x, 0o or 0b" : "";
    throw new RangeError(`cannot read ${quoteValue(text)} as a polynomial: ${reason}${hint}`);
  }

  function consumeToken(pattern: RegExp): RegExpExecArray | null {
    const match = pattern.exec(unparsed);
    if (match) unparsed = unparsed.slice(match[0].length).trimStart();
    return match;
  }

  function expectToken(pattern: RegExp, name: string): RegExpExecArray {
    return consumeToken(pattern) ??
      throwParseError(`expected ${name} (got ${unparsed ? quoteValue(unparsed) : "the end"})`);
  }

  function validateExponent(exponent: number): number {
    if (exponent <= MAX_EXPONENT) return exponent;
    throwParseError(`an exponent must be at most ${MAX_EXPONENT} (got ${exponent})`);
  }

  function addTerm(terms: Terms<T>, exponent: number, coefficient: T): void {
    const sum = field.add(terms.get(exponent) ?? field.zero, coefficient);
    if (sum === field.zero) terms.delete(exponent);
    else terms.set(validateExponent(exponent), sum);
  }

  function multiplyTerms(a: Terms<T>, b: Terms<T>): Terms<T> {
    if ((termProductCount += a.size * b.size) > MAX_TERM_PRODUCTS) {
      throwParseError(`its expansion must take at most ${MAX_TERM_PRODUCTS} products of terms`);
    }
    const terms: Terms<T> = new Map();
    for (const [i, c] of a) for (const [j, d] of b) addTerm(terms, i + j, field.multiply(c, d));
    return terms;
  }

  function parseExponent(): number {
    if (!consumeToken(/^\^/)) return 1;
    const match = expectToken(/^\d+|^\{(\d+)\}/, "an exponent");
    return validateExponent(Number(match[1] ?? match[0]));
  }

  function parseNumber(): Terms<T> {
    const token = expectToken(/^0[xob][_ ]*\w[\w ]*|^\d+/i, "a term such as x^4")[0];
    const digits = token.replace(/[_ ]/g, "");
    if (digits.length > MAX_LITERAL_LENGTH) {
      throwParseError(
        `a number must have at most ${MAX_LITERAL_LENGTH} digits (got ${digits.length})`,
      );
    }
    if (!/^(\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(digits)) {
      throwParseError(`a literal's digits must be valid in its base (got ${quoteValue(token)})`);
    }
    if (/^\d+$/.test(digits) && BigInt(digits) >= size) {
      throwParseError(`a coefficient must be below ${size} (got ${quoteValue(digits)})`);
    }
    const terms: Terms<T> = new Map();
    toDigits(BigInt(digits), size).forEach((digit, k) => addTerm(terms, k, field.element(digit)));
    return terms;
  }

  function parsePower(depth: number): Terms<T> {
    const [, letter, digits] = consumeToken(/^(\p{L})(\d*)/u) ?? [];
    if (letter) {
      if (letter !== (variable ||= letter)) {
        throwParseError(`it must have one variable (got ${variable} and ${letter})`);
      }
      const exponent = digits ? validateExponent(Number(digits)) : parseExponent();
      if (/^\p{L}/u.test(unparsed)) expectToken(/^\+/, "an operator");
      return new Map([[exponent, field.one]]);
    }
    const isGroup = consumeToken(/^\(/);
    const base = isGroup ? parseSum(depth + 1) : parseNumber();
    if (isGroup) expectToken(/^\)/, 'an operator or ")"');
    const one = new Map([[0, field.one]]);
    return computePower(base, BigInt(parseExponent()), { one, multiply: multiplyTerms });
  }

  function parseSum(depth: number): Terms<T> {
    if (depth > MAX_NESTING_DEPTH) {
      throwParseError(`parentheses must be nested at most ${MAX_NESTING_DEPTH} deep`);
    }
    const terms: Terms<T> = new Map();
    let sign = consumeToken(/^-/);
    do {
      let product = parsePower(depth);
      while (consumeToken(/^[*·×⋅]|^(?=[(\p{L}])/u)) {
        product = multiplyTerms(product, parsePower(depth));
      }
      for (const [k, c] of product) {
        addTerm(terms, k, sign?.[0] === "-" ? negateElement(field, c) : c);
      }
    } while ((sign = consumeToken(/^[-+]/)));
    return terms;
  }

  const terms = parseSum(0);
  expectToken(/^$/, "an operator");
  return terms;
}

/** Formats `coefficients`, constant term first, as text such as `x^4 + 2x + 1`. */
export function formatTerms(coefficients: readonly (bigint | number)[]): string {
  const formatTerm = (c: string, k: number): string =>
    k === 0 ? c : `${c === "1" ? "" : c}x${k > 1 ? `^${k}` : ""}`;
  return coefficients.flatMap((c, k) => c ? formatTerm(`${c}`, k) : []).reverse().join(" + ") ||
    "0";
}
