import { Modulus } from "../algebra/modulus.ts";
import { degree, fromExponents, getExponents } from "../algebra/polynomial.ts";
import { Divider } from "./divider.ts";

/**
 * Returns a function that sets the last r bits of a packed word of `length` > r bits, which are zero,
 * so that `generator`, of degree r, divides it. Read backward, the word is a multiple of the
 * reciprocal generator, and those bits are its low terms: a remainder, as in a CRC.
 */
export function createTailEncoder(generator: bigint, length: number): (word: Uint8Array) => void {
  const checkBits = degree(generator), padding = -length & 7;
  const modulus = new Modulus(fromExponents(getExponents(generator).map((k) => checkBits - k)));
  const reversed = new Uint8Array(Math.ceil(length / 8));
  const divider = new Divider(modulus, reversed.length, { isLsbFirst: true });
  return (word) => {
    reversed.set(word);
    // The padding bits are the lowest terms of the reversed word.
    const remainder = modulus.shift(divider.computeRemainder(reversed.reverse()), -padding);
    for (let i = 0, offset = word.length - 1; 8 * i < checkBits; i++, offset--) {
      const bits = (remainder[i >> 2] >> 8 * i & 255) << padding;
      word[offset] ^= bits;
      if (bits > 255) word[offset - 1] ^= bits >> 8;
    }
  };
}
